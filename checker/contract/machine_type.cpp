#include "checker/contract/machine_type.hpp"

#include <vector>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {

std::string MachineType::cpp_name() const {
  if (bits() < 128) return "std::" + name + "_t";
  return least < 0 ? "__int128" : "unsigned __int128";
}

std::string too_long_a_shift(const MachineType& type) {
  return fmt::format("a shift of {} needs a count below {}", type.name,
                     std::max(type.bits(), int_bits));
}

MachineType parse_machine_type(std::string_view text) {
  std::string word = lower_case(trim(text));
  if (word.starts_with("std::")) word.erase(0, 5);
  if (word.ends_with("_t")) word.resize(word.size() - 2);
  for (unsigned bits = 8; bits <= 128; bits *= 2) {
    const BigInt half = BigInt(1) << (bits - 1);
    if (word == fmt::format("int{}", bits)) return {word, -half, half - 1};
    if (word == fmt::format("uint{}", bits)) return {word, 0, 2 * half - 1};
  }
  refuse(
      "unknown type {}; the types are int8, int16, int32, int64 and int128, and uint8 to uint128",
      quote(text));
}

}  // namespace fibsqrt::detail
