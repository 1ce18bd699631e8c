#include "checker/io/number.hpp"

#include <algorithm>
#include <cstdlib>

#include "checker/io/error.hpp"
#include "checker/io/number_list.hpp"

/// Any bytes are read or refused. A number that is read has the digits that were typed, unless it
/// is a power, or in another base or script.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace fibsqrt::detail;
  const std::string bytes(data, size);
  try {
    const fibsqrt::BigInt n = parse_number(bytes);
    const bool ascii = std::ranges::all_of(bytes, [](unsigned char c) { return c < 0x80; });
    if (ascii && bytes.find_first_of("^*<eExXoObB") == std::string::npos) {
      std::string typed = bytes;
      std::erase_if(typed, [](char c) { return c < '0' || c > '9'; });
      // Only zeros after one point may be dropped.
      const std::size_t last = bytes.rfind('.');
      fibsqrt::BigInt digits = from_decimal(typed);
      while (last != std::string::npos && digits > n && digits % 10 == 0) digits /= 10;
      if (digits != n) std::abort();
    }
  } catch (const std::invalid_argument&) {
  }
  try {
    if (parse_number_list(bytes, "f").numbers.empty()) std::abort();
  } catch (const std::invalid_argument&) {
  }
  return 0;
}
