#include "harness/formula/formula.hpp"

#include <algorithm>
#include <map>

#include "harness/formula/lexer.hpp"
#include "harness/formula/node.hpp"
#include "harness/formula/syntax.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

using Kind = Syntax::Kind;

Term power(const Term& base, const Term& exponent) {
  if (!is_constant(exponent)) refuse("the exponent must be a constant");
  const BigInt& count = exponent.node().value;
  if (count < 0) refuse("the exponent must not be negative");
  if (count > 4 * max_constant_digits) {
    refuse("too large: the limit for an exponent is {}", 4 * max_constant_digits);
  }
  if (count < 2) return count == 0 ? 1 : base;
  const Term half = power(base, BigInt(count / 2));
  return half * half * (count % 2 == 0 ? 1 : base);
}

Term total_operation(const std::string& op, const Term& x, const Term& y) {
  if (op == "+") return x + y;
  if (op == "-") return x - y;
  if (op == "*") return x * y;
  if (op == "^") return power(x, y);
  if (op == "<") return x < y;
  if (op == "<=") return x <= y;
  if (op == ">") return x > y;
  if (op == ">=") return x >= y;
  if (op == "==") return x == y;
  if (op == "!=") return x != y;
  if (op == "min") return min(x, y);
  if (op == "max") return max(x, y);
  refuse("unexpected {}", quote(op));
}

/// What is not evaluated cannot make a formula undefined.
Partial operation(const std::string& op, const Partial& x, const Partial& y) {
  if (op == "&&") return {x.value && y.value, x.defined && (!x.value || y.defined)};
  if (op == "||") return {x.value || y.value, x.defined && (x.value || y.defined)};
  const Term defined = x.defined && y.defined;
  if (op != "/" && op != "%") return {total_operation(op, x.value, y.value), defined};
  const Term quotient = floor_divide(x.value, y.value);
  return {op == "/" ? quotient : x.value - quotient * y.value, defined && y.value != 0};
}

Partial conditional(const Partial& condition, const Partial& yes, const Partial& no) {
  return {condition.value.choose(yes.value, no.value),
          condition.defined && condition.value.choose(yes.defined, no.defined)};
}

Partial unary(const std::string& op, const Partial& x) {
  if (op == "abs") return {max(x.value, -x.value), x.defined};
  if (op == "!") return {!x.value, x.defined};
  return {op == "-" ? -x.value : x.value, x.defined};
}

class Translator {
 public:
  explicit Translator(std::string_view formula) : formula_(formula) {
    const Step<Term> step = symbolic_step();
    names_ = {{"a", step.a}, {"r", step.r}, {"b1", step.b1}, {"b0", step.b0}, {"c", step.c}};
  }

  Partial translate(const Syntax& syntax) {
    if (++operations_ > max_formula_operations) {
      fail(syntax, fmt::format("too large: the limit is {} operations, with each digit of a "
                               "largest or smallest counted",
                               max_formula_operations));
    }
    if (syntax.kind == Kind::name) return {variable(syntax)};
    if (syntax.kind == Kind::let) {
      const Partial bound = translate(syntax.parts[0]);
      const Partial body = with(syntax, bound.value, syntax.parts[1]);
      return located(syntax, [&] { return Partial{body.value, bound.defined && body.defined}; });
    }
    if (syntax.kind == Kind::call) check_call(syntax);
    if (syntax.text == "largest" || syntax.text == "smallest") return search(syntax);
    std::vector<Partial> parts;
    for (const Syntax& part : syntax.parts) parts.push_back(translate(part));
    return located(syntax, [&] {
      if (parts.empty()) return Partial{from_decimal(syntax.text)};
      if (parts.size() == 1) return unary(syntax.text, parts[0]);
      if (parts.size() == 2) return operation(syntax.text, parts[0], parts[1]);
      return conditional(parts[0], parts[1], parts[2]);
    });
  }

 private:
  static const std::map<std::string, std::size_t>& arities() {
    static const std::map<std::string, std::size_t> functions{
        {"abs", 1}, {"largest", 2}, {"max", 2}, {"min", 2}, {"smallest", 2}};
    return functions;
  }

  [[noreturn]] void fail(const Syntax& syntax, std::string_view message) const {
    refuse_at(formula_, syntax.offset, message);
  }

  template <class Builder>
  Partial located(const Syntax& syntax, const Builder& build) const {
    try {
      return build();
    } catch (const std::invalid_argument& error) {
      fail(syntax, error.what());
    }
  }

  template <class Map>
  [[noreturn]] void unknown(const Syntax& syntax, std::string_view kind, const Map& known) const {
    std::vector<std::string> names;
    names.reserve(known.size());
    for (const auto& entry : known) names.push_back(entry.first);
    fail(syntax, fmt::format("unknown {} {}{} (known: {})", kind, quote(syntax.text),
                             suggestion(syntax.text, names), fmt::join(names, ", ")));
  }

  Term variable(const Syntax& syntax) const {
    if (arities().contains(syntax.text)) fail(syntax, syntax.text + " needs its arguments in ( )");
    if (!names_.contains(syntax.text)) unknown(syntax, "name", names_);
    return names_.at(syntax.text);
  }

  void check_call(const Syntax& call) const {
    if (names_.contains(call.text)) fail(call, "a product needs *, as in " + call.text + "*(…)");
    if (!arities().contains(call.text)) unknown(call, "function", arities());
    const std::size_t arity = arities().at(call.text);
    if (call.parts.size() != arity) {
      fail(call, fmt::format("{} takes {} argument{}", call.text, arity, arity == 1 ? "" : "s"));
    }
  }

  /// Translates `body` with a fresh name bound to `value`.
  Partial with(const Syntax& name, const Term& value, const Syntax& body) {
    if (arities().contains(name.text) || !names_.emplace(name.text, value).second) {
      fail(name, quote(name.text) + " is taken; choose a fresh name");
    }
    Partial result = translate(body);
    names_.erase(name.text);
    return result;
  }

  /// largest tries 9 first and smallest 0; each stops at the first digit that meets the condition.
  Partial search(const Syntax& call) {
    const Syntax& name = call.parts[0];
    if (name.kind != Kind::name) fail(name, "expected a name for the digit");
    Partial result{0, 0};
    for (int i = 0; i <= 9; ++i) {
      const int digit = call.text == "largest" ? i : 9 - i;
      const Partial condition = with(name, digit, call.parts[1]);
      result = located(call, [&] { return conditional(condition, {digit}, result); });
    }
    return result;
  }

  std::string_view formula_;
  std::map<std::string, Term> names_;
  int operations_ = 0;
};

}  // namespace

Partial parse_formula(std::string_view formula) {
  return Translator(formula).translate(parse_syntax(formula));
}

}  // namespace fibsqrt::detail
