#pragma once

#include "checker/printed_math/line_reading.hpp"
#include "checker/search/smt/prover.hpp"

namespace fibsqrt::detail {

/// Whether a line has names, and all are those of §2 or all those of §5.
bool is_general(const Syntax& line);

/// An evaluator for judge_line(). A general line that has no example, and no name with a value, is
/// a claim about every N. That is proved, or refuted at its smallest N.
struct LineProver {
  std::int64_t budget;              ///< the solvers' resource units for each line
  bool leaves_out_squares = false;  ///< from the claims in the notation of §5

  LineResult operator()(const Syntax& line, const LineContext& context) const;
};

}  // namespace fibsqrt::detail
