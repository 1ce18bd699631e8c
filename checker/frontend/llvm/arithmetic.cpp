#include <algorithm>

#include "checker/frontend/llvm/execution.hpp"
#include "checker/frontend/llvm/vocabulary.hpp"
#include "checker/io/error.hpp"

namespace fibsqrt::detail::ir {
namespace {

std::string name_of(IntegerType type) {
  if (type.is_signed && type.width == 32) return "int";
  return fmt::format("{} integer of {} bits", type.is_signed ? "a signed" : "an unsigned",
                     type.width);
}

}  // namespace

Integer ring_operation(std::string_view kind, const Integer& x, const Integer& y) {
  if (kind == "mul") return x * y;
  return kind == "add" ? x + y : x - y;
}

/// Some integer with the low bits of the operand.
Integer Execution::number(const Operand& it) {
  const Scalar value = used(it);
  if (it.type.kind == Type::Kind::floating || value.opaque == Scalar::Opaque::floating)
    refuse_floating_point();
  if (value.opaque == Scalar::Opaque::bit_field)
    refuse("bit-fields cannot be followed; use plain integers and masks");
  if (it.type.kind != Type::Kind::integer) refuse_vectors();
  if (!value.targets.empty()) refuse("a pointer cannot be used as a number; use an index");
  return value.number;
}

Integer Execution::number(const Operand& it, bool is_signed) {
  const Integer low_bits = number(it);
  return wrapped(low_bits, {it.type.width, is_signed});
}

Integer Execution::without_overflow(const Integer& exact, IntegerType type) {
  if (const Term overflows = is_outside(exact, type.least(), type.most());
      !is_constant(overflows, 0)) {
    fault(Hazard::Cause::overflow, overflows, "which overflows " + name_of(type),
          text_of(line_->result), exact.term);
  }
  return within(exact, type.least(), type.most());
}

Bytes Execution::arithmetic(std::string_view kind, Cursor& in) {
  static const std::map<std::string_view, Operator> on_bits{
      {"and", Operator::bit_and}, {"or", Operator::bit_or}, {"xor", Operator::bit_xor}};
  const Operand x = operand(in);
  if (line_->result.starts_with("%bf."))
    return bytes_of({.opaque = Scalar::Opaque::bit_field}, x.type.size);
  in.next();
  const Operand y = operand_of(x.type, in);
  const unsigned width = x.type.width;
  Integer result;
  if (line_->result.starts_with("%sub.ptr.sub")) {
    result = subtract_pointers(x, y);
  } else if (kind == "add" || kind == "sub" || kind == "mul") {
    const auto checked = [&](bool is_signed) {
      return without_overflow(ring_operation(kind, number(x, is_signed), number(y, is_signed)),
                              {width, is_signed});
    };
    // The sanitizer's own arithmetic runs only where it cannot overflow.
    if (line_->has("nuw") && !line_->is_check) checked(false);
    result = line_->has("nsw") ? checked(true) : ring_operation(kind, number(x), number(y));
  } else if (on_bits.contains(kind)) {
    result = bitwise(on_bits.at(kind), number(x), number(y), width,
                     [&](const Term& condition) { return rule_out(condition); });
  } else {
    result =
        kind.ends_with("div") || kind.ends_with("rem") ? division(kind, x, y) : shift(kind, x, y);
  }
  return bytes_of({result}, x.type.size);
}

Integer Execution::division(std::string_view kind, const Operand& x, const Operand& y) {
  const bool is_signed = kind.starts_with('s');
  const Integer top = number(x, is_signed);
  const Integer bottom = number(y, is_signed);
  fault(Hazard::Cause::undefined, is_equal(bottom, {}), "and the code divides by it",
        text_of(y.token));
  const IntegerType type{x.type.width, is_signed};
  if (is_signed) {
    fault(Hazard::Cause::overflow, is_equal(top, type.least()) && is_equal(bottom, BigInt(-1)),
          "and its quotient by -1 overflows " + name_of(type), text_of(x.token), top.term);
  }
  if (line_->has("exact")) {
    fault(Hazard::Cause::undefined, negation(is_equal(remainder(top, bottom), {})),
          "two pointers are not a whole number of elements apart");
  }
  return within(kind.ends_with("div") ? quotient(top, bottom) : remainder(top, bottom),
                type.least(), type.most());
}

Integer Execution::shift(std::string_view kind, const Operand& x, const Operand& count) {
  // Clang has converted the count to the type of x, which may have cut it.
  const bool is_converted = count.token.starts_with("%sh_prom");
  const Integer by =
      is_converted ? wrapped(scalar_of(count.bytes).number, {128, true}) : number(count, true);
  const unsigned width = x.type.width;
  // The sanitizer's own shifts run only where the count is right.
  if (!line_->is_check) {
    fault(Hazard::Cause::undefined, is_outside(by, 0, width - 1),
          fmt::format("but a shift of {} bits must be by 0 to {}", width, width - 1),
          "the count of " + text_of(line_->result), by.term);
  }
  const Integer valid = within(by, 0, width - 1);
  if (kind == "shl") return Shifter::left(number(x), valid);
  return shifter_.right(number(x, kind == "ashr"), valid);
}

Bytes Execution::conversion(std::string_view kind, Cursor& in) {
  const Operand x = operand(in);
  in.skip_to("to");
  const Type type = in.type();
  if (kind != "bitcast" && type.kind != Type::Kind::integer) refuse_vectors();
  // The count of a shift keeps its whole value, for shift(). One that looks negative is too large.
  if (line_->result.starts_with("%sh_prom")) return bytes_of({number(x, true)}, type.size);
  // A small struct may be widened to fill a register, although some of its members are unset.
  if (kind == "zext" && line_->result.starts_with("%coerce.val")) {
    Bytes widened = bytes_of({}, type.size);
    overwrite(widened, 0, x.bytes);
    return widened;
  }
  if (kind.ends_with("ext")) return bytes_of({number(x, kind == "sext")}, type.size);
  if (type.size > x.bytes.size()) refuse_unreadable();
  return slice(x.bytes, 0, type.size);
}

Bytes Execution::comparison(Cursor& in) {
  const std::string_view name = in.next();
  Operand x = operand(in);
  in.next();
  Operand y = operand_of(x.type, in);
  // Each comparison is x == y or x < y, perhaps swapped, perhaps negated.
  const bool is_equality = name.size() == 2;
  if (name.ends_with("gt") || name.ends_with("le")) std::swap(x, y);
  Term holds;
  if (x.type.kind == Type::Kind::pointer) {
    holds = compare_pointers(is_equality ? "eq" : "lt", x, y);
  } else if (x.type.kind != Type::Kind::integer) {
    refuse_vectors();
  } else if (is_equality) {
    const bool is_signed = std::ranges::all_of(std::array{&x, &y}, [&](const Operand* it) {
      const IntegerType type{x.type.width, true};
      return is_constant(is_outside(number(*it), type.least(), type.most()), 0);
    });
    holds = is_equal(number(x, is_signed), number(y, is_signed));
  } else {
    holds = is_less(number(x, name[0] == 's'), number(y, name[0] == 's'));
  }
  return bytes_of({from_truth(name.ends_with('e') ? negation(holds) : holds)}, 1);
}

}  // namespace fibsqrt::detail::ir
