#include <algorithm>

#include "harness/source/execution.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail::ir {
namespace {

Integer ring_operation(std::string_view kind, const Integer& x, const Integer& y) {
  if (kind == "mul") return x * y;
  return kind == "add" ? x + y : x - y;
}

std::string signed_name(unsigned width) {
  return width == 32 ? "int" : fmt::format("a signed integer of {} bits", width);
}

}  // namespace

void refuse_floating_point() {
  refuse(
      "floating point cannot be followed; compute in integers, or test the function with "
      "Heuristic::opaque");
}

/// Some integer with the low bits of the operand.
Integer Execution::number(const Operand& it) {
  const Scalar value = used(it);
  if (!value.targets.empty()) refuse("a pointer cannot be used as a number; use an index");
  return value.number;
}

Integer Execution::number(const Operand& it, bool is_signed) {
  return wrapped(number(it), {it.type.width, is_signed});
}

Integer Execution::without_overflow(const Integer& exact, unsigned width) {
  const IntegerType type{width, true};
  if (const Term overflows = is_outside(exact, type.least(), type.most());
      !is_constant(overflows, 0)) {
    fault(Hazard::Cause::overflow, overflows, "which overflows " + signed_name(width),
          text_of(line_->result), exact.term);
  }
  return within(exact, type.least(), type.most());
}

Bytes Execution::arithmetic(std::string_view kind, Cursor& in) {
  static const std::map<std::string_view, Operator> on_bits{
      {"and", Operator::bit_and}, {"or", Operator::bit_or}, {"xor", Operator::bit_xor}};
  const bool is_ring = kind == "add" || kind == "sub" || kind == "mul";
  const bool shifts = kind == "shl" || kind == "lshr" || kind == "ashr";
  if (kind.starts_with('f') || kind.ends_with("fp")) refuse_floating_point();
  if (kind == "inttoptr") refuse("a number cannot be used as a pointer; use an index");
  if (!is_ring && !shifts && !on_bits.contains(kind) && !kind.ends_with("div") &&
      !kind.ends_with("rem"))
    refuse("the instruction {} cannot be followed; write the step on plain integers", quote(kind));
  const bool is_signed = std::ranges::count(line_->tokens, "nsw") > 0;
  const Operand x = operand(in);
  in.next();
  const Operand y = operand_of(x.type, in);
  const unsigned width = x.type.width;
  Integer result;
  if (line_->result.starts_with("%sub.ptr.sub")) {
    result = subtract_pointers(x, y);
  } else if (is_ring && is_signed) {
    result = without_overflow(ring_operation(kind, number(x, true), number(y, true)), width);
  } else if (is_ring) {
    result = ring_operation(kind, number(x), number(y));
  } else if (on_bits.contains(kind)) {
    result = bitwise(on_bits.at(kind), number(x), number(y), width,
                     [&](const Term& condition) { return rule_out(condition); });
  } else {
    result = shifts ? shift(kind, x, y) : division(kind, x, y);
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
          "and its quotient by -1 overflows " + signed_name(type.width), text_of(x.token),
          top.term);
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
  if (type.is_float) refuse_floating_point();
  // The count of a shift keeps its whole value, for shift(). One that looks negative is too large.
  if (line_->result.starts_with("%sh_prom")) return bytes_of({number(x, true)}, type.size);
  if (kind.ends_with("ext")) return bytes_of({number(x, kind == "sext")}, type.size);
  return slice(x.bytes, 0, type.size);
}

Bytes Execution::comparison(Cursor& in) {
  in.accept("samesign");
  const std::string_view name = in.next();
  Operand x = operand(in);
  in.next();
  Operand y = operand_of(x.type, in);
  // Each comparison is x == y or x < y, perhaps swapped, perhaps negated.
  const bool is_equality = name.size() == 2;
  if (name.ends_with("gt") || name.ends_with("le")) std::swap(x, y);
  Term holds;
  if (x.type.width == 0) {
    holds = compare_pointers(is_equality ? "eq" : "lt", x, y);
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

Bytes Execution::builtin(std::string_view name, const Type& type,
                         const std::vector<Operand>& arguments) {
  const auto is = [&](std::string_view stem) {
    return name.starts_with(fmt::format("llvm.{}.", stem));
  };
  if (is("lifetime")) return mark_lifetime(arguments.back(), is("lifetime.end")), Bytes();
  if (is("memcpy") || is("memmove") || is("memset")) {
    const Integer length = number(arguments[2], false);
    if (!length.is_constant() || length.low > 1 << 20) refuse("a copy must have a constant length");
    const auto size = static_cast<std::size_t>(length.low);
    const Scalar filling = is("memset") ? Scalar{number(arguments[1], false)} : Scalar();
    store(arguments[0], !is("memset") ? load(arguments[1], size)
                        : is_constant(filling.number.term, 0)
                            ? bytes_of({}, size)
                            : Bytes(size, bytes_of(filling, 1)[0]));
    return {};
  }
  if (name.find(".with.overflow.") != std::string_view::npos) {
    const IntegerType own{arguments[0].type.width, name[5] == 's'};
    const Integer exact = ring_operation(name.substr(6, 3), number(arguments[0], own.is_signed),
                                         number(arguments[1], own.is_signed));
    const Term flag = line_->is_check ? Term(0) : is_outside(exact, own.least(), own.most());
    Bytes both(type.size);
    overwrite(both, 0,
              bytes_of({line_->is_check ? without_overflow(exact, own.width) : exact},
                       type.members[0].size));
    overwrite(both, type.offsets[1], bytes_of({from_truth(flag)}, 1));
    return both;
  }
  if (name == "llvm.assume") {
    fault(Hazard::Cause::undefined, negation(truth(arguments[0])), "an assumption is false");
    return {};
  }
  if (is("abs") || name == "abs" || name == "labs" || name == "llabs") {
    const Integer x = number(arguments[0], true);
    const Integer size = chosen(is_less(x, {}), Integer() - x, x);
    return bytes_of({without_overflow(within(size, 0, size.high), type.width)}, type.size);
  }
  if (!is("ctlz") && !is("cttz") && !is("ctpop")) {
    if (type.is_float) refuse_floating_point();
    if (name.starts_with("llvm."))
      refuse("the built-in {} cannot be followed; write it on plain integers", quote(name));
    refuse(
        "{} is not defined in the source, so it cannot be followed; define it there, or leave "
        "the call out",
        quote(text_of(fmt::format("@{}", name))));
  }
  return bytes_of({bit_count(name.substr(0, name.rfind('.')), arguments)}, type.size);
}

Integer Execution::bit_count(std::string_view kind, const std::vector<Operand>& arguments) {
  const unsigned width = arguments[0].type.width;
  const Integer x = number(arguments[0], false);
  if (kind != "llvm.ctpop" && is_constant(truth(arguments[1]), 1)) {
    fault(Hazard::Cause::undefined, is_equal(x, {}), "which has no first or last bit that is set",
          text_of(arguments[0].token));
  }
  if (kind == "llvm.ctlz") return BigInt(width) - shifter_.bit_length(x);
  Integer count = BigInt(kind == "llvm.cttz" ? width : 0);
  for (unsigned i = width; i-- > 0;) {
    const Integer bit = wrapped(shifted_right(x, i), {1, false});
    count = kind == "llvm.cttz" ? chosen(is_equal(bit, {}), count, BigInt(i)) : count + bit;
  }
  return count;
}

}  // namespace fibsqrt::detail::ir
