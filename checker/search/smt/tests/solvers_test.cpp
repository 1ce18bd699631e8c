// Solvers that are missing, slow, broken or lying.

#include <sched.h>

#include <thread>

#include "checker/digit_rules/explain.hpp"
#include "checker/io/error.hpp"
#include "checker/io/file.hpp"
#include "checker/io/text.hpp"
#include "checker/testing/judged.hpp"

namespace fibsqrt::detail {
namespace {

using namespace std::chrono_literals;

/// The tests that need both real solvers behind their stand-ins.
class Solvers : public testing::Test {
 protected:
  void SetUp() override {
    SKIP_WITHOUT("z3");
    SKIP_WITHOUT("cvc5");
  }

  const ScopedVariable second{"FIBSQRT_SECOND_SOLVER", "1"};
  const std::string z3 = "exec '" + find_program("z3") + "' \"$@\"";
  const std::string cvc5 = "exec '" + find_program("cvc5") + "' \"$@\"";
};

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

/// Binds this thread to one core while it lives.
class OneCore {
 public:
  OneCore() {
    sched_getaffinity(0, sizeof all_, &all_);
    cpu_set_t one{};
    CPU_SET(static_cast<std::size_t>(sched_getcpu()), &one);
    sched_setaffinity(0, sizeof one, &one);
  }
  OneCore(const OneCore&) = delete;
  OneCore& operator=(const OneCore&) = delete;
  ~OneCore() { sched_setaffinity(0, sizeof all_, &all_); }

 private:
  cpu_set_t all_{};
};

TEST(NoSolver, LeavesARuleUndecidedButASweepStillRefutes) {
  const StandIns none("", "");
  const RuleUnderTest subject(parse_rule("eq1"));
  const std::string text = text_of(report_of(subject, judged("eq1")));
  EXPECT_TRUE(text.starts_with("undecided")) << text;
  EXPECT_TRUE(contains(text, "package z3") && contains(text, "package cvc5"));
  EXPECT_TRUE(contains(text, "every N below 2,000,000"));
  EXPECT_EQ(refuted_at(judged("eq4")), 120);
  const CheckResult far = judged("a > 10^30 ? 0 : largest(d, c >= (20*a+d)*d)");
  ASSERT_EQ(far.verdict, Verdict::refuted);
  EXPECT_FALSE(far.counterexample->smallest);
}

TEST_F(Solvers, ThatMisbehaveNeverProveInFull) {
  for (const char* body : {"kill -SEGV $$", "echo unsat; exit 1", "echo unknown", "true",
                           "echo unsatisfactory", "echo '(error \"x\")'; echo unsat", "echo sat",
                           "yes unsat", "echo unsat >&2", "echo '(error \"x\")' >&2; echo unsat"}) {
    const StandIns both(body, body);
    EXPECT_EQ(judged("eq1").verdict, Verdict::undecided) << body;
  }
}

TEST_F(Solvers, ThatWarnAreStillHeard) {
  const StandIns both("", "");
  // More than a pipe holds, and before the query is read.
  const std::string warnings = "yes warning | head -n 300000 >/dev/stderr\n";
  both.folder.write_script("z3", warnings + z3);
  both.folder.write_script("cvc5", warnings + cvc5);
  EXPECT_EQ(judged("eq1", {}, "", {.both_solvers = true}).verdict, Verdict::proved);
}

TEST_F(Solvers, ThatFailAreQuoted) {
  const StandIns both("echo; echo 'libz3.so: not found' >&2; echo more >&2; exit 127",
                      "echo warning >&2; echo '(error \"bad option\")'; exit 1");
  EXPECT_EQ(judged("eq1").trouble,
            "z3 failed with exit code 127: 'libz3.so: not found'; cvc5 failed with exit code 1: "
            "'(error \"bad option\")'");
}

TEST_F(Solvers, ThatDisagreeNeverProve) {
  const StandIns both("real", "echo sat");
  const CheckResult checked = judged("eq1");
  EXPECT_EQ(checked.verdict, Verdict::undecided);
  EXPECT_TRUE(contains(checked.trouble, "disagree"));
}

TEST_F(Solvers, ThatDenyACounterexampleAreOverruled) {
  {
    const StandIns one("echo unsat", "real");
    EXPECT_EQ(judged(wrong_far_out, {}, "", {.both_solvers = true}).verdict, Verdict::refuted);
  }
  const StandIns both("echo unsat", "echo unsat");
  const CheckResult checked = judged("eq4");
  EXPECT_EQ(refuted_at(checked), 120);
  EXPECT_FALSE(checked.over.proved);
}

TEST_F(Solvers, ThatSayUnsatToEverythingNeverProve) {
  const StandIns unsound("", "");
  unsound.folder.write_script("z3", "echo unsat");
  EXPECT_EQ(judged(wrong_far_out).verdict, Verdict::undecided);
  EXPECT_EQ(judged("0", {}, "a % 1000003 == 77777 && a % 999983 == 55555").verdict,
            Verdict::undecided)
      << "it is not empty";
  unsound.folder.write_script("cvc5", cvc5);
  EXPECT_EQ(judged("eq1").solvers, std::vector<std::string>{"cvc5"});
}

TEST_F(Solvers, ThatLieAreNotHeardWhereTheOtherGivesUp) {
  const StandIns stand_ins("echo unknown", "");
  stand_ins.folder.write_script("cvc5", "echo unsat");
  EXPECT_EQ(judged(wrong_far_out).verdict, Verdict::undecided);
}

TEST_F(Solvers, ThatALaterStepContradictsLoseTheirProof) {
  // It lies once, about the contract. The question about the cap then comes upon the
  // counterexample.
  const StandIns stand_ins("", "");
  const std::string calls = (stand_ins.folder.path() / "calls").string();
  stand_ins.folder.write_script(
      "z3",
      fmt::format("echo >>'{0}'; [ $(wc -l <'{0}') = 2 ] && exec echo unsat\n{1}", calls, z3));
  const OneCore in_order;
  const CheckResult checked =
      judged("a - 7 == 10^30 && c > 100*a ? -1 : largest(d, c >= (20*a+d)*d)");
  EXPECT_EQ(checked.verdict, Verdict::refuted);
  EXPECT_TRUE(contains(checked.trouble, "z3 is not trusted"));
  EXPECT_TRUE(checked.solvers.empty());
}

TEST_F(Solvers, GiveTheSameAnswerWhicheverIsSlowerAndRunOneAtATimeOnOneCore) {
  const auto text = [] {
    return text_of(report_of(posed("eq3", {1}, "a >= 3"), judged("eq3", {1}, "a >= 3")));
  };
  const std::string plain = text();
  const StandIns stand_ins("", "");
  const std::string folder = shell_word(stand_ins.folder.path().string());
  for (const bool z3_waits : {true, false}) {
    stand_ins.folder.write_script("z3", (z3_waits ? "sleep 0.1; " : "") + z3);
    stand_ins.folder.write_script("cvc5", (z3_waits ? "" : "sleep 0.1; ") + cvc5);
    EXPECT_EQ(text(), plain);
  }
  const std::string guard = "cd " + folder + "; mkdir busy || touch overlap; ({}); rmdir busy";
  stand_ins.folder.write_script("z3", replaced(guard, "{}", z3));
  stand_ins.folder.write_script("cvc5", replaced(guard, "{}", cvc5));
  const OneCore one_core;
  EXPECT_EQ(text(), plain);
  EXPECT_FALSE(std::filesystem::exists(stand_ins.folder.path() / "overlap"));
}

TEST_F(Solvers, ThatGiveUpAreAskedAboutWhatTheSweepHasLeftInFull) {
  // It answers only the queries that start from a = 100, where the sweep below 10^6 ends.
  const StandIns stand_ins(fmt::format("case $query in *'(<= 100 a)'*) printf %s \"$query\" | "
                                       "({});; *) echo unknown;; esac",
                                       z3),
                           "");
  const CheckResult checked = judged("eq1");
  EXPECT_EQ(checked.verdict, Verdict::proved);
  EXPECT_EQ(checked.solvers_from, 1'000'000);
  // The first N that is not swept is one of those that are asked about.
  Prover prover({});
  const Goal goal{
      RuleUnderTest(parse_rule("a == 100 && c == 0 ? 1 : largest(d, c >= (20*a+d)*d)")).breaks({}),
      10, "", "", 1'000'000};
  EXPECT_EQ(prover.find(goal).instance.value().n, 1'000'000);
}

TEST_F(Solvers, AloneAreNamedAndAreNotEnoughIfBothAreAskedFor) {
  const StandIns one("real", "");
  const CheckResult checked = judged("eq1");
  EXPECT_EQ(checked.verdict, Verdict::proved);
  EXPECT_EQ(checked.solvers, std::vector<std::string>{"z3"});
  EXPECT_EQ(judged("eq1", {}, "", {.both_solvers = true}).verdict, Verdict::undecided);
}

/// A process that no longer exists, or that only waits for init to collect it.
bool is_gone(const std::string& pid) {
  std::string status;
  std::getline(std::ifstream("/proc/" + pid + "/stat"), status);
  return status.empty() || contains(status, ") Z ");
}

TEST(Solver, ThatHangsIsKilledWithItsChildrenAndNamedAsCutShortInFull) {
  const StandIns stand_ins("", "");
  const std::string file = (stand_ins.folder.path() / "pid").string();
  stand_ins.folder.write_script("z3",
                                "trap '' TERM; sleep 3000 & printf $! > '" + file + "'; wait");
  const CheckResult checked = judged("eq1", {}, "", {1s});
  EXPECT_EQ(checked.verdict, Verdict::undecided);
  EXPECT_TRUE(contains(checked.trouble, "z3 gave no answer in time"));
  EXPECT_EQ(checked.cut_short, std::vector<std::string>{"domain"});
  // On a very busy machine it is killed before it has started its child.
  const std::string pid = std::filesystem::exists(file) ? read_text(file) : "";
  while (!pid.empty() && !is_gone(pid)) std::this_thread::sleep_for(10ms);
}

TEST(Solver, ThatOverrunsIsStoppedByItsProcessorTimeInFull) {
  Child spinner("/bin/sh", {"-c", "while :; do :; done"}, "", {.processor_time = 1s});
  spinner.wait(Clock::time_point::max());
  EXPECT_TRUE(spinner.out_of_time());
  Child crashed("/bin/sh", {"-c", "kill -KILL $$"}, "", {.processor_time = 1s});
  crashed.wait(Clock::time_point::max());
  EXPECT_FALSE(crashed.out_of_time());
}

TEST(Solver, DoesNotStartOnceTheCommandIsInterrupted) {
  const auto starts = [] { return Child("/bin/sh", {"-c", ":"}, "").started(); };
  EXPECT_TRUE(starts());
  EXPECT_EXIT((kill_children(), std::_Exit(starts() ? 1 : 0)), testing::ExitedWithCode(0), "");
}

TEST(Model, IsReadInEachFormThatTheSolversPrint) {
  const std::string model =
      "sat\n(\n  (define-fun a () Int\n    12)\n(define-fun b () Real (/ 7 2))\n"
      "(define-fun c () Real\n (/ 1.0 4.0))(define-fun d () Real 5.0)(define-fun e () Int (- 3))\n"
      "(define-fun f () Real (root-obj (+ (^ x 2) (- 2)) 2))(define-fun g () Real (/ 1 0)))";
  const auto value = [&](const char* name) { return model_value(model, name).value_or(-1).str(); };
  EXPECT_EQ(std::tuple(value("a"), value("b"), value("c"), value("d")),
            std::tuple("12", "7/2", "1/4", "5"));
  for (const char* name : {"e", "f", "g", "h"}) EXPECT_EQ(value(name), "-1") << name;
}

}  // namespace
}  // namespace fibsqrt::detail
