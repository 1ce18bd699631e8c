#pragma once

#include "checker/claims/claim.hpp"

namespace fibsqrt::detail {

inline constexpr std::size_t max_tex_bytes = std::size_t{4} << 20U;

/// A line of a TeX file on which a relation or a row of a table stands.
struct TexLine {
  std::size_t line;
  Status verdict;       ///< holds, refuted, undecided or not_checkable
  std::string text;     ///< the formulas that have that verdict, as far as they stand on this line
  std::string example;  ///< the ID of its case, or ""
  std::string reason;   ///< why it does not hold, or else for which N it is proved, or ""
  std::string erratum = {};  ///< the ID of the known one that explains all that is false here
};

struct TexResult {
  std::vector<TexLine> lines;
  std::vector<TexLine> tables;  ///< one for each tabular that has a radicand, at that row
};

/// Judges each relation and each table in the example that it stands in. That is one of `cases`, or
/// else is worked as its book usually does. A relation outside any example is about every N. A line
/// with several relations gets the worst of their verdicts.
TexResult check_tex(std::string_view source, const std::string& file,
                    const std::vector<Case>& cases);

}  // namespace fibsqrt::detail
