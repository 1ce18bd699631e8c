#include "harness/proof/judgement.hpp"

#include "harness/text/error.hpp"

namespace fibsqrt::detail {

Worst worst_in(const Tally& tally, int sign) {
  Worst worst;
  for (const auto& [error, seen] : tally.errors) {
    if (sign * error > worst.by)
      worst = {sign * error, false, seen.first, sign * error < far_error};
  }
  return worst;
}

Trial try_at(const Subject& subject, const Tolerance& tolerance, const BigInt& n,
             const OnPass& on_pass) {
  if (n < subject.first_n() || (subject.reach() && n >= *subject.reach())) return Trial::skipped;
  const Instance instance = subject.at(n);
  const std::vector<Choice> choices = subject.choices(instance);
  if (choices[0].code == code_outside) return Trial::skipped;
  for (const Choice& choice : choices) {
    if (choice.breaks(tolerance, instance)) return Trial::failed;
  }
  if (on_pass) on_pass(instance, choices);
  return Trial::passed;
}

Search<BigInt> search_violation(const Subject& subject, const Tolerance& tolerance,
                                const Settings& settings, const std::optional<BigInt>& below,
                                const OnPass& on_pass, Clock::time_point deadline) {
  const BigInt end = *least_of(least_of(subject.reach(), below), power_of_ten(200));
  if (end <= subject.first_n()) return {};
  const auto property = [&](const BigInt& n) {
    return Clock::now() < deadline ? try_at(subject, tolerance, n, on_pass) : Trial::skipped;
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
