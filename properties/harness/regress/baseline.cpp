#include "harness/regress/baseline.hpp"

#include "harness/proof/extremes.hpp"
#include "harness/text/error.hpp"
#include "harness/text/fields.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

constexpr int baseline_version = 1;

Term domain_term(const std::string& formula) { return Subject(Rule{}, formula).domain(); }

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
  Score score{read_verdict(fields), trim(fields.text("domain")),
              fields.small_number("worst_over", 0, 9), fields.small_number("worst_under", 0, 9),
              count("sample", sample_below)};
  score.exact = count("exact", score.sample);
  score.corrections = count("corrections", 9 * score.sample);
  at_place(fields.place("domain"), [&] { domain_term(score.domain); });
  return score;
}

std::optional<std::string> lost_domain(const Score& before, const Score& now,
                                       const ProofOptions& options) {
  if (before.domain == now.domain) return std::nullopt;
  const Term lost = domain_term(before.domain) && !domain_term(now.domain);
  Prover prover(options);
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

Score score_of(const Subject& subject, const Judgement& judgement) {
  const Tally& sample = judgement.sample;
  return {judgement.verdict,
          subject.domain_formula(),
          judgement.over.by,
          judgement.under.by,
          sample.checked() + sample.undefined.count,
          sample.count_of(0),
          sample.corrections()};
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
      "# Written by `fibsqrt regress --update`. The counts are over 100 <= N < {}.\n"
      "version = {}\n",
      sample_below, baseline_version);
  for (const auto& [name, score] : baseline) {
    text += fmt::format(
        "\n[[rule]]\nname = {}\nverdict = \"{}\"\ndomain = {}\nworst_over = {}\nworst_under = {}\n"
        "sample = {}\nexact = {}\ncorrections = {}\n",
        toml_string(name), verdict_name(score.verdict), toml_string(score.domain), score.over,
        score.under, score.sample, score.exact, score.corrections);
  }
  return text;
}

Baseline parse_baseline(std::string_view text, const std::string& file) {
  Baseline baseline;
  const Fields top = Fields::parse(text, file, baseline_version, {"rule"});
  for (const Fields& fields :
       top.tables("rule", {"name", "verdict", "domain", "worst_over", "worst_under", "sample",
                           "exact", "corrections"})) {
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
  std::vector<std::string> changes;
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
