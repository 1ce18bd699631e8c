#pragma once

#include "checker/claims/claim.hpp"

namespace fibsqrt::detail {

inline constexpr std::size_t max_tex_bytes = std::size_t{4} << 20U;

/// A line of a TeX file on which a relation stands.
struct TexLine {
  std::size_t line;
  Status verdict;       ///< holds, refuted, undecided or not_checkable
  std::string text;     ///< the formulas that have that verdict, as far as they stand on this line
  std::string example;  ///< the ID of its case, or ""
  std::string reason;   ///< unless it holds
};

/// Judges each relation in the example that it stands in. That is one of `cases`, or else is worked
/// as its book usually does. A line with several relations gets the worst of their verdicts.
std::vector<TexLine> check_tex(std::string_view source, const std::string& file,
                               const std::vector<Case>& cases);

}  // namespace fibsqrt::detail
