#include "harness/proof/explain.hpp"

#include <algorithm>

#include "harness/proof/check.hpp"
#include "harness/text/error.hpp"
#include "harness/text/figures.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

std::string worked_row(std::string_view label, std::string_view value, std::string_view working) {
  if (value.size() > 20) return row(label, value) + row("", working);
  return row(label, fmt::format("{:<10} {}", value, working));
}

std::string digit_row(const Counterexample& example) {
  const Choice& choice = example.choice;
  const Instance& at = example.instance;
  const BigInt root = at.step.B * at.step.a + choice.digit;
  std::string working = choice.digit > at.digit
                            ? fmt::format("{}² = {} > {}, so eq. 1 fails", root, root * root, at.n)
                            : fmt::format("{} − {}² = {} > 2·{}, so eq. 2 fails", at.n, root,
                                          at.n - root * root, root);
  if (choice.digit < 0) working = "which is no digit";
  if (choice.needs_cap()) working += fmt::format(" ({} before the cap)", *choice.value);
  return worked_row("rule chose", to_decimal(choice.digit), working);
}

std::string undefined_text(const Subject& subject) {
  return subject.rule().origin == Origin::callable
             ? "it is undefined: it divides by zero, leaves a table or gives no value"
             : "it is undefined: it divides by zero, finds no digit or leaves a table";
}

std::string choice_rows(const Subject& subject, const Counterexample& example) {
  const Choice& choice = example.choice;
  const std::string called =
      choice.way == Way::term ? "" : row("called on", name_of(choice.way, subject.rule()));
  if (choice.code == code_chosen) return called + digit_row(example);
  if (choice.code == code_overflow) {
    const Overflow overflow = subject.overflow_at(example.instance);
    const bool may_be_cast = overflow.hazard != nullptr && !is_constant(overflow.hazard->value);
    return row("overflow", overflow_text(overflow)) +
           (may_be_cast ? row("unless",
                              "a cast or a return type has made an operand an Int again, which "
                              "symbols do not show")
                        : "");
  }
  if (choice.code == code_undefined) {
    return called + worked_row("rule chose", "nothing",
                               choice.way == Way::term ? undefined_text(subject) : choice.fault);
  }
  return called +
         (choice.value ? row("it gave", to_decimal(*choice.value))
                       : worked_row("it gave", "nothing", choice.fault)) +
         worked_row("its term", to_decimal(*subject.choose(example.instance).value),
                    "it is one rule on integers and another as a term, so no proof is about it");
}

std::string worst_text(const Worst& worst, std::string_view way) {
  if (worst.by == 0) return fmt::format("{} {}", worst.proved ? "never" : "none seen", way);
  std::string text = fmt::format("{} {} {}{}", worst.proved ? "at most" : "as much as", worst.by,
                                 way, worst.proved ? "" : " seen");
  if (!worst.first) return text;
  return fmt::format("{}, {}at N = {}", text, worst.first_is_smallest ? "first " : "",
                     *worst.first);
}

std::string bounds_rows(const Assumptions& assumed, const Judgement& judgement) {
  const char* const proved =
      assumed.type && judgement.verdict != Verdict::proved ? "if it fits" : "for all N";
  const auto label = [&](const Worst& worst) { return worst.proved ? proved : "not proved"; };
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
    const std::string a = bound_text(settling.last_far->step.a);
    text +=
        row("within 1", settling.left_open
                            ? "undecided: it is further off at a = " + a + ", and larger a are open"
                            : "not shown from any a on; it is further off at a = " + a);
  }
  return text;
}

std::string headline(const Subject& subject, const Tolerance& tolerance,
                     const Judgement& judgement) {
  const Assumptions& assumed = subject.assumptions();
  const std::string name = display_name(subject);
  const std::string where = domain_text(subject);
  Assumptions there = assumed;
  if (judgement.counterexample) there.base = judgement.counterexample->instance.step.B;
  const std::string among = (where.empty() ? "" : " for N" + where) + setting_text(there);
  const std::string contract = describe(tolerance);
  const std::string cap = cap_text(assumed, judgement.cap);
  const std::string tail = cap.empty() ? "" : "," + cap;
  if (judgement.verdict == Verdict::proved) {
    return fmt::format("{} is {} for all N ≥ {}{}{}{}", name, contract,
                       assumed.base == any_base ? "B²" : bound_text(subject.first_n()), where,
                       setting_text(assumed), tail);
  }
  if (judgement.verdict == Verdict::undecided) {
    return fmt::format("no proof and no counterexample that {} is {}{}{}", name, contract, among,
                       tail);
  }
  // A refutation rests on its N alone, so it mentions the cap only if that is known to act.
  const std::string acts = judgement.cap.first || assumed.uncapped ? tail : "";
  if (contract == "exact" && judgement.counterexample->choice.code != code_overflow) {
    return fmt::format("{} is not exact{}{}", name, among, acts);
  }
  return fmt::format("{} breaks its contract ({}){}{}", name, contract, among, acts);
}

/// What a proof assumes that its headline leaves unsaid.
std::string assumes_row(const Assumptions& assumed, const CapUse& cap) {
  std::vector<std::string> parts;
  if (!assumed.type) parts.emplace_back("unbounded integers");
  if (assumed.base == 10) parts.emplace_back("base 10");
  const bool no_cap = cap.ruled_out && !assumed.uncapped;
  if (parts.empty() && !no_cap) return "";
  return row("assumes",
             fmt::format("{}{}", fmt::join(parts, " and "),
                         !no_cap ? "" : (parts.empty() ? "no cap" : ", and needs no cap")));
}

}  // namespace

std::string row(std::string_view label, std::string_view text) {
  return fmt::format("  {:<12} {}\n", label, text);
}

std::string overflow_text(const Overflow& overflow) {
  const std::string value = to_decimal(overflow.value);
  return fmt::format(
      "{}, {}",
      overflow.expression == value ? "the constant " + value : overflow.expression + " is " + value,
      overflow.complaint);
}

std::string cut_short_row(const std::vector<std::string>& names) {
  if (names.empty()) return "";
  return row("cut short",
             fmt::format("the clock ended: {}. Another run may show more", fmt::join(names, ", ")));
}

std::string unrepeated_row() {
  return row("", "but not when called on that N alone, so other calls have a part in it");
}

std::string judged_row() {
  return row("judged", "only the digit, and not how a remainder or a whole root is computed");
}

std::string describe(const Tolerance& tolerance) {
  if (tolerance.over == 0 && tolerance.under == 0) return "exact";
  const auto side = [](const BigInt& by, std::string_view way) {
    return by == 0 ? fmt::format("never {}", way) : fmt::format("at most {} {}", by, way);
  };
  return side(tolerance.over, "over") + " and " + side(tolerance.under, "under");
}

std::string domain_text(const Subject& subject) {
  const std::optional<BigInt>& below = subject.assumptions().below;
  const std::string condition = one_line(subject.condition_formula());
  return (below ? " below " + bound_text(*below) : "") +
         (condition.empty() ? "" : " with " + condition);
}

std::string setting_text(const Assumptions& assumptions) {
  std::string text;
  if (assumptions.base != 10) text = " in base " + bound_text(assumptions.base);
  if (assumptions.base == any_base) text = " in every base B from 2 to 2^64";
  return assumptions.type ? text + " on " + assumptions.type->name : text;
}

std::string cap_text(const Assumptions& assumptions, const CapUse& cap) {
  if (assumptions.uncapped) return " uncapped";
  if (cap.ruled_out) return "";
  if (!cap.first) return " once capped (not known to be needed)";
  const std::string base =
      assumptions.base == any_base ? " in base " + bound_text(cap.first->step.B) : "";
  return fmt::format(" once capped ({}needed{} at N = {})", cap.smallest ? "first " : "", base,
                     cap.first->n);
}

std::string display_name(const Subject& subject) {
  const std::string name = one_line(subject.rule().name);
  return name.find_first_of(" /*?([<>&|") == std::string::npos ? name : "'" + name + "'";
}

std::string explain(const Subject& subject, const Counterexample& example) {
  const Instance& at = example.instance;
  const Step<BigInt>& step = at.step;
  if (subject.base() == any_base) {
    return row(example.smallest ? "least base" : "base", to_decimal(step.B)) +
           explain(subject.in_base(step.B), example);
  }
  const BigInt root = step.B * step.a + at.digit;
  std::string text = worked_row(
      example.smallest ? "smallest N" : (example.shrunk ? "shrunk N" : "N"), to_decimal(at.n),
      fmt::format("a = {}, r = {}, next digits {} {}, c = {}", step.a, step.r, step.b1, step.b0,
                  step.c));
  if (!example.smallest) text += row("", "not known to be the smallest");
  text += choice_rows(subject, example);
  text += worked_row("true digit", to_decimal(at.digit),
                     fmt::format("{}² + {} = {}", root, at.n - root * root, at.n));
  const Rule& rule = subject.rule();
  const bool typed = rule.origin != Origin::callable;
  return text +
         row("see it", fmt::format("fibsqrt root {}{}{} --steps", at.n,
                                   step.B == 10 ? "" : " --base " + to_decimal(step.B),
                                   typed ? " --rule " + shell_word(one_line(rule.name)) : ""));
}

std::string machine_limit_row(const Subject& subject) {
  const FirstStep& end = subject.machine_end();
  if (!subject.rule().on_machine || !subject.rule().named_type.empty() ||
      end.none_below == BigInt(1) << 64)
    return "";
  if (end.none_below == 0) return row("on int64_t", "not run: it holds a base of at most 2^29");
  if (!end.found) {
    return row(
        "on int64_t",
        fmt::format("not run from N = {} on, where an overflow is not ruled out", end.none_below));
  }
  return row("on int64_t",
             fmt::format("it overflows at N = {}, and is not run from there on", end.none_below)) +
         row("", overflow_text(
                     subject.overflow_at(subject.at(end.none_below), parse_machine_type("int64"))
                         .value()));
}

std::string explain(const Subject& subject, const Tolerance& tolerance,
                    const Judgement& judgement) {
  std::string text = fmt::format("{}: {}\n", verdict_name(judgement.verdict),
                                 headline(subject, tolerance, judgement));
  const std::optional<Counterexample>& example = judgement.counterexample;
  const bool any = subject.base() == any_base;
  if (subject.rule().origin == Origin::builtin)
    text += row("formula", builtin_formula(subject.rule().name));
  if (example) text += explain(subject, *example);
  if (example && example->smallest && subject.assumptions().type && !any) {
    text +=
        row("right for", example->instance.n == subject.first_n()
                             ? "no N: it fails at the first"
                             : fmt::format("every N of the domain below {}", example->instance.n));
  }
  if (judgement.verdict == Verdict::proved)
    text += assumes_row(subject.assumptions(), judgement.cap);
  // The tests of a C++ rule say this of every verdict.
  if (judgement.verdict == Verdict::proved && subject.rule().origin != Origin::callable)
    text += judged_row();
  text += machine_limit_row(subject) + bounds_rows(subject.assumptions(), judgement);
  if (judgement.exhausted) {
    text += row("proved by", "exhaustion: interval arithmetic on every N of the domain");
  } else if (judgement.searched_below > judgement.swept_below && (!example || !example->smallest) &&
             judgement.verdict != Verdict::proved) {
    text += row("by runs", "no N below " + bound_text(judgement.searched_below) + " breaks it");
  }
  if (!judgement.solvers.empty()) {
    const std::string part = fmt::format(", from N = {} on, and by exhaustion below that",
                                         bound_text(judgement.solvers_from));
    text += row("proofs by", fmt::format("{}{}", fmt::join(judgement.solvers, " and "),
                                         judgement.solvers_from > 0 ? part : ""));
  }
  if (!judgement.trouble.empty()) text += row("solvers", judgement.trouble);
  text += cut_short_row(judgement.cut_short);
  if (!example || !example->smallest) {
    text += row(judgement.verdict == Verdict::proved ? "also tested" : "tested",
                fmt::format("every N below {}{} ({} in the domain), and {} random N of the domain",
                            bound_text(judgement.swept_below),
                            any ? fmt::format(" in bases up to {}", last_swept_base) : "",
                            grouped(judgement.swept), grouped(judgement.random_cases)));
  }
  return text;
}

}  // namespace fibsqrt::detail
