#pragma once

#include <string>
#include <string_view>

#include "checker/search/random/numbers.hpp"

namespace fibsqrt::detail {

/// Writes random C. Every value that it reads has been set, and no two operands of one expression
/// change the same variable. So its only faults are those that a sanitizer or the system traps.
class RandomC {
 public:
  explicit RandomC(std::uint64_t seed) : draws_(seed) {}

  /// `__int128 fNUMBER(unsigned a, unsigned long r, unsigned b1, unsigned b0)`, with all that it
  /// needs but a declaration of abs(). Each name at the top of its file ends in that number.
  std::string function(std::size_t number);

 private:
  std::string filled(std::string_view pattern, int depth);
  std::string_view pattern_for(char part, int depth);

  SeededRandom draws_;
  std::string number_;
  int names_ = 0;
};

}  // namespace fibsqrt::detail
