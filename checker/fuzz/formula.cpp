#include <cstdlib>

#include "checker/search/sweep/sweep.hpp"

/// Any bytes are read or refused, and a formula that is read is swept as it is evaluated.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace fibsqrt::detail;
  for (const RuleContract& assumptions :
       {RuleContract{},
        RuleContract{.uncapped = true, .type = parse_machine_type("int32"), .base = 7}}) {
    std::optional<RuleUnderTest> subject;
    try {
      subject.emplace(parse_rule({data, size}, assumptions), assumptions);
    } catch (const std::invalid_argument&) {
      continue;
    }
    for (const int n : {743, 2'000'000'011}) {
      Tally expected{n, n + 1};
      expected.add(subject->at(n), subject->choose(subject->at(n)));
      if (sweep(*subject, n, n + 1, {1}) != expected) std::abort();
    }
  }
  return 0;
}
