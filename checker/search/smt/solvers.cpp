#include "checker/search/smt/solvers.hpp"

#include <memory>
#include <sstream>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/process/environment.hpp"
#include "checker/process/process.hpp"

namespace fibsqrt::detail {
namespace {

using namespace std::chrono_literals;

/// Solvers count from 0.2 to 2 million resource units a second. One that is far slower has lost
/// count.
constexpr std::int64_t least_units_a_second = 100'000;

/// Nearly every query is answered within this time. The attempts after the next are not started
/// sooner, since they would only be thrown away.
constexpr auto usual_time = 60ms;

std::string with_tactic(const std::string& script, std::string_view tactic) {
  if (tactic.empty()) return script;
  return fmt::format("{}(check-sat-using {})\n", script.substr(0, script.rfind("(check-sat)")),
                     tactic);
}

/// The first line that has something to say: a solver's own "(error …)" before any warning.
std::string_view first_complaint(const Child& child) {
  for (const std::string_view start : {"(error", ""}) {
    for (const std::string* text : {&child.errors(), &child.output()}) {
      for (const std::string_view line : split_lines(std::string_view(*text).substr(0, 1 << 16))) {
        if (line.starts_with(start) && !without_blanks(line).empty()) return line;
      }
    }
  }
  return "";
}

std::pair<Attempt::Result, std::string> ending_of(const Child& child) {
  using enum Attempt::Result;
  if (child.running()) return {hung, "gave no answer in time"};
  if (child.out_of_time()) return {overran, "overran its count of steps, and was stopped"};
  const std::string& output = child.output();
  if (!child.failure().empty()) {
    const std::string_view line = first_complaint(child);
    return {failed, child.failure() + (line.empty() ? "" : ": " + quote(line, 200))};
  }
  // A solver that has skipped a command answers another question. A mere warning does no harm.
  if (child.errors().find("(error") != std::string::npos)
    return {failed, "printed " + quote(first_complaint(child), 200)};
  if (output == "unsat\n") return {unsat, ""};
  if (output.starts_with("sat\n")) return {sat, output};
  if (output.starts_with("unknown")) return {gave_up, "gave up"};
  return {failed, "printed " + quote(output.empty() ? first_complaint(child) : output)};
}

/// A solver at work. It is killed with this object.
struct SolverProcess {
  std::chrono::seconds processor_time;
  Clock::time_point start = Clock::now();
  Child child;

  SolverProcess(const Attempt& attempt, const std::string& script)
      : processor_time(3 + attempt.units / least_units_a_second),
        child(find_program(std::string(attempt.method->solver)), arguments(attempt),
              with_tactic(script, attempt.method->tactic),
              {processor_time, attempt.method->solver == "z3" ? z3_malloc : ""}) {}

  /// A solver that waits and does not work has hung. A busy machine must not look like that.
  bool has_hung() const { return Clock::now() > start + 15s + 5 * processor_time; }

  static std::vector<std::string> arguments(const Attempt& attempt) {
    // z3's limit has 32 bits.
    const auto limit = static_cast<int>(std::min(
        static_cast<double>(attempt.units) * attempt.method->rlimit_scale(attempt.encoding), 2e9));
    if (attempt.method->solver == "z3")
      return {"-in", "-smt2", "-model", "-memory:2048", fmt::format("rlimit={}", limit)};
    return {"--lang=smt2", "--produce-models", "--dump-models",
            fmt::format("--rlimit-per={}", limit)};
  }
};

using Processes = std::vector<std::unique_ptr<SolverProcess>>;

/// Stops what is no longer wanted from `turn` on, starts what is due, and gives those that run.
std::vector<Child*> kept_busy(const std::vector<Attempt>& attempts, Processes& processes,
                              std::size_t turn, const auto& script, const auto& wanted) {
  std::vector<Child*> running;
  for (std::size_t i = turn; i < attempts.size(); ++i) {
    if (!wanted(attempts[i])) processes[i].reset();
    if (processes[i] && processes[i]->child.running()) running.push_back(&processes[i]->child);
  }
  for (std::size_t i = turn; i < attempts.size() && running.size() < usable_cores(); ++i) {
    const Attempt& attempt = attempts[i];
    if (processes[i] || !wanted(attempt)) continue;
    if (i > turn + 1 && Clock::now() < processes[turn]->start + usual_time) break;
    processes[i] = std::make_unique<SolverProcess>(attempt, script(attempt));
    running.push_back(&processes[i]->child);
  }
  return running;
}

}  // namespace

std::vector<std::string_view> installed_solvers() {
  std::vector<std::string_view> found(solver_names.begin(), solver_names.end());
  std::erase_if(found,
                [](std::string_view name) { return find_program(std::string(name)).empty(); });
  return found;
}

void run_in_order(const std::vector<Attempt>& attempts,
                  const std::function<std::string(const Attempt&)>& script,
                  const std::function<bool(const Attempt&)>& wanted,
                  const std::function<void(Attempt)>& record, Clock::time_point end) {
  Processes processes(attempts.size());
  bool stopped = false;
  for (std::size_t turn = 0; turn < attempts.size(); processes[turn++].reset()) {
    const std::unique_ptr<SolverProcess>& process = processes[turn];
    const auto at_work = [&] { return !process || process->child.running(); };
    if (!wanted(attempts[turn]) || (stopped && at_work())) continue;
    while (at_work() && !stopped && !(process && process->has_hung())) {
      Child::pump(kept_busy(attempts, processes, turn, script, wanted));
      stopped = Clock::now() >= end;
    }
    Attempt ended = attempts[turn];
    std::tie(ended.result, ended.text) = ending_of(process->child);
    record(std::move(ended));
  }
}

std::optional<Rational> model_value(const std::string& model, const std::string& name) {
  const std::size_t head = model.find("(define-fun " + name + " () ");
  if (head == std::string::npos) return std::nullopt;
  // After the sort stands 7, 7.0, (/ 7 2) or (/ 7.0 2.0).
  std::istringstream words(model.substr(head, model.find("(define-fun", head + 1) - head));
  std::string word;
  words >> word >> word >> word >> word >> word;
  const auto whole = [](const std::string& text) -> std::optional<BigInt> {
    const std::string digits = text.substr(0, text.find_first_not_of("0123456789"));
    if (digits.empty() || digits.size() > 10'000) return std::nullopt;
    return from_decimal(digits);
  };
  std::string divisor = "1";
  if (word == "(/") words >> word >> divisor;
  const std::optional<BigInt> top = whole(word);
  const std::optional<BigInt> bottom = whole(divisor);
  return top && bottom > 0 ? std::optional(ratio(*top, *bottom)) : std::nullopt;
}

}  // namespace fibsqrt::detail
