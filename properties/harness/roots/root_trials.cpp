#include "harness/roots/root_trials.hpp"

#include <mutex>

#include "harness/generators/search.hpp"
#include "harness/proof/explain.hpp"
#include "harness/system/threads.hpp"
#include "harness/text/error.hpp"
#include "harness/text/figures.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

using Patience = RootCaller::Patience;

/// The first wrong N of a sample, and how many were right before its batch.
RootOutcome first_wrong_in(const RootUnderTest& root, const RootSample& sample, Patience patience,
                           const std::function<void(double)>& progress) {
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
      const std::vector<std::uint64_t> numbers = sample.batches[i]();
      sizes[i] = numbers.size();
      std::optional<WrongRoot> found = root.caller->first_wrong_word(numbers, patience);
      if (!found) continue;
      sizes[i] = static_cast<std::size_t>(std::find(numbers.begin(), numbers.end(), found->x) -
                                          numbers.begin()) +
                 1;
      next = count;
      const std::scoped_lock lock(mutex);
      wrong.emplace(i, std::move(*found));
    }
  });
  RootOutcome outcome{sample.what};
  for (std::size_t i = 0; i < (wrong.empty() ? count : wrong.begin()->first + 1); ++i)
    outcome.tested += sizes[i];
  if (!wrong.empty()) {
    outcome.wrong = wrong.begin()->second;
    return outcome;
  }
  const std::vector<BigInt>& numbers = sample.numbers;
  outcome.wrong = root.caller->first_wrong(numbers, patience);
  outcome.tested +=
      outcome.wrong
          ? std::upper_bound(numbers.begin(), numbers.end(), outcome.wrong->x) - numbers.begin()
          : std::ssize(numbers);
  return outcome;
}

WrongRoot shrunk_root(const RootUnderTest& root, WrongRoot wrong, Patience patience) {
  // Each try would take many runs of the program.
  if (root.caller->is_program && wrong.mishap.costly) return wrong;
  shrink(wrong.x, root.promise.scale, [&](std::vector<BigInt> numbers) {
    std::erase_if(numbers, [&](const BigInt& n) { return n < root.promise.from; });
    std::optional<WrongRoot> found = root.caller->first_wrong(numbers, patience);
    if (found) wrong = *found;
    return found ? std::optional(found->x) : std::nullopt;
  });
  return wrong;
}

}  // namespace

RootOutcome try_family(const RootUnderTest& root, const RootFamily& family,
                       const std::function<void(double)>& progress) {
  const RootSample sample = family.sample(root);
  const Patience patience = root.settings.patience;
  // A search may meet many calls that hang, so it is hasty. Only its last N gets the full patience,
  // and if that one was merely slow, the search is made again.
  const Patience haste = patience / (root.caller->is_program ? 10 : 200);
  RootOutcome outcome;
  for (const Patience now : {haste, patience}) {
    outcome = first_wrong_in(root, sample, now, progress);
    if (!outcome.wrong) break;
    outcome.smallest = sample.is_from_start;
    if (!outcome.smallest) outcome.wrong = shrunk_root(root, *outcome.wrong, haste);
    const std::optional<WrongRoot> again =
        root.caller->first_wrong({&outcome.wrong->x, 1}, patience);
    outcome.repeats = again.has_value();
    if (again) outcome.wrong = again;
    if (again || !outcome.wrong->mishap.hung) break;
  }
  outcome.exhausted = !outcome.wrong && sample.is_from_start && root.promise.is_bounded &&
                      outcome.tested == root.promise.last - root.promise.from + 1;
  return outcome;
}

std::string report_of(const RootUnderTest& root, const RootOutcome& outcome,
                      const std::string& replay) {
  const Promise& promise = root.promise;
  const std::string on = root.caller->type.empty() ? "" : " on " + root.caller->type;
  if (outcome.is_empty())
    return fmt::format("nothing checked: the domain has none of {}\n", outcome.what);
  if (!outcome.wrong) {
    const bool meets_eq2 = promise.rounding == Rounding::down && promise.over + promise.under == 0;
    const char* const remainder =
        meets_eq2 ? " and a remainder that meets eq. 2" : " and its remainder";
    return fmt::format("{}: {} gave {}{}{} at {} N: {}\n",
                       outcome.exhausted ? "proved by exhaustion" : "checked", root.name,
                       promise.result_text(), root.caller->gave_remainder ? remainder : "", on,
                       grouped(outcome.tested), outcome.what);
  }
  const WrongRoot& wrong = *outcome.wrong;
  std::string text = fmt::format("refuted: {} is not {}{}{}\n", root.name, promise.result_text(),
                                 on, promise.domain_text()) +
                     row(outcome.smallest ? "smallest N" : "shrunk N", to_decimal(wrong.x));
  if (!outcome.smallest) text += row("", "not known to be the smallest");
  text += row("it gave", wrong.mishap ? "nothing: " + wrong.mishap.text
                                      : promise.fault_in(wrong.x, wrong.parts));
  if (!outcome.repeats) text += row("", "but it was right when called on that N alone");
  const BigInt scaled = wrong.x * promise.scale;
  const BigInt right = promise.expected(wrong.x);
  const BigInt rest = scaled - right * right;
  text += row("true root", fmt::format("{0}, as {0}² {1} {2} = {3}", right, rest < 0 ? "−" : "+",
                                       abs(rest), scaled));
  if (!trim(wrong.errors).empty())
    text += row("its errors", quote(one_line(wrong.errors.substr(0, 4000)), 600));
  return replay.empty()
             ? text
             : text + row("replay", (root.settings.deep ? "FIBSQRT_DEEP=1 " : "") + replay);
}

}  // namespace fibsqrt::detail
