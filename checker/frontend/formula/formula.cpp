#include "checker/frontend/formula/formula.hpp"

#include <algorithm>
#include <map>

#include "checker/io/error.hpp"
#include "checker/io/lexer.hpp"
#include "checker/io/syntax.hpp"
#include "checker/io/text.hpp"
#include "checker/term/derived.hpp"

namespace fibsqrt::detail {
namespace {

using Kind = Syntax::Kind;

Term total_operation(const std::string& op, const Term& x, const Term& y) {
  static const std::map<std::string, Operator> as_in_cpp{
      {"+", Operator::add},         {"-", Operator::subtract},     {"*", Operator::multiply},
      {"<<", Operator::shift_left}, {">>", Operator::shift_right}, {"&", Operator::bit_and},
      {"|", Operator::bit_or},      {"<", Operator::less},         {"<=", Operator::less_equal},
      {"==", Operator::equal}};
  if (as_in_cpp.contains(op)) return apply_operator(as_in_cpp.at(op), x, y);
  if (op == "^") return power(x, y);
  if (op == ">") return x > y;
  if (op == ">=") return x >= y;
  if (op == "!=") return x != y;
  if (op == "min") return min(x, y);
  if (op == "max") return max(x, y);
  refuse("unexpected {}", quote(op));
}

/// What is not evaluated cannot make a formula undefined.
GuardedTerm operation(const std::string& op, const GuardedTerm& x, const GuardedTerm& y) {
  if (op == "&&") return {x.value && y.value, x.defined && (!x.value || y.defined)};
  if (op == "||") return {x.value || y.value, x.defined && (x.value || y.defined)};
  const Term defined = x.defined && y.defined;
  if (op != "/" && op != "%") return {total_operation(op, x.value, y.value), defined};
  const Term quotient = floor_divide(x.value, y.value);
  return {op == "/" ? quotient : x.value - quotient * y.value, defined && y.value != 0};
}

GuardedTerm conditional(const GuardedTerm& condition, const GuardedTerm& yes,
                        const GuardedTerm& no) {
  return {condition.value.choose(yes.value, no.value),
          condition.defined && condition.value.choose(yes.defined, no.defined)};
}

GuardedTerm unary(const std::string& op, const GuardedTerm& x) {
  if (op == "abs") return {max(x.value, -x.value), x.defined};
  if (op == "!") return {!x.value, x.defined};
  return {op == "-" ? -x.value : x.value, x.defined};
}

/// `result`, which is defined only where each of `parts` is too.
GuardedTerm from_parts(GuardedTerm result, const std::vector<GuardedTerm>& parts) {
  for (const GuardedTerm& part : parts) result.defined = part.defined && result.defined;
  return result;
}

/// Whether part i only says how an operation works, as an exponent does, and is no value that the
/// rule must hold.
bool is_parameter(const Syntax& syntax, std::size_t i) {
  if (syntax.kind == Kind::table) return i > 0;
  if (syntax.kind == Kind::unary) return syntax.text == "-" && syntax.parts[0].kind == Kind::number;
  return i > 0 && (syntax.text == "^" || syntax.text == "<<" || syntax.text == ">>" ||
                   syntax.text == "unit");
}

class Translator {
 public:
  Translator(std::string_view formula, const Term& B, const Dialect& dialect)
      : formula_(formula),
        dialect_(dialect),
        points_(code_points(formula)),
        step_(symbolic_step(B)),
        operations_left_((dialect.relaxed_limits ? 2 : 1) * max_formula_operations) {
    names_ = {{"a", step_.a}, {"r", step_.r}, {"b1", step_.b1}, {"b0", step_.b0}, {"c", step_.c}};
  }

  GuardedTerm whole(const Syntax& syntax) && {
    GuardedTerm result = translate(syntax, 1);
    result.computed = std::move(dialect_.keeps_sides ? sides_ : computed_);
    result.hazards = std::move(hazards_);
    return result;
  }

 private:
  /// `reached` is the condition that the formula, as it runs, comes to `syntax`.
  GuardedTerm translate(const Syntax& syntax, const Term& reached) {
    if (--operations_left_ < 0) {
      fail(syntax, fmt::format("too large: the limit is {} operations, with each digit of a "
                               "largest or smallest counted",
                               max_formula_operations));
    }
    GuardedTerm result = meaning(syntax, reached);
    if (!is_constant(reached, 0) && !gives_truth(result.value.node().op))
      computed_.push_back({result.value, reached, text_of(syntax)});
    return result;
  }

  std::string text_of(const Syntax& syntax) const {
    const std::size_t length = syntax.end - syntax.begin;
    const std::string text =
        to_utf8(points_.substr(syntax.begin, std::min<std::size_t>(length, 80)));
    return one_line(text) + (length > 80 ? "…" : "");
  }

  /// A comparison that may be the end of a chain, and its right side. Each side is evaluated once.
  std::pair<GuardedTerm, GuardedTerm> chain(const Syntax& syntax, const Term& reached) {
    const auto side = [&](const Syntax& part, const Term& there) {
      GuardedTerm value = translate(part, there);
      if (dialect_.keeps_sides) sides_.push_back({value.value, there, text_of(part)});
      return value;
    };
    const std::pair<GuardedTerm, GuardedTerm> before =
        syntax.extends_chain ? chain(syntax.parts[0], reached)
                             : std::pair(GuardedTerm{1}, side(syntax.parts[0], reached));
    const GuardedTerm right =
        side(syntax.parts[1], located(syntax, [&] { return reached && before.first.value; }));
    return {located(syntax,
                    [&] {
                      return operation("&&", before.first,
                                       operation(syntax.text, before.second, right));
                    }),
            right};
  }

  GuardedTerm meaning(const Syntax& syntax, const Term& reached) {
    if (syntax.kind == Kind::name) return variable(syntax);
    if (is_comparison(syntax)) return chain(syntax, reached).first;
    if (syntax.kind == Kind::let) {
      const GuardedTerm bound = translate(syntax.parts[0], reached);
      const GuardedTerm body = with(syntax, bound.value, syntax.parts[1], reached);
      return located(syntax, [&] {
        return GuardedTerm{body.value, bound.defined && body.defined};
      });
    }
    if (syntax.kind == Kind::call && dialect_.call && !is_taken(syntax.text) &&
        !arities().contains(syntax.text))
      return call(syntax, reached);
    if (syntax.kind == Kind::call) check_call(syntax);
    if (syntax.text == "largest" || syntax.text == "smallest") return search(syntax, reached);
    std::vector<GuardedTerm> parts;
    for (const Syntax& part : syntax.parts) {
      const Term there = located(syntax, [&] { return reached && is_evaluated(syntax, parts); });
      parts.push_back(translate(part, there));
    }
    if (syntax.text == "%") {
      // A machine computes the quotient on the way, and the lowest value divided by −1 overflows.
      const Term quotient =
          located(syntax, [&] { return operation("/", parts[0], parts[1]).value; });
      computed_.push_back({quotient, reached, "the quotient in " + text_of(syntax)});
    }
    if (syntax.text == "<<" || syntax.text == ">>")
      computed_.push_back({parts[1].value, reached, "", true});
    return located(syntax, [&] { return combine(syntax, parts); });
  }

  GuardedTerm call(const Syntax& syntax, const Term& reached) {
    std::vector<GuardedTerm> parts;
    std::vector<Term> arguments;
    for (const Syntax& part : syntax.parts)
      arguments.push_back(parts.emplace_back(translate(part, reached)).value);
    const Term there = reached && from_parts({}, parts).defined;
    const GuardedTerm result = dialect_.call(syntax.text, arguments, there);
    for (const Hazard& it : result.hazards) hazards_.emplace_back(it).happens = there && it.happens;
    return from_parts({result.value, result.defined}, parts);
  }

  /// The condition that the next part of `syntax` is evaluated, after the parts `before` it.
  static Term is_evaluated(const Syntax& syntax, const std::vector<GuardedTerm>& before) {
    if (is_parameter(syntax, before.size())) return 0;
    if (before.empty()) return 1;
    const Term& first = before[0].value;
    if (syntax.kind == Kind::conditional) return before.size() == 1 ? first : !first;
    if (syntax.text == "&&") return first;
    return syntax.text == "||" ? !first : 1;
  }

  GuardedTerm combine(const Syntax& syntax, const std::vector<GuardedTerm>& parts) const {
    if (syntax.kind == Kind::table) {
      std::vector<Term> table(parts.size() - 1);
      std::transform(parts.begin() + 1, parts.end(), table.begin(),
                     std::mem_fn(&GuardedTerm::value));
      return from_parts(entry_of(table, parts[0].value), parts);
    }
    if (syntax.text == "unit") {
      const Term& radix = parts.size() > 2 ? parts[2].value : step_.B;
      return from_parts(unit_of(parts[0].value, parts[1].value, radix), parts);
    }
    if (parts.empty()) return {from_decimal(syntax.text)};
    if (parts.size() == 1) return unary(syntax.text, parts[0]);
    if (parts.size() == 2) return operation(syntax.text, parts[0], parts[1]);
    return conditional(parts[0], parts[1], parts[2]);
  }

  /// The functions, each with its least count of arguments.
  static const std::map<std::string, std::size_t>& arities() {
    static const std::map<std::string, std::size_t> functions{
        {"abs", 1}, {"largest", 2}, {"max", 2}, {"min", 2}, {"smallest", 2}, {"unit", 2}};
    return functions;
  }

  [[noreturn]] void fail(const Syntax& syntax, std::string_view message) const {
    refuse_at(formula_, syntax.offset, message);
  }

  template <class Builder>
  std::invoke_result_t<Builder> located(const Syntax& syntax, const Builder& build) const {
    try {
      return build();
    } catch (const std::invalid_argument& error) {
      fail(syntax, error.what());
    }
  }

  template <class Map>
  [[noreturn]] void unknown(const Syntax& syntax, std::string_view kind, const Map& known,
                            const std::vector<std::string>& more = {}) const {
    std::vector<std::string> names;
    names.reserve(known.size());
    for (const auto& entry : known) names.push_back(entry.first);
    names.insert(names.end(), more.begin(), more.end());
    fail(syntax, fmt::format("unknown {} {}{} (known: {})", kind, quote(syntax.text),
                             suggestion(syntax.text, names), fmt::join(names, ", ")));
  }

  /// A formula may bind B, N and unit itself, and its own meaning then comes first.
  GuardedTerm variable(const Syntax& syntax) const {
    if (names_.contains(syntax.text)) return {names_.at(syntax.text)};
    if (syntax.text == "B") return {step_.B};
    if (syntax.text == "N") return {radicand(step_)};
    if (dialect_.names.contains(syntax.text))
      return located(syntax, dialect_.names.at(syntax.text));
    if (arities().contains(syntax.text)) fail(syntax, syntax.text + " needs its arguments in ( )");
    std::vector<std::string> more{"B", "N"};
    for (const auto& entry : dialect_.names) more.push_back(entry.first);
    unknown(syntax, "name", names_, more);
  }

  bool is_taken(const std::string& name) const {
    return names_.contains(name) || dialect_.names.contains(name) || name == "B" || name == "N";
  }

  void check_call(const Syntax& call) const {
    if (is_taken(call.text)) {
      fail(call, "a product needs *, as in " + call.text + "*(…)");
    }
    if (call.text == "floor") fail(call, "a formula needs no floor, since / rounds down");
    if (call.text.find("clz") != std::string::npos || call.text == "log2" ||
        call.text == "bit_length") {
      fail(call, quote(call.text) +
                     " is not built in; x / unit(x, k, 2) is the leading k bits of x, and a C "
                     "function given with --source may use __builtin_clz");
    }
    if (!arities().contains(call.text)) unknown(call, "function", arities());
    const std::size_t arity = arities().at(call.text);
    if (call.text == "unit" && call.parts.size() != 2 && call.parts.size() != 3) {
      fail(call, "unit takes 2 or 3 arguments");
    }
    if (call.text != "unit" && call.parts.size() != arity) {
      fail(call, fmt::format("{} takes {} argument{}", call.text, arity, arity == 1 ? "" : "s"));
    }
  }

  /// Translates `body` with a fresh name bound to `value`.
  GuardedTerm with(const Syntax& name, const Term& value, const Syntax& body, const Term& reached) {
    const bool reserved = arities().contains(name.text) && name.text != "unit";
    if (reserved || !names_.emplace(name.text, value).second) {
      fail(name, quote(name.text) + " is taken; choose a fresh name");
    }
    GuardedTerm result = translate(body, reached);
    names_.erase(name.text);
    return result;
  }

  /// largest tries the highest digit first and smallest 0; each stops at the first digit that meets
  /// the condition.
  GuardedTerm search(const Syntax& call, Term reached) {
    const Syntax& name = call.parts[0];
    if (name.kind != Kind::name) fail(name, "expected a name for the digit");
    const int base = located(call, [&] { return searched_base(step_.B); });
    std::vector<std::pair<int, GuardedTerm>> tries;
    const std::size_t outer_sides = sides_.size();
    for (int i = 0; i < base; ++i) {
      const int digit = call.text == "largest" ? base - 1 - i : i;
      const std::size_t before = computed_.size();
      tries.emplace_back(digit, with(name, digit, call.parts[1], reached));
      for (std::size_t k = before; k < computed_.size(); ++k) {
        computed_[k].text += fmt::format(", for {} = {},", name.text, digit);
      }
      reached = located(call, [&] { return reached && !tries.back().second.value; });
    }
    sides_.resize(outer_sides);
    GuardedTerm result{0, 0};
    std::reverse(tries.begin(), tries.end());
    for (const auto& tried : tries) {
      result = located(call, [&] { return conditional(tried.second, {tried.first}, result); });
    }
    return result;
  }

  std::string_view formula_;
  const Dialect& dialect_;
  std::u32string points_;
  Step<Term> step_;
  std::map<std::string, Term> names_;
  std::vector<Computed> computed_;
  std::vector<Computed> sides_;
  std::vector<Hazard> hazards_;
  int operations_left_;
};

}  // namespace

GuardedTerm parse_formula(std::string_view formula, const Term& B, const Dialect& dialect) {
  const Syntax syntax = parse_syntax(formula, dialect);
  return Translator(formula, B, dialect).whole(syntax);
}

Term any_hazard(const GuardedTerm& term) {
  std::vector<Term> ways;
  for (const Hazard& it : term.hazards) {
    if (it.cause == Hazard::Cause::overflow) ways.push_back(it.happens);
  }
  return any_of(ways);
}

GuardedTerm as_condition(GuardedTerm term) {
  if (!term.hazards.empty()) term.defined = term.defined && !any_hazard(term);
  return term;
}

}  // namespace fibsqrt::detail
