// Operands, and the objects that they point to: how each is made, and how long it lives.

#include <algorithm>

#include "checker/frontend/llvm/execution.hpp"
#include "checker/frontend/llvm/vocabulary.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail::ir {

void refuse_changing_global(std::string_view global) {
  refuse(
      "{} is a global that may change, or has its value elsewhere; make it a const with its "
      "value here, or a local variable",
      quote(expression_text({}, global)));
}

Operand Execution::operand(Cursor& in) {
  const Type type = in.type();
  const Tokens attributes = in.attributes();
  Operand it = operand_of(type, in);
  it.attributes = attributes;
  return it;
}

Operand Execution::operand_of(const Type& type, Cursor& in) {
  const std::string_view token = in.peek();
  if (token == "[" || token == "{" || token == "<") return {type, token, aggregate(type, in)};
  in.next();
  Operand it{type, token, Bytes(type.size)};
  if (token.starts_with('%')) {
    if (!state_.registers.contains(token)) refuse_unreadable();
    it.bytes = *state_.registers.at(token);
  } else if (token.starts_with('@')) {
    it.bytes = address_of(token);
  } else if (token == "bitcast") {
    in.skip_to("(");
    it.bytes = operand(in).bytes;
    in.skip_to("to");
    in.type();
    in.skip_to(")");
  } else if (token == "getelementptr") {
    it.bytes = element_address(in, true);
    in.skip_to(")");
  } else if (token.starts_with("c\"")) {
    it.bytes.clear();
    for (const char c : unquoted(token))
      it.bytes.push_back(bytes_of({BigInt(static_cast<unsigned char>(c))}, 1)[0]);
  } else if (token == "true" || token == "false" || token == "null" || token == "zeroinitializer") {
    it.bytes = bytes_of({BigInt(token == "true" ? 1 : 0)}, type.size);
  } else if (token == "poison") {
    fault(Hazard::Cause::undefined, 1, "an operation on constants is undefined");
  } else if (token != "undef" && type.kind == Type::Kind::floating) {
    it.bytes = bytes_of({.opaque = Scalar::Opaque::floating}, type.size);
  } else if (token != "undef") {
    if (!is_number(token)) refuse("a constant that is no integer cannot be followed");
    it.bytes = bytes_of({BigInt(std::string(token))}, type.size);
  }
  return it;
}

Bytes Execution::aggregate(const Type& type, Cursor& in) {
  if (type.kind == Type::Kind::vector) refuse_vectors();
  const bool is_packed = in.accept("<");
  Bytes bytes(type.size);
  for (std::size_t i = 0; in.next() == "," || i == 0; ++i)
    overwrite(bytes, type.part(i).second, operand(in).bytes);
  if (is_packed) in.next();
  return bytes;
}

Bytes Execution::address_of(std::string_view global) {
  if (addresses_.contains(global)) return addresses_.at(global);
  const Line* const definition = module_.definition(global);
  if (definition == nullptr)
    refuse("a pointer to a function cannot be followed; call the function by its name");
  if (!module_.never_changes(global)) refuse_changing_global(global);
  if (!definition->has("constant")) reading_.unwritten_globals.emplace(global);
  require_known_definition(module_, *definition);
  // It has its address before its value, since that may point to it.
  const std::size_t object = objects_.size();
  objects_.push_back({.global = definition});
  addresses_[global] = bytes_of({{}, {{1, object, {}}}}, DataLayout::pointer_size);
  Cursor in = cursor(definition->tokens);
  const Type type = objects_[object].type = in.type();
  Bytes value = operand_of(type, in).bytes;
  value.resize(type.stride());
  objects_[object].constant = std::move(value);
  return addresses_.at(global);
}

Bytes Execution::allocate(const Type& type, Bytes content) {
  const Target start{1, objects_.size(), {}};
  objects_.push_back({type});
  content.resize(type.stride());
  state_.memory[start.object] = std::make_shared<const Bytes>(std::move(content));
  return bytes_of({{}, {start}}, DataLayout::pointer_size);
}

void Execution::mark_lifetime(const Bytes& pointer, bool has_ended) {
  for (const Target& it : scalar_of(pointer).targets) {
    if (has_ended && is_constant(is_alive(it.object), 0)) continue;
    state_.memory[it.object] = std::make_shared<const Bytes>(objects_[it.object].type.stride());
    state_.ended.erase(it.object);
    if (has_ended) state_.ended.emplace(it.object, 1);
  }
}

void Execution::follow_scopes() {
  if (function().unmarked_scopes.empty() || line_->location.empty()) return;
  const std::vector<std::string_view> here = metadata_.blocks_around(line_->location);
  for (const auto& [address, block] : function().unmarked_scopes) {
    if (!state_.registers.contains(address)) continue;
    const Bytes& pointer = *state_.registers.at(address);
    // Steps that were outside have lost its value already, and the others keep theirs.
    if (has_token(here, block)) {
      state_.ended.erase(scalar_of(pointer).targets.at(0).object);
    } else {
      mark_lifetime(pointer, true);
    }
  }
}

void Execution::declare(Cursor& in) {
  const std::string_view address = in.next();
  const std::string_view variable = in.next();
  const auto made = function().definitions.find(address);
  if (made == function().definitions.end() || made->second->tokens[0] != "alloca") return;
  const Bytes& pointer = *state_.registers.at(address);
  const std::size_t object = scalar_of(pointer).targets.at(0).object;
  if (metadata_.is_qualified(variable, "DW_TAG_restrict_type"))
    restricted_[object] = accesses_.size();
  // A constructor writes to a const struct through a pointer, and so may a mutable member.
  const Type* element = &objects_[object].type;
  while (element->kind == Type::Kind::array) element = element->members.data();
  if (element->members.empty() && metadata_.is_qualified(variable, "DW_TAG_const_type"))
    objects_[object].const_address = address;
  // It holds nothing from an earlier round of a loop. A parameter has been set already.
  if (metadata_.field(variable, "arg").empty()) mark_lifetime(pointer, false);
}

Term Execution::is_alive(std::size_t object) const {
  if (objects_[object].global != nullptr) return 1;
  if (!state_.memory.contains(object)) return 0;
  return state_.ended.contains(object) ? negation(state_.ended.at(object)) : 1;
}

}  // namespace fibsqrt::detail::ir
