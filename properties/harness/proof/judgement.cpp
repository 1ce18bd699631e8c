#include "harness/proof/judgement.hpp"

#include "harness/text/error.hpp"

namespace fibsqrt::detail {

std::string_view verdict_name(Verdict verdict) {
  constexpr std::array<std::string_view, 3> names{"proved", "undecided", "refuted"};
  return names.at(static_cast<std::size_t>(verdict));
}

Worst worst_in(const Tally& tally, int sign) {
  Worst worst;
  for (const auto& [error, seen] : tally.errors) {
    if (sign * error > worst.by)
      worst = {sign * error, false, seen.first, sign * error < far_error};
  }
  return worst;
}

Search<BigInt> search_violation(const Subject& subject, const Tolerance& tolerance,
                                const Settings& settings, const std::optional<BigInt>& below) {
  const BigInt end = *least_of(least_of(subject.reach(), below), power_of_ten(200));
  if (end <= subject.first_n()) return {};
  const auto property = [&](const BigInt& n) {
    const Instance instance = subject.at(n);
    const std::vector<Choice> choices = subject.choices(instance);
    if (choices[0].code == code_outside) return Trial::skipped;
    return trial_of(std::none_of(choices.begin(), choices.end(), [&](const Choice& choice) {
      return choice.breaks(tolerance, instance);
    }));
  };
  return search_numbers(end - 1, settings, property, subject.base());
}

Counterexample confirm(const Subject& subject, const Tolerance& tolerance, const BigInt& n) {
  Instance instance = subject.at(n);
  std::optional<Choice> choice = subject.breach(tolerance, instance);
  if (!choice) {
    throw std::logic_error(fmt::format(
        "{} broke its contract at N = {}, but not when evaluated there again; a rule must depend "
        "on its step alone, and have no undefined behaviour",
        subject.rule().name, n));
  }
  return {std::move(instance), std::move(*choice)};
}

}  // namespace fibsqrt::detail
