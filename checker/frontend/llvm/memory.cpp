// Loads, stores and copies.

#include "checker/frontend/llvm/execution.hpp"
#include "checker/io/error.hpp"
#include "checker/term/derived.hpp"

namespace fibsqrt::detail::ir {
namespace {

/// The condition that an offset is no multiple of `alignment`, which is a power of 2.
Term is_misaligned(const Integer& offset, std::size_t alignment) {
  if (offset.low % alignment == 0 && offset.stride % alignment == 0) return 0;
  return negation(
      is_equal(wrapped(offset, {static_cast<unsigned>(msb(BigInt(alignment))), false}), {}));
}

}  // namespace

Term overlap(const Integer& x, std::size_t x_size, const Integer& y, std::size_t y_size) {
  return is_less(x, y + BigInt(y_size)) && is_less(y, x + BigInt(x_size));
}

Scalar Execution::used(const Operand& it) {
  Scalar value = scalar_of(it.bytes);
  if (!is_constant(value.is_set, 1)) {
    fault(Hazard::Cause::undefined, negation(std::exchange(value.is_set, 1)),
          fmt::format("{} is read, but was never set", text_of(it.token)));
  }
  return value;
}

const Bytes& Execution::bytes_in(std::size_t object) const {
  return objects_[object].global != nullptr ? objects_[object].constant : *state_.memory.at(object);
}

std::vector<Target> Execution::accessed(const Operand& pointer, std::size_t size, bool writes) {
  Scalar value = used(pointer);
  std::erase_if(value.targets,
                [&](const Target& it) { return is_constant(is_alive(it.object), 0); });
  const bool is_copy = line_->tokens[0] != "load" && line_->tokens[0] != "store";
  std::vector<Term> points;
  for (Target& it : value.targets) {
    points.push_back(it.when && is_alive(it.object));
    // Clang copies several members at once, from the address of the first.
    if (is_copy && it.extent && !it.extent->is_entered) it.extent.reset();
    if (const Term leaves = leaves_bounds(it, size); !is_constant(leaves, 0)) {
      fault(Hazard::Cause::undefined, it.when && leaves, "which is outside the array",
            "the index of " + text_of(pointer.token), value.number.term);
    }
    if (!is_copy) {
      const std::size_t alignment =
          std::min(count_in(line_->after("align")), objects_[it.object].type.alignment);
      fault(Hazard::Cause::undefined, it.when && is_misaligned(it.offset, alignment),
            "a pointer is not aligned for its type");
      require_own_type(it, size);
    }
    if (objects_[it.object].global == nullptr) note_access({it, size, writes});
  }
  fault(Hazard::Cause::undefined, negation(any_of(points)),
        "a pointer is null, or a pointer or reference has outlived its variable");
  return value.targets;
}

Bytes Execution::load(const Operand& pointer, std::size_t size) {
  std::optional<Bytes> value;
  for (const Target& it : accessed(pointer, size, false)) {
    Bytes there = read_at(bytes_in(it.object), it.offset, size);
    if (restricted_.contains(it.object) && size == DataLayout::pointer_size) {
      Scalar based = scalar_of(there);
      for (Target& target : based.targets) target.based_on.insert(it.object);
      there = bytes_of(std::move(based), size);
    }
    value = value ? merged(it.when, there, *value) : there;
  }
  return value.value_or(Bytes(size));
}

void Execution::store(const Operand& pointer, const Bytes& value) {
  for (const Target& it : accessed(pointer, value.size(), true)) {
    const Object& own = objects_[it.object];
    Term is_constant_there = own.global != nullptr;
    if (!own.const_address.empty()) {
      const std::string_view base = function().base_of(pointer.token);
      if (base != own.const_address && !base.starts_with("%arrayinit.")) is_constant_there = 1;
      if (base == own.const_address && own.type.members.empty())
        is_constant_there = scalar_of(bytes_in(it.object)).is_set;
    }
    fault(Hazard::Cause::undefined, it.when && is_constant_there, "it writes to a constant");
    if (own.global != nullptr) continue;
    Bytes object = bytes_in(it.object);
    write_at(object, it.offset, value, it.when);
    state_.memory[it.object] = std::make_shared<const Bytes>(std::move(object));
  }
}

Bytes Execution::load_instruction(Cursor& in) {
  const Type type = in.type();
  in.next();
  Operand value{type, line_->result, load(operand(in), type.size)};
  if (line_->has("!noundef")) used(value);
  if (const std::string_view range = line_->after("!range"); !range.empty()) {
    // It is !{TYPE FIRST, TYPE END}. An unset value is a fault only where it is used.
    Cursor ends = cursor(Tokens(metadata_.node(range).tokens).subspan(2));
    const Integer first = number(operand(ends));
    ends.next();
    const Integer count = wrapped(number(operand(ends)) - first, {type.width, false});
    const Scalar read = scalar_of(value.bytes);
    fault(
        Hazard::Cause::undefined,
        read.is_set && negation(is_less(wrapped(read.number - first, {type.width, false}), count)),
        "which its type does not have", text_of(line_->result), read.number.term);
  }
  return std::move(value.bytes);
}

void Execution::store_instruction(Cursor& in) {
  const Operand value = operand(in);
  in.next();
  const Operand pointer = operand(in);
  const std::size_t first = accesses_.size();
  store(pointer, value.bytes);
  const auto source = frames_.back().spans.find(value.token);
  for (std::size_t i = first; source != frames_.back().spans.end() && i < accesses_.size(); ++i)
    accesses_[i].value_begin = source->second.begin;
}

void Execution::copy_or_fill(std::string_view kind, const std::vector<Operand>& arguments) {
  const Integer length = number(arguments[2], false);
  if (!length.is_constant() || length.low > 1 << 20) refuse("a copy must have a constant length");
  const auto size = static_cast<std::size_t>(length.low);
  if (kind == "memset") {
    const Scalar filling{number(arguments[1], false)};
    return store(arguments[0], is_constant(filling.number.term, 0)
                                   ? bytes_of({}, size)
                                   : Bytes(size, bytes_of(filling, 1)[0]));
  }
  for (const Target& to : kind == "memcpy" ? used(arguments[0]).targets : std::vector<Target>()) {
    for (const Target& from : used(arguments[1]).targets) {
      if (to.object != from.object) continue;
      // A struct may be assigned to itself, which Clang does by memcpy.
      fault(Hazard::Cause::undefined,
            to.when && from.when && overlap(to.offset, size, from.offset, size) &&
                negation(is_equal(to.offset, from.offset)),
            "the two sides of a memcpy overlap");
    }
  }
  store(arguments[0], load(arguments[1], size));
}

}  // namespace fibsqrt::detail::ir
