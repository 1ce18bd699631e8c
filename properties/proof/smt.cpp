#include "properties/proof/smt.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include "manuscript_cases/input/error.hpp"
#include "properties/rule/oracle.hpp"

namespace fibsqrt::detail {
namespace {

/// The most cases into which a value is split.
constexpr int widest_window = 320;
constexpr int widest_divisor = 40;

/// The values of an instruction at sample steps. They steer the splitting, never the meaning.
struct Window {
  BigInt low;
  BigInt high;

  BigInt width() const { return high - low; }
};

std::vector<Window> sample_windows(const Program& program) {
  std::set<BigInt> roots{1, 2, 4, 5, 9, 14, 50, 99, 1234, 1'000'003};
  roots.insert(1000 * std::max(program.largest_constant(), *roots.rbegin()) + 7);
  std::vector<Window> windows;
  for (const BigInt& a : roots) {
    for (const BigInt& c : boundary_couples(a)) {
      const Instance instance = instance_of(a, c);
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

/// A sum of multiples of instructions, by their index.
using Sum = std::map<std::size_t, BigInt>;
/// The index that stands for the number 1.
constexpr std::size_t one = std::numeric_limits<std::size_t>::max();

/// Each instruction as a short sum of instructions that are no sums.
std::vector<Sum> sums_of(const std::vector<Instruction>& code) {
  std::vector<Sum> sums;
  for (const Instruction& instruction : code) {
    const auto [x, y, z] = instruction.operands;
    Sum sum;
    const auto add = [&](const Sum& part, const BigInt& factor) {
      for (const auto& entry : part) sum[entry.first] += factor * entry.second;
    };
    if (instruction.op == Op::constant) {
      sum[one] = instruction.value;
    } else if (instruction.op == Op::add || instruction.op == Op::subtract) {
      add(sums[x], 1);
      add(sums[y], instruction.op == Op::add ? 1 : -1);
    } else if (instruction.op == Op::multiply && code[x].op == Op::constant) {
      add(sums[y], code[x].value);
    } else if (instruction.op == Op::multiply && code[y].op == Op::constant) {
      add(sums[x], code[y].value);
    }
    sums.push_back(sum.empty() || sum.size() > 6 ? Sum{{sums.size(), 1}} : sum);
  }
  return sums;
}

std::string literal(const BigInt& value) {
  return value < 0 ? fmt::format("(- {})", BigInt(-value)) : to_decimal(value);
}

/// `div` is Euclidean: it rounds down only for a positive divisor.
std::string divided_by(const std::string& x, const BigInt& divisor) {
  if (divisor == 0) return "0";
  return fmt::format("(div {} {})", divisor > 0 ? x : "(- " + x + ")", BigInt(abs(divisor)));
}

/// (ite test(low) value(low) (ite test(low + 1) … otherwise))
template <class Rung>
std::string ladder(const Window& window, const Rung& rung, const std::string& otherwise) {
  std::string text;
  for (BigInt j = window.low; j <= window.high; ++j) text += "\n  (ite " + rung(j) + " ";
  return text + otherwise + std::string(static_cast<std::size_t>(window.width() + 1), ')');
}

std::string step_constraints(bool with_digit) {
  std::string text =
      "; One step: N = 100a^2 + c.\n"
      "(declare-const a Int)\n(declare-const r Int)\n(declare-const b1 Int)\n"
      "(declare-const b0 Int)\n(declare-const c Int)\n"
      "(assert (and (<= 0 a) (<= 0 r (* 2 a)) (<= 0 b1 9) (<= 0 b0 9)))\n"
      "(assert (= c (+ (* 100 r) (* 10 b1) b0)))\n";
  if (!with_digit) return text;
  text +=
      "; The true digit t: (10a + t)^2 <= N < (10a + t + 1)^2, less 100a^2 on every side.\n"
      "(declare-const t Int)\n(assert (or";
  for (int t = 0; t <= 9; ++t) {
    text += fmt::format("\n  (and (= t {}) (<= (+ (* {} a) {}) c) (< c (+ (* {} a) {})))", t,
                        20 * t, t * t, 20 * (t + 1), (t + 1) * (t + 1));
  }
  return text + "))\n";
}

class Writer {
 public:
  Writer(const Program& goal, Encoding encoding)
      : code_(goal.code()),
        windows_(sample_windows(goal)),
        sums_(sums_of(code_)),
        encoding_(encoding) {}

  std::string script() {
    bool with_digit = false;
    for (std::size_t i = 0; i < code_.size(); ++i) {
      with_digit = with_digit || code_[i].variable == Variable::t;
      if (!code_[i].is_leaf()) define(fmt::format("v{}", i), is_truth(i), expression(i));
    }
    return fmt::format("(set-logic {})\n{}; The goal.\n{}(assert {})\n(check-sat)\n",
                       encoding_ == Encoding::linear ? "QF_LIA" : "QF_NIA",
                       step_constraints(with_digit), body_, truth(code_.size() - 1));
  }

 private:
  bool is_truth(std::size_t i) const { return gives_truth(code_[i].op); }
  bool is_literal(std::size_t i) const { return code_[i].op == Op::constant; }

  void define(const std::string& name, bool truth, const std::string& value) {
    body_ += fmt::format("(define-fun {} () {} {})\n", name, truth ? "Bool" : "Int", value);
  }

  /// A constant of its own keeps a solver from multiplying out nested case splits.
  std::string named(const std::string& value) {
    std::string name = unknown();
    body_ += fmt::format("(assert (= {} {}))\n", name, value);
    return name;
  }

  std::string unknown() {
    std::string name = fmt::format("u{}", unknowns_++);
    body_ += fmt::format("(declare-const {} Int)\n", name);
    return name;
  }

  std::string beyond_window(const std::string& exact) {
    return encoding_ == Encoding::exact ? exact : unknown();
  }

  std::string number(std::size_t i) const {
    constexpr std::array<std::string_view, 6> variables{"a", "r", "b1", "b0", "c", "t"};
    if (is_literal(i)) return literal(code_[i].value);
    if (code_[i].op == Op::variable) {
      return std::string(variables.at(static_cast<std::size_t>(code_[i].variable)));
    }
    return is_truth(i) ? fmt::format("(ite v{} 1 0)", i) : fmt::format("v{}", i);
  }

  std::string truth(std::size_t i) const {
    return is_truth(i) ? fmt::format("v{}", i) : fmt::format("(distinct {} 0)", number(i));
  }

  bool is_narrow(std::size_t i) const { return windows_[i].width() <= widest_window; }

  /// A product as it stands. Equal products share one term, also where it is unknown.
  std::string plain_product(std::size_t x, std::size_t y) {
    if (x == one || y == one) return x == y ? "1" : number(std::min(x, y));
    std::string& known = products_[{std::min(x, y), std::max(x, y)}];
    if (!known.empty()) return known;
    const std::string exact = fmt::format("(* {} {})", number(x), number(y));
    if (windows_[x].width() > windows_[y].width()) std::swap(x, y);
    const auto rung = [&](const BigInt& j) {
      return fmt::format("(= {0} {1}) (* {1} {2})", number(x), literal(j), number(y));
    };
    const std::string other = beyond_window(exact);
    return known = is_narrow(x) ? named(ladder(windows_[x], rung, other)) : other;
  }

  /// Two wide factors are multiplied out, so that the a² of (10a + d)² cancels that of N.
  std::string product(std::size_t x, std::size_t y) {
    if (is_literal(x) || is_literal(y)) return fmt::format("(* {} {})", number(x), number(y));
    if (is_narrow(x) || is_narrow(y)) return plain_product(x, y);
    std::string sum = "(+ 0 0";
    for (const auto& left : sums_[x]) {
      for (const auto& right : sums_[y]) {
        sum += fmt::format(" (* {} {})", literal(left.second * right.second),
                           plain_product(left.first, right.first));
      }
    }
    return sum + ")";
  }

  std::string quotient(std::size_t index, std::size_t x, std::size_t y) {
    if (is_literal(y)) return divided_by(number(x), code_[y].value);
    // With the divisor made positive, the quotient is j where j·bottom ≤ top < (j + 1)·bottom.
    const std::string top = fmt::format("v{}-top", index);
    const std::string bottom = fmt::format("v{}-bottom", index);
    define(top, false, fmt::format("(ite (< {0} 0) (- {1}) {1})", number(y), number(x)));
    define(bottom, false, fmt::format("(ite (< {0} 0) (- {0}) {0})", number(y)));
    const std::string other = beyond_window(fmt::format("(div {} {})", top, bottom));
    std::string cases;
    if (windows_[y].width() <= widest_divisor) {
      const auto rung = [&](const BigInt& j) {
        return fmt::format("(= {} {}) {}", number(y), literal(j), divided_by(number(x), j));
      };
      cases = ladder(windows_[y], rung, other);
    } else {
      Window window = windows_[index];
      if (window.width() > widest_window) window = {0, 20};
      const auto rung = [&](const BigInt& j) {
        return fmt::format("(< {} (* {} {})) {}", top, literal(j + 1), bottom, literal(j));
      };
      const std::string low = literal(window.low - 1);
      const std::string high = literal(window.high + 1);
      cases =
          fmt::format("(ite (< {0} (* {1} {2})) (ite (< {3} {4}) {3} {4}) {5})", top,
                      literal(window.low), bottom, other, low,
                      ladder(window, rung, fmt::format("(ite (> {0} {1}) {0} {1})", other, high)));
    }
    return named(fmt::format("(ite (= {} 0) 0 {})", number(y), cases));
  }

  std::string expression(std::size_t index) {
    const auto [x, y, z] = code_[index].operands;
    const std::string numbers = number(x) + " " + number(y);
    switch (code_[index].op) {
      case Op::add: return "(+ " + numbers + ")";
      case Op::subtract: return "(- " + numbers + ")";
      case Op::multiply: return product(x, y);
      case Op::divide: return quotient(index, x, y);
      case Op::minimum: return named(fmt::format("(ite (< {0}) {0})", numbers));
      case Op::maximum: return named(fmt::format("(ite (> {0}) {0})", numbers));
      case Op::less: return "(< " + numbers + ")";
      case Op::less_equal: return "(<= " + numbers + ")";
      case Op::equal: return "(= " + numbers + ")";
      case Op::both: return fmt::format("(and {} {})", truth(x), truth(y));
      case Op::either: return fmt::format("(or {} {})", truth(x), truth(y));
      case Op::select: return named(fmt::format("(ite {} {} {})", truth(x), number(y), number(z)));
      case Op::constant:
      case Op::variable: break;
    }
    return number(index);
  }

  const std::vector<Instruction>& code_;
  std::vector<Window> windows_;
  std::vector<Sum> sums_;
  Encoding encoding_;
  std::map<std::pair<std::size_t, std::size_t>, std::string> products_;
  std::string body_;
  int unknowns_ = 0;
};

}  // namespace

std::string smt_query(const Program& goal, Encoding encoding) {
  return Writer(goal, encoding).script();
}

std::vector<BigInt> boundary_couples(const BigInt& a) {
  const BigInt last = 200 * a + 99;
  std::vector<BigInt> couples{0, last};
  for (int d = 1; d <= 9; ++d) {
    const BigInt first_of_digit = (20 * a + d) * d;
    couples.insert(couples.end(), {first_of_digit - 1, first_of_digit});
  }
  return couples;
}

}  // namespace fibsqrt::detail
