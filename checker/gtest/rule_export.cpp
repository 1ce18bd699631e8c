#include <fstream>

#include "checker/digit_rules/check.hpp"
#include "checker/digit_rules/regress/rules_file.hpp"
#include "checker/frontend/formula/term_text.hpp"
#include "checker/gtest/rule_checks.hpp"
#include "checker/io/error.hpp"
#include "checker/io/file.hpp"

namespace fibsqrt::detail {
namespace {

std::string formula_of(const Candidate& candidate, bool proved) {
  const RuleUnderTest& subject = candidate.subject;
  const Exploration* const paths = candidate.exploration;
  if (subject.rule().origin != Origin::callable) return subject.rule().name;
  if (subject.opaque() || (paths != nullptr && !proved && !paths->is_complete()))
    refuse("not all of its paths are known");
  if (proved) return formula_text(paths != nullptr ? paths->marked() : subject.term().value);
  // The rule may be undefined for a value that it does not use, and so must the formula be.
  return formula_text(
      subject.term().defined.choose(subject.term().value, floor_divide(variable(Variable::a), 0)));
}

std::string export_text(const Candidate& candidate, bool proved) {
  const RuleUnderTest& subject = candidate.subject;
  RuleContract contract = subject.contract();
  if (subject.rule().origin == Origin::callable) contract.when = subject.domain().condition;
  const std::string formula = formula_of(candidate, proved);
  if (subject.rule().gives_remainder)
    contract.remainder = formula_text(subject.term().remainder.value_or(0));
  std::string text =
      fmt::format("{}\n{}", export_heading, rules_text(candidate.name, formula, contract));
  const NamedRule read = parse_rules(text, "as a formula").at(0);
  // A formula writes a shift or a mask as arithmetic, whose values may be larger. Nor does it have
  // the conversions of C++.
  if (candidate.exploration != nullptr && (!proved || contract.type)) {
    const Verdict again = check(read.subject, {{}, {}, 0}).verdict;
    if (proved && again == Verdict::refuted)
      refuse("as a formula, it has a value that {} cannot hold", contract.type->name);
    if (!proved && again == Verdict::proved)
      refuse("as a formula it would be proved, and the C++ is not");
  }
  return text;
}

}  // namespace

std::filesystem::path export_rule(const Candidate& candidate, bool proved,
                                  const std::filesystem::path& folder) {
  std::filesystem::path file = folder / (candidate.name + ".toml");
  // The user named the folder and not this file, so only a file of our own is replaced.
  std::string first_line;
  if (std::getline(std::ifstream(file), first_line) && !first_line.starts_with(export_heading) &&
      !first_line.starts_with(first_export_heading))
    refuse("{} was not written by a test, and would be lost", file.string());
  std::error_code ignored;  // write_file says what is wrong with the folder
  std::filesystem::create_directories(folder, ignored);
  try {
    write_file(file, export_text(candidate, proved));
  } catch (const std::invalid_argument&) {
    std::filesystem::remove(file, ignored);
    throw;
  }
  return file;
}

}  // namespace fibsqrt::detail
