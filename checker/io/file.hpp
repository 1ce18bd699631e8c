#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace fibsqrt::detail {

/// The limit for a rules, case or ledger file.
inline constexpr std::size_t max_file_bytes = std::size_t{1} << 20;

/// What a message calls a file that is read.
std::string input_name(const std::filesystem::path& path);

/// The bytes of a file, or of standard input for "-". Stops reading at `limit`.
std::string read_bytes(const std::filesystem::path& path, std::size_t limit = max_file_bytes);

/// The same, decoded. It refuses a legacy code page, since a wrong guess would change a name.
std::string read_text(const std::filesystem::path& path, std::size_t limit = max_file_bytes);

/// Replaces the file that `path` leads to in one move: a full disk or an interrupt leaves the old
/// one whole. A device, a pipe or an open stream such as /dev/stdout is added to.
void write_file(const std::filesystem::path& path, std::string_view content);

/// Refuses now what write_file would refuse after a long run: a read-only file, or an input
/// that is guarded.
void require_writable(const std::filesystem::path& path);

/// From now on, no file that this process reads can be written, under any of its names.
void guard_inputs();

/// read_text() for a file that is meant to be replaced afterwards.
std::string read_for_update(const std::filesystem::path& path, std::size_t limit);

/// Refuses two outputs that are one file.
void require_distinct(const std::filesystem::path& output, const std::filesystem::path& other);

/// A file compiled into the program by fibsqrt_embed(), so that it runs without the checkout.
struct EmbeddedFile {
  std::string_view name;
  std::string_view bytes;
};

}  // namespace fibsqrt::detail
