#include "checker/claims/ledger.hpp"

#include "checker/io/decode.hpp"
#include "checker/io/error.hpp"
#include "checker/io/fields.hpp"
#include "checker/io/file.hpp"
#include "checker/io/text.hpp"
#include "checker/printed_math/line_reading.hpp"
#include "checker/printed_math/line_text.hpp"

namespace fibsqrt::detail {

std::vector<EmbeddedFile> embedded_ledger();

namespace {

/// The ledger speaks of the paper's own examples, whatever cases a user supplies.
const std::vector<Case>& paper_cases() {
  static const std::vector<Case> cases = load_cases();
  return cases;
}

/// The lines of one claim, as they are written.
struct Lines {
  std::vector<std::string> malformed;
  std::vector<std::string> fails;
  std::vector<std::string> holds;
};

bool can_be_read(const std::string& line) {
  try {
    parse_line(line);
    return true;
  } catch (const std::invalid_argument&) {
    return false;
  }
}

Outcome check_lines(const Lines& lines, const Case* example) {
  const bool erratum = !lines.fails.empty() || !lines.malformed.empty();
  bool as_expected = true;
  bool is_ambiguous = false;
  std::vector<std::string> evidence;
  std::vector<Syntax> read;
  const auto check = [&](const std::string& line, bool expected, std::string_view role) {
    const Judgement judged = judge_line(line, {example, &paper_cases()});
    const Syntax& syntax = read.emplace_back(judged.read);
    const std::string& fault = judged.result.fault;
    if (expected && judged.is_ambiguous()) {
      is_ambiguous = true;
      return evidence.push_back(fmt::format("{}ambiguous: false as {}\n  but true if {}", role,
                                            line_text(syntax), judged.other_reading));
    }
    as_expected = as_expected && fault.empty() == expected;
    evidence.push_back(fault.empty()
                           ? fmt::format("{}true: {}", role, line_text(syntax))
                           : fmt::format("{}false: {}\n  {}", role, line_text(syntax), fault));
    if (judged.result.skips_a_link)
      evidence.back() += "\n  but for an ≈ that is not judged, since it does not say how near";
  };
  for (const std::string& line : lines.malformed) {
    const bool readable = can_be_read(line);
    as_expected = as_expected && !readable;
    evidence.push_back(
        fmt::format("as printed, {}: {}", readable ? "well formed" : "malformed", one_line(line)));
  }
  for (const std::string& line : lines.fails) check(line, false, "as printed, ");
  for (const std::string& line : lines.holds) check(line, true, erratum ? "corrected, " : "");
  for (const std::string& note : notation_of(read)) evidence.push_back("where " + note);
  Outcome outcome = computed(as_expected, fmt::format("{}", fmt::join(evidence, "\n")));
  if (as_expected && erratum) outcome.verdict = Status::erratum;
  if (as_expected && is_ambiguous) outcome.verdict = Status::undecided;
  return outcome;
}

void read_erratum(const Fields& fields, Claim& claim) {
  claim.expected = Status::erratum;
  claim.printed = one_line(fields.text("printed"));
  claim.correct = one_line(fields.text("correct"));
  claim.paraphrase = fields.has("paraphrase") && fields.flag("paraphrase");
  claim.repeats = fields.text_or("repeats", "");
  claim.arguable = fields.text_or("arguable", "");
  claim.slip = fields.has("slip") && fields.flag("slip");
}

Claim read_claim(const Fields& fields, const std::vector<Case>& cases) {
  const Case* example = nullptr;
  if (fields.has("case")) {
    const std::string id = fields.text("case");
    example = at_place(fields.place("case"), [&] { return &find_case(cases, id); });
  }
  // GCC 12 frees a member twice if a nested initializer throws, so they are set one by one.
  Claim claim;
  claim.id = one_line(fields.text("id"));
  claim.section = fields.text_or("section", example != nullptr ? example->section : "");
  claim.statement = one_line(fields.text_or("statement", ""));
  claim.label = "paper";
  if (example != nullptr) claim.example = example->id;
  claim.figures = fields.numbers("figures");
  if (trim(claim.statement).empty()) claim.statement = "The claim at " + fields.place() + ".";
  if (fields.has("not_checkable")) {
    claim.expected = Status::not_checkable;
    claim.check = [why = fields.text("not_checkable")] {
      return Outcome{Status::not_checkable, Method::none, why};
    };
    return claim;
  }
  const Lines lines{fields.texts("malformed"), fields.texts("fails"), fields.texts("holds")};
  if (lines.holds.empty()) refuse("{}: a claim needs lines under 'holds'", fields.place());
  if (!lines.fails.empty() || !lines.malformed.empty()) {
    read_erratum(fields, claim);
  } else if (fields.has("printed")) {
    refuse("{}: an erratum needs lines under 'fails'", fields.place());
  }
  claim.lines = fmt::format("{} {}", fmt::join(lines.fails, " "), fmt::join(lines.holds, " "));
  claim.check = [=, place = fields.place()] {
    return at_place(place, [&] { return check_lines(lines, example); });
  };
  return claim;
}

}  // namespace

std::vector<Claim> parse_ledger(std::string_view text, const std::string& file,
                                const std::vector<Case>& cases) {
  std::vector<Claim> claims;
  for (const Fields& fields :
       Fields::parse(text, file, 1, {"claim"})
           .tables("claim", {"id", "section", "case", "statement", "holds", "fails", "printed",
                             "correct", "not_checkable", "malformed", "paraphrase", "repeats",
                             "arguable", "slip", "figures"})) {
    claims.push_back(read_claim(fields, cases));
  }
  if (claims.empty()) refuse("{}: no claims; each starts with [[claim]]", file);
  at_place(file, [&] { require_distinct_ids(claims); });
  return claims;
}

Outcome check_line(const std::string& line, const Case* example) {
  return check_lines({.holds = {line}}, example);
}

void add_ledger_claims(std::vector<Claim>& claims) {
  for (const EmbeddedFile& file : embedded_ledger()) {
    for (Claim& claim :
         parse_ledger(decode_text(file.bytes, file.name), std::string(file.name), paper_cases())) {
      claims.push_back(std::move(claim));
    }
  }
}

}  // namespace fibsqrt::detail
