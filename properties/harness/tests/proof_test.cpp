#include <thread>

#include "harness/proof/check.hpp"
#include "harness/proof/explain.hpp"
#include "harness/tests/support.hpp"
#include "harness/text/error.hpp"
#include "harness/text/file.hpp"

namespace fibsqrt::detail {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view corrected_once = "let q = min(9, c/(20*a)); (20*a+q)*q > c ? q-1 : q";
constexpr std::string_view wrong_far_out =
    "a == 10^30 + 7 && c == 12345 ? 1 : largest(d, c >= (20*a+d)*d)";

Judgement judged(std::string_view rule, const Tolerance& tolerance = {}, std::string_view when = "",
                 ProofOptions proof = {60s}) {
  return check(Subject(parse_rule(rule), {std::string(when)}), tolerance,
               {std::move(proof), {.sweep_below = 2'000'000}});
}

/// -1 unless the judgement refutes with the smallest N.
BigInt refuted_at(const Judgement& judgement) {
  const bool smallest = judgement.verdict == Verdict::refuted && judgement.counterexample->smallest;
  return smallest ? judgement.counterexample->instance.n : BigInt(-1);
}

TEST(Check, FindsTheSmallestNForEachTolerance) {
  EXPECT_EQ(refuted_at(judged("eq4")), 120);
  EXPECT_EQ(refuted_at(judged("eq4", {2})), 280);
  EXPECT_EQ(refuted_at(judged(corrected_once)), 220);
  EXPECT_EQ(judged("eq5", {1}, "a >= 39").verdict, Verdict::refuted);
}

TEST(Check, ProvesAContractOnItsDomain) {
  EXPECT_EQ(judged("eq5", {1}, "a >= 40").verdict, Verdict::proved);
  EXPECT_EQ(judged(corrected_once, {}, "a >= 4").verdict, Verdict::proved);
  EXPECT_EQ(judged("let q = min(9, c/(20*a)); c/(20*a+q)", {0, 1}).verdict, Verdict::proved);
  EXPECT_EQ(judged("largest(d, (10*a + d)^2 <= 100*(a^2 + r) + 10*b1 + b0)").verdict,
            Verdict::proved);
}

TEST(Check, ReportsTheWorstErrorsEvenOfARefutedRule) {
  const Judgement judgement = judged("eq4");
  EXPECT_TRUE(judgement.over.proved && judgement.under.proved);
  EXPECT_EQ(std::tuple(judgement.over.by, judgement.under.by, *judgement.over.first),
            std::tuple(3, 0, 280));
  EXPECT_EQ(judgement.settling.from_a, 4);
  EXPECT_EQ(judged("5").settling.from_a, std::nullopt);
}

TEST(Check, IsRefutedWhereTheRuleIsUndefined) {
  const Judgement judgement = judged("r / (2*a/10)", {5});
  EXPECT_EQ(refuted_at(judgement), 100);
  EXPECT_EQ(judgement.counterexample->choice.code, code_undefined);
  const BigInt a = power_of_ten(20);
  EXPECT_EQ(refuted_at(judged("1 / (a - 10^20)", {9, 9})), 100 * a * a);
}

TEST(Check, FindsTheSmallestNFarBeyondAnySweep) {
  const BigInt a = power_of_ten(30);
  const Judgement judgement =
      judged("a >= 10^30 && c == 200*a + 99 ? 8 : largest(d, c >= (20*a+d)*d)");
  EXPECT_EQ(refuted_at(judgement), 100 * (a + 1) * (a + 1) - 1);
  EXPECT_EQ(judgement.under.first, judgement.counterexample->instance.n);
  EXPECT_EQ(refuted_at(judged(wrong_far_out)), 100 * (a + 7) * (a + 7) + 12345);
  EXPECT_EQ(judged("a < 10^30 ? 0 : c/(20*a)").settling.from_a, a);
}

TEST(Check, RefusesAnEmptyOrUndefinedDomain) {
  EXPECT_TRUE(refuses([] { judged("0", {}, "r > 2*a"); }, "the domain is empty"));
  EXPECT_TRUE(refuses([] { judged("eq5", {}, "a < 5"); }, "the domain is empty"));
  EXPECT_TRUE(refuses([] { judged("eq1", {}, "1 / (a - 10^9) < 5"); }, "is undefined at N ="));
}

TEST(Check, WritesQueriesThatTheSolversAnswerAgain) {
  const Scratch scratch;
  judged("eq4", {3}, "", {60s, true, scratch.path(), "x\n(assert false)"});
  int files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(scratch.path())) {
    const std::string script = read_text(entry.path());
    const auto expected =
        contains(script, "; Answer: unsat") ? Answer::Kind::unsat : Answer::Kind::sat;
    for (const Answer& answer : ask_both_solvers(script, Clock::now() + 60s)) {
      EXPECT_EQ(answer.kind, expected) << entry.path() << " " << answer.text;
    }
    ++files;
  }
  EXPECT_GE(files, 3);
}

TEST(Check, ReplacesNoQueryButItsOwn) {
  const Scratch scratch;
  const auto emit = [&] { judged("eq1", {}, "", {60s, false, scratch.path(), "x"}); };
  emit();
  emit();
  const std::string mine = scratch.write("contract.smt2", "(check-sat)\n");
  EXPECT_TRUE(refuses(emit, "contract.smt2 was not written by --emit-smt"));
  EXPECT_EQ(read_text(mine), "(check-sat)\n");
}

/// A PATH with only the given stand-ins for the solvers. "real" is the solver itself.
class StandIns {
 public:
  StandIns(const std::string& z3, const std::string& cvc5) {
    for (const auto& solver : {std::pair("z3", z3), std::pair("cvc5", cvc5)}) {
      if (solver.second.empty()) continue;
      // Only the question on the contract is answered falsely, the others by the real solver.
      const std::string real = "printf '%s' \"$query\" | " + find_program(solver.first) + " \"$@\"";
      folder.write_script(
          solver.first, fmt::format("query=$(cat)\ncase $query in *'const t '*) {};; *) {};; esac",
                                    solver.second == "real" ? real : solver.second, real));
    }
    path_.emplace("PATH", folder.path().string());
  }

  Scratch folder;

 private:
  std::optional<ScopedVariable> path_;
};

TEST(Solvers, ThatAreMissingLeaveARuleUndecidedButASweepStillRefutes) {
  const StandIns none("", "");
  const Subject subject(parse_rule("eq1"));
  const std::string text = explain(subject, {}, judged("eq1"));
  EXPECT_TRUE(text.starts_with("undecided")) << text;
  EXPECT_TRUE(contains(text, "package z3") && contains(text, "package cvc5"));
  EXPECT_TRUE(contains(text, "every N below 2,000,000"));
  EXPECT_EQ(refuted_at(judged("eq4")), 120);
  const Judgement far = judged("a > 10^30 ? 0 : largest(d, c >= (20*a+d)*d)");
  ASSERT_EQ(far.verdict, Verdict::refuted);
  EXPECT_TRUE(far.counterexample->shrunk && !far.counterexample->smallest);
}

TEST(Solvers, ThatMisbehaveNeverProve) {
  for (const char* body : {"kill -SEGV $$", "echo unsat; exit 1", "echo unknown", "true",
                           "echo unsatisfactory", "echo '(error \"x\")'; echo unsat", "echo sat",
                           "yes unsat", "echo unsat >&2", "echo '(error \"x\")' >&2; echo unsat"}) {
    const StandIns both(body, body);
    EXPECT_EQ(judged("eq1").verdict, Verdict::undecided) << body;
  }
}

TEST(Solvers, ThatWarnAreStillHeard) {
  const std::map<std::string, std::string> real_solvers{{"z3", find_program("z3")},
                                                        {"cvc5", find_program("cvc5")}};
  const StandIns both("", "");
  for (const char* solver : {"z3", "cvc5"}) {
    // More than a pipe holds, and before the query is read.
    both.folder.write_script(
        solver, fmt::format("yes warning | head -n 300000 >/dev/stderr\nexec '{}' \"$@\"",
                            real_solvers.at(solver)));
  }
  EXPECT_EQ(judged("eq1", {}, "", {60s, true}).verdict, Verdict::proved);
}

TEST(Solvers, ThatFailAreQuoted) {
  const StandIns both("echo; echo 'libz3.so: not found' >&2; echo more >&2; exit 127",
                      "echo warning >&2; echo '(error \"bad option\")'; exit 1");
  EXPECT_EQ(judged("eq1").trouble,
            "z3 failed with exit code 127: 'libz3.so: not found'; cvc5 failed with exit code 1: "
            "'(error \"bad option\")'");
}

TEST(Solvers, ThatDisagreeNeverProve) {
  const StandIns both("real", "echo sat");
  const Judgement judgement = judged("eq1");
  EXPECT_EQ(judgement.verdict, Verdict::undecided);
  EXPECT_TRUE(contains(judgement.trouble, "disagree"));
}

TEST(Solvers, ThatDenyACounterexampleAreOverruled) {
  {
    const StandIns one("echo unsat", "real");
    EXPECT_EQ(judged(wrong_far_out, {}, "", {60s, true}).verdict, Verdict::refuted);
  }
  const StandIns both("echo unsat", "echo unsat");
  const Judgement judgement = judged("eq4");
  EXPECT_EQ(refuted_at(judgement), 120);
  EXPECT_FALSE(judgement.over.proved);
}

TEST(Solvers, ThatSayUnsatToEverythingNeverProve) {
  const StandIns liars("", "");
  liars.folder.write_script("z3", "echo unsat");
  EXPECT_EQ(judged(wrong_far_out).verdict, Verdict::undecided);
}

TEST(Solvers, ThatAreSlowAreNotWaitedFor) {
  // If the verdict waited for cvc5, the test would run into its own time limit.
  const StandIns one("real", "sleep 3000");
  EXPECT_EQ(judged("eq1", {}, "", {3000s}).verdict, Verdict::proved);
}

TEST(Solvers, AloneAreNamedAndAreNotEnoughIfBothAreAskedFor) {
  const StandIns one("real", "");
  const Judgement judgement = judged("eq1");
  EXPECT_EQ(judgement.verdict, Verdict::proved);
  EXPECT_EQ(judgement.solvers, std::vector<std::string>{"z3"});
  EXPECT_EQ(judged("eq1", {}, "", {60s, true}).verdict, Verdict::undecided);
}

/// A process that no longer exists, or that only waits for init to collect it.
bool is_gone(const std::string& pid) {
  std::string status;
  std::getline(std::ifstream("/proc/" + pid + "/stat"), status);
  return status.empty() || contains(status, ") Z ");
}

TEST(Solvers, ThatHangAreKilledWithTheirChildrenAtTheDeadline) {
  const StandIns stand_ins("", "");
  const std::string file = (stand_ins.folder.path() / "pid").string();
  stand_ins.folder.write_script("z3", "trap '' TERM; sleep 600 & printf $! > '" + file + "'; wait");
  const Judgement judgement = judged("eq1", {}, "", {1s});
  EXPECT_EQ(judgement.verdict, Verdict::undecided);
  EXPECT_TRUE(contains(judgement.trouble, "z3 gave no answer in time"));
  const std::string pid = read_text(file);
  for (int i = 0; i < 1000 && !is_gone(pid); ++i) std::this_thread::sleep_for(10ms);
  EXPECT_TRUE(is_gone(pid));
}

}  // namespace
}  // namespace fibsqrt::detail
