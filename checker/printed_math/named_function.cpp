#include "checker/printed_math/named_function.hpp"

#include "checker/io/error.hpp"

namespace fibsqrt::detail {
namespace {

Syntax number_node(const char* digits) { return {Syntax::Kind::number, digits, 0, {}}; }

Syntax binary_node(const std::string& sign, Syntax x, Syntax y) {
  return {Syntax::Kind::binary, sign, 0, {std::move(x), std::move(y)}};
}

}  // namespace

std::optional<NamedFunction> NamedFunction::defined_by(const Syntax& clause) {
  // The lexer has read p(x) as a product.
  if (clause.text != "==" || clause.parts[0].text != "*") return std::nullopt;
  const std::string& name = clause.parts[0].parts[0].text;
  const std::string& parameter = clause.parts[0].parts[1].text;
  if ((name != "p" && name != "f" && name != "g") || parameter != "x") return std::nullopt;
  NamedFunction function;
  function.name_ = name;
  function.parameter_ = parameter;
  function.body_ = clause.parts[1];
  return function;
}

void NamedFunction::expand_in(Syntax& syntax) const {
  for (Syntax& part : syntax.parts) expand_in(part);
  if (syntax.text != "*" || (syntax.parts[0].text != name_ && syntax.parts[0].text != name_ + "'"))
    return;
  Syntax value = at(syntax.parts[0].text == name_ ? body_ : derivative(body_), syntax.parts[1]);
  value.begin = syntax.begin;
  value.end = syntax.end;
  syntax = std::move(value);
}

Syntax NamedFunction::at(Syntax body, const Syntax& argument) const {
  if (body.text == parameter_) return argument;
  for (Syntax& part : body.parts) part = at(std::move(part), argument);
  return body;
}

Syntax NamedFunction::derivative(const Syntax& body) const {
  if (body.parts.empty()) return number_node(body.text == parameter_ ? "1" : "0");
  const Syntax& x = body.parts.front();
  const Syntax& y = body.parts.back();
  if (body.parts.size() == 2 && (body.text == "+" || body.text == "-"))
    return binary_node(body.text, derivative(x), derivative(y));
  // One factor is a name or a number, so that the derivative of a long product stays short.
  if (body.text == "*" && x.parts.empty())
    return binary_node("+", binary_node("*", derivative(x), y), binary_node("*", x, derivative(y)));
  if (body.text != "^" || y.kind != Syntax::Kind::number)
    refuse("the derivative of {} is not read", name_);
  const Syntax lower = binary_node("^", x, binary_node("-", y, number_node("1")));
  return binary_node("*", binary_node("*", y, lower), derivative(x));
}

}  // namespace fibsqrt::detail
