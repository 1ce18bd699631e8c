#include "checker/claims/ledger.hpp"

#include "checker/claims/general_line.hpp"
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

/// A line as it is written, and where.
struct LedgerLine {
  std::string text;
  std::string place;
};

struct Lines {
  std::vector<LedgerLine> malformed;
  std::vector<LedgerLine> fails;
  std::vector<LedgerLine> holds;
};

std::vector<LedgerLine> lines_under(const Fields& fields, std::string_view key) {
  std::vector<LedgerLine> lines;
  const std::vector<std::string> where = fields.places_in(key);
  for (const std::string& text : fields.texts(key)) {
    // TOML has read the start of a command such as \frac as an escape.
    for (const char* escaped :
         {"\f", "\b", "\rfloor", "\right", "\rceil", "\times", "\text", "\tfrac", "\neq"}) {
      if (text.find(escaped) != std::string::npos)
        refuse("{}: in double quotes a backslash starts an escape; write TeX in single quotes",
               where[lines.size()]);
    }
    lines.push_back({text, where[lines.size()]});
  }
  return lines;
}

bool can_be_read(const std::string& line) {
  try {
    parse_line(line);
    return true;
  } catch (const std::invalid_argument&) {
    return false;
  }
}

/// What a line turned out to be, as its evidence says it.
std::string judgement_text(const Judgement& judged, bool expected) {
  const std::string line = line_text(judged.read);
  const LineResult& result = judged.result;
  if (result.is_undecided) return fmt::format("undecided: {}\n  {}", line, result.fault);
  if (expected && judged.is_ambiguous())
    return fmt::format("ambiguous: false as {}\n  but true if {}", line, judged.other_reading);
  if (!result.proof.empty())
    return fmt::format("holds for every N: {}\n  proved for {}", line, result.proof);
  return (judged.holds() ? "true: " + line : fmt::format("false: {}\n  {}", line, result.fault)) +
         (result.skips_a_link
              ? "\n  but for an ≈ that is not judged, since it does not say how near"
              : "");
}

Outcome check_lines(const Lines& lines, const Case* example) {
  const bool erratum = !lines.fails.empty() || !lines.malformed.empty();
  bool as_expected = true;
  bool is_open = false;
  bool is_proved = true;
  std::vector<std::string> evidence;
  std::vector<Syntax> read;
  const auto check = [&](const LedgerLine& line, bool expected, const std::string& role) {
    const Judgement judged = at_place(line.place, [&] {
      return judge_line(line.text, {looks_like_tex(line.text)}, {example, &paper_cases()},
                        LineProver{verdict_budget});
    });
    // A line about every N says itself what its a is.
    if (example != nullptr || !is_general(judged.read)) read.push_back(judged.read);
    evidence.push_back(role + judgement_text(judged, expected));
    const bool has_no_verdict = judged.result.is_undecided || (expected && judged.is_ambiguous());
    is_open = is_open || has_no_verdict;
    is_proved = is_proved && !judged.result.proof.empty();
    as_expected = as_expected && (has_no_verdict || judged.holds() == expected);
  };
  for (const LedgerLine& line : lines.malformed) {
    const bool readable = can_be_read(line.text);
    as_expected = as_expected && !readable;
    evidence.push_back(fmt::format("as printed, {}: {}", readable ? "well formed" : "malformed",
                                   one_line(line.text)));
  }
  for (const LedgerLine& line : lines.fails) check(line, false, "as printed, ");
  for (const LedgerLine& line : lines.holds) check(line, true, erratum ? "corrected, " : "");
  for (const std::string& note : notation_of(read)) evidence.push_back("where " + note);
  Outcome outcome = computed(as_expected, fmt::format("{}", fmt::join(evidence, "\n")));
  if (as_expected && erratum) outcome.verdict = Status::erratum;
  if (is_proved) outcome.method = Method::proved;
  if (as_expected && is_open) outcome.verdict = Status::undecided;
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
  claim.equations = fields.numbers("equations");
  for (const auto& [key, letter] : {std::pair("lines", 'L'), std::pair("comments", 'C')}) {
    for (int i = fields.has(key) ? fields.small_number(key, 0, 100) : 0; i > 0; --i)
      claim.labels.push_back(fmt::format("{}:{}", letter, i));
  }
  if (trim(claim.statement).empty()) claim.statement = "The claim at " + fields.place() + ".";
  if (fields.has("not_checkable")) {
    claim.expected = Status::not_checkable;
    claim.check = [why = fields.text("not_checkable")] {
      return Outcome{Status::not_checkable, Method::none, why};
    };
    return claim;
  }
  const Lines lines{lines_under(fields, "malformed"), lines_under(fields, "fails"),
                    lines_under(fields, "holds")};
  if (lines.holds.empty()) refuse("{}: a claim needs lines under 'holds'", fields.place());
  if (!lines.fails.empty() || !lines.malformed.empty()) {
    read_erratum(fields, claim);
  } else if (fields.has("printed")) {
    refuse("{}: an erratum needs lines under 'fails'", fields.place());
  }
  claim.lines = fmt::format("{} {}", fmt::join(fields.texts("fails"), " "),
                            fmt::join(fields.texts("holds"), " "));
  claim.check = [=] { return check_lines(lines, example); };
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
                             "arguable", "slip", "figures", "equations", "lines", "comments"})) {
    claims.push_back(read_claim(fields, cases));
  }
  if (claims.empty()) refuse("{}: no claims; each starts with [[claim]]", file);
  at_place(file, [&] { require_distinct_ids(claims); });
  return claims;
}

Outcome check_line(const std::string& line, const Case* example) {
  return check_lines({.holds = {{line, "--line"}}}, example);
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
