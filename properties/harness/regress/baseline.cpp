#include "harness/regress/baseline.hpp"

#include "harness/proof/extremes.hpp"
#include "harness/regress/rules_file.hpp"
#include "harness/text/error.hpp"
#include "harness/text/fields.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

constexpr int baseline_version = 1;

constexpr int spread_sample = 10'000;

Term domain_term(const Score& score) {
  return Subject(Rule{}, {.when = score.domain, .base = score.setting.base}).domain();
}

/// An integer as TOML, whose own integers end at 2^63.
std::string toml_number(const BigInt& value) {
  return value >> 63 == 0 ? to_decimal(value) : toml_string(to_decimal(value));
}

/// The lines for those settings that are not the usual ones.
std::string setting_lines(const Assumptions& setting) {
  return fmt::format("{}{}{}", setting.uncapped ? "uncapped = true\n" : "",
                     setting.type ? "type = " + toml_string(setting.type->name) + "\n" : "",
                     setting.base != 10 ? "base = " + toml_number(setting.base) + "\n" : "");
}

/// Each way in which `now` assumes more than `before`.
std::vector<std::string> new_assumptions(const Assumptions& before, const Assumptions& now) {
  std::vector<std::string> changes;
  if (before.uncapped && !now.uncapped)
    changes.emplace_back("it was judged uncapped, and now only once capped");
  if (before.type &&
      !(now.type && before.type->holds(now.type->least) && before.type->holds(now.type->most))) {
    changes.push_back(fmt::format("it had to fit {}, and now {}", before.type->name,
                                  now.type ? "only " + now.type->name : "no type"));
  }
  return changes;
}

Verdict read_verdict(const Fields& fields) {
  const std::string name = lower_case(trim(fields.text("verdict")));
  for (const Verdict verdict : {Verdict::proved, Verdict::undecided, Verdict::refuted}) {
    if (verdict_name(verdict) == name) return verdict;
  }
  refuse("{}: 'verdict' must be proved, undecided or refuted", fields.place("verdict"));
}

Score read_score(const Fields& fields) {
  const auto count = [&](std::string_view key, std::uint64_t most) {
    return static_cast<std::uint64_t>(fields.small_number(key, 0, static_cast<int>(most)));
  };
  Score score{read_verdict(fields), trim(fields.text("domain")), fields.number("worst_over"),
              fields.number("worst_under"), count("sample", 1'000'000)};
  score.exact = count("exact", score.sample);
  score.corrections = count("corrections", far_error * score.sample);
  score.setting = read_setting(fields);
  at_place(fields.place("domain"), [&] { domain_term(score); });
  return score;
}

std::optional<std::string> lost_domain(const Score& before, const Score& now,
                                       const ProofOptions& options) {
  if (before.domain == now.domain) return std::nullopt;
  const Term lost = domain_term(before) && !domain_term(now);
  Prover prover(options, now.setting.base);
  const Finding finding = prover.find(lost, "lost-domain", "has any N left the domain?");
  if (finding.none()) return std::nullopt;
  if (!finding.found()) return "the domain changed, and no solver showed that it lost no N";
  return fmt::format("the domain shrank: N = {} has left it",
                     smallest_step(prover, lost, *finding.instance, "lost-domain").instance.n);
}

double per_case(std::uint64_t count, const Score& score) {
  return static_cast<double>(count) / static_cast<double>(score.sample);
}

}  // namespace

Tally scored_sample(const Subject& subject, const Judgement& judgement) {
  if (subject.base() == 10) return judgement.sample;
  Tally tally;
  for (const Instance& at : spread_steps(subject.base(), spread_sample))
    tally.add(at, subject.choose(at));
  return tally;
}

Score score_of(const Subject& subject, const Judgement& judgement, const Tally& sample) {
  const Assumptions& assumed = subject.assumptions();
  return {judgement.verdict,
          subject.domain_formula(),
          judgement.over.by,
          judgement.under.by,
          sample.checked() + sample.failed().count,
          sample.count_of(0),
          sample.corrections(),
          {.uncapped = assumed.uncapped, .type = assumed.type, .base = assumed.base}};
}

std::string exact_share(const Score& score) {
  if (score.sample == 0) return "–";
  // Rounded down, so that only an exact rule shows 100.
  const std::uint64_t hundredths = 10'000 * score.exact / score.sample;
  return fmt::format("{}.{:02}%", hundredths / 100, hundredths % 100);
}

std::string mean_corrections(const Score& score) {
  return score.sample == 0 ? "–" : fmt::format("{:.4f}", per_case(score.corrections, score));
}

std::string baseline_text(const Baseline& baseline) {
  std::string text = fmt::format(
      "# Written by `fibsqrt regress --update`. In base 10 the counts are over 100 <= N < "
      "1000000.\n"
      "version = {}\n",
      baseline_version);
  for (const auto& [name, score] : baseline) {
    text += fmt::format(
        "\n[[rule]]\nname = {}\nverdict = \"{}\"\ndomain = {}\n{}worst_over = {}\nworst_under = "
        "{}\n"
        "sample = {}\nexact = {}\ncorrections = {}\n",
        toml_string(name), verdict_name(score.verdict), toml_string(score.domain),
        setting_lines(score.setting), toml_number(score.over), toml_number(score.under),
        score.sample, score.exact, score.corrections);
  }
  return text;
}

Baseline parse_baseline(std::string_view text, const std::string& file) {
  Baseline baseline;
  const Fields top = Fields::parse(text, file, baseline_version, {"rule"});
  for (const Fields& fields :
       top.tables("rule", {"name", "verdict", "domain", "worst_over", "worst_under", "sample",
                           "exact", "corrections", "uncapped", "type", "base"})) {
    const std::string name = trim(fields.text("name"));
    if (!baseline.emplace(name, read_score(fields)).second) {
      refuse("{}: two rules are named {}", fields.place(), quote(name));
    }
  }
  if (baseline.empty()) refuse("{}: the baseline holds no rules", file);
  return baseline;
}

std::vector<std::string> regressions(const Score& before, const Score& now,
                                     const ProofOptions& options) {
  if (now.setting.base != before.setting.base) {
    return {fmt::format("it was judged in base {}, and now in base {}", before.setting.base,
                        now.setting.base)};
  }
  std::vector<std::string> changes = new_assumptions(before.setting, now.setting);
  if (now.verdict > before.verdict) {
    changes.push_back(fmt::format("it was {} and is now {}", verdict_name(before.verdict),
                                  verdict_name(now.verdict)));
  }
  if (now.over > before.over) {
    changes.push_back(
        fmt::format("the worst error over rose from {} to {}", before.over, now.over));
  }
  if (now.under > before.under) {
    changes.push_back(
        fmt::format("the worst error under rose from {} to {}", before.under, now.under));
  }
  if (const auto lost = lost_domain(before, now, options)) changes.push_back(*lost);
  if (now.exact * before.sample < before.exact * now.sample) {
    changes.push_back(fmt::format("exact first guesses fell from {} ({} of {}) to {} ({} of {})",
                                  exact_share(before), before.exact, before.sample,
                                  exact_share(now), now.exact, now.sample));
  }
  if (now.corrections * before.sample > before.corrections * now.sample) {
    changes.push_back(fmt::format("mean corrections rose from {} ({} in all) to {} ({})",
                                  mean_corrections(before), before.corrections,
                                  mean_corrections(now), now.corrections));
  }
  return changes;
}

}  // namespace fibsqrt::detail
