#include "checker/io/digest.hpp"

#include <cstdint>

#include "checker/io/error.hpp"
#include "checker/io/file.hpp"

namespace fibsqrt::detail {

std::string digest_of(std::string_view bytes) {
  std::uint64_t hash = 0xCBF29CE484222325;  // FNV-1a
  for (const char c : bytes) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3;
  return fmt::format("{:016x}", hash);
}

std::string digest_of_file(const std::filesystem::path& path) {
  constexpr std::size_t largest_program = std::size_t{1} << 32U;
  return digest_of(read_bytes(path, largest_program));
}

}  // namespace fibsqrt::detail
