#pragma once

#include <filesystem>
#include <string>
#include <string_view>

// Short digests that tell whether code has changed. They are no defence against a forger.

namespace fibsqrt::detail {

/// 16 hexadecimal digits, the same on every machine and in every release.
std::string digest_of(std::string_view bytes);
std::string digest_of_file(const std::filesystem::path& path);

struct FileDigest {
  std::filesystem::path path;
  std::string digest;
};

}  // namespace fibsqrt::detail
