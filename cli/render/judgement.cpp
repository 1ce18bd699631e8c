#include "cli/render/judgement.hpp"

namespace fibsqrt::cli {
namespace {

Json counterexample_json(const Subject& subject, const Counterexample& example) {
  const Instance& at = example.instance;
  const Code code = example.choice.code;
  Json json{
      {"n", to_decimal(at.n)},
      {"chosen", code == code_chosen ? digit_json(example.choice.digit, at.step.B) : Json()},
      {"expected", digit_json(at.digit, at.step.B)},
      {"smallest", example.smallest},
      {"cause", code == code_chosen ? "digit" : (code == code_overflow ? "overflow" : "undefined")},
      {"base", to_decimal(at.step.B)}};
  if (code == code_overflow) {
    const Overflow overflow = subject.overflow_at(at);
    json["overflow"] = {{"expression", overflow.expression}, {"value", to_decimal(overflow.value)}};
  }
  return json;
}

}  // namespace

Json digit_json(const BigInt& value, const BigInt& base) {
  const BigInt limit = BigInt(1) << 53;
  if (base > limit || abs(value) > limit) return to_decimal(value);
  return static_cast<std::int64_t>(value);
}

Json judgement_json(const Subject& subject, const Tolerance& tolerance,
                    const Judgement& judgement) {
  const Assumptions& assumed = subject.assumptions();
  const auto error = [&](const BigInt& value) { return digit_json(value, assumed.base); };
  const auto worst = [](const Worst& side) {
    return Json{{"proved", side.proved},
                {"first", json_number(side.first)},
                {"smallest", side.first_is_smallest}};
  };
  const CapUse& cap = judgement.cap;
  return {
      {"verdict", verdict_name(judgement.verdict)},
      {"max_over", error(judgement.over.by)},
      {"max_under", error(judgement.under.by)},
      {"counterexample",
       judgement.counterexample ? counterexample_json(subject, *judgement.counterexample) : Json()},
      {"cap_needed_at", cap.first ? json_number(cap.first->n) : Json()},
      {"cap",
       {{"ruled_out", cap.ruled_out},
        {"smallest", cap.smallest},
        {"base", cap.first ? json_number(cap.first->step.B) : Json()}}},
      {"rule", subject.rule().name},
      {"contract",
       {{"when", assumed.when},
        {"max_over", error(tolerance.over)},
        {"max_under", error(tolerance.under)},
        {"uncapped", assumed.uncapped},
        {"below", json_number(assumed.below)},
        {"type", assumed.type ? Json(assumed.type->name) : Json()},
        {"base", assumed.base == any_base ? "any" : to_decimal(assumed.base)}}},
      {"over", worst(judgement.over)},
      {"under", worst(judgement.under)},
      {"within_one_from_a", json_number(judgement.settling.from_a)},
      {"exhausted", judgement.exhausted},
      {"solvers", judgement.solvers},
      {"solvers_from", judgement.solvers_from > 0 ? json_number(judgement.solvers_from) : Json()},
      {"solver_trouble", judgement.trouble},
      {"warnings", subject.warnings()},
      {"cut_short", judgement.cut_short},
      {"tested",
       {{"below", to_decimal(judgement.swept_below)},
        {"swept", static_cast<std::uint64_t>(judgement.swept)},
        {"random", judgement.random_cases}}}};
}

}  // namespace fibsqrt::cli
