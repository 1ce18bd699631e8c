#include "checker/claims/tex_check.hpp"

#include <algorithm>

#include "checker/io/text.hpp"
#include "checker/manuscript/replay.hpp"
#include "checker/printed_math/line_reading.hpp"
#include "checker/printed_math/tex_source.hpp"

namespace fibsqrt::detail {
namespace {

struct KnownExample {
  Case example;
  bool is_table_known;
};

/// Of the cases with that N, and of its usual tables, the likeliest whose table has the cells.
KnownExample example_for(const ExampleClues& clues, const std::vector<Case>& cases) {
  std::vector<KnownExample> candidates;
  for (const Case& it : cases) {
    if (it.n == clues.n) candidates.push_back({it, true});
  }
  for (const Book book : {Book::liber_abaci, Book::practica}) {
    Case& usual = candidates.emplace_back(KnownExample{{}, false}).example;
    usual.id = fmt::format("{}-{}", book == Book::practica ? "practica" : "liber-abaci", *clues.n);
    usual.n = *clues.n;
    usual.book = book;
    usual.procedure = procedure_of(book);
  }
  std::stable_partition(candidates.begin(), candidates.end(),
                        [&](const KnownExample& it) { return it.example.book == clues.book; });
  for (KnownExample& it : candidates) {
    std::set<std::pair<int, int>> cells;
    for (const Cell& cell : computed_grid(it.example).cells) cells.emplace(cell.digit, cell.step);
    if (!clues.cells.empty() && std::ranges::includes(cells, clues.cells))
      return {it.example, true};
  }
  return candidates.front();
}

/// These two are no relations to be judged, so any other verdict on their line comes first.
constexpr std::string_view is_definition = "it gives a name its value";
constexpr std::string_view is_fragment = "it is only a part of a relation";

int severity(const TexLine& line) {
  constexpr std::array order{Status::holds, Status::not_checkable, Status::undecided,
                             Status::refuted};
  if (line.reason == is_definition || line.reason == is_fragment) return -1;
  return static_cast<int>(std::ranges::find(order, line.verdict) - order.begin());
}

/// A refusal without its column and its caret, which are those of a formula and not of the file.
std::string bare_reason(std::string_view message) {
  message = message.substr(0, message.find('\n'));
  const bool has_place = message.starts_with("column") || message.starts_with("line");
  return std::string(message.substr(has_place ? message.find(": ") + 2 : 0));
}

class TexJudge {
 public:
  explicit TexJudge(const std::vector<Case>& cases) : cases_(cases) {}

  void judge(const TexFormula& formula) {
    if (formula.example != clues_) {
      clues_ = formula.example;
      known_ = clues_.n ? std::optional(example_for(clues_, cases_)) : std::nullopt;
    }
    if (std::exchange(paragraph_, formula.paragraph) != formula.paragraph) defined_.clear();
    formula_ = &formula;
    defines_n_ = false;
    const std::size_t length = code_points(formula.text).size();
    const Reading as_tex{true};
    bool is_lexed = false;
    try {
      lex_line(formula.text, as_tex);
      is_lexed = true;
      const std::vector<Syntax> clauses = parse_clauses(formula.text, as_tex);
      for (std::size_t i = 0; i < clauses.size(); ++i) judge_clause(clauses[i], i);
    } catch (const Unbalanced&) {
      note(0, length, Status::refuted, "it cannot be read: a bracket is not paired");
    } catch (const std::invalid_argument& error) {
      // In prose, a formula may be only a part of its sentence.
      const bool is_false = is_lexed && formula.is_numbered;
      note(0, length, is_false ? Status::refuted : Status::not_checkable,
           (is_false ? "it cannot be read: " : "") + bare_reason(error.what()));
    }
  }

  std::vector<TexLine> lines() && {
    std::vector<TexLine> all;
    for (auto& [number, line] : lines_) all.push_back(std::move(line));
    return all;
  }

 private:
  LineContext context() const {
    if (!known_) return {.cases = &cases_, .names = defined_};
    return {&known_->example, &cases_, {}, known_->is_table_known};
  }

  /// Outside an example, "N = 10" and "a = ⌊√743⌋" give those names their values for the rest of
  /// the paragraph. Gives whether the chain starts so.
  bool define(const Chain& chain) {
    const Syntax& name = *chain.sides[0];
    if (known_ || name.kind != Syntax::Kind::name || chain.signs[0] != "==") return false;
    const Syntax& side = *chain.sides[1];
    const bool is_root = side.text == "floor" && side.parts[0].text == "sqrt" &&
                         side.parts[0].parts[0].kind == Syntax::Kind::number;
    if (name.text == "a" && is_root && !defines_n_)
      defined_ = {{"N", evaluate_side(side.parts[0].parts[0], {})}};
    const LineContext before = context();
    defined_.erase(name.text);
    if (name.text == "N") defined_.clear();
    defines_n_ = defines_n_ || name.text == "N";
    defined_[name.text] = evaluate_side(side, before);
    return true;
  }

  void judge_clause(const Syntax& clause, std::size_t index) {
    const auto mark = [&](Status verdict, std::string_view reason) {
      note(clause.begin, clause.end, verdict, std::string(reason));
    };
    try {
      if (!is_comparison(clause)) return mark(Status::not_checkable, is_fragment);
      if (const Chain chain(clause); define(chain) && chain.signs.size() == 1)
        return mark(Status::not_checkable, is_definition);
      const Judgement it = judge_line(formula_->text, context(), index);
      if (it.is_ambiguous())
        return mark(Status::undecided, "it is true only if " + it.other_reading);
      mark(Status::holds, "");
      for (const auto& [begin, end] : it.result.blamed)
        note(begin, end, Status::refuted, it.result.fault);
      if (!it.holds() && it.result.blamed.empty()) mark(Status::refuted, it.result.fault);
    } catch (const std::invalid_argument& error) {
      mark(Status::not_checkable, bare_reason(error.what()));
    }
  }

  /// Gives a verdict to each line on which the formula has something between two offsets.
  void note(std::size_t begin, std::size_t end, Status verdict, const std::string& reason) {
    const std::u32string text = code_points(formula_->text);
    std::size_t number = formula_->line;
    for (std::size_t at = 0, stop = 0; at < end && at < text.size(); at = stop + 1, ++number) {
      stop = std::min(text.find(U'\n', at), text.size());
      std::string part = trim(to_utf8(text.substr(at, stop - at)));
      if (part.ends_with("\\\\")) part = trim(part.substr(0, part.size() - 2));
      if (stop <= begin || part.empty() ||
          ((part.starts_with("\\begin") || part.starts_with("\\end") ||
            part.starts_with("\\label")) &&
           part.ends_with('}')))
        continue;
      const TexLine found{number, verdict, part, known_ ? known_->example.id : "", reason};
      TexLine& line = lines_.try_emplace(number, found).first->second;
      if (severity(found) > severity(line)) line = found;
      if (severity(found) == severity(line) && !line.text.ends_with(part)) line.text += "; " + part;
    }
  }

  const std::vector<Case>& cases_;
  const TexFormula* formula_ = nullptr;
  ExampleClues clues_;
  std::optional<KnownExample> known_;
  std::size_t paragraph_ = 0;
  std::map<std::string, Quantity> defined_;
  bool defines_n_ = false;  ///< the current formula has
  std::map<std::size_t, TexLine> lines_;
};

}  // namespace

std::vector<TexLine> check_tex(std::string_view source, const std::string& file,
                               const std::vector<Case>& cases) {
  TexJudge judge(cases);
  for (const TexFormula& formula : formulas_in(source, file)) judge.judge(formula);
  return std::move(judge).lines();
}

}  // namespace fibsqrt::detail
