#include "checker/claims/wording.hpp"

#include "checker/io/error.hpp"
#include "checker/io/figures.hpp"

namespace fibsqrt::detail {
namespace {

/// The words that a statement of a rule's bounds must end in.
std::string cap_proviso(const KnownErrors& known) {
  return known.cap_needed_at
             ? fmt::format(" once capped (first needed at N = {})", *known.cap_needed_at)
             : "";
}

/// Most examples have the same numbers under every rule, so only their text can say which was used.
std::string case_statement(const Case& example) {
  const std::string result = fmt::format(
      "the root of {} is {} with remainder {}, through the numbers of the worked example",
      example.n, example.root, example.remainder);
  const std::string rule = fmt::format("{}, {}", example.rule, builtin_formula(example.rule));
  if (shows_its_rule(example))
    return fmt::format("{}: by {}, {}.", book_title(example.book), rule, result);
  return fmt::format("{}: {}. It is worked here by {}; no number tells that from another rule.",
                     book_title(example.book), result, rule);
}

}  // namespace

ClaimMetadata sweep_claim(std::string_view rule, const KnownErrors& known,
                          const ClaimContext& context) {
  const std::string swept = bound_text(context.sweep_below());
  return {fmt::format("{}-sweep", rule), "2.1",
          fmt::format("For every N < {} in its domain, {} is {}{}. For every N < {}, once "
                      "corrected it gives the true digit and a remainder that meets eq. 2.",
                      bound_text(context.settings.runs_below), rule,
                      describe({known.most_over(), 0}), cap_proviso(known), swept),
          fmt::format("{} exact, and its remainder meets eq. 2, at every N below {}.",
                      known.most_over() > 0 ? "Once corrected it is" : "It is", swept)};
}

ClaimMetadata bounds_claim(std::string_view rule, int least_a, const KnownErrors& known) {
  return {
      fmt::format("{}-bounds", rule), "2.1",
      fmt::format("Rule {} alone is not exact. For a ≥ {} it is never under, at most {} over, "
                  "and at most 1 over from a = {},{}. Both bounds are tight.",
                  rule, least_a, known.most_over(), known.within_one_from_a, cap_proviso(known)),
      fmt::format("Alone it is not exact: the smallest N that it gets wrong is {}. Once "
                  "capped, it is never under and at most {} over.",
                  known.first[1], known.most_over())};
}

ClaimMetadata case_claim(const Case& example) {
  return {.id = example.id,
          .section = example.section,
          .statement = case_statement(example),
          .example = example.id,
          .figures = example.figures};
}

Outcome case_outcome(const Case& example, const Replay& replayed) {
  if (!replayed.mismatches.empty())
    return computed(false, fmt::format("{}", fmt::join(replayed.mismatches, "\n")));
  const bool corrected = !misprints_of({example}).empty();
  return computed(true, fmt::format("{} numbers and {} cells of tables agree with the engine{}",
                                    replayed.values, replayed.cells,
                                    corrected ? ", once the misprinted table is corrected" : ""));
}

ClaimMetadata misprint_claim(const MisprintedTable& table) {
  return {
      .id = table.id,
      .section = table.example->section,
      .statement = fmt::format("In the table for {}, the digits of step {} stand too far right.",
                               table.computed.radicand, table.step),
      .expected = Status::erratum,
      .printed = columns_text(table.printed, table.step),
      .correct = columns_text(table.corrected, table.step),
      .paraphrase = true,
      .example = table.example->id,
      .figures = table.example->figures};
}

Outcome misprint_outcome(const std::string& as_printed, const std::string& as_corrected) {
  if (as_printed.empty()) return computed(false, "the table is right as printed");
  if (!as_corrected.empty()) return computed(false, "corrected, " + as_corrected);
  return {Status::erratum, Method::computed,
          "as printed, " + as_printed + "the corrected table matches in every cell"};
}

}  // namespace fibsqrt::detail
