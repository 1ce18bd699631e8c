#pragma once

#include "harness/cpp_tests/trials.hpp"

// What each test of FIBSQRT_TEST does. These call the user's code, so they run in a child process.

namespace fibsqrt::detail {

Tried sweep_test(const Candidate& candidate);
Tried boundary_test(const Candidate& candidate);
Tried manuscript_test(const Candidate& candidate);
Tried proof_test(const Candidate& candidate);

/// Where the sweep of sweep_test() ends.
BigInt sweep_bound(const Subject& subject);
/// A sweep from the first N, which stops at its first failure.
Trials swept_below(const Candidate& candidate, const BigInt& below);

}  // namespace fibsqrt::detail
