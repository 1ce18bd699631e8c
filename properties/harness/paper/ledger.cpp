#include "harness/paper/ledger.hpp"

#include "harness/paper/printed_line.hpp"
#include "harness/text/embedded.hpp"
#include "harness/text/error.hpp"
#include "harness/text/fields.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {

std::vector<EmbeddedFile> embedded_ledger();

namespace {

/// The ledger speaks of the paper's own examples, whatever cases a user supplies.
const std::vector<Case>& paper_cases() {
  static const std::vector<Case> cases = load_cases();
  return cases;
}

Outcome check_lines(const std::vector<std::string>& fails, const std::vector<std::string>& holds,
                    const Case* example) {
  bool as_expected = true;
  std::vector<std::string> evidence;
  const auto check = [&](const std::string& line, bool expected, std::string_view role) {
    const std::string fault = fault_in_line(line, example, paper_cases());
    as_expected = as_expected && fault.empty() == expected;
    evidence.push_back(fault.empty() ? fmt::format("{}true: {}", role, line)
                                     : fmt::format("{}false: {}  ({})", role, line, fault));
  };
  for (const std::string& line : fails) check(line, false, "as printed, ");
  for (const std::string& line : holds) check(line, true, fails.empty() ? "" : "corrected, ");
  Outcome outcome = computed(as_expected, fmt::format("{}", fmt::join(evidence, "\n")));
  if (as_expected && !fails.empty()) outcome.verdict = Status::erratum;
  return outcome;
}

Claim read_claim(const Fields& fields) {
  const Case* example = nullptr;
  if (fields.has("case")) {
    const std::string id = fields.text("case");
    example = at_place(fields.place("case"), [&] { return &find_case(paper_cases(), id); });
  }
  Claim claim{
      {fields.text("id"),
       example != nullptr && !fields.has("section") ? example->section : fields.text("section"),
       fields.text("statement")},
      "paper"};
  if (fields.has("not_checkable")) {
    claim.expected = Status::not_checkable;
    claim.check = [why = fields.text("not_checkable")] {
      return Outcome{Status::not_checkable, Method::none, why};
    };
    return claim;
  }
  const std::vector<std::string> fails = fields.texts("fails");
  const std::vector<std::string> holds = fields.texts("holds");
  if (holds.empty()) refuse("{}: a claim needs lines under 'holds'", fields.place());
  if (!fails.empty() || fields.has("printed")) {
    if (fails.empty()) refuse("{}: an erratum needs lines under 'fails'", fields.place());
    claim.expected = Status::erratum;
    claim.printed = fields.text("printed");
    claim.correct = fields.text("correct");
  }
  claim.check = [=, place = fields.place()] {
    return at_place(place, [&] { return check_lines(fails, holds, example); });
  };
  return claim;
}

}  // namespace

std::vector<Claim> parse_ledger(std::string_view text, const std::string& file) {
  std::vector<Claim> claims;
  for (const Fields& fields :
       Fields::parse(text, file, 1, {"claim"})
           .tables("claim", {"id", "section", "case", "statement", "holds", "fails", "printed",
                             "correct", "not_checkable"})) {
    claims.push_back(read_claim(fields));
  }
  return claims;
}

void add_ledger_claims(std::vector<Claim>& claims) {
  for (const EmbeddedFile& file : embedded_ledger()) {
    for (Claim& claim : parse_ledger(decode_text(file.bytes, file.name), std::string(file.name))) {
      claims.push_back(std::move(claim));
    }
  }
}

}  // namespace fibsqrt::detail
