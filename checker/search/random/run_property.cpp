#include "checker/search/random/run_property.hpp"

#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include "checker/io/error.hpp"

namespace fibsqrt::detail {
namespace {

/// Keeps count of the cases that hold, and keeps the last one that fails.
class CaseRecorder : public rc::detail::TestListenerAdapter {
 public:
  void onTestCaseFinished(const rc::detail::CaseDescription& it) override {
    if (it.result.type == rc::detail::CaseResult::Type::Failure) failing = it;
    if (it.result.type != rc::detail::CaseResult::Type::Success) return;
    ++result.cases;
    for (const auto& [type, value] : it.example())
      result.longest_draw = std::max(result.longest_draw, value.size());
  }

  void onShrinkTried(const rc::detail::CaseDescription& it, bool accepted) override {
    ++shrinks;
    if (accepted) failing = it;
  }

  PropertyResult result;
  std::optional<rc::detail::CaseDescription> failing;
  int shrinks = 0;
};

}  // namespace

PropertyResult run_property(const std::function<void()>& body, const Settings& settings,
                            const std::string& command, const PropertyLimits& limits) {
  CaseRecorder recorder;
  // RapidCheck has no limit on shrinking, but it stops once no smaller case fails.
  const auto limited = [&] {
    if (recorder.shrinks < limits.most_shrinks) body();
  };
  const rc::detail::TestParams parameters{
      .seed = settings.seed,
      .maxSuccess = std::max(1, settings.depth / limits.one_case_in),
      .maxDiscardRatio = 100};
  // Only the form with a map of cases to reproduce leaves RC_PARAMS unread.
  rc::detail::checkTestable(limited, rc::detail::TestMetadata(), parameters, recorder,
                            std::unordered_map<std::string, rc::detail::Reproduce>());
  PropertyResult result = recorder.result;
  if (recorder.failing) {
    for (const auto& [type, value] : recorder.failing->example()) result.drawn.push_back(value);
    result.failure = fmt::format("fails at {} (shrunk): {}", fmt::join(result.drawn, ", "),
                                 recorder.failing->result.description);
  } else if (result.cases == 0) {
    result.failure = "no case ran: its precondition discarded them all";
  }
  if (!result.failure.empty()) result.failure += "\nreplay: " + settings.replay(command);
  return result;
}

}  // namespace fibsqrt::detail
