#pragma once

#include <set>

#include "checker/printed_math/printed_line.hpp"
#include "fibsqrt/detail/term.hpp"

// A printed line about every N, as a condition on the steps of base 10.

namespace fibsqrt::detail {

/// What a, r and N mean.
enum class Notation {
  step,     ///< as in §2: a is the root of n, which is N without its last two digits
  whole,    ///< as in §5: a is the root of all of N. Its step is that of 100·N.
  ceiling,  ///< the same, but a is 1 more
};

/// The names that a line reads and does not bind.
std::set<std::string> free_names(const Syntax& line);

/// Whether a name has a meaning in that notation.
bool has_name(Notation notation, const std::string& name);

/// That the line is defined and true. In it, √N ≈ y says that y is an iterate of §5, or if it is
/// `lenient`, that the last term of y brings it nearer. Refuses what no term can say.
Term line_term(const Syntax& line, Notation notation, bool lenient = false);

}  // namespace fibsqrt::detail
