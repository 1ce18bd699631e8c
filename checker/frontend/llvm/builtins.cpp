// The functions that a module calls without defining them.

#include "checker/frontend/llvm/execution.hpp"
#include "checker/frontend/llvm/vocabulary.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail::ir {

Bytes Execution::builtin(std::string_view name, const Type& type,
                         const std::vector<Operand>& arguments) {
  // The name of an intrinsic goes on with the types that it is for.
  const std::string_view kind =
      name.starts_with("llvm.") ? name.substr(5, name.find('.', 5) - 5) : "";
  if (kind == "lifetime") {
    mark_lifetime(arguments.back().bytes, name.starts_with("llvm.lifetime.end"));
  } else if (kind == "memcpy" || kind == "memmove" || kind == "memset") {
    copy_or_fill(kind, arguments);
  } else if (kind == "assume" && !line_->has("[")) {
    fault(Hazard::Cause::undefined, negation(truth(arguments[0])), "an assumption is false");
  } else if (kind == "trap") {
    fault(Hazard::Cause::undefined, 1, "it aborts, throws or does not return");
  } else if (kind == "expect") {
    return arguments[0].bytes;
  } else if (!kind.empty() && name.find(".with.overflow.") != std::string_view::npos) {
    return checked_operation(kind, type, arguments);
  } else if (kind == "abs" || name == "abs" || name == "labs" || name == "llabs") {
    const Integer x = number(arguments.at(0), true);
    const Integer size = chosen(is_less(x, {}), Integer() - x, x);
    return bytes_of({without_overflow(within(size, 0, size.high), {type.width, true})}, type.size);
  } else if (kind == "ctlz" || kind == "cttz" || kind == "ctpop") {
    return bytes_of({bit_count(kind, arguments)}, type.size);
  } else if (type.kind == Type::Kind::floating) {
    refuse_floating_point();
  } else if (kind.empty()) {
    refuse(
        "{} is not defined in the source, so it cannot be followed; define it there, or leave "
        "the call out",
        quote(text_of(fmt::format("@{}", name))));
  } else if (kind != "prefetch") {
    refuse("the built-in {} cannot be followed; write it on plain integers", quote(name));
  }
  return {};
}

/// `name` is "sadd", "umul" or the like. It gives the result, and whether that has overflowed.
Bytes Execution::checked_operation(std::string_view name, const Type& type,
                                   const std::vector<Operand>& arguments) {
  const IntegerType own{arguments[0].type.width, name.starts_with('s')};
  const Integer exact = ring_operation(name.substr(1), number(arguments[0], own.is_signed),
                                       number(arguments[1], own.is_signed));
  const Term flag = line_->is_check ? Term(0) : is_outside(exact, own.least(), own.most());
  Bytes both(type.size);
  overwrite(
      both, 0,
      bytes_of({line_->is_check ? without_overflow(exact, own) : exact}, type.members[0].size));
  overwrite(both, type.offsets[1], bytes_of({from_truth(flag)}, 1));
  return both;
}

Integer Execution::bit_count(std::string_view kind, const std::vector<Operand>& arguments) {
  const unsigned width = arguments[0].type.width;
  const Integer x = number(arguments[0], false);
  // The second argument says whether the count for 0 is undefined.
  if (kind != "ctpop" && is_constant(truth(arguments[1]), 1))
    poison_ = {line_->result, is_equal(x, {}), text_of(arguments[0].token)};
  if (kind == "ctlz") return BigInt(width) - shifter_.bit_length(x);
  Integer count = BigInt(kind == "cttz" ? width : 0);
  for (unsigned i = width; i-- > 0;) {
    const Integer bit = wrapped(shifted_right(x, i), {1, false});
    count = kind == "cttz" ? chosen(is_equal(bit, {}), count, BigInt(i)) : count + bit;
  }
  return count;
}

// Clang writes ffs(x), and clzg(x, y), as a few lines of arithmetic and then a select on x == 0.
void Execution::follow_poison() {
  const std::string_view kind = line_->tokens[0];
  if (!poison_ || (kind == "icmp" && !line_->has(poison_->holder))) return;
  if (line_->has(poison_->holder) && (kind == "add" || kind == "trunc" || kind.ends_with("ext"))) {
    poison_->holder = line_->result;
    return;
  }
  Poison poison = *std::exchange(poison_, std::nullopt);
  if (kind == "select") {
    Cursor in = cursor(Tokens(line_->tokens).subspan(1));
    const Operand condition = operand(in);
    const auto further = [&] { return in.next(), operand(in).token; };
    if (further() != poison.holder && further() == poison.holder)
      poison.happens = poison.happens && negation(truth(condition));
  }
  fault(Hazard::Cause::undefined, poison.happens, "which has no first or last bit that is set",
        poison.expression);
}

}  // namespace fibsqrt::detail::ir
