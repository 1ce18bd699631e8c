#include "checker/io/syntax.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <map>
#include <set>

#include "checker/io/error.hpp"
#include "checker/io/lexer.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

using Kind = Syntax::Kind;

/// A composed formula has at most so many more levels than the user's, of nesting or of height.
constexpr int composed_levels = 4;

/// The precedence of <, which in C is just above that of ==.
constexpr int comparison_level = 6;

/// C's precedence of a binary operator; 0 for any other token. Only a line has ≈, ⇒, and · for a
/// product that binds more tightly than /.
int precedence(const Token& token) {
  static const std::map<std::string, int> levels{
      {"||", 1}, {"&&", 2}, {"|", 3},  {"&", 4},  {"==", 5}, {"!=", 5}, {"<", 6},
      {"<=", 6}, {">", 6},  {">=", 6}, {"<<", 7}, {">>", 7}, {"+", 8},  {"-", 8},
      {"*", 9},  {"/", 9},  {"%", 9},  {"≈", 5},  {"·", 10}, {"⇒", 1}};
  const auto found = levels.find(token.text);
  return found == levels.end() ? 0 : found->second;
}

class Parser {
 public:
  Parser(std::string_view formula, std::vector<Token> tokens, const Grammar& grammar, bool chains)
      : formula_(formula),
        tokens_(std::move(tokens)),
        allowance_(grammar.relaxed_limits ? composed_levels : 0),
        chains_(chains) {}

  Syntax whole() {
    if (next().kind == Token::Kind::end) refuse("the formula is empty");
    Syntax syntax = expression();
    if (next().kind != Token::Kind::end) expected("an operator or the end");
    return syntax;
  }

 private:
  const Token& next() const { return tokens_[at_]; }
  const Token& take() { return tokens_[at_++]; }

  bool accept(std::string_view text) {
    if (next().text != text) return false;
    ++at_;
    return true;
  }

  void require(std::string_view text) {
    if (!accept(text)) expected(quote(text), text == ")" || text == ";" || text == ":");
  }

  [[noreturn]] void expected(std::string_view what, bool after_value = true) const {
    const Token& found = next();
    std::string hint;
    if (after_value && (found.kind == Token::Kind::name || found.text == "(")) {
      hint = "; a product needs *, as in 20*a";
    }
    if (found.text == "=") hint = "; equality is ==";
    if (found.text == "[" && after_value)
      hint = "; only a table takes an index, as in [3, 5, 8][i]";
    refuse_at(formula_, found.offset,
              fmt::format("expected {}, found {}{}", what,
                          found.kind == Token::Kind::end ? "the end" : quote(found.text), hint));
  }

  template <class... Parts>
  Syntax node(Kind kind, const Token& token, Parts&&... parts) const {
    Syntax syntax{kind, token.text, token.offset, {}, token.offset, tokens_[at_ - 1].end};
    (attach(syntax, std::forward<Parts>(parts)), ...);
    return syntax;
  }

  void attach(Syntax& parent, Syntax part) const {
    parent.height = std::max(parent.height, part.height + 1);
    if (parent.height > max_syntax_height + allowance_) {
      refuse_at(formula_, parent.offset,
                fmt::format("too many operations in a row: the limit is {}", max_syntax_height));
    }
    parent.begin = std::min(parent.begin, part.begin);
    parent.parts.push_back(std::move(part));
  }

  Syntax nested(Syntax (Parser::*part)()) {
    if (++depth_ > max_nesting + allowance_) {
      refuse_at(formula_, next().offset,
                fmt::format("nested too deeply: the limit is {}", max_nesting));
    }
    Syntax syntax = (this->*part)();
    --depth_;
    return syntax;
  }

  Syntax expression() {
    if (accept("let")) {
      if (next().kind != Token::Kind::name || next().text == "let") expected("a name", false);
      const Token& name = take();
      require("=");
      Syntax value = nested(&Parser::expression);
      require(";");
      return node(Kind::let, name, std::move(value), nested(&Parser::expression));
    }
    Syntax condition = binary(1);
    if (next().text != "?") return condition;
    const Token& mark = take();
    Syntax yes = nested(&Parser::expression);
    require(":");
    return node(Kind::conditional, mark, std::move(condition), std::move(yes),
                nested(&Parser::expression));
  }

  int level_of(const Token& token) const {
    const int level = precedence(token);
    return chains_ && level == comparison_level - 1 ? comparison_level : level;
  }

  Syntax binary(int least) {
    Syntax left = unary();
    for (int last = 0; level_of(next()) >= least;) {
      const Token& op = take();
      left = node(Kind::binary, op, std::move(left), binary(level_of(op) + 1));
      left.extends_chain = chains_ && last == comparison_level && level_of(op) == last;
      last = level_of(op);
    }
    return left;
  }

  Syntax unary() {
    if (next().text == "-" || next().text == "+" || next().text == "!") {
      const Token& op = take();
      return node(Kind::unary, op, nested(&Parser::unary));
    }
    Syntax base = primary();
    if (next().text == "@") {  // the ledger's subscript
      const Token& op = take();
      base = node(Kind::binary, op, std::move(base), primary());
    }
    if (next().text != "^") return base;
    const Token& op = take();
    return node(Kind::binary, op, std::move(base), nested(&Parser::unary));
  }

  Syntax primary() {
    if (next().kind == Token::Kind::number) return node(Kind::number, take());
    if (next().text == "[") return table();
    if (next().text == "(") {
      const Token& open = take();
      Syntax inner = nested(&Parser::expression);
      require(")");
      return spanning(std::move(inner), open);
    }
    if (next().kind != Token::Kind::name || next().text == "let") {
      expected("a number, a name or '('", false);
    }
    const Token& name = take();
    if (!accept("(")) return node(Kind::name, name);
    Syntax call = node(Kind::call, name);
    do {
      attach(call, nested(&Parser::expression));
    } while (accept(","));
    require(")");
    return spanning(std::move(call), name);
  }

  Syntax table() {
    const Token& open = take();
    Syntax table = node(Kind::table, open);
    do {
      attach(table, nested(&Parser::expression));
    } while (accept(",") && next().text != "]");
    require("]");
    if (!accept("[")) expected("the table's index, as in [3, 5, 8][i]", false);
    attach(table, nested(&Parser::expression));
    require("]");
    std::rotate(table.parts.begin(), table.parts.end() - 1, table.parts.end());
    return spanning(std::move(table), open);
  }

  /// `syntax`, which stands from `first` to the token last taken.
  Syntax spanning(Syntax syntax, const Token& first) const {
    syntax.begin = first.offset;
    syntax.end = tokens_[at_ - 1].end;
    return syntax;
  }

  std::string_view formula_;
  std::vector<Token> tokens_;
  int allowance_;
  bool chains_;
  std::size_t at_ = 0;
  int depth_ = 0;
};

/// Text to be put in before the character at each offset, the last first.
using Insertions = std::map<std::size_t, std::u32string, std::greater<>>;

std::string with_insertions(std::string_view formula, const Insertions& insertions) {
  std::u32string points = code_points(formula);
  for (const auto& [offset, text] : insertions) points.insert(offset, text);
  return to_utf8(points);
}

/// Adds a pair of marks around each part of a formula that is `wanted` there.
void enclose(const Syntax& syntax, bool (*wanted)(const Syntax& part, const Syntax& whole),
             std::u32string_view marks, Insertions& insertions) {
  for (const Syntax& part : syntax.parts) {
    enclose(part, wanted, marks, insertions);
    if (!wanted(part, syntax)) continue;
    insertions[part.parts.front().begin] += marks[0];
    insertions[part.parts.back().end] += marks[1];
  }
}

}  // namespace

bool is_comparison(const Syntax& syntax) {
  static const std::set<std::string> signs{"<", "<=", ">", ">=", "==", "!=", "≈"};
  return syntax.kind == Kind::binary && signs.contains(syntax.text);
}

Syntax parse_syntax(std::string_view formula, const Grammar& grammar) {
  return Parser(formula, tokenize(formula, grammar.relaxed_limits), grammar, true).whole();
}

Syntax parse_tokens(std::string_view text, std::vector<Token> tokens) {
  return Parser(text, std::move(tokens), {}, false).whole();
}

std::string with_brackets_of_c(std::string_view formula) {
  const auto is_bare_operand = [](const Syntax& part, const Syntax& whole) {
    // A part in brackets begins before its own first part does.
    return is_comparison(whole) && is_comparison(part) && part.begin == part.parts[0].begin;
  };
  Insertions brackets;
  if (!trim(formula).empty())
    enclose(Parser(formula, tokenize(formula, true), {true}, false).whole(), is_bare_operand, U"()",
            brackets);
  return with_insertions(formula, brackets);
}

std::string with_floors(std::string_view formula) {
  const auto is_quotient = [](const Syntax& part, const Syntax& /*whole*/) {
    return part.kind == Kind::binary && part.text == "/";
  };
  Syntax top{};
  top.parts.push_back(parse_syntax(formula));
  Insertions floors;
  enclose(top, is_quotient, U"⌊⌋", floors);
  std::string text = floors.empty() ? "" : one_line(trim(with_insertions(formula, floors)));
  for (const auto& [typed, printed] : {std::pair("==", "="), {"!=", "≠"}, {"<=", "≤"}, {">=", "≥"}})
    boost::replace_all(text, typed, printed);
  return text;
}

}  // namespace fibsqrt::detail
