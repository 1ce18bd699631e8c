#include "harness/cpp_tests/root_trials.hpp"

#include "harness/proof/explain.hpp"
#include "harness/rule/mishap.hpp"
#include "harness/system/threads.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

std::string fault_in(const RootAnswer& answer, const BigInt& n) {
  const BigInt& root = answer.root;
  const BigInt rest = n - root * root;
  if (root < 0) return fmt::format("{}, which is negative", root);
  if (rest < 0)
    return fmt::format("{}, but {}² = {} > {}, so eq. 1 fails", root, root, root * root, n);
  if (rest > 2 * root)
    return fmt::format("{}, but {} − {}² = {} > 2·{}, so eq. 2 fails", root, n, root, rest, root);
  if (answer.remainder.value_or(rest) == rest) return "";
  return fmt::format("{} with the remainder {}, but {} − {}² = {}", root, *answer.remainder, n,
                     root, rest);
}

}  // namespace

std::string RootUnderTest::fault_at(const BigInt& n) const {
  RootAnswer answer;
  const std::string mishap = mishap_in([&] { answer = function.at(n); }, {settings.patience}).text;
  const std::string fault = mishap.empty() ? fault_in(answer, n) : "nothing: " + mishap;
  if (fault.empty()) return "";
  const BigInt root = oracle_root(n);
  return row("it gave", fault) +
         row("true root", fmt::format("{0}, as {0}² + {1} = {2}", root, n - root * root, n));
}

std::optional<BigInt> RootUnderTest::first_wrong_on(const std::vector<Stretch>& stretches,
                                                    bool threads) const {
  // The stretches are handed out in order, and each that is begun is finished. So the result does
  // not depend on the threads.
  std::atomic<std::size_t> next = 0;
  std::vector<std::optional<std::uint64_t>> wrong(stretches.size());
  const auto work = [&] {
    std::atomic<std::uint64_t> current = 0;
    for (std::size_t i = next++; i < stretches.size(); i = next++) {
      bool right = false;
      mishap_in([&] { right = function.is_right_on(stretches[i], current); },
                {settings.patience, &current});
      if (right) continue;
      wrong[i] = current;
      next = stretches.size();
    }
  };
  on_threads(threads ? usable_cores() : 1, [&](unsigned /*index*/) { work(); });
  for (const std::optional<std::uint64_t>& n : wrong) {
    if (n) return *n;
  }
  return std::nullopt;
}

void RootUnderTest::watched(
    const std::function<void(const std::function<bool(const BigInt&)>& fails)>& search) const {
  search([&](const BigInt& n) { return !fault_at(n).empty(); });
}

}  // namespace fibsqrt::detail
