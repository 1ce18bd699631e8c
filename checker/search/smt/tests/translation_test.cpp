#include "checker/digit_rules/check.hpp"
#include "checker/frontend/formula/formula.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/search/random/numbers.hpp"
#include "checker/search/smt/encodings.hpp"
#include "checker/testing/random_formula.hpp"
#include "checker/testing/support.hpp"

// A proof is worth only as much as the way from a term to SMT-LIB. The rewrite into cases is held
// to the evaluator, and the printed text to a plain reference.

namespace fibsqrt::detail {
namespace {

// The rewrite samples no step with a = 314, so there each value can leave its window.
const std::vector<std::string> each_way_of_splitting{
    // Constant, narrow and wide divisors, each of both signs and zero.
    "(c - 500) / -7 + (c - 500) / 7", "(c - 500) / (b0 - 3)", "c / (1 - 20*a)", "(9 - c) / (a*20)",
    "(c - 500) / (9 - r*r)", "c / (a == 314 ? 99 : b1 + 1)", "c / (a == 314 ? -9 : b1 + 1)",
    // Quotients far above and below their window, and then at each value across both its ends.
    "c / (a == 314 ? -b1 : 20*a)", "c / (a == 314 ? b1 : 20*a)",
    "(a == 314 ? c - 20000 : c) / (a == 314 ? 700 : 20*a)",
    "(a == 314 ? c - 20000 : c) / (a == 314 ? -700 : 20*a)",
    // Narrow and wide factors.
    "(b0 - 5)*c + (a == 314 ? 77 : b1)*r", "(a == 314 ? b0 + b1 - 4 : b1)*r",
    "(3 - 2*a + b1)*(r*5 - c - 7)"};

/// The first step at which `term` changes its value by being split, as text, or "".
std::string fault_in_split(const Term& term, const std::vector<SolvedStep>& steps) {
  const Program whole(term);
  const Program split(split_into_cases(whole));
  for (const SolvedStep& at : steps) {
    if (split.evaluate(at.step) != whole.evaluate(at.step)) return "differs at N = " + at.n.str();
  }
  return "";
}

std::vector<SolvedStep> edge_steps(const BigInt& B) {
  std::vector<SolvedStep> steps = spread_steps(B, 10);
  for (const int a : {0, 3, 7, 314, 77'777'777}) {
    for (const BigInt& c : boundary_values_of_c(a, B)) steps.push_back(solved_step(a, c, B));
  }
  return steps;
}

/// The first step at which a fact that the solvers are told about `term` is false, as text, or "".
std::string fault_in_facts(const Term& term, const std::vector<SolvedStep>& steps) {
  // This goal is always true, and has every kind of comparison at and around its edge.
  const Program goal(term < true_digit() || term == true_digit() || !(term <= true_digit()));
  for (const Program& rewritten : {Program(with_facts(goal)), Program(for_reals(goal)),
                                   Program(with_sums_collected(Program(term)) == term)}) {
    for (const SolvedStep& at : steps) {
      if (rewritten.evaluate(at.step, at.digit) == 0) return "false at N = " + at.n.str();
    }
  }
  return "";
}

TEST(LowDigits, OfNKeepTheirValueWithoutTheSquareOfA) {
  for (const int B : {10, 16}) {
    for (const char* text : {"N % B", "N % (B*B)", "N % (B*B*B)", "N / B % B", "N / (B*B) % B",
                             "(N & 255) >> 4", "(N >> 4) & 31", "N % 7", "(3*N - 1) % 4", "-N % B",
                             "N % -B", "N*N % (B*B)", "N - N/B*B", "N - N/3*4", "N / 2 % B + N"}) {
      const Program whole(parse_formula(text, B).value);
      const Program low(without_high_digits(whole, B));
      for (const SolvedStep& at : edge_steps(B))
        ASSERT_EQ(low.evaluate(at.step), whole.evaluate(at.step)) << text << " at N = " << at.n;
    }
  }
}

TEST(Facts, AreTrueOfRandomFormulasAtEveryStepTried) {
  for (const int B : {10, 3}) {
    const std::vector<SolvedStep> steps = edge_steps(B);
    expect_for_formulas(
        8,
        [&](const RandomFormula& formula) {
          return fault_in_facts(parse_formula(formula.text, B).value, steps);
        },
        B);
  }
}

TEST(Facts, AreTrueOfQuotientsUnitsAndSearchesAtTheirEdges) {
  std::vector<SolvedStep> steps;
  for (int n = 0; n < 1200; ++n) steps.emplace_back() = last_step_of(n);
  for (const char* text : {"(c - 50) / (b0 - 4)", "c / r", "unit(c - 3, 1)",
                           "unit(c, 0) + unit(c, 3, 2)", "unit(c * 2^125, 1, 2)"}) {
    EXPECT_EQ(fault_in_facts(parse_formula(text).value, steps), "") << text;
  }
  for (const BigInt& B : {BigInt(17), BigInt(1000), BigInt(1) << 64}) {
    for (const char* rule : {"eq1", "eq2"}) {
      EXPECT_EQ(fault_in_facts(parse_rule(rule).definition(B).value, edge_steps(B)), "")
          << rule << B;
    }
  }
}

TEST(Splitting, KeepsTheValueInsideAndOutsideEachWindow) {
  std::vector<SolvedStep> steps;
  for (int c = 0; c < 62'900; ++c) {
    if (c < 900) steps.push_back(solved_step(4, c));
    if (c % 7 == 0) steps.push_back(solved_step(314, c));
  }
  for (const std::string& text : each_way_of_splitting) {
    EXPECT_EQ(fault_in_split(parse_formula(text).value, steps), "") << text;
  }
}

TEST(Splitting, KeepsTheValueOfRandomFormulas) {
  const std::vector<SolvedStep> steps = edge_steps(10);
  expect_for_formulas(4, [&](const RandomFormula& formula) {
    const GuardedTerm parsed = parse_formula(formula.text);
    return fault_in_split(parsed.value, steps) + fault_in_split(parsed.defined, steps);
  });
}

TEST(Splitting, IsLeftOutIfATermHasNoRoomForItsCases) {
  Term deep = symbolic_step().c;
  for (int i = 0; i < 500; ++i) deep = deep / (symbolic_step().b1 + 1) + symbolic_step().c;
  EXPECT_TRUE(refuses([&] { split_into_cases(Program(deep)); }, "too deep"));
  EXPECT_EQ(query_for(Program(deep), 10, Encoding::linear),
            smt_query(Program(deep), 10, Encoding::linear));
}

TEST(Splitting, ProvesNothingFalseOfAQuotientAboveItsWindow) {
  // The rule is exact unless its quotient passes 100, which it does only at one large a.
  const RuleUnderTest subject(
      parse_rule("c / (a - 7 == 10^9 ? a : 20*a) > 100 ? 0 : largest(d, c >= (20*a + d)*d)"));
  const CheckResult checked = check(subject, {{}, {.sweep_below = 1'000'000}, 0});
  ASSERT_EQ(checked.verdict, Verdict::refuted);
  const BigInt a = 1'000'000'007;
  EXPECT_EQ(checked.counterexample->instance.n, 100 * a * a + 101 * a);
}

/// That the step is one of the probes, and that there the term has, or lacks, the reference's
/// value.
Term at_probes(const RandomFormula& formula, bool agrees) {
  const GuardedTerm parsed = parse_formula(formula.text);
  const Step<Term> s = symbolic_step();
  Term goal = 0;
  for (const BigInt& n : probes) {
    const Step<BigInt> step = last_step_of(n).step;
    const std::optional<BigInt> value = formula.meaning(step);
    const Term same = value ? parsed.defined && parsed.value == *value : !parsed.defined;
    goal = goal || (s.a == step.a && s.c == step.c && (agrees ? same : !same));
  }
  return goal;
}

/// `script`, asked again at each probe in turn.
std::string at_each_probe(const std::string& script) {
  std::string text = replaced(script, "(check-sat)\n", "");
  for (const BigInt& n : probes) {
    const Step<BigInt> step = last_step_of(n).step;
    text += fmt::format(
        "(push 1)(assert (and (= a {}) (= r {}) (= b1 {}) (= b0 {})))(check-sat)(pop 1)\n", step.a,
        step.r, step.b1, step.b0);
  }
  return text;
}

/// What z3 says to each script. One process takes them all, since its start is most of its time.
std::vector<std::string> z3_says(const std::vector<std::string>& scripts) {
  const std::string input = fmt::format("{}", fmt::join(scripts, "(echo \"#\")(reset)\n"));
  Child z3(find_program("z3"), {"-in", "rlimit=300000"}, input, {.variable = z3_malloc});
  z3.wait(Clock::time_point::max());
  std::vector<std::string> said(1);
  for (const std::string_view line : split_lines(z3.output())) {
    if (line == "#") said.emplace_back();
    if (line != "#" && !line.empty()) said.back() += std::string(line) + "\n";
  }
  said.resize(scripts.size());
  return said;
}

/// The exact encoding must allow no other value, and no encoding may exclude the right one. A
/// query that z3 gives up on shows nothing, and is counted in `unanswered`.
std::string fault_in_encodings(const RandomFormula& formula, int& unanswered) {
  std::vector<std::string> scripts;
  std::vector<bool> solvable;
  for (const bool agrees : {true, false}) {
    const Program goal(at_probes(formula, agrees));
    for (const Encoding encoding : {Encoding::exact, Encoding::linear, Encoding::real}) {
      if (!agrees && encoding != Encoding::exact) continue;
      scripts.push_back(at_each_probe(query_for(goal, 10, encoding)));
      // Without its facts, a unit may have any value.
      if (agrees || !contains(formula.text, "unit"))
        scripts.push_back(at_each_probe(smt_query(goal, 10, encoding)));
      solvable.resize(scripts.size(), agrees);
    }
  }
  const std::vector<std::string> all = z3_says(scripts);
  for (std::size_t k = 0; k < scripts.size(); ++k) {
    const std::string& said = all[k];
    std::string expected;
    for (std::size_t i = 0; i < probes.size(); ++i) expected += solvable[k] ? "sat\n" : "unsat\n";
    const bool gave_up = contains(said, "unknown") || contains(said, "resource limit");
    const bool wrong = contains("\n" + said, solvable[k] ? "\nunsat" : "\nsat");
    if (wrong || (!gave_up && said != expected)) return fmt::format("query {}: {}", k, said);
    unanswered += gave_up ? 1 : 0;
  }
  return "";
}

TEST(Formula, HasTheSameValueForTheSolvers) {
  SKIP_WITHOUT("z3");
  int formulas = 0;
  int unanswered = 0;
  expect_for_formulas(50, [&](const RandomFormula& formula) {
    ++formulas;
    return fault_in_encodings(formula, unanswered);
  });
  EXPECT_LT(2 * unanswered, formulas) << "of eight queries for each formula";
}

/// What cvc5 finds in `scripts` that goes beyond the logic that each declares.
std::string beyond_their_logic(const std::vector<std::string>& scripts) {
  const std::string input = fmt::format("{}", fmt::join(scripts, "(reset)\n"));
  Child cvc5(find_program("cvc5"), {"--lang=smt2", "--strict-parsing", "--parse-only"}, input);
  cvc5.wait(Clock::time_point::max());
  return cvc5.failure() + cvc5.output();
}

/// Even when strict, cvc5 takes more products for linear than the standard does.
std::string products_beyond_linear(const std::string& script) {
  std::string faults;
  if (!script.starts_with("(set-logic QF_LIA)")) return faults;
  for (std::size_t at = script.find("(* "); at != std::string::npos;
       at = script.find("(* ", at + 1)) {
    const std::size_t name = script.find_first_not_of("(- 0123456789)", at + 2);
    const std::size_t end = script.find_first_of(" )", name);
    if (script[end] != ')' ||
        !contains(script, "(declare-const " + script.substr(name, end - name) + " ")) {
      faults += script.substr(at, 40);
    }
  }
  return faults;
}

TEST(Query, IsValidInTheLogicThatItDeclares) {
  SKIP_WITHOUT("cvc5");
  const std::vector<std::pair<BigInt, Encoding>> kinds{{10, Encoding::linear},
                                                       {10, Encoding::exact},
                                                       {10, Encoding::real},
                                                       {BigInt(1) << 32, Encoding::exact},
                                                       {any_base, Encoding::real}};
  expect_for_formulas(20, [&](const RandomFormula& formula) {
    const GuardedTerm parsed = parse_formula(formula.text);
    const Program goal(!parsed.defined || parsed.value != true_digit());
    std::vector<std::string> scripts;
    scripts.reserve(kinds.size());
    for (const auto& [base, encoding] : kinds) scripts.push_back(query_for(goal, base, encoding));
    return beyond_their_logic(scripts) + products_beyond_linear(scripts[0]);
  });
  for (const char* product : {"(div a 2)", "(* 2 (+ a 1))", "(* a a)"}) {
    const std::string script =
        fmt::format("(set-logic QF_LIA)(declare-const a Int)(assert (= 2 {}))", product);
    EXPECT_NE(beyond_their_logic({"(set-logic QF_NIA)", script}) + products_beyond_linear(script),
              "");
  }
}

TEST(Step, IsAllowedByEveryEncodingInEveryKindOfBase) {
  SKIP_WITHOUT("z3");
  const Step<Term> s = symbolic_step();
  const std::vector<std::pair<BigInt, BigInt>> kinds{
      {2, 2}, {100, 100}, {max_base, max_base}, {any_base, 2}, {any_base, max_base}};
  for (const auto& [base, B] : kinds) {
    for (const BigInt& c :
         {BigInt(0), BigInt(min_c_for_digit(5, 1, B) - 1), min_c_for_digit(5, 1, B), max_c(5, B)}) {
      const SolvedStep at = solved_step(5, c, B);
      const Term there = base_term(base) == B && s.a == 5 && s.c == c;
      const Term right =
          s.r == at.step.r && s.b1 == at.step.b1 && s.b0 == at.step.b0 && true_digit() == at.digit;
      EXPECT_EQ(z3_says({query_for(Program(there && right), base, Encoding::real),
                         query_for(Program(there && right), base, Encoding::exact),
                         query_for(Program(there && !right), base, Encoding::exact)}),
                (std::vector<std::string>{"sat\n", "sat\n", "unsat\n"}))
          << base << " " << B << " " << c;
    }
  }
}

TEST(Formula, HasTheSameValueForTheSolversInEachWayOfSplitting) {
  SKIP_WITHOUT("z3");
  int unanswered = 0;
  for (const std::string& text : each_way_of_splitting) {
    const GuardedTerm parsed = parse_formula(text);
    const auto meaning = [&](const Step<BigInt>& s) {
      return value_at(parsed, 100 * s.a * s.a + s.c);
    };
    EXPECT_EQ(fault_in_encodings({text, meaning}, unanswered), "") << text;
  }
  EXPECT_LT(unanswered, 4);
}

}  // namespace
}  // namespace fibsqrt::detail
