#include "checker/digit_rules/regress/baseline.hpp"

#include "checker/digit_rules/regress/rules_file.hpp"
#include "checker/frontend/formula/term_text.hpp"
#include "checker/io/error.hpp"
#include "checker/io/fields.hpp"
#include "checker/io/text.hpp"
#include "checker/search/random/numbers.hpp"
#include "checker/search/sweep/sweep.hpp"

namespace fibsqrt::detail {
namespace {

constexpr int spread_sample = 10'000;

/// What a length says of each kind of Scoring.
constexpr std::array scoring_keys{", every_n = true", "", ", drawn = true"};

/// Code that is only run, and is refuted, is not scored further: a crash would end that count.
bool may_crash(const RuleUnderTest& subject, const CheckResult& checked) {
  return subject.opaque() && checked.counterexample;
}

Verdict read_verdict(const Fields& fields) {
  const std::string name = lower_case(trim(fields.text("verdict")));
  for (const Verdict verdict :
       {Verdict::proved, Verdict::checked, Verdict::undecided, Verdict::refuted}) {
    if (verdict_name(verdict) == name) return verdict;
  }
  refuse("{}: 'verdict' must be proved, checked, undecided or refuted", fields.place("verdict"));
}

Counts read_counts(const Fields& fields) {
  Counts counts{fields.number("sample"), fields.number("exact"), fields.number("corrections")};
  if (counts.exact > counts.sample)
    refuse("{}: 'exact' must be from 0 to {}", fields.place("exact"), counts.sample);
  const BigInt most = histogram_limit * counts.sample;
  if (counts.corrections > most)
    refuse("{}: 'corrections' must be from 0 to {}", fields.place("corrections"), most);
  return counts;
}

Score read_score(const Fields& fields, int version) {
  Score score{read_counts(fields), read_verdict(fields), trim(fields.text("domain")),
              contract_in(fields, Written::by_fibsqrt)};
  if (fields.has("worst_over")) score.over = fields.number("worst_over");
  if (fields.has("worst_under")) score.under = fields.number("worst_under");
  score.version = version;
  for (const Fields& length :
       fields.tables("lengths", {"digits", "sample", "exact", "corrections", "drawn", "every_n"})) {
    const auto is = [&](std::string_view key) { return length.has(key) && length.flag(key); };
    score.lengths.push_back(
        {read_counts(length), length.small_number("digits", 1, 1000),
         is("drawn") ? Scoring::drawn : (is("every_n") ? Scoring::every_n : Scoring::six_values)});
  }
  if (version < 4)
    score.domain =
        at_place(fields.place("domain"), [&] { return with_brackets_of_c(score.domain); });
  at_place(fields.place("domain"), [&] { domain_of(score); });
  return score;
}

std::string score_lines(const Score& score) {
  std::string text = fmt::format("verdict = \"{}\"\ndomain = {}\n{}", verdict_name(score.verdict),
                                 toml_string(score.domain), contract_lines(score.setting));
  if (score.over) text += "worst_over = " + toml_number(*score.over) + "\n";
  if (score.under) text += "worst_under = " + toml_number(*score.under) + "\n";
  text += fmt::format("sample = {}\nexact = {}\ncorrections = {}\nlengths = [\n", score.sample,
                      score.exact, score.corrections);
  for (const LengthScore& length : score.lengths) {
    text += fmt::format("  {{ digits = {}, sample = {}, exact = {}, corrections = {}{} }},\n",
                        length.digits, toml_number(length.sample), toml_number(length.exact),
                        toml_number(length.corrections),
                        scoring_keys.at(static_cast<std::size_t>(length.scoring)));
  }
  return text + "]\n";
}

/// A baseline must not change with a source file, so a call in the domain is written out.
std::string stored_domain(const RuleUnderTest& subject) {
  const Domain& domain = subject.domain();
  try {
    if (subject.contract().functions)
      domain_of(RuleContract{.when = domain.when, .base = domain.base});
    return domain.formula;
  } catch (const std::invalid_argument&) {
    std::string text = formula_text(domain.includes);
    at_place("its condition, written out for a baseline",
             [&] { domain_of(RuleContract{.when = text, .base = domain.base}); });
    return text;
  }
}

}  // namespace

Tally scored_sample(const RuleUnderTest& subject, const CheckResult& checked) {
  if (may_crash(subject, checked)) return checked.first_sweep;
  if (subject.base() == 10) {
    // The check's own sweep may have started later, or the clock may have ended it.
    const BigInt end =
        std::max(subject.first_n(), *least_of(BigInt(1'000'000), subject.domain().testable_below));
    return checked.first_sweep.below == end ? checked.first_sweep
                                            : sweep(subject, subject.first_n(), end);
  }
  Tally tally;
  for (const SolvedStep& at : spread_steps(subject.base(), spread_sample))
    tally.add(at, subject.choose(at));
  return tally;
}

bool is_proved_exact(const RuleUnderTest& subject, const CheckResult& checked) {
  return checked.verdict == Verdict::proved && subject.tolerance() == Tolerance();
}

std::vector<LengthScore> lengths_of(const RuleUnderTest& subject, CheckResult& checked,
                                    std::span<const int> lengths, Clock::time_point deadline) {
  if (may_crash(subject, checked)) return {};
  // A remainder moves with every N, which runs cannot count. Once it is proved, they need not.
  const bool is_proved = checked.verdict == Verdict::proved;
  const auto scores = score_lengths(is_proved ? subject.without_remainder() : subject, lengths,
                                    is_proved_exact(subject, checked), deadline);
  if (!scores) checked.cut_short.emplace_back("scores");
  return scores.value_or(std::vector<LengthScore>());
}

Score score_of(const RuleUnderTest& subject, const CheckResult& checked, const Tally& sample) {
  const auto proved = [](const Worst& worst) {
    return worst.proved ? std::optional(worst.by) : std::nullopt;
  };
  return {counts_of(sample),      checked.verdict,
          stored_domain(subject), settings_of(subject.contract()),
          proved(checked.over),   proved(checked.under)};
}

std::string baseline_text(const Baseline& baseline) {
  std::string text = fmt::format(
      "# Written by `fibsqrt regress --update`. In base 10 the counts are over 100 <= N < "
      "1000000.\n"
      "version = {}\n",
      baseline_version);
  for (const auto& [name, score] : baseline) {
    text += "\n[[rule]]\nname = " + toml_string(name) + "\n" + score_lines(score);
  }
  return text;
}

Baseline parse_baseline(std::string_view text, const std::string& file) {
  Baseline baseline;
  const Fields top = Fields::parse(text, file, baseline_version, {"rule"});
  for (const Fields& fields : top.tables(
           "rule", with_contract_keys({"name", "verdict", "domain", "worst_over", "worst_under",
                                       "sample", "exact", "corrections", "lengths"},
                                      true))) {
    const std::string name = trim(fields.text("name"));
    Score score =
        read_score(fields, top.has("version") ? static_cast<int>(top.number("version")) : 1);
    if (!baseline.emplace(name, std::move(score)).second) {
      refuse("{}: two rules are named {}", fields.place(), quote(name));
    }
  }
  if (baseline.empty()) refuse("{}: the baseline holds no rules", file);
  return baseline;
}

Term domain_of(const Score& score) {
  return domain_of(
             RuleContract{.when = score.domain, .base = score.setting.base, .relaxed_limits = true})
      .includes;
}

}  // namespace fibsqrt::detail
