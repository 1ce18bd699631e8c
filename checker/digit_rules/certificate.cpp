#include "checker/digit_rules/certificate.hpp"

#include <algorithm>
#include <cctype>

#include "checker/digit_rules/coq_text.hpp"
#include "checker/io/error.hpp"
#include "checker/io/file.hpp"
#include "checker/io/text.hpp"
#include "checker/process/process.hpp"
#include "checker/process/scratch_folder.hpp"

// Up to base 16, a proof takes one case for each digit and each value of a quotient. In a larger
// base it bounds each quotient and asks Coq's nia.

namespace fibsqrt::detail {

std::vector<EmbeddedFile> embedded_tactics();

namespace {

std::string coq_file(std::string_view name) {
  for (const EmbeddedFile& file : embedded_tactics()) {
    if (file.name == name) return std::string(file.bytes);
  }
  throw std::logic_error(fmt::format("{} is not compiled in", name));
}

/// All that a reader must read, and the names that the proof unfolds.
struct Statement {
  std::string text;
  std::vector<std::string> names;

  bool has_units() const { return text.find("unit_of") != std::string::npos; }

  std::string define(const std::string& name, const Term& term, CoqSort sort,
                     std::string_view remark) {
    const CoqFunction function = coq_function(name, term, sort);
    text += "\n" + coq_comment(remark) + function.definition;
    names.push_back(name);
    return function.call;
  }
};

Statement statement_of(const RuleUnderTest& subject) {
  RuleContract assumed = subject.contract();
  const std::optional<BigInt> below = std::exchange(assumed.below, std::nullopt);
  Statement statement;
  const std::string rule = statement.define("rule", subject.term().value, CoqSort::number,
                                            "The guess for the last digit. / rounds down.");
  const std::string domain =
      statement.define("domain", RuleUnderTest(subject.rule(), assumed).domain().includes,
                       CoqSort::truth, "The steps that are judged.");
  std::string also;
  const auto require = [&](const std::string& name, const Term& term, std::string_view remark) {
    if (!is_constant(term, 1))
      also += "    " + statement.define(name, term, CoqSort::truth, remark) + " = true /\\\n";
  };
  require("defined", subject.term().defined,
          "The rule does not divide by zero, miss a digit or leave a table.");
  if (assumed.type)
    require("fits", !subject.overflows(),
            "Each value of the rule fits " + assumed.type->name + ".");
  require("right_remainder", !subject.wrong_remainder(),
          "The rule's remainder is the one that its digit leaves.");
  statement.text += fmt::format(
      R"(
Definition contract : Prop :=
  forall B N : Z, {} ->{} B * B <= N ->
    let a := Z.sqrt (N / (B * B)) in  (* the root of N without its last two digits *)
    let r := N / (B * B) - a * a in
    let b1 := N / B mod B in
    let b0 := N mod B in
    let c := B * (B * r + b1) + b0 in
    let digit := Z.sqrt N - B * a in
    {} = true ->
{}    digit - {} <= {} <= digit + {}.

)",
      subject.base() == any_base ? "2 <= B" : "B = " + to_decimal(subject.base()),
      below ? fmt::format(" N < {} ->", *below) : "", domain, also, assumed.tolerance.under,
      assumed.uncapped ? rule : "Z.max 0 (Z.min (B - 1) (" + rule + "))", assumed.tolerance.over);
  return statement;
}

std::string proof_of(const RuleUnderTest& subject, const Statement& statement, bool by_cases) {
  const std::optional<BigInt>& below = subject.contract().below;
  const bool any = subject.base() == any_base;
  std::string steps =
      fmt::format("unfold {}. cbv zeta.{}{}", fmt::join(statement.names, ", "),
                  any ? "" : " subst B.", statement.has_units() ? " name_units." : "");
  if (below && !any) {
    const Step<BigInt> end = subject.at(*below).step;
    steps += fmt::format(
        "\n  assert (a <= {0}) by nia. assert (a = {0} -> c < {1}) by (intros ->; lia).", end.a,
        end.c);
  }
  const std::string B = any ? "B" : to_decimal(subject.base());
  return fmt::format(
      R"(
Theorem proved : contract.
Proof.
  intros B N HB{}. to_step B N. {}
  clear HN. {}.
Qed.

Print Assumptions proved.
)",
      below ? " Hbelow" : "", steps,
      by_cases
          ? "by_cases t"
          : fmt::format("by_{} {} a t", statement.has_units() ? "leading_digits" : "products", B));
}

/// Rocq 9 still reads `From Coq`, but warns of it.
constexpr std::string_view coq_imports =
    "Set Warnings \"-deprecated\".\nFrom Coq Require Import Bool ZArith Lia ZifyBool.\nOpen Scope "
    "Z_scope.\n";

constexpr std::string_view trivial_proof =
    "Theorem proved : 0 < 1.\nProof. lia. Qed.\nPrint Assumptions proved.\n";

/// `text`, if Coq accepts it with no axiom. Otherwise the obstacle is what Coq said.
Certificate accepted(const std::string& coq, const std::string& text,
                     std::chrono::milliseconds limit) {
  const ScratchFolder folder;
  const std::filesystem::path file = folder.path() / "certificate.v";
  write_file(file, text);
  std::vector<std::string> arguments{"-q", file.string()};
  if (coq.ends_with("/rocq")) arguments.insert(arguments.begin(), "compile");
  Child child(coq, arguments, "");
  child.wait(Clock::now() + limit);
  if (child.running()) return {"", "Coq found no proof in time; --timeout gives it longer", true};
  const bool closed = child.output().find("Closed under the global context") != std::string::npos;
  if (child.failure().empty() && closed) return {text, ""};
  const std::string said = child.errors() + child.output();
  const std::size_t error = said.find("Error");
  return {"", said.empty()
                  ? child.failure()
                  : quote(trim(one_line(said.substr(error == std::string::npos ? 0 : error, 1000))),
                          200)};
}

}  // namespace

Certificate certificate_of(const RuleUnderTest& subject, const std::string& title,
                           std::chrono::milliseconds limit) {
  if (subject.opaque()) return {"", "its code was only run, so there is no term to state"};
  const Statement statement = statement_of(subject);
  std::string coq = find_program("coqc");
  if (coq.empty()) coq = find_program("rocq");
  if (coq.empty())
    return {"", "neither coqc nor rocq is on the PATH (install the Debian package coq)"};
  const std::string head =
      coq_comment(title) + "(* Written by fibsqrt. Check it with coqc. *)\n\n" +
      std::string(coq_imports) + (statement.has_units() ? "\n" + coq_file("unit.v") : "") +
      statement.text + coq_file("tactics.v") +
      (statement.has_units() ? coq_file("unit_tactics.v") : "");
  Certificate failed;
  for (const bool by_cases : {true, false}) {
    if (by_cases && (subject.base() == any_base || subject.base() > few_digits)) continue;
    Certificate tried = accepted(coq, head + proof_of(subject, statement, by_cases), limit);
    if (!tried.text.empty()) return tried;
    if (!failed.cut_short) failed = std::move(tried);
  }
  if (failed.cut_short) return failed;
  const Certificate trivial = accepted(coq, fmt::format("{}{}", coq_imports, trivial_proof), limit);
  if (trivial.text.empty() && !trivial.cut_short)
    return {"", "Coq itself does not work, even on a trivial proof: " + trivial.obstacle};
  return {"", "the tactics for Coq do not reach this rule: " + failed.obstacle};
}

void require_coq_name(const std::filesystem::path& file) {
  const std::string stem = file.stem().string();
  const auto is_letter = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  if (file.extension() != ".v" || !std::all_of(stem.begin(), stem.end(), is_letter) ||
      std::isalpha(static_cast<unsigned char>(stem[0])) == 0) {
    refuse("coqc takes no file named {}; use letters, digits and _, as in my_rule.v",
           quote(file.filename().string()));
  }
}

}  // namespace fibsqrt::detail
