#include "checker/digit_rules/coq_text.hpp"

#include <map>
#include <set>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

/// Coq's own levels: a higher one binds less tightly.
constexpr int call_level = 10;
constexpr int loosest_level = 200;

/// A value that is used twice gets a name if its text is longer than this.
constexpr std::size_t longest_repeated = 12;

struct Phrase {
  std::string text;
  int level = 0;
  CoqSort sort = CoqSort::number;
  std::string choice_of_truths{};  ///< For an `if`: the same `if`, with each side as a truth.

  std::string within(int most) const { return level > most ? "(" + text + ")" : text; }

  Phrase as(CoqSort wanted) const {
    if (sort == wanted) return *this;
    if (wanted == CoqSort::number) return {"if " + within(100) + " then 1 else 0", loosest_level};
    if (!choice_of_truths.empty()) return {choice_of_truths, loosest_level, wanted};
    if (text == "0" || text == "1") return {text == "1" ? "true" : "false", 0, wanted};
    return {"negb (" + within(69) + " =? 0)", call_level, wanted};
  }
};

/// The phrase for the first instruction that has none yet.
Phrase next_phrase(const std::vector<Instruction>& code, const std::vector<Phrase>& earlier) {
  static const std::map<Op, std::pair<std::string_view, int>> infix{
      {Op::multiply, {"*", 40}}, {Op::divide, {"/", 40}},       {Op::add, {"+", 50}},
      {Op::subtract, {"-", 50}}, {Op::less, {"<?", 70}},        {Op::less_equal, {"<=?", 70}},
      {Op::equal, {"=?", 70}},   {Op::logical_and, {"&&", 40}}, {Op::logical_or, {"||", 50}}};
  const Instruction& it = code[earlier.size()];
  if (it.op == Op::constant) return {to_decimal(it.value), it.value < 0 ? loosest_level : 0};
  if (it.op == Op::variable) return {std::string(name_of(it.variable))};
  const auto part = [&](std::size_t i, CoqSort sort, int most) {
    return earlier[it.operands.at(i)].as(sort).within(most);
  };
  const auto negates = [&](const Instruction& one) {
    return one.op == Op::equal && earlier[one.operands[1]].text == "0";
  };
  if (negates(it)) {
    const Instruction& inner = code[it.operands[0]];
    if (negates(inner)) return earlier[inner.operands[0]].as(CoqSort::truth);
    if (earlier[it.operands[0]].sort == CoqSort::truth)
      return {"negb " + part(0, CoqSort::truth, 0), call_level, CoqSort::truth};
  }
  if (infix.contains(it.op)) {
    const auto [sign, level] = infix.at(it.op);
    const CoqSort sort =
        it.op == Op::logical_and || it.op == Op::logical_or ? CoqSort::truth : CoqSort::number;
    return {
        fmt::format("{} {} {}", part(0, sort, std::min(level, 69)), sign, part(1, sort, level - 1)),
        level, gives_truth(it.op) ? CoqSort::truth : CoqSort::number};
  }
  if (it.op == Op::select) {
    const auto choice = [&](CoqSort sort) {
      const std::string otherwise = part(2, sort, loosest_level);
      return fmt::format("if {} then {}{}else {}", part(0, CoqSort::truth, 100), part(1, sort, 100),
                         otherwise.starts_with("if ") ? "\n  " : " ", otherwise);
    };
    return {choice(CoqSort::number), loosest_level, CoqSort::number, choice(CoqSort::truth)};
  }
  if (it.op == Op::unit) {
    return {fmt::format("unit_of {} {} {}", part(0, CoqSort::number, 0),
                        part(1, CoqSort::number, 0), part(2, CoqSort::number, 0)),
            call_level};
  }
  if (it.op != Op::minimum && it.op != Op::maximum) throw std::logic_error("a hint is no Coq");
  return {fmt::format("Z.{} {} {}", it.op == Op::minimum ? "min" : "max",
                      part(0, CoqSort::number, 0), part(1, CoqSort::number, 0)),
          call_level};
}

}  // namespace

CoqFunction coq_function(std::string_view name, const Term& term, CoqSort sort) {
  const Program program = without_hints(Program(term));
  const std::vector<Instruction>& code = program.code();
  std::vector<int> uses(code.size());
  std::set<Variable> read;
  for (const Instruction& it : code) {
    if (it.op == Op::variable) read.insert(it.variable);
    for (std::size_t i = 0; !it.is_leaf() && i < arity_of(it.op); ++i) ++uses[it.operands.at(i)];
  }
  std::string lets;
  int named = 0;
  std::vector<Phrase> phrases;
  for (std::size_t i = 0; i < code.size(); ++i) {
    Phrase phrase = next_phrase(code, phrases);
    if (uses[i] > 1 && phrase.text.size() > longest_repeated) {
      lets += fmt::format("let v{} := {} in\n  ", ++named, phrase.text);
      phrase = {fmt::format("v{}", named), 0, phrase.sort};
    }
    phrases.push_back(std::move(phrase));
  }
  std::string arguments;
  for (const Variable variable : read) arguments += fmt::format(" {}", name_of(variable));
  return {fmt::format("Definition {}{} : {} :=\n  {}{}.\n", name,
                      read.empty() ? "" : " (" + arguments.substr(1) + " : Z)",
                      sort == CoqSort::truth ? "bool" : "Z", lets, phrases.back().as(sort).text),
          std::string(name) + arguments};
}

std::string coq_comment(std::string_view text) {
  // Comments nest, and a string inside one is still read as a string.
  std::u32string safe;
  for (const char32_t c : code_points(one_line(text))) {
    const char32_t last = safe.empty() ? U' ' : safe.back();
    if ((last == U'(' && c == U'*') || (last == U'*' && c == U')')) safe += U' ';
    safe += c == U'"' ? U'\'' : (is_control(c) ? U' ' : c);
  }
  return "(* " + to_utf8(safe) + " *)\n";
}

}  // namespace fibsqrt::detail
