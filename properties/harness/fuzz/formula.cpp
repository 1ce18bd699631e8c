#include <cstdlib>

#include "harness/sweep/sweep.hpp"

/// Any bytes are read or refused, and a formula that is read is swept as it is evaluated.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace fibsqrt::detail;
  std::optional<Subject> subject;
  try {
    subject.emplace(parse_rule({data, size}));
  } catch (const std::invalid_argument&) {
    return 0;
  }
  for (const int n : {743, 2'000'000'011}) {
    const Instance instance = instance_of(n);
    const Code code = subject->choose(instance).code;
    const Tally tally = sweep(*subject, n, n + 1, {1});
    const bool same = code > 9 ? tally.checked() == 0 : tally.count_of(code - instance.digit) == 1;
    if (!same || tally.miscorrected.count > 0) std::abort();
  }
  return 0;
}
