#pragma once

#include <nlohmann/json.hpp>

#include "checker/property/decide.hpp"

// A verdict with its evidence, as data. text_of() and json_of() are the only printers.

namespace fibsqrt::detail {

struct ReportRow {
  std::string label;
  std::string text;
};

struct Report {
  Verdict verdict = Verdict::undecided;
  std::string headline = {};
  std::vector<ReportRow> rows = {};  ///< for people
  Json fields = Json::object();      ///< for programs
  bool by_exhaustion = false;        ///< a proof rests on calls of the user's code at every N
  bool is_empty = false;             ///< the domain has none of the N that were to be tried

  /// Leaves out a row that has no text.
  void add(std::string_view label, const std::string& text);
  void add(const ReportRow& row) { add(row.label, row.text); }
  /// A number, and how to check it with a pencil.
  void add(std::string_view label, const std::string& value, const std::string& working);
};

std::string text_of(const Report& report);
Json json_of(const Report& report);

/// The rows of a report as text, with long numbers shortened.
std::string rows_text(const std::vector<ReportRow>& rows);
/// One row as text.
std::string row(std::string_view label, std::string_view text);

/// Adds the N of a counterexample, and what is known of it. `working` follows that N.
void add_counterexample(Report& report, const Counterexample& example,
                        const std::string& working = "");
/// The same with its step, for a property of steps.
void add_failing_step(Report& report, const Domain& domain, const Counterexample& example);
void add_true_digit(Report& report, const SolvedStep& at);

/// Adds which compilers' code was run, and what it has shown.
void add_compiled_runs(Report& report, const Evidence& evidence);

/// Adds how a decision was reached.
void add_decision(Report& report, const Domain& domain, const Decision& decision);

/// The words for the questions that the clock has ended.
std::string cut_short_text(const std::vector<std::string>& names);
/// The row on what the clock has ended. It has no text if there is nothing.
ReportRow cut_short_row(const Decision& decision);

/// " for all N ≥ 100 below 2^31 with a >= 4 on int32", or for any verdict but a proof " for N below
/// 2^31 …". A refutation in any base names the base of its counterexample.
std::string scope_of(const Domain& domain, RuleContract contract, Verdict verdict,
                     const std::optional<Counterexample>& example = {});

}  // namespace fibsqrt::detail
