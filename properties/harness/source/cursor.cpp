#include "harness/source/cursor.hpp"

#include <cctype>
#include <set>
#include <utility>

#include "harness/text/error.hpp"

namespace fibsqrt::detail::ir {
namespace {

constexpr std::size_t largest_object = 1U << 20U;

}  // namespace

std::pair<Type, std::size_t> Type::part(std::size_t index) const {
  if (is_array) return {members[0], index * members[0].size};
  return {members.at(index), offsets.at(index)};
}

std::string_view Cursor::next() {
  if (rest_.empty()) refuse("Clang's output for this line is not understood");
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

void Cursor::skip_attributes() {
  static const std::set<std::string_view> others{
      "ptr",      "void",          "half",    "bfloat",   "float", "double",
      "x86_fp80", "fp128",         "true",    "false",    "null",  "undef",
      "poison",   "asm",           "to",      "ptrtoint", "label", "zeroinitializer",
      "bitcast",  "getelementptr", "inttoptr"};
  while (!peek().empty() && std::islower(peek()[0]) != 0 && !peek().starts_with("c\"") &&
         !is_integer_type(peek()) && !others.contains(peek())) {
    if (next() == "align") next();
    if (accept("(")) skip_brackets();
  }
}

Type Cursor::members(bool is_packed) {
  Type type;
  const auto align = [&](std::size_t to) { type.size = (type.size + to - 1) / to * to; };
  while (!accept("}")) {
    const Type& member = type.members.emplace_back(this->type());
    if (!is_packed) align(member.alignment);
    if (!is_packed) type.alignment = std::max(type.alignment, member.alignment);
    type.offsets.push_back(std::exchange(type.size, type.size + member.size));
    accept(",");
  }
  align(type.alignment);
  if (is_packed) next();
  return type;
}

Type Cursor::plain_type() {
  const std::string_view token = next();
  if (token == "{" || (token == "<" && accept("{"))) return members(token == "<");
  if (token == "<") refuse("vectors cannot be followed; write the step on plain integers");
  if (token == "[") {
    const std::size_t count = count_in(next());
    next();
    const Type element = type();
    next();
    if (count > largest_object / std::max<std::size_t>(element.size, 1))
      refuse("an array passes the limit of {} bytes", largest_object);
    return {count * element.size, element.alignment, 0, true, false, {element}};
  }
  if (token.starts_with('%') && peek() != "*")
    return Cursor(*module_, module_->definitions.at(token).tokens).type();
  if (token == "ptr" || token.starts_with('%')) return {8, 8};
  if (!is_integer_type(token)) return {.is_float = token != "void"};
  const auto width = static_cast<unsigned>(count_in(token.substr(1)));
  const std::size_t size = (width + 7) / 8;
  const std::string_view layout = module_->definitions.at("datalayout").tokens.back();
  return {size, size > 8 && layout.find("i128:128") == std::string_view::npos ? 8 : size, width};
}

Type Cursor::type() {
  skip_attributes();
  Type type = plain_type();
  // Before LLVM 15, a pointer is written with what it points to, which may be a function.
  if (accept("(")) skip_brackets();
  while (accept("*")) type = {8, 8};
  return type;
}

}  // namespace fibsqrt::detail::ir
