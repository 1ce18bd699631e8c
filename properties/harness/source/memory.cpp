#include <algorithm>

#include "harness/formula/derived.hpp"
#include "harness/source/execution.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail::ir {

Operand Execution::operand(Cursor& in) {
  const Type type = in.type();
  in.skip_attributes();
  return operand_of(type, in);
}

Operand Execution::operand_of(const Type& type, Cursor& in) {
  if (type.is_float) refuse_floating_point();
  const std::string_view token = in.peek();
  if (token == "[" || token == "{" || token == "<") return {type, token, aggregate(type, in)};
  in.next();
  Operand it{type, token, Bytes(type.size)};
  if (token.starts_with('%')) {
    if (!state_.registers.contains(token)) refuse("Clang's output for this line is not understood");
    it.bytes = *state_.registers.at(token);
  } else if (token.starts_with('@')) {
    it.bytes = address_of(token);
  } else if (token == "bitcast" || token == "getelementptr") {
    in.skip_to("(");
    it.bytes = token == "bitcast" ? operand(in).bytes : element_address(in);
    in.skip_to(")");
  } else if (token.starts_with("c\"")) {
    it.bytes.clear();
    for (const char c : unquoted(token))
      it.bytes.push_back(bytes_of({BigInt(static_cast<unsigned char>(c))}, 1)[0]);
  } else if (token == "true" || token == "false" || token == "null" || token == "zeroinitializer") {
    it.bytes = bytes_of({BigInt(token == "true" ? 1 : 0)}, type.size);
  } else if (token == "poison") {
    fault(Hazard::Cause::undefined, 1, "an operation on constants is undefined");
  } else if (token != "undef") {
    if (token.find_first_not_of("-0123456789") != std::string_view::npos)
      refuse("a constant that is no integer cannot be followed");
    it.bytes = bytes_of({BigInt(std::string(token))}, type.size);
  }
  return it;
}

Bytes Execution::aggregate(const Type& type, Cursor& in) {
  const bool is_packed = in.accept("<");
  Bytes bytes(type.size);
  for (std::size_t i = 0; in.next() == "," || i == 0; ++i)
    overwrite(bytes, type.part(i).second, operand(in).bytes);
  if (is_packed) in.next();
  return bytes;
}

Bytes Execution::address_of(std::string_view global) {
  if (addresses_.contains(global)) return addresses_.at(global);
  if (!module_.definitions.contains(global))
    refuse("a pointer to a function cannot be followed; call the function by its name");
  if (!module_.never_changes(global)) {
    refuse(
        "{} is a global that may change, or has its value elsewhere; make it a const with its "
        "value here, or a local variable",
        quote(text_of(global)));
  }
  Cursor in(module_, module_.definitions.at(global).tokens);
  addresses_[global] = Bytes(8);  // in case it points to itself
  const Operand value = operand(in);
  return addresses_[global] = allocate(value.type, value.bytes, true);
}

Bytes Execution::allocate(const Type& type, Bytes content, bool is_constant) {
  const Target start{1, widths_.size(), {}};
  const Type* element = &type;
  while (element->is_array) element = element->members.data();
  widths_.push_back(element->width);
  if (is_constant) {
    constants_[start.object] = std::move(content);
  } else {
    state_.memory[start.object] = std::make_shared<const Bytes>(std::move(content));
  }
  return bytes_of({{}, {start}}, 8);
}

void Execution::mark_lifetime(const Operand& pointer, bool has_ended) {
  for (const Target& it : scalar_of(pointer.bytes).targets) {
    state_.ended.erase(it.object);
    if (has_ended) state_.ended.emplace(it.object, 1);
  }
}

void Execution::require_own_type(const Operand& pointer, const Type& type) const {
  for (const Target& it : scalar_of(pointer.bytes).targets) {
    // A char may alias anything, and Clang itself passes an __int128 in two halves.
    const unsigned own = widths_.at(it.object);
    if (own == 0 || own > 64 || type.width <= 8 || type.width == own) continue;
    refuse(
        "an integer of {} bits is used through a pointer to one of {}, which is undefined; use "
        "shifts, memcpy or a union",
        own, type.width);
  }
}

void Execution::declare(Cursor& in) {
  const std::string_view address = in.next();
  const std::vector<Line>& start = function_->blocks.front().lines;
  const auto made = std::ranges::find(start, address, &Line::result);
  if (made == start.end() || made->tokens[0] != "alloca") return;
  if (module_.is_parameter(in.next())) return;  // it has been set already
  Cursor allocation(module_, Tokens(made->tokens).subspan(1));
  const Type type = allocation.type();
  store({type, address, *state_.registers.at(address)}, Bytes(type.size));
}

Bytes Execution::element_address(Cursor& in) {
  // The first index counts whole values of the type, and each further one goes into it.
  Type type{.is_array = true, .members = {in.type()}};
  in.next();
  Scalar pointer = used(operand(in));
  while (in.accept(",") && !in.peek().starts_with('!')) {
    const Integer index = number(operand(in), true);
    const auto [part, offset] = type.part(type.is_array ? 0 : static_cast<std::size_t>(index.low));
    for (Target& target : pointer.targets)
      target.offset = target.offset + (type.is_array ? index * BigInt(part.size) : BigInt(offset));
    if (!index.is_constant() || index.low != 0) pointer.number = index;
    type = part;
  }
  return bytes_of(std::move(pointer), 8);
}

Scalar Execution::used(const Operand& it) {
  Scalar value = scalar_of(it.bytes);
  if (!is_constant(value.is_set, 1)) {
    fault(Hazard::Cause::undefined, negation(std::exchange(value.is_set, 1)),
          fmt::format("{} is read, but was never set", text_of(it.token)));
  }
  return value;
}

const Bytes& Execution::object_of(const Target& it) const {
  return constants_.contains(it.object) ? constants_.at(it.object) : *state_.memory.at(it.object);
}

std::vector<Target> Execution::accessed(const Operand& pointer, std::size_t size) {
  Scalar value = used(pointer);
  std::erase_if(value.targets, [&](const Target& it) {
    return !state_.memory.contains(it.object) && !constants_.contains(it.object);
  });
  std::vector<Term> points;
  for (const Target& it : value.targets) {
    const auto ended = state_.ended.find(it.object);
    points.push_back(ended == state_.ended.end() ? it.when : it.when && negation(ended->second));
    const Term leaves = is_outside(it.offset, 0, BigInt(object_of(it).size()) - size);
    if (is_constant(leaves, 0)) continue;
    fault(Hazard::Cause::undefined, it.when && leaves, "which is outside the array",
          "the index of " + text_of(pointer.token), value.number.term);
  }
  fault(Hazard::Cause::undefined, negation(any_of(points)),
        "a pointer is null, or a pointer or reference has outlived its variable");
  return value.targets;
}

Bytes Execution::load(const Operand& pointer, std::size_t size) {
  std::optional<Bytes> value;
  for (const Target& it : accessed(pointer, size)) {
    const Bytes there = read_at(object_of(it), it.offset, size);
    value = value ? merged(it.when, there, *value) : there;
  }
  return value.value_or(Bytes(size));
}

void Execution::store(const Operand& pointer, const Bytes& value) {
  for (const Target& it : accessed(pointer, value.size())) {
    if (constants_.contains(it.object)) {
      fault(Hazard::Cause::undefined, it.when, "it writes to a constant");
      continue;
    }
    Bytes object = *state_.memory.at(it.object);
    write_at(object, it.offset, value, it.when);
    state_.memory[it.object] = std::make_shared<const Bytes>(std::move(object));
  }
}

Integer Execution::subtract_pointers(const Operand& x, const Operand& y) {
  const std::vector<Target> left = used(x).targets;
  const std::vector<Target> right = used(y).targets;
  if (left.size() != 1 || right.size() != 1 || left[0].object != right[0].object)
    refuse("only pointers into one array can be subtracted; use an index");
  fault(Hazard::Cause::undefined, negation(left[0].when && right[0].when), "a pointer is null");
  return left[0].offset - right[0].offset;
}

Term Execution::compare_pointers(std::string_view relation, const Operand& x, const Operand& y) {
  const std::vector<Target> left = used(x).targets;
  const std::vector<Target> right = used(y).targets;
  const auto is_null = [](const std::vector<Target>& targets) {
    Term points = 0;
    for (const Target& it : targets) points = points || it.when;
    return negation(points);
  };
  Term holds = relation == "eq" ? is_null(left) && is_null(right) : 0;
  for (const Target& p : left) {
    for (const Target& q : right) {
      if (p.object != q.object && relation != "eq")
        refuse("pointers into two arrays cannot be ordered");
      const Term there =
          relation == "eq" ? is_equal(p.offset, q.offset) : is_less(p.offset, q.offset);
      if (p.object == q.object) holds = holds || (p.when && q.when && there);
    }
  }
  return holds;
}

}  // namespace fibsqrt::detail::ir
