#include "harness/rule/contract.hpp"

#include <algorithm>

#include "harness/formula/node.hpp"
#include "harness/text/error.hpp"
#include "harness/text/number.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {

BigInt parse_base(std::string_view text, bool allow_any) {
  if (lower_case(trim(text)) == "any") {
    if (!allow_any) refuse("only `fibsqrt check` takes any base; give one from 2 to 2^64");
    return any_base;
  }
  BigInt base = parse_number(text);
  if (base < 2 || base > max_base) refuse("{} is not from 2 to 2^64", quote(text));
  return base;
}

Term base_term(const BigInt& base) { return base == any_base ? variable(Variable::B) : Term(base); }

BigInt require_tolerance(const BigInt& value, const Assumptions& assumptions) {
  const BigInt highest_digit = base_term(assumptions.base).value_or_limit() - 1;
  const BigInt most = std::max<BigInt>(highest_digit, assumptions.uncapped ? 999 : 9);
  if (value < 0 || value > most) refuse("must be from 0 to {}", most);
  return value;
}

}  // namespace fibsqrt::detail
