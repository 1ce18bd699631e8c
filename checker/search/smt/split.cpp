#include "checker/search/smt/encodings.hpp"

#include <algorithm>
#include <set>

#include "checker/contract/oracle.hpp"
#include "checker/term/derived.hpp"
#include "checker/term/program.hpp"

namespace fibsqrt::detail {
namespace {

/// The most cases into which a value is split.
constexpr int widest_window = 320;
constexpr int widest_divisor = 40;
constexpr int widest_by_cases = 12;  ///< of a quotient

/// The least and the greatest value that an instruction had at some sample steps. A window only
/// picks the cases, so a poor one can leave a query undecided but cannot give a false proof.
struct Window {
  BigInt low;
  BigInt high;

  BigInt width() const { return high - low; }
};

std::vector<Window> sample_windows(const Program& program, const BigInt& B) {
  std::set<BigInt> roots{1, 2, 4, 5, 9, 14, 50, 99, 1234, 1'000'003};
  roots.insert(1000 * std::max(program.largest_constant(), *roots.rbegin()) + 7);
  std::vector<Window> windows;
  for (const BigInt& a : roots) {
    for (const BigInt& c : boundary_values_of_c(a, B)) {
      const SolvedStep instance = solved_step(a, c, B);
      const std::vector<BigInt> values = program.values(instance.step, instance.digit);
      for (std::size_t i = 0; i < values.size(); ++i) {
        if (i == windows.size()) windows.push_back({values[i], values[i]});
        if (values[i] < windows[i].low) windows[i].low = values[i];
        if (values[i] > windows[i].high) windows[i].high = values[i];
      }
    }
  }
  return windows;
}

/// `value_at(j)` where `x` equals a j of `window`, and `otherwise` where it does not.
template <class Value>
Term by_value_of(const Term& x, const Window& window, const Value& value_at,
                 const Term& otherwise) {
  const auto is_below = [&](const BigInt& j) { return x < j; };
  return (window.low <= x && x <= window.high)
      .choose(by_halving(window.low, window.high, is_below, value_at), otherwise);
}

/// x / divisor, with no divisor but a positive one left.
Term divided_by_constant(const Term& x, const BigInt& divisor) {
  if (divisor == 0) return 0;
  return divisor > 0 ? floor_divide(x, divisor) : floor_divide(-x, BigInt(-divisor));
}

/// x / y by cases on the quotient itself, which usually lies in `window`.
Term by_quotient(const Term& x, const Term& y, const Window& window) {
  // With the divisor made positive, the quotient is less than j just where top < j·bottom.
  const Term top = (y < 0).choose(-x, x);
  const Term bottom = (y < 0).choose(-y, y);
  const auto is_below = [&](const BigInt& j) { return top < j * bottom; };
  const Term within =
      by_halving(window.low, window.high, is_below, [](const BigInt& j) { return Term(j); });
  // Beyond the window the quotient stays as it was. The min and the max do not change its value,
  // but they tell a solver that treats it as an unknown on which side of the window it lies.
  const Term below = min(floor_divide(top, bottom), Term(window.low - 1));
  const Term above = max(floor_divide(top, bottom), Term(window.high + 1));
  const Term not_below = is_below(window.high + 1).choose(within, above);
  return (y == 0).choose(0, is_below(window.low).choose(below, not_below));
}

/// x / y with the facts that place it against each value of `window`. Where there are many, solvers
/// do far better with these than with cases, since a bound on the quotient settles them all at
/// once.
Term with_order_facts(const Term& x, const Term& y, const Window& window) {
  const Term quotient = floor_divide(x, y);
  std::vector<Term> lies;
  for (BigInt j = window.low; j <= window.high + 1; ++j)
    lies.insert(lies.end(), {quotient < j && j * y <= x, j <= quotient && x < j * y});
  return with_lemma(quotient, y <= 0 || !any_of(lies));
}

/// x·y with a case for each entry, if x is an entry of a table.
std::optional<Term> by_entry_of(const Term& x, const Term& y) {
  if (is_constant(x)) return x * y;
  if (x.node().op != Op::select) return std::nullopt;
  const std::vector<Term>& parts = x.node().operands;
  const std::optional<Term> first = by_entry_of(parts[1], y);
  const std::optional<Term> second = first ? by_entry_of(parts[2], y) : std::nullopt;
  return second ? std::optional(parts[0].choose(*first, *second)) : std::nullopt;
}

/// The instructions that are rewritten so far.
using Terms = std::vector<Term>;

class Splitter {
 public:
  Splitter(const Program& goal, const BigInt& B)
      : code_(goal.code()), windows_(sample_windows(goal, B)), sums_(sums_of(code_)) {}

  Term rewrite(std::size_t index, const Terms& terms) const {
    const auto [x, y, z] = code_[index].operands;
    if (code_[index].op == Op::multiply) return product(x, y, terms);
    if (code_[index].op == Op::divide) return quotient(index, x, y, terms);
    return term_of(code_[index], terms);
  }

 private:
  bool is_narrow(std::size_t i) const { return windows_[i].width() <= widest_window; }

  /// Two wide factors are multiplied out, so that the a² of (10a + d)² cancels that of N.
  Term product(std::size_t x, std::size_t y, const Terms& terms) const {
    if (is_narrow(x) || is_narrow(y)) return single_product(x, y, terms);
    Term sum = 0;
    for (const auto& left : sums_[x]) {
      for (const auto& right : sums_[y]) {
        sum += BigInt(left.second * right.second) * single_product(left.first, right.first, terms);
      }
    }
    return sum;
  }

  Term single_product(std::size_t x, std::size_t y, const Terms& terms) const {
    if (x > y) std::swap(x, y);  // so that x·y and y·x become the same term
    if (y == index_of_one) return x == index_of_one ? Term(1) : terms[x];
    Term whole = terms[x] * terms[y];
    if (is_constant(terms[x]) || is_constant(terms[y])) return whole;
    if (windows_[x].width() > windows_[y].width()) std::swap(x, y);
    if (!is_narrow(x)) return whole;
    if (std::optional<Term> cases = by_entry_of(terms[x], terms[y])) return *cases;
    return by_value_of(
        terms[x], windows_[x], [&](const BigInt& j) { return j * terms[y]; }, whole);
  }

  Term quotient(std::size_t index, std::size_t x, std::size_t y, const Terms& terms) const {
    const Term& top = terms[x];
    const Term& bottom = terms[y];
    if (is_constant(bottom)) return divided_by_constant(top, bottom.node().value);
    if (windows_[y].width() <= widest_divisor) {
      return by_value_of(
          bottom, windows_[y], [&](const BigInt& j) { return divided_by_constant(top, j); },
          floor_divide(top, bottom));
    }
    if (is_narrow(index) && windows_[index].low >= 0 && windows_[y].low > 0 &&
        windows_[index].width() > widest_by_cases)
      return with_order_facts(top, bottom, windows_[index]);
    // A quotient that takes many values is still split on those near a digit, which often decides.
    return by_quotient(top, bottom, is_narrow(index) ? windows_[index] : Window{0, 20});
  }

  const std::vector<Instruction>& code_;
  std::vector<Window> windows_;
  std::vector<Sum> sums_;
};

}  // namespace

std::optional<Term> hardest_operation(const Program& term, const BigInt& base) {
  const std::vector<Window> windows = sample_windows(term, base == any_base ? 1 << 16 : base);
  const auto is_wide = [&](std::size_t i) { return windows[i].width() > widest_window; };
  std::optional<Term> hardest;
  int highest = 0;
  term.rebuilt([&](std::size_t i, const std::vector<Term>& terms) {
    const Instruction& it = term.code()[i];
    const auto [x, y, z] = it.operands;
    Term same = term_of(it, terms);
    const bool is_hard = (it.op == Op::multiply || it.op == Op::divide) && is_wide(y) &&
                         is_wide(it.op == Op::multiply ? x : i);
    if (const int degree = is_hard ? terms[x].node().degree + terms[y].node().degree : 0;
        degree > highest) {
      hardest = same;
      highest = degree;
    }
    return same;
  });
  return hardest;
}

Term split_into_cases(const Program& goal, const BigInt& B) {
  const Splitter splitter(goal, B);
  return goal.rebuilt_for_solvers(
      [&](std::size_t i, const std::vector<Term>& terms) { return splitter.rewrite(i, terms); });
}

}  // namespace fibsqrt::detail
