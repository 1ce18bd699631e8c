#pragma once

#include <cstdint>
#include <optional>

#include "fibsqrt/root.hpp"

// What it means for a whole engine to be right. The engine is a parameter, so that the tests can
// show that these checks catch a faulty one. It is called as engine(n, observer).

namespace fibsqrt::detail {

/// The defining inequality, which is eq. 1 and eq. 2 together.
template <class Int>
bool is_root_of(const Int& n, const Int& root, const Int& remainder) {
  return root * root + remainder == n && remainder >= 0 && remainder <= 2 * root;
}

/// The first N below `below` with a wrong root or remainder, at the end or after any step. The
/// oracle counts.
template <class Engine>
std::optional<std::int64_t> first_wrong_root(std::int64_t below, const Engine& engine) {
  Root<std::int64_t> counted{0, 0};
  for (std::int64_t n = 0; n < below; ++n) {
    std::int64_t leading = 0;
    bool right = true;
    const Root<std::int64_t> found = engine(n, [&](const StepRecord<std::int64_t>& record) {
      leading = 100 * leading + 10 * record.step.b1 + record.step.b0;
      right = right && is_root_of(leading, record.root, record.remainder);
    });
    if (!right || leading != n || found != counted) return n;
    if (++counted.remainder > 2 * counted.root) counted = {counted.root + 1, 0};
  }
  return std::nullopt;
}

}  // namespace fibsqrt::detail
