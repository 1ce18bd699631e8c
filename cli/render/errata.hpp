#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cli/render/claims.hpp"

namespace fibsqrt::cli {

struct Erratum {
  const detail::Claim* claim;
  bool again = false;  ///< it repeats the mistake of the one before

  std::string where() const;
  /// What is printed, and whether those are the paper's very words.
  std::string printed() const;
  /// The figures and equations that it is about.
  std::string beside() const;
};

struct ErrataGroup {
  std::string_view title;
  std::string summary;
  std::vector<Erratum> errata;
};

/// The errata among `results`: the plain ones, the arguable ones and the slips of the pen. No group
/// is empty. They point into `results`.
std::vector<ErrataGroup> errata_groups(const std::vector<Result>& results);

/// The whole of docs/errata.md.
std::string errata_page(const std::vector<Result>& results);

}  // namespace fibsqrt::cli
