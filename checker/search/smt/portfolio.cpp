#include "checker/search/smt/portfolio.hpp"

#include <algorithm>

#include "checker/io/error.hpp"
#include "checker/process/process.hpp"

namespace fibsqrt::detail {
namespace {

/// The resource units of each attempt in the first round. They are enough for nearly every query.
constexpr std::int64_t first_units = 160'000;

/// Each round has this many times the units of the last. Solvers do not report what they have used.
/// So an attempt that gives up is charged all its units, and any other a fifth of them.
constexpr std::int64_t round_factor = 5;

/// A question in one encoding, about the N from `from` on.
struct Query {
  Encoding encoding;
  BigInt from;
  std::string script = {};
  std::vector<const SolverMethod*> open = {};  ///< those that may yet answer it
  std::set<std::string_view> said_sat = {};
  bool is_denied = false;  ///< a solver has said unsat
};

std::vector<Query> queries_of(const Question& question, const BigInt& from) {
  std::vector<Query> queries;
  for (const Encoding encoding : question.encodings) {
    Query& query = queries.emplace_back(Query{encoding, from});
    for (const SolverMethod& method : solver_methods) {
      if (method.rlimit_scale(encoding) > 0) query.open.push_back(&method);
    }
  }
  return queries;
}

/// One question, and what the solvers have said to it so far.
struct Inquiry {
  const Question& question;
  Portfolio& portfolio;
  Answer answer = {};
  std::map<std::string_view, std::string> said = {};      ///< each solver's last word, if no answer
  std::map<std::string_view, std::string> failures = {};  ///< and its first failure

  bool is_settled() const { return !answer.unknown() || answer.unsat.disputed; }

  /// Why a solver is asked nothing, or "".
  std::string why_excluded(std::string_view solver) const {
    if (portfolio.unsound.contains(solver))
      return "is not trusted, having denied a step that exists";
    if (!find_program(std::string(solver)).empty()) return "";
    return fmt::format("is not on the PATH (install the Debian package {})", solver);
  }

  bool may_ask(const Query& query, const SolverMethod* method) {
    const auto stopped = portfolio.stopped.find({method, query.encoding});
    if (stopped != portfolio.stopped.end()) said.emplace(method->solver, stopped->second);
    if (stopped != portfolio.stopped.end() || !why_excluded(method->solver).empty() ||
        std::ranges::count(query.open, method) == 0 || query.said_sat.contains(method->solver) ||
        std::ranges::count(answer.unsat.solvers, method->solver) > 0)
      return false;
    if (!is_settled()) return true;
    // Each solver must pass the test, and the other one may still dispute an unsat.
    if (answer.found()) {
      return question.is_test && query.script == answer.script &&
             (portfolio.second_opinion || portfolio.both_solvers);
    }
    return portfolio.second_opinion && query.is_denied &&
           !portfolio.slow.contains({method, query.encoding});
  }

  void attempt(Query& query, const SolverMethod* method, std::int64_t units,
               Clock::time_point end) {
    using enum Reply::Kind;
    if (query.script.empty()) query.script = question.script(query.encoding, query.from);
    if (answer.unsat.solvers.empty()) answer.script = query.script;
    const Reply reply = run_solver(*method, query.encoding, units, query.script, end);
    portfolio.budget -= reply.kind == gave_up ? units : units / round_factor;
    said[method->solver] = reply.kind == sat ? "gave a model that is not confirmed" : reply.text;
    if (reply.kind != gave_up) std::erase(query.open, method);
    if (reply.kind == gave_up && query.is_denied) portfolio.slow.emplace(method, query.encoding);
    if (reply.kind == failed) failures.emplace(method->solver, reply.text);
    if (reply.kind == stopped) {
      portfolio.stopped[{method, query.encoding}] = reply.text;
      portfolio.deadline.note(question.topic);
    }
    if (reply.kind == sat) on_model(query, method->solver, reply.text);
    if (reply.kind == unsat && question.is_test) portfolio.unsound.emplace(method->solver);
    if (reply.kind == unsat && !question.is_test) {
      query.is_denied = true;
      answer.unsat.solvers.emplace_back(method->solver);
      answer.unsat.from = std::max(answer.unsat.from, query.from);
    }
    if (answer.found()) return;
    answer.unsat.disputed = answer.unsat.disputed || (query.is_denied && !query.said_sat.empty());
    answer.kind =
        answer.unsat.stands(portfolio.both_solvers) ? Answer::Kind::none : Answer::Kind::unknown;
  }

  void on_model(Query& query, std::string_view solver, const std::string& model) {
    query.said_sat.insert(solver);
    if (answer.found()) return;
    if (question.confirms(model)) {
      portfolio.unsound.insert(answer.unsat.solvers.begin(), answer.unsat.solvers.end());
      answer = {.kind = Answer::Kind::found, .script = query.script};
    } else if (query.encoding != Encoding::exact && model.find("define-fun") != std::string::npos) {
      // An encoding that leaves values open has models that no step has. It is of no more use.
      query.open.clear();
    }
  }

  /// What each solver did that gave no answer, or with `only_faults`, what shows it to be broken.
  std::string trouble(bool only_faults) {
    std::vector<std::string> parts;
    if (answer.unsat.disputed) parts.emplace_back("the solvers disagree");
    for (const std::string_view solver : solver_names) {
      std::string text =
          only_faults && !portfolio.unsound.contains(solver) ? "" : why_excluded(solver);
      if (text.empty() && (only_faults || !answer.found()))
        text = (only_faults ? failures : said)[solver];
      if (!text.empty()) parts.push_back(fmt::format("{} {}", solver, text));
    }
    return fmt::format("{}", fmt::join(parts, "; "));
  }

  /// Gives each query to each solver. Says whether a round with more units could help.
  bool run_round(std::vector<Query>& queries, std::int64_t most_units, Clock::time_point end) {
    const bool is_first = most_units == first_units;
    // The exact encoding only adds to the linear one, so it waits while that may still be decided.
    const auto is_due = [&](const Query& query, const SolverMethod* method) {
      const Query& likeliest = queries.front();
      const bool waits = query.encoding == Encoding::exact && (!is_first || query.from > 0) &&
                         likeliest.encoding == Encoding::linear && likeliest.said_sat.empty() &&
                         !likeliest.is_denied && failures.empty();
      return !waits && may_ask(query, method);
    };
    std::int64_t attempts = 0;
    for (const Query& query : queries) {
      for (const SolverMethod& method : solver_methods) attempts += is_due(query, &method) ? 1 : 0;
    }
    if (is_settled() || attempts == 0 || portfolio.budget <= 0) return false;
    const std::int64_t units = std::clamp(portfolio.budget / attempts, first_units, most_units);
    // Repeating the last round's work pays only with at least twice its units.
    if (!is_first && units < 2 * most_units / round_factor) return false;
    // On reals, z3's first method is the quicker for easy questions, and its second for hard ones.
    for (Query& query : queries) {
      for (const std::size_t k : {is_first ? 0U : 1U, is_first ? 1U : 0U, 2U}) {
        const SolverMethod* const method = &solver_methods.at(k);
        if (is_due(query, method) && (is_first || !is_settled()) && Clock::now() < end)
          attempt(query, method, units, end);
      }
    }
    if (Clock::now() >= end) portfolio.deadline.note(question.topic);
    return Clock::now() < end && units == most_units;
  }
};

}  // namespace

Answer solve(const Question& question, Portfolio& portfolio, Clock::time_point end) {
  Inquiry inquiry{question, portfolio};
  // The first round asks about every N, so that an easy proof rests on the solvers alone.
  std::vector<Query> queries = queries_of(question, 0);
  inquiry.run_round(queries, first_units, end);
  const bool narrows = question.from > 0 && !portfolio.both_solvers;
  if (narrows) queries = queries_of(question, question.from);
  std::int64_t units = narrows ? first_units : first_units * round_factor;
  while (inquiry.run_round(queries, units, end)) units *= round_factor;

  Answer& answer = inquiry.answer;
  answer.trouble = inquiry.trouble(false);
  answer.faults = answer.unsat.disputed ? answer.trouble : inquiry.trouble(true);
  if (answer.trouble.empty() && answer.unknown())
    answer.trouble = Clock::now() < end ? "their steps were spent" : "the time ran out";
  return answer;
}

}  // namespace fibsqrt::detail
