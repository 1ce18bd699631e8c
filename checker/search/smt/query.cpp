#include "checker/search/smt/encodings.hpp"

#include "checker/search/smt/solvers.hpp"

namespace fibsqrt::detail {

std::vector<Encoding> encodings_for(const BigInt& base) {
  using enum Encoding;
  if (!has_few_digits(base)) return {real, exact};
  return base <= few_digits ? std::vector{linear, real, exact} : std::vector{real, exact, linear};
}

std::string query_for(const Program& goal, const BigInt& base, Encoding encoding) {
  try {
    const Program low = base == any_base ? goal : Program(without_high_digits(goal, base));
    if (encoding == Encoding::real) return smt_query(Program(for_reals(low)), base, encoding);
    const Program known(with_facts(low));
    const bool split = has_few_digits(base);
    return smt_query(split ? Program(with_facts(Program(split_into_cases(known, base)))) : known,
                     base, encoding);
  } catch (const std::invalid_argument&) {
    // The rewrite would pass the limits of a term. As it stands the goal is harder, but as right.
    return smt_query(goal, base, encoding);
  }
}

std::optional<SolvedStep> step_of(const std::string& model, const BigInt& base) {
  const auto whole = [&](const char* name) -> std::optional<BigInt> {
    const std::optional<Rational> value = model_value(model, name);
    return value ? std::optional<BigInt>(numerator(*value) / denominator(*value)) : std::nullopt;
  };
  const std::optional<BigInt> B = base == any_base ? whole("B") : base;
  const std::optional<BigInt> a = whole("a");
  const std::optional<BigInt> c = whole("c");
  if (!B || *B < 2 || *B > max_base || !a || !c || *c > max_c(*a, *B)) return std::nullopt;
  return solved_step(*a, *c, *B);
}

}  // namespace fibsqrt::detail
