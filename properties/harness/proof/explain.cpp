#include "harness/proof/explain.hpp"

#include <algorithm>

#include "harness/text/error.hpp"
#include "harness/text/figures.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

std::string row(std::string_view label, std::string_view text) {
  return fmt::format("  {:<12} {}\n", label, text);
}

std::string row(std::string_view label, std::string_view value, std::string_view working) {
  if (value.size() > 20) return row(label, value) + row("", working);
  return row(label, fmt::format("{:<10} {}", value, working));
}

std::string choice_row(const Counterexample& example) {
  const Choice& choice = example.choice;
  const Instance& at = example.instance;
  if (!choice.thrown.empty()) return row("rule chose", "nothing", "it threw " + choice.thrown);
  if (choice.code > 9) {
    return row("rule chose", "nothing", "it is undefined: it divides by zero or finds no digit");
  }
  const BigInt root = 10 * at.step.a + choice.code;
  std::string working = choice.code > at.digit
                            ? fmt::format("{}² = {} > {}, so eq. 1 fails", root, root * root, at.n)
                            : fmt::format("{} − {}² = {} > 2·{}, so eq. 2 fails", at.n, root,
                                          at.n - root * root, root);
  if (choice.value != choice.code) working += fmt::format(" ({} before the cap)", choice.value);
  return row("rule chose", std::to_string(choice.code), working);
}

std::string worst_text(const Worst& worst, std::string_view way) {
  if (worst.by == 0) return fmt::format("{} {}", worst.proved ? "never" : "none seen", way);
  return fmt::format("{} {} {}{}, {}at N = {}", worst.proved ? "at most" : "as much as", worst.by,
                     way, worst.proved ? "" : " seen", worst.first_is_smallest ? "first " : "",
                     *worst.first);
}

std::string bounds_rows(const Judgement& judgement) {
  const auto label = [](const Worst& worst) { return worst.proved ? "for all N" : "not proved"; };
  const std::string under = worst_text(judgement.under, "under");
  const std::string over = worst_text(judgement.over, "over");
  std::string text = judgement.under.proved == judgement.over.proved
                         ? row(label(judgement.over), under + "; " + over)
                         : row(label(judgement.under), under) + row(label(judgement.over), over);
  const Settling& settling = judgement.settling;
  if (settling.from_a > 1) {
    text += row("within 1", fmt::format("from a = {} on, and not at a = {}", *settling.from_a,
                                        BigInt(*settling.from_a - 1)));
  } else if (settling.from_a && judgement.over.by + judgement.under.by > 0) {
    text += row("within 1", "on the whole domain");
  } else if (settling.last_far) {
    text += row("within 1", fmt::format("not shown from any a on; it is further off at a = {}",
                                        bound_text(settling.last_far->step.a)));
  }
  return text;
}

std::string headline(const Subject& subject, const Tolerance& tolerance, Verdict verdict) {
  const std::string name = display_name(subject);
  const std::string domain = one_line(subject.domain_formula());
  const std::string where = domain.empty() ? "" : " with " + domain;
  const std::string among = domain.empty() ? "" : " for N" + where;
  const std::string contract = describe(tolerance);
  switch (verdict) {
    case Verdict::proved: return fmt::format("{} is {} for all N ≥ 100{}", name, contract, where);
    case Verdict::undecided:
      return fmt::format("no proof and no counterexample that {} is {}{}", name, contract, among);
    case Verdict::refuted: break;
  }
  if (contract == "exact") return fmt::format("{} is not exact{}", name, among);
  return fmt::format("{} breaks its contract ({}){}", name, contract, among);
}

}  // namespace

std::string describe(const Tolerance& tolerance) {
  if (tolerance.over == 0 && tolerance.under == 0) return "exact";
  const auto side = [](int by, std::string_view way) {
    return by == 0 ? fmt::format("never {}", way) : fmt::format("at most {} {}", by, way);
  };
  return side(tolerance.over, "over") + " and " + side(tolerance.under, "under");
}

std::string display_name(const Subject& subject) {
  const std::string name = one_line(subject.rule().name);
  return name.find_first_of(" /*?(") == std::string::npos ? name : "'" + name + "'";
}

std::string explain(const Subject& subject, const Counterexample& example) {
  const Instance& at = example.instance;
  const Step<BigInt>& step = at.step;
  const BigInt root = 10 * step.a + at.digit;
  std::string text =
      row(example.smallest ? "smallest N" : (example.shrunk ? "shrunk N" : "N"), to_decimal(at.n),
          fmt::format("a = {}, r = {}, next digits {} {}, c = {}", step.a, step.r, step.b1, step.b0,
                      step.c));
  if (!example.smallest) text += row("", "not known to be the smallest");
  text += choice_row(example);
  text += row("true digit", std::to_string(at.digit),
              fmt::format("{}² + {} = {}", root, at.n - root * root, at.n));
  const Rule& rule = subject.rule();
  const bool typed = rule.origin != Origin::callable;
  return text +
         row("see it", fmt::format("fibsqrt root {}{} --steps", at.n,
                                   typed ? " --rule " + shell_word(one_line(rule.name)) : ""));
}

std::string explain(const Subject& subject, const Tolerance& tolerance,
                    const Judgement& judgement) {
  std::string text = fmt::format("{}: {}\n", verdict_name(judgement.verdict),
                                 headline(subject, tolerance, judgement.verdict));
  if (judgement.counterexample) text += explain(subject, *judgement.counterexample);
  text += bounds_rows(judgement);
  if (!judgement.solvers.empty()) {
    text += row("proofs by", fmt::format("{}", fmt::join(judgement.solvers, " and ")));
  }
  if (!judgement.trouble.empty()) text += row("solvers", judgement.trouble);
  if (!judgement.counterexample || !judgement.counterexample->smallest) {
    text += row(judgement.verdict == Verdict::proved ? "also tested" : "tested",
                fmt::format("every N below {} ({} in the domain), and {} random N of the domain",
                            bound_text(judgement.swept_below), grouped(judgement.swept),
                            grouped(judgement.random_cases)));
  }
  return text;
}

}  // namespace fibsqrt::detail
