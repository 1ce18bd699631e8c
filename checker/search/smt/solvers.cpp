#include "checker/search/smt/solvers.hpp"

#include <sstream>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/process/process.hpp"

namespace fibsqrt::detail {
namespace {

using namespace std::chrono_literals;

/// Solvers count from 0.2 to 2 million resource units a second. One that is far slower has lost
/// count.
constexpr std::int64_t least_units_a_second = 100'000;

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

Reply reply_of(const Child& child) {
  using enum Reply::Kind;
  if (child.running()) return {stopped, "gave no answer in time"};
  if (child.out_of_time()) return {stopped, "overran its count of steps, and was stopped"};
  const std::string& output = child.output();
  if (!child.failure().empty()) {
    const std::string_view line = first_complaint(child);
    return {failed, child.failure() + (line.empty() ? "" : ": " + quote(line, 200))};
  }
  // A solver that has skipped a command answers another question. A mere warning does no harm.
  if (child.errors().find("(error") != std::string::npos)
    return {failed, "printed " + quote(first_complaint(child), 200)};
  if (output == "unsat\n") return {unsat};
  if (output.starts_with("sat\n")) return {sat, output};
  if (output.starts_with("unknown")) return {gave_up, "gave up"};
  return {failed, "printed " + quote(output.empty() ? first_complaint(child) : output)};
}

}  // namespace

std::vector<std::string_view> installed_solvers() {
  std::vector<std::string_view> found(solver_names.begin(), solver_names.end());
  std::erase_if(found,
                [](std::string_view name) { return find_program(std::string(name)).empty(); });
  return found;
}

Reply run_solver(const SolverMethod& method, Encoding encoding, std::int64_t units,
                 const std::string& script, Clock::time_point end) {
  // z3's limit has 32 bits.
  const std::string limit = std::to_string(
      static_cast<int>(std::min(static_cast<double>(units) * method.rlimit_scale(encoding), 2e9)));
  const bool is_z3 = method.solver == "z3";
  using Words = std::vector<std::string>;
  const std::chrono::seconds processor_time(3 + units / least_units_a_second);
  Child child(
      find_program(std::string(method.solver)),
      is_z3 ? Words{"-in", "-smt2", "-model", "-memory:2048", "rlimit=" + limit}
            : Words{"--lang=smt2", "--produce-models", "--dump-models", "--rlimit-per=" + limit},
      with_tactic(script, method.tactic), {processor_time, is_z3 ? z3_malloc : ""});
  // A solver that waits and does not work has hung. A busy machine must not look like that.
  child.wait(std::min(end, Clock::now() + 15s + 5 * processor_time));
  return reply_of(child);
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
