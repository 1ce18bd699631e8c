#include "checker/property/failures.hpp"

#include <unistd.h>

#include <algorithm>
#include <set>

#include "checker/io/error.hpp"

namespace fibsqrt::detail {
namespace {

std::string failure_text(const Output& output) {
  if (output.fault) return output.fault.text;
  if (output.error != 0) return error_text(output.error);
  if (output.code == status_wrong_remainder) return "a wrong remainder";
  return output.value < 0 ? "a negative result" : "no result that can be judged";
}

Json failure_json(const Counterexample& it) {
  return {{"n", to_decimal(it.instance.n)},
          {"gave", json_number(it.output.value)},
          {"cause", failure_text(it.output)}};
}

/// A share that is neither none nor all is never rounded to that.
std::string share_text(std::uint64_t count, std::uint64_t total) {
  const double percent = 100 * static_cast<double>(count) / static_cast<double>(total);
  if (count < total && percent >= 99.95) return "over 99.9%";
  return count > 0 && percent < 0.05 ? "under 0.1%" : fmt::format("{:.3g}%", percent);
}

void add_histogram(Report& report, const ErrorTally<BigInt>& errors) {
  constexpr std::uint64_t longest_bar = 30;
  constexpr std::size_t middle = error_bins.size();
  const std::uint64_t most = std::ranges::max(errors.counts);
  const char* label = "errors";
  for (std::size_t i = errors.counts.size(); i-- > 0;) {
    const std::uint64_t count = errors.counts.at(i);
    if (count == 0) continue;
    const int size = i == middle ? 0 : error_bins.at((i > middle ? i - middle : middle - i) - 1);
    const char* const sign = i > middle ? "+" : "−";
    std::string bar;
    for (std::uint64_t k = 0; k < count * longest_bar / most; ++k) bar += "█";
    report.add(std::exchange(label, ""),
               fmt::format("{:>11} {:<30} {}",
                           (size == 0 ? "" : sign) + grouped(size) + (size < 10 ? " " : "…"),
                           bar.empty() ? "▏" : bar, grouped(count)));
  }
}

}  // namespace

void add_errors(Report& report, const ErrorTally<BigInt>& errors) {
  const std::uint64_t total = errors.total();
  if (total == 0) return;
  for (const int sign : {1, -1}) {
    const auto& worst = errors.worst.at(sign > 0 ? 0 : 1);
    if (worst.size == 0) continue;
    report.add(sign > 0 ? "worst over" : "worst under",
               fmt::format("at N = {}: {}", worst.n, error_text(sign * worst.size)));
  }
  report.add("exact", fmt::format("{} of {} results ({})", grouped(errors.exact()), grouped(total),
                                  share_text(errors.exact(), total)));
  if (errors.exact() < total && ::isatty(STDOUT_FILENO) != 0) add_histogram(report, errors);
}

std::string error_text(const BigInt& error) {
  return fmt::format("{} too {}", abs(error), error > 0 ? "large" : "small");
}

std::string broken_equation(const BigInt& n, const BigInt& root) {
  if (root * root > n) return fmt::format("{}² = {} > {}, so eq. 1 fails", root, root * root, n);
  return fmt::format("{} − {}² = {} > 2·{}, so eq. 2 fails", n, root, n - root * root, root);
}

void add_other_failures(Report& report, const Counterexample& shown, const Evidence& seen) {
  const std::vector<Counterexample>& failures = seen.failures;
  const auto add = [&](const char* label, const Counterexample& it) {
    report.add(label, fmt::format("at N = {}: {}", it.instance.n, failure_text(it.output)));
  };
  // The worst on each side: over, and under.
  std::array<const Counterexample*, 2> worst{};
  const auto consider = [&](const Counterexample& it) {
    const Counterexample*& known = worst.at(it.output.error > 0 ? 0 : 1);
    if (abs(it.output.error) > (known ? abs(known->output.error) : 0)) known = &it;
  };
  consider(shown);
  std::ranges::for_each(failures, consider);
  const Counterexample* largest = nullptr;
  for (const Counterexample* const it : worst) {
    if (it != nullptr && it != &shown && seen.errors.total() == 0)
      add(it == worst[0] ? "worst over" : "worst under", *it);
    if (it != nullptr && (largest == nullptr || abs(it->output.error) > abs(largest->output.error)))
      largest = it;
  }
  if (seen.errors.exact() < seen.errors.total()) add_errors(report, seen.errors);
  Json& fields = report.fields["counterexample"];
  fields["worst"] = largest != nullptr ? failure_json(*largest) : Json();
  fields["others"] = Json::array();
  std::set kinds{kind_of(shown)};
  for (const Counterexample& it : failures) {
    if (!kinds.insert(kind_of(it)).second) continue;
    if (it.output.error == 0) add("also", it);
    fields["others"].push_back(failure_json(it));
  }
  // A second bug with the same symptom shows only as a distant N, so the last one is named.
  if (!failures.empty() && failures.back().instance.n > shown.instance.n)
    report.add("seen wrong", fmt::format("as far up as N = {}", failures.back().instance.n));
}

}  // namespace fibsqrt::detail
