#pragma once

#include <functional>

#include "checker/printed_math/line_lexer.hpp"
#include "checker/printed_math/printed_line.hpp"

// From the text of a line to its verdict, by way of each reading that it has.

namespace fibsqrt::detail {

/// Each clause that states something. Refuses a malformed line.
std::vector<Syntax> parse_clauses(std::string_view line, const Reading& reading);

/// All of them as one statement.
Syntax parse_line(std::string_view line);

struct Judgement {
  Syntax read;
  LineResult result;
  std::string other_reading = {};  ///< the assumption under which a false line is true, or ""

  bool holds() const { return result.fault.empty(); }
  bool is_ambiguous() const { return !other_reading.empty(); }
};

/// Gives the result of one reading of a line, as evaluate_line() does.
using LineEvaluator = std::function<LineResult(const Syntax&, const LineContext&)>;

/// Judges the whole line, or just one `clause` of it.
Judgement judge_line(std::string_view line, Reading reading, const LineContext& context,
                     const LineEvaluator& evaluate, std::optional<std::size_t> clause = {});

}  // namespace fibsqrt::detail
