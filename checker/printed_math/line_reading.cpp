#include "checker/printed_math/line_reading.hpp"

#include "checker/contract/oracle.hpp"
#include "checker/io/text.hpp"
#include "checker/printed_math/line_signs.hpp"

namespace fibsqrt::detail {
namespace {

/// So many places of a false line are tried for a power that has lost its place.
constexpr std::size_t most_flat_powers = 20;

void loosen_products(Syntax& syntax) {
  if (syntax.text == "·") syntax.text = "*";
  for (Syntax& part : syntax.parts) loosen_products(part);
}

Syntax statement_of(std::string_view line, const Reading& reading,
                    std::optional<std::size_t> clause) {
  std::vector<Syntax> clauses = parse_clauses(line, reading);
  if (clause >= clauses.size()) refuse("the line has no such clause");
  if (clauses.size() > max_syntax_height)
    refuse("too many clauses: the limit is {}", max_syntax_height);
  Syntax whole = std::move(clauses[clause.value_or(0)]);
  for (std::size_t i = 1; !clause && i < clauses.size(); ++i) {
    Syntax both{Syntax::Kind::binary, "&&", clauses[i].begin, {}, whole.begin, clauses[i].end};
    both.parts.push_back(std::move(whole));
    both.parts.push_back(std::move(clauses[i]));
    whole = std::move(both);
  }
  return whole;
}

/// `context`, with n, a and r as the step that has found the root of n.
LineContext at_step_of(LineContext context, const BigInt& n) {
  const BigInt a = floor_sqrt(n);
  context.names.insert({{"n", Rational(n)}, {"a", Rational(a)}, {"r", Rational(n - a * a)}});
  return context;
}

/// Copies of `line`, in each of which one number's last digit 2 is raised to a power.
std::vector<std::string> with_a_square_restored(std::string_view line) {
  const std::u32string points = code_points(line);
  std::vector<std::string> copies;
  for (std::size_t i = 1; i < points.size() && copies.size() < most_flat_powers; ++i) {
    const bool ends_number = i + 1 == points.size() || !is_figure(points[i + 1]);
    if (points[i] == U'2' && ends_number && is_figure(points[i - 1]))
      copies.push_back(to_utf8(std::u32string(points).replace(i, 1, U"²")));
  }
  return copies;
}

}  // namespace

std::vector<Syntax> parse_clauses(std::string_view line, const Reading& reading) {
  std::vector<Syntax> clauses;
  for (std::vector<Token>& tokens : lex_line(line, reading))
    loosen_products(clauses.emplace_back(parse_tokens(line, std::move(tokens))));
  return clauses;
}

Syntax parse_line(std::string_view line) { return statement_of(line, {looks_like_tex(line)}, {}); }

Judgement judge_line(std::string_view line, Reading reading, const LineContext& context,
                     const LineEvaluator& evaluate, std::optional<std::size_t> clause) {
  const bool is_tex = reading.is_tex;
  reading.has_case = context.example != nullptr;
  const auto judged = [&](std::string_view text, std::optional<AlternativeReading> way,
                          const LineContext& there) {
    reading.otherwise = way;
    Syntax read = statement_of(text, reading, clause);
    LineResult result = evaluate(read, there);
    return Judgement{std::move(read), std::move(result)};
  };
  const auto if_true = [&](std::string_view text, std::optional<AlternativeReading> way,
                           const LineContext& there) -> std::optional<Judgement> {
    try {
      if (Judgement other = judged(text, way, there); other.holds()) return other;
    } catch (const std::invalid_argument&) {
      // It cannot be read that way.
    }
    return std::nullopt;
  };
  // Typed text may be TeX without a command, where 9_700 is 9₇00.
  if (!is_tex && line.find('_') != std::string_view::npos && !if_true(line, {}, context)) {
    if (std::optional<Judgement> other = if_true(line, AlternativeReading::scripts, context))
      return *other;
  }
  Judgement first = judged(line, {}, context);
  if (first.holds() || first.result.is_undecided) return first;
  // A table that finds several digits has an n, an a and an r for each.
  const Case* const example = context.example;
  BigInt n = example != nullptr ? BigInt(example->n / 100) : 0;
  for (int digit = 1; example != nullptr && digit < example->procedure.digits; ++digit) {
    if (std::optional<Judgement> other = if_true(line, {}, at_step_of(context, n /= 100)))
      return *other;
  }

  static const std::vector<std::pair<AlternativeReading, std::string>> assumptions{
      {AlternativeReading::point_marks_thousands, "a point marks thousands"},
      {AlternativeReading::comma_marks_decimals, "a comma marks decimals"},
      {AlternativeReading::product_is_all_of_divisor,
       "a product with no sign is all of the divisor"},
      {AlternativeReading::root_covers_fraction, "a root covers the whole fraction"},
      {AlternativeReading::digits_multiply, "two digits of different steps are multiplied"},
      {AlternativeReading::fractions_multiply, "a fraction multiplies what follows it"},
      {AlternativeReading::scripts,
       "an exponent or a root has more digits, or fewer, than it seems to"}};
  for (const auto& [way, assumption] : assumptions) {
    if (!first.is_ambiguous() && if_true(line, way, context)) first.other_reading = assumption;
  }
  if (example != nullptr && if_true(line, {}, at_step_of(context, example->n)))
    first.other_reading = "a is the root of all of N, as in §5";
  if (LineContext loose = context; !std::exchange(loose.is_table_known, true)) {
    loose.checks_subscripts = false;
    if (if_true(line, {}, loose))
      first.other_reading = "its table has other steps than the engine's";
  }

  if (first.is_ambiguous() || is_tex) return first;
  for (const std::string& raised : with_a_square_restored(line)) {
    if (!if_true(raised, {}, context)) continue;
    first.result.fault +=
        "\n  a power may have been flattened, as a PDF does: " + one_line(raised) + " is true";
    break;
  }
  return first;
}

}  // namespace fibsqrt::detail
