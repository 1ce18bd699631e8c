#include "harness/roots/root_trials.hpp"

#include <mutex>

#include "harness/generators/search.hpp"
#include "harness/proof/explain.hpp"
#include "harness/system/threads.hpp"
#include "harness/text/error.hpp"
#include "harness/text/figures.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {

RootOutcome scan_family(const RootUnderTest& root, const RootFamily& family,
                        const std::optional<BigInt>& below,
                        const std::function<void(double)>& progress) {
  RootSample sample = family.sample(root);
  const auto is_beyond = [&](const auto& n) { return n >= *below; };
  root.caller->remainders = 0;
  // The batches are handed out in order, and each that is begun is finished. So the result does
  // not depend on the threads.
  const std::size_t count = sample.batches.size();
  std::atomic<std::size_t> next = 0;
  std::vector<std::size_t> sizes(count);
  std::map<std::size_t, WrongRoot> wrong;
  std::mutex mutex;
  const bool threads = root.settings.deep && !root.caller->is_program;
  on_threads(threads ? usable_cores() : 1, [&](unsigned thread) {
    for (std::size_t i = next++; i < count; i = next++) {
      if (progress && thread == 0)
        progress(static_cast<double>(i) / static_cast<double>(count + 1));
      std::vector<std::uint64_t> numbers = sample.batches[i]();
      if (below && !numbers.empty() && is_beyond(numbers.back())) {
        numbers.erase(std::find_if(numbers.begin(), numbers.end(), is_beyond), numbers.end());
        next = count;
      }
      sizes[i] = numbers.size();
      std::optional<WrongRoot> found = root.caller->first_wrong_word(numbers);
      if (!found) continue;
      sizes[i] = static_cast<std::size_t>(std::find(numbers.begin(), numbers.end(), found->x) -
                                          numbers.begin()) +
                 1;
      next = count;
      const std::scoped_lock lock(mutex);
      wrong.emplace(i, std::move(*found));
    }
  });
  RootOutcome outcome{.what = sample.what, .from_start = sample.is_from_start};
  for (std::size_t i = 0; i < (wrong.empty() ? count : wrong.begin()->first + 1); ++i)
    outcome.tested += sizes[i];
  if (!wrong.empty()) {
    outcome.wrong = wrong.begin()->second;
    return outcome;
  }
  std::vector<BigInt>& numbers = sample.numbers;
  if (below) std::erase_if(numbers, is_beyond);
  outcome.wrong = root.caller->first_wrong(numbers);
  outcome.tested +=
      outcome.wrong
          ? std::upper_bound(numbers.begin(), numbers.end(), outcome.wrong->x) - numbers.begin()
          : std::ssize(numbers);
  outcome.with_remainder = root.caller->remainders.load();
  outcome.exhausted = !outcome.wrong && sample.is_from_start && root.promise.is_bounded &&
                      outcome.tested == root.promise.last - root.promise.from + 1;
  return outcome;
}

void narrow(
    const RootUnderTest& root, RootOutcome& outcome,
    const std::function<std::optional<WrongRoot>(const std::vector<BigInt>&)>& first_wrong) {
  if (!outcome.wrong || !outcome.wrong->repeats) return;
  WrongRoot& wrong = *outcome.wrong;
  // A wrong value can be checked with a pencil, so a hang never takes its place.
  const auto may_replace = [&](const WrongRoot& other) {
    return (wrong.fault.timed_out || !other.fault.timed_out) && (wrong.ends_run || !other.ends_run);
  };
  bool stopped = outcome.from_start || wrong.ends_run;
  shrink({wrong.x, wrong.fault.timed_out}, root.promise.scale, root.settings.limits.timeout,
         [&](std::vector<BigInt> numbers) -> std::optional<Failure> {
           std::erase_if(numbers, [&](const BigInt& n) { return n < root.promise.from; });
           const std::optional<WrongRoot> found =
               stopped || numbers.empty() ? std::nullopt : first_wrong(numbers);
           stopped = stopped || (found && !may_replace(*found));
           if (!found || stopped) return std::nullopt;
           wrong = *found;
           return Failure{wrong.x, wrong.fault.timed_out};
         });
  if (wrong.fault.timed_out) return;
  const std::optional<WrongRoot> again = first_wrong({wrong.x});
  if (again && may_replace(*again)) wrong = *again;
  wrong.repeats = again.has_value();
}

std::string report_of(const RootUnderTest& root, const RootOutcome& outcome,
                      const std::string& replay) {
  const Promise& promise = root.promise;
  const std::string on = root.caller->type.empty() ? "" : " on " + root.caller->type;
  if (outcome.is_empty())
    return fmt::format("nothing checked: the domain has none of {}\n", outcome.what);
  if (!outcome.wrong) {
    const bool meets_eq2 = promise.rounding == Rounding::down && promise.over + promise.under == 0;
    std::string remainder = meets_eq2 ? " and a remainder that meets eq. 2" : " and its remainder";
    if (outcome.with_remainder != outcome.tested) remainder = "";
    const bool has_some = remainder.empty() && outcome.with_remainder > 0;
    return fmt::format(
        "{}: {} gave {}{}{} at {} N: {}\n{}",
        outcome.exhausted ? "proved by exhaustion" : "checked", root.name, promise.result_text(),
        remainder, on, grouped(outcome.tested), outcome.what,
        has_some
            ? row("remainders", fmt::format("it gave one at only {} of those N, and each was right",
                                            grouped(outcome.with_remainder)))
            : "");
  }
  const WrongRoot& wrong = *outcome.wrong;
  const char* const label =
      outcome.from_start ? "smallest N" : (wrong.repeats ? "shrunk N" : "failed at N");
  std::string text = fmt::format("refuted: {} is not {}{}{}\n", root.name, promise.result_text(),
                                 on, promise.domain_text()) +
                     row(label, to_decimal(wrong.x));
  if (!outcome.from_start) text += row("", "not known to be the smallest");
  text += row("it gave", wrong.fault ? "nothing: " + wrong.fault.text
                                     : promise.fault_in(wrong.x, wrong.parts));
  if (!wrong.repeats) text += unrepeated_row();
  const BigInt scaled = wrong.x * promise.scale;
  const BigInt right = promise.expected(wrong.x);
  const BigInt rest = scaled - right * right;
  text += row("true root", fmt::format("{0}, as {0}² {1} {2} = {3}", right, rest < 0 ? "−" : "+",
                                       abs(rest), scaled));
  const std::string errors = trim(one_line(as_text(wrong.errors.substr(0, 4000))));
  if (!errors.empty()) text += row("its errors", quote(errors, 600));
  return replay.empty()
             ? text
             : text + row("replay", (root.settings.deep ? "FIBSQRT_DEEP=1 " : "") + replay);
}

}  // namespace fibsqrt::detail
