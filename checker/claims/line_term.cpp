#include "checker/claims/line_term.hpp"

#include "checker/claims/surd.hpp"
#include "checker/io/text.hpp"
#include "checker/printed_math/line_text.hpp"
#include "checker/term/program.hpp"

namespace fibsqrt::detail {
namespace {

bool binds_a_digit(const Syntax& it) {
  return it.kind == Syntax::Kind::call && it.parts.size() == 2 &&
         (it.text == "all" || it.text == "largest" || it.text == "smallest");
}

class LineTranslator {
 public:
  LineTranslator(Notation notation, bool lenient) : lenient_(lenient) {
    const Step<Term> s = symbolic_step();
    const Fraction a = unknown(s.a);
    const Fraction r = unknown(s.r);
    const Fraction n = a * a + r;
    roots_.emplace_back(*n.polynomial(), a);
    if (notation == Notation::step) {
      names_ = {{"a", a},
                {"r", r},
                {"n", n},
                {"b1", unknown(s.b1)},
                {"b0", unknown(s.b0)},
                {"a0", unknown(true_digit())}};
      const Fraction whole = Fraction(100) * n + Fraction(10) * names_.at("b1") + names_.at("b0");
      names_.emplace("N", whole);
      roots_.emplace_back(*whole.polynomial(), Fraction(10) * a + names_.at("a0"));
      return;
    }
    const Fraction start = a + Fraction(notation == Notation::ceiling ? 1 : 0);
    iterates_ = {{start, n - start * start}};
    names_ = {{"N", n}, {"a", start}, {"r", iterates_[0].residual}};
  }

  Term whole(const Syntax& line) {
    const Term holds = truth(line);
    // An identity of fractions in N, a₀ and a₁ holds of any start, and so at every iteration.
    const std::set<std::string> names = free_names(line);
    const auto is_any_iterate = [](const std::string& name) { return name.find("_i") == 1; };
    if (const auto count = std::ranges::count_if(names, is_any_iterate);
        count > 0 && (count + (names.contains("N") ? 1 : 0) < std::ssize(names) ||
                      !is_comparison(line) || !is_identity_))
      refuse("of a_i, only an identity of fractions is judged");
    return defined_ && holds;
  }

 private:
  Fraction unknown(const Term& term) {
    if (is_constant(term)) return {Surd{term.node().value}};
    const auto [known, is_new] = indices_.emplace(Program(term).listing(), unknowns_.size());
    if (is_new) unknowns_.push_back(term);
    return {Surd{Polynomial::unknown(known->second)}};
  }

  /// The engine's own iterates, which are worked out only as far as a line needs them.
  const Iterate<Fraction>& iterate(std::size_t index) {
    while (iterates_.size() <= index) iterates_.push_back(fibonacci_step(iterates_.back()));
    return iterates_[index];
  }

  Fraction named(const std::string& name) {
    if (names_.contains(name)) return names_.at(name);
    if (iterates_.empty() || !has_name(Notation::whole, name) || (name[2] > '2' && name[2] != 'i'))
      refuse("no claim with {} can be proved for every N",
             line_text({Syntax::Kind::name, name, 0, {}}));
    const Iterate<Fraction>& it =
        iterate(name[2] == 'i' ? (name.ends_with('1') ? 1 : 0) : std::stoul(name.substr(2)));
    return name[0] == 'a' ? it.value : it.residual;
  }

  /// `part` as it is evaluated only where `reached` holds.
  Term truth_where(const Term& reached, const Syntax& part) {
    const Term outer = std::exchange(defined_, 1);
    Term result = truth(part);
    defined_ = outer && (!reached || defined_);
    return result;
  }

  Term truth(const Syntax& it) {
    if (is_comparison(it)) return chain(Chain(it));
    if (it.text == "!") return !truth(it.parts[0]);
    if (it.text == "all" && binds_a_digit(it)) {
      Term all = 1;
      for (int d = 0; d <= 9; ++d) all = all && at_digit(it, d);
      return all;
    }
    if (it.text != "&&" && it.text != "||" && it.text != "⇒")
      refuse("{} is not read as a claim about every N", quote(line_text(it)));
    const Term first = truth(it.parts[0]);
    const Term second = truth_where(it.text == "||" ? !first : first, it.parts[1]);
    return it.text == "&&" ? first && second : (it.text == "||" ? first : !first) || second;
  }

  Term at_digit(const Syntax& call, int digit) {
    const std::map<std::string, Fraction> outer = names_;
    names_.insert_or_assign(call.parts[0].text, Fraction(digit));
    Term result = truth(call.parts[1]);
    names_ = outer;
    return result;
  }

  Term chain(const Chain& links) {
    Term all = 1;
    for (std::size_t i = 0; i < links.signs.size(); ++i) {
      const std::string& sign = links.signs[i];
      const Syntax& left = *links.sides[i];
      const Syntax& right = *links.sides[i + 1];
      all = all &&
            (sign == "≈" ? approximates(left, right) : compared(sign, value(left), value(right)));
      is_identity_ = is_identity_ && sign == "==";
    }
    return all;
  }

  Term compared(const std::string& sign, const Fraction& x, const Fraction& y) const {
    if (sign == "==") return (x - y).is_zero(unknowns_);
    if (sign == "!=") return !(x - y).is_zero(unknowns_);
    const Term strictly = (sign == "<" || sign == ">=" ? y - x : x - y).is_positive(unknowns_);
    return sign.size() == 1 ? strictly : !strictly;
  }

  Term approximates(const Syntax& left, const Syntax& right) {
    const Fraction y = value(right);
    if (left.text == "a0") {
      const Fraction digit = value(left);
      return compared("<=", digit - Fraction(1), y) &&
             (compared("<", y, digit + Fraction(2)) || compared(">=", digit, 8));
    }
    if (iterates_.empty() || left.text != "sqrt" || left.parts[0].text != "N")
      refuse("≈ is judged for every N only after α₀ or √N");
    if (!lenient_) {
      // Only an identity counts, and the same iterate must serve for every N.
      for (std::size_t i = 0; i <= 2; ++i) {
        if (is_constant(compared("==", y, iterate(i).value), 1)) return 1;
      }
      return 0;
    }
    if (right.parts.size() != 2 || (right.text != "+" && right.text != "-")) return 1;
    const Fraction error = value(left) - y;
    const Fraction before = value(left) - value(right.parts[0]);
    return compared("<=", error * error, before * before);
  }

  Fraction quotient(const Fraction& x, const Fraction& y) {
    defined_ = defined_ && !y.is_zero(unknowns_);
    return x / y;
  }

  Fraction power_in(const Syntax& it) {
    const std::optional<Polynomial> written = value(it.parts[1]).polynomial();
    const std::optional<BigInt> exponent = written ? written->constant() : std::nullopt;
    if (!exponent || abs(*exponent) > max_constant_digits)
      refuse("for every N, an exponent must be a whole number up to {}", max_constant_digits);
    const Fraction base = value(it.parts[0]);
    Fraction result = 1;
    for (BigInt left = abs(*exponent); left > 0; --left) result = result * base;
    return *exponent < 0 ? quotient(1, result) : result;
  }

  Fraction rounded(const Syntax& inside, bool is_up) {
    const Fraction x = value(inside);
    if (x.top.roots.is_zero() && x.bottom.roots.is_zero()) {
      const int sign = is_up ? -1 : 1;
      return unknown(
          sign * floor_divide(sign * x.top.whole.term(unknowns_), x.bottom.whole.term(unknowns_)));
    }
    for (const auto& [radicand, root] : roots_) {
      if (inside.text != "sqrt" || radicand != x.top.radicand) continue;
      return is_up ? root + unknown(compared("!=", root * root, Surd{radicand}).choose(1, 0))
                   : root;
    }
    refuse("for every N, only the root of N or of n can be rounded");
  }

  Fraction extreme_digit(const Syntax& call) {
    Term digit = -1;
    for (int i = 0; i <= 9; ++i) {
      const int d = call.text == "largest" ? i : 9 - i;
      digit = at_digit(call, d).choose(d, digit);
    }
    defined_ = defined_ && digit >= 0;
    return unknown(digit);
  }

  Fraction call(const Syntax& it) {
    is_identity_ = false;
    if (it.text != "all" && binds_a_digit(it)) return extreme_digit(it);
    if (it.text == "point") {
      const Rational x = evaluate_side(it, {}).exact();
      return {Surd{BigInt(numerator(x))}, Surd{BigInt(denominator(x))}};
    }
    if (it.parts.size() == 1 && (it.text == "floor" || it.text == "ceil"))
      return rounded(it.parts[0], it.text == "ceil");
    const std::optional<Polynomial> radicand = value(it.parts[0]).polynomial();
    if (it.text != "sqrt" || it.parts.size() != 1 || !radicand)
      refuse("{} is not read as a value at every N", quote(line_text(it)));
    defined_ = defined_ && radicand->term(unknowns_) >= 0;
    return Surd{{}, {1}, *radicand};
  }

  Fraction value(const Syntax& it) {
    if (it.kind == Syntax::Kind::number) return Surd{from_decimal(it.text)};
    if (it.kind == Syntax::Kind::name) return named(it.text);
    if (it.kind == Syntax::Kind::call) return call(it);
    if (it.text == "^") return power_in(it);
    if (it.text != "+" && it.text != "-" && it.text != "*" && it.text != "/")
      refuse("{} is not read as a value at every N", quote(line_text(it)));
    const Fraction x = it.parts.size() == 1 ? Fraction(0) : value(it.parts[0]);
    const Fraction y = value(it.parts.back());
    if (it.text == "/") return quotient(x, y);
    return it.text == "*" ? x * y : (it.text == "+" ? x + y : x - y);
  }

  bool lenient_;
  std::vector<Term> unknowns_;
  std::map<std::string, std::size_t> indices_;  ///< of the unknowns, by their listings
  std::map<std::string, Fraction> names_;
  std::vector<std::pair<Polynomial, Fraction>> roots_;  ///< the numbers whose ⌊√⌋ a step has
  std::vector<Iterate<Fraction>> iterates_;
  Term defined_ = 1;
  bool is_identity_ = true;  ///< the line has no sign but =, and no function
};

}  // namespace

std::set<std::string> free_names(const Syntax& line) {
  if (line.kind == Syntax::Kind::name) return {line.text};
  std::set<std::string> names;
  for (const Syntax& part : line.parts) names.merge(free_names(part));
  if (binds_a_digit(line)) names.erase(line.parts[0].text);
  if (line.kind == Syntax::Kind::let) names.erase(line.text);
  return names;
}

bool has_name(Notation notation, const std::string& name) {
  if (name == "N" || name == "a" || name == "r") return true;
  if (notation == Notation::step) return name == "n" || (name.size() == 2 && names_a_digit(name));
  if (!name.starts_with("a_") && !name.starts_with("r_")) return false;
  return name.ends_with("_i") || name.ends_with("_i+1") || name.size() == 3;
}

Term line_term(const Syntax& line, Notation notation, bool lenient) {
  return LineTranslator(notation, lenient).whole(line);
}

}  // namespace fibsqrt::detail
