#include "harness/paper/printed_line.hpp"

#include "harness/paper/line_scope.hpp"
#include "harness/paper/line_text.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

/// A line may take so much work, where an operation on small numbers counts 1.
constexpr std::size_t max_line_work = 200'000;

bool compare(const std::string& op, const Quantity& x, const Quantity& y) {
  const bool less = x.high() < y.low();
  const bool more = x.low() > y.high();
  if (!less && !more && !(x.is_exact() && y.is_exact()))
    refuse("the two sides agree in every decimal that was worked out; square them to decide");
  if (op == "==" || op == "!=") return (op == "!=") == (less || more);
  if (op == "<" || op == ">=") return (op == "<") == less;
  return (op == ">") == more;
}

std::string value_text(const Quantity& x) {
  if (x.is_exact()) return with_minus(x.low().str());
  const BigInt millionths = floor_of(abs(x.low()) * 1'000'000);
  return fmt::format("{}{}.{:06}…", x.low() < 0 ? "−" : "", BigInt(millionths / 1'000'000),
                     static_cast<int>(millionths % 1'000'000));
}

class LineReader {
 public:
  std::string last_false;  ///< the latest comparison that came out false, with its values

  explicit LineReader(const LineScope& scope) : scope_(scope) {}

  bool holds(const Syntax& syntax) { return value(syntax).exact() != 0; }

 private:
  Quantity value(const Syntax& syntax) { return counted(uncounted_value(syntax)); }

  Quantity counted(Quantity result) {
    const Rational& x = result.high();
    const std::size_t words = msb(abs(BigInt(numerator(x))) + BigInt(denominator(x))) / 64;
    work_ += 1 + words * words / 16;
    if (work_ > max_line_work) refuse("the line takes too long to work out");
    return result;
  }

  Quantity uncounted_value(const Syntax& syntax) {
    const std::vector<Syntax>& parts = syntax.parts;
    switch (syntax.kind) {
      case Syntax::Kind::number: return {Rational(from_decimal(syntax.text))};
      case Syntax::Kind::name:
        return bound_.contains(syntax.text) ? bound_.at(syntax.text) : scope_.named(syntax.text);
      case Syntax::Kind::let: return with(syntax.text, value(parts[0]), parts[1]);
      case Syntax::Kind::conditional: return value(parts[holds(parts[0]) ? 1 : 2]);
      case Syntax::Kind::unary:
        if (syntax.text == "!") return truth_of(!holds(parts[0]));
        return arithmetic(syntax.text, {}, value(parts[0]));
      case Syntax::Kind::call: return call(syntax);
      case Syntax::Kind::table: refuse("a line has no tables");
      case Syntax::Kind::binary: break;
    }
    if (is_comparison(syntax)) return truth_of(chain(syntax).has_value());
    if (syntax.text == "&&") return truth_of(holds(parts[0]) && holds(parts[1]));
    if (syntax.text == "||") return truth_of(holds(parts[0]) || holds(parts[1]));
    const Quantity left = value(parts[0]);
    return arithmetic(syntax.text, left, value(parts[1]));
  }

  Quantity with(const std::string& name, const Quantity& bound, const Syntax& body) {
    const std::map<std::string, Quantity> outer = bound_;
    bound_[name] = bound;
    Quantity result = value(body);
    bound_ = outer;
    return result;
  }

  /// "x == y <= z" is a chain, as on paper. Gives its first and last values if every link holds.
  std::optional<std::pair<Quantity, Quantity>> chain(const Syntax& syntax) {
    if (!is_comparison(syntax)) {
      const Quantity single = value(syntax);
      return std::pair(single, single);
    }
    const auto left = chain(syntax.parts[0]);
    const auto right = left ? chain(syntax.parts[1]) : std::nullopt;
    if (!right) return std::nullopt;
    if (compare(syntax.text, left->second, right->first)) {
      return std::pair(left->first, right->second);
    }
    last_false = fmt::format("the left side is {}, and the right side {}", value_text(left->second),
                             value_text(right->first));
    return std::nullopt;
  }

  Quantity arithmetic(const std::string& op, const Quantity& x, const Quantity& y) {
    if (op == "+") return x.with(y, std::plus<>());
    if (op == "-") return x.with(y, std::minus<>());
    if (op == "*") return x.with(y, std::multiplies<>());
    if (op == "/" && compare("==", y, {})) throw Absent("it divides by zero");
    if (op == "/") return x.with(y, std::divides<>());
    if (op == "%")
      return arithmetic("-", x, arithmetic("*", y, scope_.call("floor", {arithmetic("/", x, y)})));
    if (op == "@") return scope_.subscripted(x, y);
    if (op != "^") refuse("a line has no {}", quote(op));
    const int exponent = small_whole(y, -4000, 4000);
    Quantity result{1};
    for (int bit = 2048; bit > 0; bit /= 2) {
      result = counted(arithmetic("*", result, result));
      if ((std::abs(exponent) & bit) != 0) result = arithmetic("*", result, x);
    }
    return exponent < 0 ? arithmetic("/", {1}, result) : result;
  }

  Quantity over_digits(const Syntax& syntax) {
    const Syntax& name = syntax.parts[0];
    if (name.kind != Syntax::Kind::name) refuse("{} needs the name of a digit first", syntax.text);
    std::vector<int> digits;
    for (int d = 0; d <= 9; ++d) {
      if (with(name.text, {d}, syntax.parts[1]).exact() != 0) {
        digits.push_back(d);
      } else if (syntax.text == "all") {
        last_false = fmt::format("it fails for {} = {}", name.text, d);
        return {};
      }
    }
    if (digits.empty()) throw Absent("no digit meets the condition");
    return {syntax.text == "all" ? 1 : (syntax.text == "largest" ? digits.back() : digits.front())};
  }

  Quantity call(const Syntax& syntax) {
    const std::string& name = syntax.text;
    const LineFunction& function = line_function(name);
    const std::size_t count = syntax.parts.size();
    if (count < function.least_arguments || count > function.most_arguments)
      refuse("{} cannot take {} argument{}", name, count, count == 1 ? "" : "s");
    if (name == "all" || name == "largest" || name == "smallest") return over_digits(syntax);
    std::vector<Quantity> arguments;
    arguments.reserve(count);
    for (const Syntax& part : syntax.parts) arguments.push_back(value(part));
    work_ += 100;
    Quantity result = scope_.call(name, arguments);
    last_false.clear();
    return result;
  }

  const LineScope& scope_;
  std::map<std::string, Quantity> bound_;
  std::size_t work_ = 0;
};

/// A bare number is no statement, and would pass for true.
bool is_statement(const Syntax& syntax) {
  const auto all_parts = [&] {
    return std::all_of(syntax.parts.begin(), syntax.parts.end(), is_statement);
  };
  if (syntax.kind == Syntax::Kind::let) return is_statement(syntax.parts[1]);
  if (syntax.kind == Syntax::Kind::binary)
    return syntax.text == "&&" || syntax.text == "||" ? all_parts() : is_comparison(syntax);
  if (syntax.kind == Syntax::Kind::unary) return syntax.text == "!" && all_parts();
  if (syntax.kind != Syntax::Kind::call) return false;
  if (syntax.text == "all") return is_statement(syntax.parts.back());
  return syntax.text == "same" ? all_parts() : syntax.text == "eq1" || syntax.text == "eq2";
}

}  // namespace

std::string fault_in_line(const Syntax& line, const Case* example, const std::vector<Case>& cases) {
  if (!is_statement(line))
    refuse("{} states nothing: it needs =, < or the like", quote(line_text(line)));
  const LineScope scope(example, cases);
  LineReader reader(scope);
  try {
    if (reader.holds(line)) return "";
  } catch (const Absent& absent) {
    return absent.what();
  }
  return reader.last_false.empty() ? "it is false" : reader.last_false;
}

}  // namespace fibsqrt::detail
