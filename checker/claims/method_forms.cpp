#include "checker/claims/method_forms.hpp"

#include "checker/claims/general_line.hpp"
#include "checker/claims/line_term.hpp"
#include "checker/printed_math/line_text.hpp"

namespace fibsqrt::detail {
namespace {

int count_of(const Syntax& it, const std::function<bool(const Syntax&)>& is_wanted) {
  int count = is_wanted(it) ? 1 : 0;
  for (const Syntax& part : it.parts) count += count_of(part, is_wanted);
  return count;
}

/// `excess` is the left side of an inequality less its right side.
bool is_foreign(const Syntax& excess, LineContext context) {
  const std::set<std::string> names = free_names(excess);
  const auto digit = std::ranges::find_if(names, [](const std::string& it) {
    return it[0] == 'a' && it.size() == 2 && names_a_digit(it);
  });
  if (digit == names.end()) return false;
  const Step<BigInt> step =
      last_step_of(context.example->n / power_of_ten(2 * std::stoul(digit->substr(1)))).step;
  const auto is_digit = [&](const Syntax& it) { return it.text == *digit; };
  if (count_of(excess, [&](const Syntax& it) { return it.text == "^" && is_digit(it.parts[0]); }) ==
          0 ||
      (count_of(excess, is_digit) < 2 && step.a > 0))
    return false;
  // Each form is eq. 1, eq. 2, or eq. 2 with < for ≤; and its sides may be swapped.
  std::array<std::array<bool, 2>, 3> differs{};
  for (int d = 0; d <= 9; ++d) {
    context.names[*digit] = Rational(d);
    const Rational value = evaluate_side(excess, context).low();
    const BigInt rest = residual(step, BigInt(d));
    const std::array<BigInt, 3> forms{rest, rest - 2 * extended_root(step, BigInt(d)),
                                      rest - 2 * extended_root(step, BigInt(d)) - 1};
    for (std::size_t i = 0; i < forms.size(); ++i) {
      differs[i][0] = differs[i][0] || value != Rational(forms[i]);
      differs[i][1] = differs[i][1] || -value != Rational(forms[i]);
    }
  }
  return std::ranges::all_of(differs, [](const auto& ways) { return ways[0] && ways[1]; });
}

}  // namespace

bool has_foreign_inequality(const Syntax& clause, const LineContext& context) {
  if (context.example == nullptr) return false;
  const auto is_in_part = [&](const Syntax& part) { return has_foreign_inequality(part, context); };
  if (!is_comparison(clause)) return std::ranges::any_of(clause.parts, is_in_part);
  const Chain chain(clause);
  for (std::size_t i = 0; i < chain.signs.size(); ++i) {
    const bool is_inequality = chain.signs[i][0] == '<' || chain.signs[i][0] == '>';
    if (is_inequality
            ? is_foreign({Syntax::Kind::binary, "-", 0, {*chain.sides[i], *chain.sides[i + 1]}},
                         context)
            : is_in_part(*chain.sides[i]))
      return true;
  }
  return false;
}

std::string proof_of_estimate(const Syntax& expression, std::int64_t budget) {
  for (const auto& [name, line] :
       {std::pair("eq. 4", "a ≥ 1 ⇒ ⌊0⌋ = ⌊(10r + β₁)/(2a)⌋"),
        {"eq. 5, where a ≥ 5", "a ≥ 5 ⇒ ⌊0⌋ = ⌊r/⌊2a/10⌋⌋"},
        {"eq. 5 shortened, where a ≥ 50", "a ≥ 50 ⇒ ⌊0⌋ = ⌊⌊r/10⌋/⌊2a/100⌋⌋"}}) {
    Syntax claim = parse_line(line);
    claim.parts[1].parts[0].parts[0] = expression;
    const LineResult result = LineProver{budget}(claim, {});
    if (!result.proof.empty())
      return fmt::format("it is the estimate of {}, for {}", name, result.proof);
  }
  return "";
}

}  // namespace fibsqrt::detail
