#include "harness/proof/coq_text.hpp"

#include <map>
#include <set>

#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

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

  std::string within(int most) const { return level > most ? "(" + text + ")" : text; }

  Phrase as(CoqSort wanted) const {
    if (sort == wanted) return *this;
    if (wanted == CoqSort::number) return {"if " + within(100) + " then 1 else 0", loosest_level};
    if (text == "0" || text == "1") return {text == "1" ? "true" : "false", 0, wanted};
    return {"negb (" + within(69) + " =? 0)", call_level, wanted};
  }
};

Phrase phrase_of(const Instruction& it, const std::vector<Phrase>& earlier) {
  static const std::map<Op, std::pair<std::string_view, int>> infix{
      {Op::multiply, {"*", 40}}, {Op::divide, {"/", 40}}, {Op::add, {"+", 50}},
      {Op::subtract, {"-", 50}}, {Op::less, {"<?", 70}},  {Op::less_equal, {"<=?", 70}},
      {Op::equal, {"=?", 70}},   {Op::both, {"&&", 40}},  {Op::either, {"||", 50}}};
  if (it.op == Op::constant) return {to_decimal(it.value), it.value < 0 ? loosest_level : 0};
  if (it.op == Op::variable) return {std::string(name_of(it.variable))};
  const auto part = [&](std::size_t i, CoqSort sort, int most) {
    return earlier[it.operands.at(i)].as(sort).within(most);
  };
  if (it.op == Op::equal && earlier[it.operands[0]].sort == CoqSort::truth &&
      earlier[it.operands[1]].text == "0") {
    return {"negb " + part(0, CoqSort::truth, 0), call_level, CoqSort::truth};
  }
  if (infix.contains(it.op)) {
    const auto [sign, level] = infix.at(it.op);
    const CoqSort sort =
        it.op == Op::both || it.op == Op::either ? CoqSort::truth : CoqSort::number;
    return {
        fmt::format("{} {} {}", part(0, sort, std::min(level, 69)), sign, part(1, sort, level - 1)),
        level, gives_truth(it.op) ? CoqSort::truth : CoqSort::number};
  }
  if (it.op == Op::select) {
    return {fmt::format("if {} then {}{}else {}", part(0, CoqSort::truth, 100),
                        part(1, CoqSort::number, 100),
                        earlier[it.operands[2]].text.starts_with("if ") ? "\n  " : " ",
                        part(2, CoqSort::number, loosest_level)),
            loosest_level};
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
    Phrase phrase = phrase_of(code[i], phrases);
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
