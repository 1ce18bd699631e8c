#include "checker/frontend/llvm/cursor.hpp"

#include <utility>

#include "checker/frontend/llvm/vocabulary.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail::ir {

std::string_view Cursor::next() {
  if (rest_.empty()) refuse_unreadable();
  return std::exchange(rest_, rest_.subspan(1)).front();
}

bool Cursor::accept(std::string_view token) { return peek() == token && !next().empty(); }

void Cursor::skip_to(std::string_view token) {
  while (next() != token) continue;
}

void Cursor::skip_brackets() {
  while (!accept(")")) {
    if (next() == "(") skip_brackets();
  }
}

Tokens Cursor::attributes() {
  const Tokens start = rest_;
  while (is_attribute(peek())) {
    if (next() == "align") next();
    if (accept("(")) skip_brackets();
  }
  return start.first(start.size() - rest_.size());
}

void Cursor::skip_value() {
  while (peek() != ",") {
    if (next() == "(") skip_brackets();
  }
}

Type Cursor::members(bool is_packed) {
  std::vector<Type> members;
  while (!accept("}")) {
    members.push_back(type());
    accept(",");
  }
  if (is_packed) next();
  return DataLayout::structure(std::move(members), is_packed);
}

Type Cursor::plain_type() {
  const std::string_view token = next();
  if (token == "{" || (token == "<" && accept("{"))) return members(token == "<");
  if (token == "[" || token == "<") {
    if (!is_number(peek())) refuse_vectors();
    const std::size_t count = count_in(next());
    next();
    const Type element = type();
    next();
    if (token == "[") return DataLayout::array(element, count);
    return layout_->scalar(Type::Kind::vector,
                           count * (element.width > 0 ? element.width : 8 * element.size));
  }
  if (token == "ptr" || (token.starts_with('%') && (peek() == "*" || peek() == "(")))
    return layout_->pointer();
  if (const Line* const named = token.starts_with('%') ? module_->definition(token) : nullptr) {
    Type type = on(Tokens(named->tokens).subspan(1)).type();
    type.is_union = token.substr(token.starts_with("%\"") ? 2 : 1).starts_with("union.");
    return type;
  }
  if (is_integer_type(token))
    return layout_->scalar(Type::Kind::integer, count_in(token.substr(1)));
  if (float_bits(token) > 0) return layout_->scalar(Type::Kind::floating, float_bits(token));
  if (token != "void") refuse("the type {} cannot be followed", quote(token));
  return {};
}

Type Cursor::type() {
  attributes();
  Type type = plain_type();
  // Before LLVM 15, a pointer is written with what it points to, which may be a function.
  while (peek() == "(" || peek() == "*") {
    if (next() == "(") {
      skip_brackets();
    } else {
      type = layout_->pointer();
    }
  }
  return type;
}

}  // namespace fibsqrt::detail::ir
