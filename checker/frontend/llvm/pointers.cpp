// Arithmetic on pointers, and the bounds that each pointer must keep.

#include "checker/frontend/llvm/execution.hpp"
#include "checker/frontend/llvm/vocabulary.hpp"
#include "checker/io/error.hpp"

namespace fibsqrt::detail::ir {

Term Execution::leaves_bounds(const Target& it, std::size_t size) const {
  Term leaves_object = is_outside(it.offset, 0, BigInt(objects_[it.object].type.stride()) - size);
  if (!it.extent) return leaves_object;
  const bool is_at_start = &it.offset.term.node() == &it.extent->start.term.node();
  const Integer within_extent = is_at_start ? Integer() : it.offset - it.extent->start;
  return leaves_object || is_outside(within_extent, 0, BigInt(it.extent->size) - size);
}

void Execution::narrow(Target& it, const Type& type, bool is_entered) {
  // The bounds of an outer array are forgotten here, so they are checked now.
  if (it.extent && it.extent->is_entered) {
    fault(Hazard::Cause::undefined, it.when && leaves_bounds(it, type.stride()),
          "an index is outside its array");
  }
  it.extent = {it.offset, type.stride(), type.kind == Type::Kind::array, is_entered};
}

void Execution::advance(Target& it, const Type& type, const Integer& index,
                        bool is_constant_expression) {
  const std::size_t size = type.stride();
  const bool moves = !is_constant(index.term, 0);
  // A cast leads from a first member back to its struct, and a char may walk over a whole struct.
  if (it.extent && (size > it.extent->size || (size == 1 && moves && !it.extent->is_array)))
    it.extent.reset();
  // A constant address does not show which member of a global it is from, so the debug information
  // must. A pointer that steps back comes from the end of an array.
  const Line* const global = objects_[it.object].global;
  if (global != nullptr && moves && !it.extent && it.offset.is_constant() &&
      !(is_constant_expression && size == 1)) {
    const BigInt inside = std::max<BigInt>(it.offset.low - (index.high < 0 ? 1 : 0), 0);
    if (const auto array =
            metadata_.array_at(global->location, static_cast<std::size_t>(inside), size))
      it.extent = {BigInt(array->start), array->size, true, true};
  }
  it.offset = it.offset + index * BigInt(size);
}

void Execution::hold_to_bounds(const Scalar& pointer) {
  for (const Target& it : pointer.targets) {
    if (const Term leaves = leaves_bounds(it, 0); !is_constant(leaves, 0)) {
      fault(Hazard::Cause::undefined, it.when && leaves, "which is outside the array",
            "the index of " + text_of(line_->result), pointer.number.term);
    }
  }
}

Bytes Execution::element_address(Cursor& in, bool is_constant_expression) {
  const bool is_in_bounds = in.accept("inbounds");
  const bool is_unsigned = in.accept("nuw");
  in.accept("(");
  Type type = in.type();
  in.next();
  const Operand base = operand(in);
  Scalar pointer = used(base);
  // In a constant, Clang 14 writes a cast to char* as the address of a first member.
  const bool narrows = !is_constant_expression;
  // The first index counts whole values of the type, and each further one goes into it.
  for (bool is_first = true; in.accept(",") && !in.peek().starts_with('!'); is_first = false) {
    const Integer index = number(operand(in), !is_unsigned);
    if (!is_constant(index.term, 0)) pointer.number = index;
    if (is_first) {
      for (Target& it : pointer.targets) advance(it, type, index, is_constant_expression);
      continue;
    }
    const bool is_array = type.kind == Type::Kind::array;
    if (!is_array && type.kind != Type::Kind::structure) refuse_vectors();
    const auto [part, offset] = type.part(is_array ? 0 : static_cast<std::size_t>(index.low));
    for (Target& it : pointer.targets) {
      // The rows of an array of arrays count as one, since code walks over them all.
      const bool is_row = it.extent && it.extent->is_entered;
      if (narrows && is_array && !is_row) narrow(it, type, true);
      it.offset = it.offset + (is_array ? index * BigInt(part.stride()) : BigInt(offset));
      if (narrows && !is_array) narrow(it, part, false);
    }
    type = part;
  }
  if (is_in_bounds && !is_constant_expression) hold_to_bounds(pointer);
  return bytes_of(std::move(pointer), base.type.size);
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
  const auto targets_of = [&](const Operand& it) {
    const Scalar value = used(it);
    if (value.targets.empty() && !is_constant(value.number.term, 0))
      refuse("a number cannot be used as a pointer; use an index");
    return value.targets;
  };
  const std::vector<Target> left = targets_of(x);
  const std::vector<Target> right = targets_of(y);
  const auto is_null = [](const std::vector<Target>& targets) {
    Term points = 0;
    for (const Target& it : targets) points = points || it.when;
    return negation(points);
  };
  if (relation != "eq")
    fault(Hazard::Cause::undefined, is_null(left) || is_null(right), "a pointer is null");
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
