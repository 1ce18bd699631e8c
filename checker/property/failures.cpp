#include "checker/property/failures.hpp"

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

}  // namespace

std::string error_text(const BigInt& error) {
  return fmt::format("{} too {}", abs(error), error > 0 ? "large" : "small");
}

std::string broken_equation(const BigInt& n, const BigInt& root) {
  if (root * root > n) return fmt::format("{}² = {} > {}, so eq. 1 fails", root, root * root, n);
  return fmt::format("{} − {}² = {} > 2·{}, so eq. 2 fails", n, root, n - root * root, root);
}

void add_other_failures(Report& report, const Counterexample& shown,
                        const std::vector<Counterexample>& failures) {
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
    if (it != nullptr && it != &shown) add(it == worst[0] ? "worst over" : "worst under", *it);
    if (it != nullptr && (largest == nullptr || abs(it->output.error) > abs(largest->output.error)))
      largest = it;
  }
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
