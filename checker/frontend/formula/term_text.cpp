#include "checker/frontend/formula/term_text.hpp"

#include <boost/dynamic_bitset.hpp>

#include "checker/frontend/formula/formula.hpp"
#include "checker/io/error.hpp"
#include "checker/io/file.hpp"
#include "checker/io/lexer.hpp"
#include "checker/term/program.hpp"

namespace fibsqrt::detail {
namespace {

/// The text of operand i, in brackets if it binds less tightly than a level, which is as in C.
using Operand = std::function<std::string(std::size_t i, int level)>;

constexpr int tightest = 7;

std::string operation_text(Op op, int level, const Operand& part) {
  const std::string_view sign = operation_of(op).sign;
  if (const int own = operation_of(op).precedence; own > 0) {
    // Comparisons chain, so one within another needs brackets.
    const bool compares = op == Op::less || op == Op::less_equal || op == Op::equal;
    const int above = compares ? operation_of(Op::add).precedence : own + 1;
    std::string text = part(0, compares ? above : own);
    text += std::string(sign) + part(1, above);
    return own < level ? "(" + text + ")" : text;
  }
  if (op == Op::uninterpreted || op == Op::with_lemma) return part(0, level);
  if (op == Op::select) return fmt::format("({} ? {} : {})", part(0, 1), part(1, 0), part(2, 0));
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < arity_of(op); ++i) parts.push_back(part(i, 0));
  return fmt::format("{}({})", sign, fmt::join(parts, ", "));
}

std::string text_at(const Term& term, int level, int depth) {
  const Node& node = term.node();
  if (node.op == Op::constant) return to_decimal(node.value);
  if (node.op == Op::variable) return std::string(name_of(node.variable));
  if (depth == 0) return "…";
  return operation_text(node.op, level, [&](std::size_t i, int least) {
    return text_at(node.operands[i], least, depth - 1);
  });
}

class FormulaWriter {
 public:
  explicit FormulaWriter(const Term& term)
      : program_(without_hints(Program(term))), code_(program_.code()), names_(code_.size()) {
    if (code_.size() > max_formula_operations)
      refuse("too large: the limit is {} operations", max_formula_operations);
    for (const Instruction& it : code_) {
      boost::dynamic_bitset<> set(code_.size());
      const auto of = [&](std::size_t i) { return always_[it.operands.at(i)]; };
      if (it.op == Op::select) set = of(0) | (of(1) & of(2));
      if (it.op == Op::logical_and || it.op == Op::logical_or) set = of(0);
      if (set.none() && !it.is_leaf()) set = of(0) | of(1) | of(2);
      always_.push_back(set.set(always_.size()));
    }
  }

  std::string whole() { return branch(code_.size() - 1, ""); }

 private:
  /// Instruction `index` with the lets that it always needs. Each new line starts with `indent`.
  std::string branch(std::size_t index, const std::string& indent) {
    std::vector<int> uses(index + 1);
    uses[index] = 1;
    for (std::size_t i = index + 1; i-- > 0;) {
      if (uses[i] == 0 || code_[i].is_leaf() || !names_[i].empty()) continue;
      for (std::size_t k = 0; k < arity_of(code_[i].op); ++k) ++uses[code_[i].operands.at(k)];
    }
    const std::vector<std::string> outer = names_;
    std::string text;
    for (std::size_t i = 0; i < index; ++i) {
      if (uses[i] < 2 || !always_[index][i] || code_[i].is_leaf() || !names_[i].empty() ||
          is_mark(i))
        continue;
      const std::string value = expression(i, 0, indent + "  ");
      names_[i] = fmt::format("v{}", ++named_);
      text += fmt::format("let {} = {};\n{}", names_[i], value, indent);
    }
    text += expression(index, 0, indent);
    names_ = outer;
    if (text.size() > max_file_bytes) refuse("too large: the limit is {} bytes", max_file_bytes);
    return text;
  }

  bool is_zero(std::size_t index) const {
    return code_[index].op == Op::constant && code_[index].value == 0;
  }
  bool is_mark(std::size_t index) const {
    return code_[index].op == Op::divide && is_zero(code_[index].operands[1]);
  }

  std::string expression(std::size_t index, int level, const std::string& indent) {
    const Instruction& it = code_[index];
    const auto [x, y, z] = it.operands;
    if (it.op == Op::constant) return to_decimal(it.value);
    if (it.op == Op::variable) return std::string(name_of(it.variable));
    if (!names_[index].empty()) return names_[index];
    if (is_mark(index)) return level < tightest ? "1/0" : "(1/0)";
    if (it.op == Op::equal && gives_truth(code_[x].op) && is_zero(y))
      return "!" + expression(x, tightest, indent);
    if (it.op != Op::select) {
      return operation_text(it.op, level, [&](std::size_t i, int least) {
        return expression(it.operands.at(i), least, indent);
      });
    }
    std::string text = expression(x, 1, indent);
    text += fmt::format("\n{}? {}", indent, branch(y, indent + "  "));
    text += fmt::format("\n{}: {}", indent, branch(z, indent));
    return level > 0 ? "(" + text + ")" : text;
  }

  Program program_;
  const std::vector<Instruction>& code_;
  /// For each instruction, those that a formula evaluates whenever it evaluates that one.
  std::vector<boost::dynamic_bitset<>> always_;
  std::vector<std::string> names_;
  int named_ = 0;
};

}  // namespace

std::string term_text(const Term& term) {
  int depth = 6;
  while (depth > 1 && text_at(term, 0, depth).size() > 100) --depth;
  return text_at(term, 0, depth);
}

std::string formula_text(const Term& term) {
  std::string text = FormulaWriter(term).whole();
  // A long one keeps only the space after each `let`.
  if (text.size() > max_formula_characters)
    std::erase_if(text, [last = ' '](char c) mutable {
      return c == '\n' || (std::exchange(last, c) != 't' && c == ' ');
    });
  return text;
}

}  // namespace fibsqrt::detail
