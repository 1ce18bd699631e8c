#include "harness/formula/term_text.hpp"

#include <map>

#include "harness/formula/node.hpp"
#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

/// `term` in brackets if it binds less tightly than `level`, which is as in C.
std::string text_at(const Term& term, int level, int depth) {
  static const std::map<Op, std::pair<std::string_view, int>> infix{
      {Op::either, {" || ", 1}},     {Op::both, {" && ", 2}},  {Op::equal, {" == ", 3}},
      {Op::less_equal, {" <= ", 4}}, {Op::less, {" < ", 4}},   {Op::add, {" + ", 5}},
      {Op::subtract, {" - ", 5}},    {Op::multiply, {"*", 6}}, {Op::divide, {"/", 6}}};
  const Node& node = term.node();
  if (node.op == Op::constant) return to_decimal(node.value);
  if (node.op == Op::variable) return std::string(name_of(node.variable));
  if (depth == 0) return "…";
  const auto part = [&](std::size_t i, int least) {
    return text_at(node.operands[i], least, depth - 1);
  };
  if (infix.contains(node.op)) {
    const auto [sign, own] = infix.at(node.op);
    const std::string text = fmt::format("{}{}{}", part(0, own), sign, part(1, own + 1));
    return own < level ? "(" + text + ")" : text;
  }
  if (node.op == Op::hidden || node.op == Op::given) return part(0, level);
  if (node.op == Op::select)
    return fmt::format("({} ? {} : {})", part(0, 1), part(1, 0), part(2, 0));
  if (node.op == Op::unit)
    return fmt::format("unit({}, {}, {})", part(0, 0), part(1, 0), part(2, 0));
  return fmt::format("{}({}, {})", node.op == Op::minimum ? "min" : "max", part(0, 0), part(1, 0));
}

}  // namespace

std::string term_text(const Term& term) {
  int depth = 6;
  while (depth > 1 && text_at(term, 0, depth).size() > 100) --depth;
  return text_at(term, 0, depth);
}

}  // namespace fibsqrt::detail
