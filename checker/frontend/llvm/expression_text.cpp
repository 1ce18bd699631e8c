#include "checker/frontend/llvm/expression_text.hpp"

#include <algorithm>
#include <boost/core/demangle.hpp>

#include "checker/io/text.hpp"

namespace fibsqrt::detail::ir {
namespace {

/// The sign and the precedence of the operator that a line computes, or 0.
std::pair<std::string_view, int> operator_of(const Line& line) {
  static const std::map<std::string_view, std::pair<std::string_view, int>> operators{
      {"mul", {"*", 6}},     {"sdiv", {"/", 6}},    {"udiv", {"/", 6}},  {"srem", {"%", 6}},
      {"urem", {"%", 6}},    {"add", {" + ", 5}},   {"sub", {" - ", 5}}, {"shl", {" << ", 4}},
      {"lshr", {" >> ", 4}}, {"ashr", {" >> ", 4}}, {"and", {" & ", 3}}, {"xor", {" ^ ", 2}},
      {"or", {" | ", 1}}};
  for (const std::string_view token : line.tokens) {
    const auto found = operators.find(token.starts_with("@llvm.s") ? token.substr(7, 3) : token);
    if (found != operators.end()) return found->second;
  }
  return {"", 0};
}

/// The text of `token`, in brackets if it binds less tightly than `level`.
std::string operand_text(const Function& function, std::string_view token, int level) {
  const auto made = function.definitions.find(token);
  const Line* const line = made == function.definitions.end() ? nullptr : made->second;
  if (line == nullptr || line->tokens[0] == "alloca") {
    if (is_number(token)) return std::string(token);
    if (token.starts_with('%')) return std::string(token.substr(1, token.find('.') - 1));
    if (!token.starts_with('@')) return "(…)";
    std::string name(token.substr(1));
    if (name.starts_with("_Z")) name = boost::core::demangle(name.c_str());
    return name.ends_with(')') ? name : name.substr(name.find_last_of(".:") + 1);
  }
  const std::string_view kind = line->tokens[0];
  std::vector<std::string_view> operands;
  for (std::size_t i = 2; i < line->tokens.size() && !line->tokens[i].starts_with('!'); ++i) {
    const std::string_view it = line->tokens[i];
    const bool is_name = (it.starts_with('%') || it.starts_with('@')) &&
                         !it.starts_with("%struct") && !it.starts_with("@llvm");
    if (is_name || (is_number(it) && is_integer_type(line->tokens[i - 1])) ||
        (is_number(it) && line->tokens[i - 1] == ","))
      operands.push_back(it);
  }
  const auto part = [&](std::size_t i, int least) {
    return i < operands.size() ? operand_text(function, operands[i], least) : "…";
  };
  if (const auto [sign, own] = operator_of(*line); own > 0) {
    const std::string text = part(0, own) + std::string(sign) + part(1, own + 1);
    return own < level ? "(" + text + ")" : text;
  }
  if (kind == "getelementptr") return part(0, 7) + "[" + part(operands.size() - 1, 0) + "]";
  if (kind == "load" || kind == "extractvalue" || kind == "trunc" || kind.ends_with("ext"))
    return part(0, level);
  return "(…)";
}

}  // namespace

std::string expression_text(const Function& function, std::string_view token) {
  return as_text(operand_text(function, token, 0));
}

}  // namespace fibsqrt::detail::ir
