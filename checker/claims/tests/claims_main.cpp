// Runs claims as GoogleTest tests: all of them, or those whose ids are given. `--list` prints the
// label, the promise and the id of each, from which ctest makes one test for each claim.

#include <gtest/gtest.h>

#include <algorithm>

#include "checker/claims/claim.hpp"
#include "checker/io/error.hpp"
#include "fibsqrt/gtest.hpp"

namespace fibsqrt::detail {
namespace {

TestReport test_of(const Claim& claim) {
  const Outcome outcome = claim.check();
  const bool as_strong = claim.label != "proof" || claim.expected == Status::erratum ||
                         outcome.method == Method::proved;
  return {outcome.verdict == claim.expected && as_strong,
          fmt::format("{}\n{}, {}: {}\n", claim.statement, name_of(outcome.verdict),
                      name_of(outcome.method), outcome.evidence)};
}

int run_claim_tests(const std::vector<std::string>& ids) {
  // The files themselves are read, so that an edit counts without a new build.
  const ClaimContext context{load_cases(FIBSQRT_SOURCE_DIR "/manuscript_cases"),
                             Settings::from_environment()};
  const bool list = ids == std::vector<std::string>{"--list"};
  std::size_t chosen = 0;
  for (const Claim& claim : all_claims(context)) {
    if (claim.expected == Status::not_checkable) continue;
    if (list) fmt::print("{} {} {}\n", claim.label, claim.promise, claim.id);
    if (!ids.empty() && std::find(ids.begin(), ids.end(), claim.id) == ids.end()) continue;
    register_test(
        claim.label, claim.id, [claim] { return test_of(claim); }, __FILE__, __LINE__);
    ++chosen;
  }
  if (list) return 0;
  if (chosen < ids.size()) refuse("unknown claim among {}", fmt::join(ids, ", "));
  return RUN_ALL_TESTS();
}

}  // namespace
}  // namespace fibsqrt::detail

int main(int count, char** words) {
  testing::InitGoogleTest(&count, words);
  try {
    return fibsqrt::detail::run_claim_tests({words + 1, words + count});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
