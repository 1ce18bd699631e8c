#include "checker/claims/formula_judge.hpp"

#include <regex>

#include "checker/claims/general_line.hpp"
#include "checker/claims/line_term.hpp"
#include "checker/claims/method_forms.hpp"
#include "checker/io/text.hpp"
#include "checker/printed_math/line_signs.hpp"

namespace fibsqrt::detail {
namespace {

/// A refusal without its column and its caret, which are those of a formula and not of the file.
std::string bare_reason(std::string_view message) {
  message = message.substr(0, message.find('\n'));
  const bool has_place = message.starts_with("column") || message.starts_with("line");
  return std::string(message.substr(has_place ? message.find(": ") + 2 : 0));
}

/// Whether it is as "a ≥ 5" is, which in a sentence limits what is claimed.
bool is_a_bound(const Chain& chain) {
  const auto names = std::ranges::count(chain.sides, Syntax::Kind::name, &Syntax::kind);
  return names == 1 && std::ranges::count(chain.signs, "==") == 0 &&
         std::ranges::all_of(chain.sides, [](const Syntax* side) {
           return side->kind == Syntax::Kind::name || free_names(*side).empty();
         });
}

}  // namespace

std::vector<Finding> FormulaJudge::judge(const TexFormula& formula, const TableMatch* match) {
  if (std::exchange(paragraph_, formula.paragraph) != formula.paragraph) defined_.clear();
  formula_ = &formula;
  match_ = match;
  defines_n_ = false;
  const std::size_t length = code_points(formula.text).size();
  const bool is_fragment = formula.kind == TexFormula::Kind::fragment;
  bool is_lexed = false;
  try {
    if (is_fragment) {
      match == nullptr ? judge_estimate() : judge_subscripts();
    } else if (formula.kind == TexFormula::Kind::relation || match != nullptr) {
      lex_line(formula.text, {true});
      is_lexed = true;
      judge_relations();
    }
  } catch (const Unbalanced&) {
    findings_.push_back({0, length, Status::refuted, "it cannot be read: a bracket is not paired"});
  } catch (const std::invalid_argument& error) {
    // In prose, a formula may be only a part of its sentence.
    const bool is_false = is_lexed && formula.is_numbered;
    if (!is_fragment) {
      findings_.push_back({0, length, is_false ? Status::refuted : Status::not_checkable,
                           (is_false ? "it cannot be read: " : "") + bare_reason(error.what())});
    }
  }
  return std::exchange(findings_, {});
}

LineContext FormulaJudge::context() const {
  // The subscripts of a table's columns are judged in their own cells.
  if (match_ != nullptr) {
    return {&match_->example,
            cases_,
            {},
            match_->is_table_known,
            formula_->kind != TexFormula::Kind::columns};
  }
  LineContext context{.cases = cases_, .names = defined_};
  const auto is_exact = [&](const char* name) {
    return defined_.contains(name) && defined_.at(name).is_exact();
  };
  if (!is_exact("N") || defined_.at("N").low() < 0) return context;
  const Rational n = defined_.at("N").exact();
  context.names.merge(names_of_iterates(
      n, is_exact("a") ? defined_.at("a").exact() : Rational(floor_sqrt(floor_of(n)))));
  return context;
}

/// A formula that states nothing still says which step writes each of its digits.
void FormulaJudge::judge_subscripts() {
  static const std::regex subscripted(R"((\d?)_(?:(\d)|\{(\d{1,6})\}))");
  if (match_ == nullptr || !match_->is_table_known ||
      formula_->text.size() > max_formula_characters)
    return;
  const LineContext there = context();
  const LineScope scope(there);
  const std::string signs = to_utf8(signs_of(formula_->text, true).text);
  try {
    for (std::sregex_iterator it(signs.begin(), signs.end(), subscripted), end; it != end; ++it) {
      if (it->length(1) > 0)
        scope.subscripted({std::stoi(it->str(1))}, {std::stoi(it->str(2) + it->str(3))});
    }
  } catch (const UndefinedValue& error) {
    findings_.push_back({0, code_points(formula_->text).size(), Status::refuted, error.what()});
  }
}

/// A displayed expression in the names of a step, with no relation, offers an estimate of the
/// digit.
void FormulaJudge::judge_estimate() {
  if (formula_->is_inline) return;
  const Syntax expression = parse_clauses(formula_->text, {true}).at(0);
  if (!is_general(expression) || !free_names(expression).contains("n")) return;
  const std::string proof = proof_of_estimate(expression, brief_budget);
  findings_.push_back(
      {expression.begin, expression.end, proof.empty() ? Status::undecided : Status::holds,
       proof.empty() ? "it is not shown to be one of the estimates of eqs. 3 to 5" : proof});
}

void FormulaJudge::judge_relations() {
  const std::vector<Syntax> clauses =
      parse_clauses(formula_->text, {.is_tex = true, .extreme = formula_->extreme});
  for (std::size_t i = 0; i < clauses.size(); ++i) {
    try {
      judge_clause(clauses[i], i);
    } catch (const std::invalid_argument& error) {
      findings_.push_back(
          {clauses[i].begin, clauses[i].end, Status::not_checkable, bare_reason(error.what())});
    }
  }
}

/// Outside an example, "N = 10" and "a = ⌊√743⌋" give those names their values for the rest of the
/// paragraph. Gives whether the chain starts so. What follows from N and a is the engine's to say.
bool FormulaJudge::define(const Chain& chain) {
  const Syntax& name = *chain.sides[0];
  if (match_ != nullptr || name.kind != Syntax::Kind::name || chain.signs[0] != "==") return false;
  const Syntax& side = *chain.sides[1];
  const bool is_root = side.text == "floor" && side.parts[0].text == "sqrt" &&
                       side.parts[0].parts[0].kind == Syntax::Kind::number;
  if (name.text == "a" && is_root && !defines_n_)
    defined_ = {{"N", evaluate_side(side.parts[0].parts[0], {})}};
  const LineContext before = context();
  const auto has_value = [&](const std::string& it) { return before.names.contains(it); };
  if (!std::ranges::all_of(free_names(side), has_value) ||
      (name.text != "N" && name.text != "a" && defined_.contains("N") && has_value(name.text)))
    return false;
  if (name.text == "N") defined_.clear();
  defines_n_ = defines_n_ || name.text == "N";
  defined_[name.text] = evaluate_side(side, before);
  return true;
}

void FormulaJudge::judge_clause(const Syntax& clause, std::size_t index) {
  const auto mark = [&](Status verdict, const std::string& reason, bool is_aside = false) {
    findings_.push_back({clause.begin, clause.end, verdict, reason, is_aside});
  };
  const auto pass_over = [&](const char* reason) { mark(Status::not_checkable, reason, true); };
  if (!is_comparison(clause) && clause.text != "⇒") {
    judge_subscripts();
    return pass_over("it is only a part of a relation");
  }
  if (std::optional<NamedFunction> named = NamedFunction::defined_by(clause)) {
    function_ = std::move(named);
    return pass_over("it defines a function");
  }
  if (const Chain chain(clause); !chain.signs.empty()) {
    if (define(chain) && chain.signs.size() == 1) return pass_over("it gives a name its value");
    if (match_ == nullptr && defined_.empty() && formula_->is_inline && is_a_bound(chain))
      return pass_over("it may be a condition, and no claim");
  }
  const auto evaluate = [&](Syntax line, const LineContext& there) {
    if (function_) function_->expand_in(line);
    return LineProver{brief_budget, formula_->leaves_out_squares}(line, there);
  };
  const Judgement it = judge_line(formula_->text, {.is_tex = true, .extreme = formula_->extreme},
                                  context(), evaluate, index);
  if (it.result.is_undecided) return mark(Status::undecided, it.result.fault);
  if (it.is_ambiguous()) return mark(Status::undecided, "it is true only if " + it.other_reading);
  if (it.holds() && has_foreign_inequality(it.read, context()))
    return mark(Status::undecided,
                "it is true of the true digit, but it is not eq. 1 or eq. 2 for this N");
  mark(Status::holds, it.result.proof.empty() ? "" : "it holds for " + it.result.proof);
  for (const auto& [begin, end] : it.result.blamed)
    findings_.push_back({begin, end, Status::refuted, it.result.fault});
  if (!it.holds() && it.result.blamed.empty()) mark(Status::refuted, it.result.fault);
}

}  // namespace fibsqrt::detail
