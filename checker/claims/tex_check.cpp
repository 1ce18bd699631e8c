#include "checker/claims/tex_check.hpp"

#include <algorithm>

#include "checker/claims/formula_judge.hpp"
#include "checker/claims/ledger.hpp"
#include "checker/io/text.hpp"
#include "checker/printed_math/correction.hpp"

namespace fibsqrt::detail {
namespace {

bool has_refutation(const std::vector<Finding>& findings) {
  return std::ranges::count(findings, Status::refuted, &Finding::verdict) > 0;
}

/// The ledger's errata that give the paper's own words.
const std::vector<Claim>& quoted_errata() {
  static const std::vector<Claim> errata = [] {
    std::vector<Claim> claims;
    add_ledger_claims(claims);
    std::erase_if(claims,
                  [](const Claim& it) { return it.expected != Status::erratum || it.paraphrase; });
    return claims;
  }();
  return errata;
}

class TexJudge {
 public:
  TexJudge(std::string_view source, const std::vector<Case>& cases)
      : source_lines_(split_lines(source)), cases_(cases), formulas_(cases) {}

  void judge(const TexFormula& formula) {
    if (formula.example != clues_) {
      clues_ = formula.example;
      match_ = clues_.has_example() ? std::optional(match_example(clues_, cases_)) : std::nullopt;
    }
    if (formula.kind == TexFormula::Kind::table || formula.kind == TexFormula::Kind::stage)
      return judge_table(formula.kind == TexFormula::Kind::table);
    const FormulaJudge before = formulas_;
    const std::vector<Finding> findings = formulas_.judge(formula, match());
    const std::string erratum = has_refutation(findings) ? erratum_of(formula, before) : "";
    for (const Finding& it : findings) note(formula, it, erratum);
  }

  TexResult result() && {
    for (auto& [number, entry] : lines_) result_.lines.push_back(std::move(entry.second));
    return std::move(result_);
  }

 private:
  const TableMatch* match() const { return match_ ? &*match_ : nullptr; }
  std::string example_id() const { return match_ ? match_->example.id : ""; }

  /// The erratum whose correction leaves nothing false in a formula. Of two that make the same
  /// mistake, each is named in its turn.
  std::string erratum_of(const TexFormula& formula, const FormulaJudge& before) {
    std::string id;
    for (const Claim& it : quoted_errata()) {
      if (it.example != example_id()) continue;
      TexFormula mended = formula;
      try {
        mended.text = with_correction(formula.text, it.printed, it.correct).value_or("");
      } catch (const std::invalid_argument&) {
        continue;
      }
      if (mended.text.empty() || has_refutation(FormulaJudge(before).judge(mended, match())))
        continue;
      id = it.id;
      if (named_errata_.insert(id).second) break;
    }
    return id;
  }

  void judge_table(bool is_counted) {
    const TexTable& table = *clues_.table;
    TexLine whole{table.row_lines.at(0), Status::holds, table.grid.radicand, example_id(), ""};
    if (!table.trouble.empty()) {
      whole.verdict = Status::not_checkable;
      whole.reason = table.trouble;
    } else if (match_->wrong.empty() && match_->has_other_red) {
      whole.verdict = Status::undecided;
      whole.reason = "its digits are right, but its red ones are not those of the case";
    }
    const auto add_at = [&](std::size_t line, TexLine entry) {
      entry.line = line;
      entry.text = trim(source_lines_.at(line - 1));
      add(entry, false);
    };
    add_at(whole.line, whole);
    for (const WrongCell& it : match_->wrong) {
      whole = {whole.line, Status::refuted,
               whole.text, example_id(),
               it.reason,  match_->is_known_misprint ? example_id() + "-table" : ""};
      add_at(it.line, whole);
    }
    if (is_counted) result_.tables.push_back(whole);
  }

  /// Gives a finding to each line on which the formula has something between its offsets.
  void note(const TexFormula& formula, const Finding& it, const std::string& erratum) {
    const std::u32string text = code_points(formula.text);
    std::size_t number = formula.line;
    for (std::size_t at = 0, stop = 0; at < it.end && at < text.size(); at = stop + 1, ++number) {
      stop = std::min(text.find(U'\n', at), text.size());
      std::string part = trim(to_utf8(text.substr(at, stop - at)));
      if (part.ends_with("\\\\")) part = trim(part.substr(0, part.size() - 2));
      if (stop <= it.begin || part.empty() ||
          ((part.starts_with("\\begin") || part.starts_with("\\end") ||
            part.starts_with("\\label")) &&
           part.ends_with('}') && std::ranges::count(part, '\\') == 1))
        continue;
      add({number, it.verdict, part, example_id(), it.reason,
           it.verdict == Status::refuted ? erratum : ""},
          it.is_aside);
    }
  }

  /// A line keeps its worst verdict, and a new fault is worse than a known one.
  void add(const TexLine& found, bool is_aside) {
    constexpr std::array order{Status::holds, Status::not_checkable, Status::undecided,
                               Status::refuted};
    const auto rank = std::ranges::find(order, found.verdict) - order.begin();
    const long severity = is_aside ? -1 : 2 * rank + (found.erratum.empty() ? 1 : 0);
    auto& [worst, line] = lines_.try_emplace(found.line, severity, found).first->second;
    if (severity > worst) std::tie(worst, line) = std::pair(severity, found);
    if (severity < worst) return;
    if (!line.text.ends_with(found.text)) line.text += "; " + found.text;
    if (line.reason.find(found.reason) == std::string::npos && found.verdict == Status::refuted)
      line.reason += "\n" + found.reason;
  }

  std::vector<std::string_view> source_lines_;
  const std::vector<Case>& cases_;
  FormulaJudge formulas_;
  std::set<std::string> named_errata_;
  ExampleClues clues_;
  std::optional<TableMatch> match_;
  std::map<std::size_t, std::pair<long, TexLine>> lines_;  ///< each with its severity
  TexResult result_;
};

}  // namespace

TexResult check_tex(std::string_view source, const std::string& file,
                    const std::vector<Case>& cases) {
  TexJudge judge(source, cases);
  for (const TexFormula& formula : formulas_in(source, file)) judge.judge(formula);
  return std::move(judge).result();
}

}  // namespace fibsqrt::detail
