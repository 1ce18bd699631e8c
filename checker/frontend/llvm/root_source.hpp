#pragma once

#include "checker/contract/functions.hpp"
#include "checker/contract/intervals.hpp"
#include "checker/frontend/llvm/translation.hpp"

// A whole square root in a user's file: its types, machine code that calls it, and its terms.

namespace fibsqrt::detail {

/// One form of a function, which may have several.
struct RootForm {
  Designator designator;
  ir::Declared result;
  ir::Declared x;
  std::optional<ir::Declared> remainder = {};
};

/// Each form of `function` that takes an integer and returns one, and perhaps writes a remainder.
/// Refuses a function that has none.
std::vector<RootForm> root_forms(const Toolchain& toolchain, const std::string& function);

/// Takes x, and stores the root and then any remainder. Each is in two's complement.
using RootCall = void (*)(const UInt128* x, UInt128* results);
inline constexpr const char* root_call_symbol = "fibsqrt_call";
/// This one is a RangeCall. It is right only if the root and the remainder have up to 64 bits.
inline constexpr const char* root_range_symbol = "fibsqrt_range";

/// Code with those two symbols by each compiler that optimises, the system's first.
std::vector<Build> root_builds(const Toolchain& toolchain, const RootForm& form);

/// Reads a form as terms in x, which is the variable c. Refuses code that cannot be followed.
class RootTerms {
 public:
  RootTerms(const Toolchain& toolchain, const RootForm& form);

  /// How many texts the compilers' macros make of the file.
  std::size_t variants() const { return translation_.variants().size() + 1; }

  /// The root and any remainder, for the x of `range`. They are undefined at an x that goes round a
  /// loop more often than those of `paths` do, or has bits in places where none of those has.
  std::pair<GuardedTerm, std::optional<Term>> read(std::size_t variant, const Interval& range,
                                                   const std::vector<BigInt>& paths);

 private:
  Translation translation_;
  bool has_remainder_;
};

}  // namespace fibsqrt::detail
