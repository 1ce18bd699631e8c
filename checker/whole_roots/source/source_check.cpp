#include "checker/whole_roots/source/source_check.hpp"

#include "checker/io/error.hpp"
#include "checker/property/compiled_calls.hpp"
#include "checker/whole_roots/proof/loop_proof.hpp"

namespace fibsqrt::detail {
namespace {

/// In a domain that cannot be exhausted, a sweep goes so far to show that a failure is the first.
constexpr std::uint64_t sweep_to_a_failure = 1U << 28U;
/// Before exhaustion, the search has only to find most faults early. It gets this part of its
/// depth.
constexpr int early_search_divisor = 16;

/// The tests of one build.
class BuildCheck {
 public:
  BuildCheck(RootUnderTest root, const SourceOptions& options)
      : root_(std::move(root)), options_(options) {}

  const RootUnderTest& root() const { return root_; }
  bool is_short() const { return root_.spec.size() <= most_exhausted; }

  /// A sweep that has exhausted the domain stands alone, so that each N counts once.
  Evidence evidence() const {
    return is_exhausted(root_.spec.domain(), sweep_) && !others_.counterexample
               ? sweep_
               : joined(sweep_, others_);
  }

  /// Goes on with the sweep, for up to `count` N of the domain in all.
  void sweep(const BigInt& count) {
    const bool is_long = count > first_sweep;
    sweep_ = followed_by(
        sweep_,
        each_n(root_.property, sweep_, root_.spec.from + std::min(count, root_.spec.size()),
               {.progress = is_long ? options_.progress : nullptr, .stop_at_violation = is_long}));
  }

  /// The first numbers, and then every other family.
  void search() {
    sweep(first_sweep);
    const std::vector<RootFamily> families = root_families();
    for (const RootFamily& family : std::span(families).subspan(1)) {
      if (root_.spec.size() <= first_sweep || crashed_or_hung(evidence())) break;
      add(try_family(root_, family, {false, {}, evidence()}));
    }
  }

  void add(const Evidence& more) { others_ = followed_by(others_, more); }

  /// With the smallest failure, if a sweep can get there, or else a shrunk one.
  Evidence refutation() {
    Evidence all = evidence();
    // Undefined behaviour that only the terms show would not repeat in the compiled code.
    if (all.counterexample.value().output.backend != Backend::term)
      all = shrunk(root_, std::move(all));
    Counterexample& example = all.counterexample.value();
    const BigInt before = example.instance.n - root_.spec.from;
    if (sweep_.counterexample || (!is_short() && before > sweep_to_a_failure)) return all;
    if (before > sweep_to_a_failure && options_.on_failure) options_.on_failure(example.instance.n);
    sweep(before + 1);
    Evidence again = evidence();
    again.counterexample = sweep_.counterexample ? shrunk(root_, sweep_).counterexample : example;
    return again;
  }

 private:
  RootUnderTest root_;
  const SourceOptions& options_;
  Evidence sweep_;
  Evidence others_;
};

Report refuted_report(BuildCheck& build) {
  Report report = report_of(build.root(), build.refutation());
  report.add("compiled by", build.root().compiler);
  report.fields["compiler"] = build.root().compiler;
  return report;
}

/// The evidence is of the first build. The others have passed the search.
Report passed_report(const std::vector<BuildCheck>& builds, const std::string& proof) {
  const RootUnderTest& root = builds[0].root();
  const RootSpec& spec = root.spec;
  Evidence evidence = builds[0].evidence();
  const bool is_whole = is_exhausted(spec.domain(), evidence);
  std::string numbers = spec.every_n_below(evidence.clear_below);
  if (!is_whole)
    numbers += fmt::format(", edges, and a random sample (seed {})", root.settings.seed);
  evidence.coverage = {{numbers, Backend::big}};
  Report report = report_of(root, evidence);
  if (report.verdict == Verdict::proved && !is_whole) {
    report.by_exhaustion = false;
    report.headline = fmt::format("{} gives {}{} on {} for {}", root.name, spec.result_text(),
                                  evidence.with_remainder > 0 ? " and its remainder" : "",
                                  root.type, spec.every_n_below(spec.last + 1));
    report.rows.clear();
    report.add("proof", proof);
    report.add("", "each value as Clang reads it, with nothing undefined, from N = " +
                       bound_text(evidence.clear_below));
    report.add("also run", fmt::format("at {} N: {}", grouped(evidence.tested), numbers));
  } else {
    report.add("no proof", proof);
  }
  std::string compilers = root.compiler;
  for (const BuildCheck& other : std::span(builds).subspan(1)) {
    compilers += is_whole && spec.size() > first_sweep
                     ? fmt::format("; the code of {} has passed a sample", other.root().compiler)
                     : " and " + other.root().compiler;
  }
  report.add("compiled by", compilers);
  report.fields["compiler"] = root.compiler;
  if (is_whole) report.add("assumes", "that a result does not depend on the calls before it");
  return report;
}

Report decided(std::vector<BuildCheck>& builds, const std::function<LoopProof()>& prove) {
  for (BuildCheck& build : builds) {
    build.search();
    if (build.evidence().counterexample) return refuted_report(build);
  }
  BuildCheck& first = builds[0];
  if (first.is_short() || first.root().settings.deep) first.sweep(most_exhausted);
  const LoopProof proof =
      first.is_short() || first.evidence().counterexample ? LoopProof() : prove();
  first.add(proof.evidence);
  return first.evidence().counterexample ? refuted_report(first)
                                         : passed_report(builds, proof.text);
}

}  // namespace

Report check_source(const Toolchain& toolchain, const RootForm& form, const RootSpec& spec,
                    const SourceOptions& options) {
  Settings settings = options.settings;
  if (spec.size() <= most_exhausted)
    settings.depth = std::max(settings.depth / early_search_divisor, 1);
  std::vector<BuildCheck> builds;
  std::vector<ReportRow> left_out;
  for (const Build& build : root_builds(toolchain, form)) {
    const std::string trouble = load_trouble(build, root_call_symbol, settings.limits);
    if (trouble.empty()) {
      builds.emplace_back(
          RootUnderTest{options.name, spec, property_of(build, form, spec, settings.limits),
                        settings, type_of(form).type, true, build.compiler},
          options);
    } else {
      left_out.push_back({"not run", fmt::format("{}: {}", build.compiler, trouble)});
    }
  }
  if (builds.empty()) {
    refuse("{} cannot be run, by {}; --cflags may name the flags and the other files that it needs",
           options.name, left_out[0].text);
  }
  Report report = decided(builds, [&] {
    return by_rounds(builds[0].root(), toolchain, form, builds[0].evidence(), options.proof);
  });
  report.rows.insert(report.rows.end(), left_out.begin(), left_out.end());
  return report;
}

}  // namespace fibsqrt::detail
