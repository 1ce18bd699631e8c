#include "harness/proof/hearing.hpp"

#include <algorithm>

#include "harness/text/error.hpp"

namespace fibsqrt::detail {
namespace {

/// The steps of each attempt in the first round, which are enough for nearly every query.
constexpr std::int64_t first_steps = 160'000;

/// Each round has this many times the steps of the last. An attempt that gives up is charged all
/// its steps, and one that answers those of the round before, since solvers report no count alike.
constexpr std::int64_t growth = 5;

class Hearing {
 public:
  Hearing(const Question& question, Panel& panel, Clock::time_point end)
      : question_(question), panel_(panel), end_(end) {}

  Answer run() && {
    // An easy question is answered for every N, and so rests on the solvers alone.
    round(0, first_steps);
    const BigInt from = panel_.both_solvers ? 0 : question_.from;
    for (std::int64_t steps = from > 0 ? first_steps : first_steps * growth; round(from, steps);)
      steps *= growth;
    if (!answer_.found() && stands(answer_.denial, panel_.both_solvers))
      answer_.kind = Answer::Kind::none;
    answer_.trouble = trouble();
    return std::move(answer_);
  }

 private:
  struct Query {
    Encoding encoding;
    BigInt from;
    std::string script = {};
    std::set<const SolverMethod*> done = {};  ///< those that more steps would not help
    std::set<std::string> heard = {};         ///< the solvers that said sat
    bool useless = false;                     ///< it has a model that is no step
    bool denied = false;                      ///< some solver said unsat
  };

  /// Tries each encoding on each solver. False if another round would be of no use.
  bool round(const BigInt& from, std::int64_t steps) {
    if (answer_.found() || stands(answer_.denial, panel_.both_solvers)) return false;
    std::vector<Attempt> attempts;
    for (const Encoding encoding : question_.encodings) {
      Query& query = queries_.try_emplace({from, encoding}, Query{encoding, from}).first->second;
      for (const SolverMethod& method : solver_methods) {
        if (!is_wanted(method, query)) continue;
        attempts.push_back({method, encoding,
                            [&]() -> const std::string& { return script_of(query); },
                            [&] { return is_wanted(method, query); },
                            [&](const Ending& ending) { take(method, query, ending); }});
      }
    }
    if (attempts.empty() || panel_.steps_left <= 0) return false;
    steps_ = std::clamp(panel_.steps_left / std::ssize(attempts), first_steps, steps);
    // Only a clear rise is worth doing the last round's work again.
    if (steps > first_steps && steps_ < 2 * steps / growth) return false;
    if (Clock::now() < end_) run_in_order(attempts, static_cast<std::uint64_t>(steps_), end_);
    if (Clock::now() < end_) return steps_ == steps;
    panel_.backstop.note(question_.topic);
    return false;
  }

  const std::string& script_of(Query& query) const {
    if (query.script.empty()) query.script = question_.script(query.encoding, query.from);
    return query.script;
  }

  bool is_wanted(const SolverMethod& method, const Query& query) const {
    const std::string solver(method.solver);
    const std::vector<std::string>& deniers = answer_.denial.solvers;
    if (query.useless || query.done.contains(&method) || method.pace(query.encoding) == 0 ||
        panel_.barred.contains(solver) || panel_.overran.contains({&method, query.encoding}) ||
        std::find(deniers.begin(), deniers.end(), solver) != deniers.end()) {
      return false;
    }
    if (answer_.found())
      return question_.is_test && &query == deciding_ && !query.heard.contains(solver);
    if (!stands(answer_.denial, panel_.both_solvers)) return true;
    // The other solver may still agree with a denial or object to it, but gets only the first
    // round.
    return &query == deciding_ && steps_ == first_steps &&
           !panel_.lagged.contains({&method, query.encoding});
  }

  void take(const SolverMethod& method, Query& query, const Ending& ending) {
    using enum Ending::Kind;
    const std::string solver(method.solver);
    panel_.steps_left -= ending.kind == gave_up ? steps_ : steps_ / growth;
    troubles_[solver] = ending.text;
    if (ending.kind != gave_up) query.done.insert(&method);
    if (ending.kind == gave_up && query.denied) panel_.lagged.emplace(&method, query.encoding);
    if (ending.kind == overran) panel_.overran.emplace(&method, query.encoding);
    if (ending.kind == hung) panel_.barred.emplace(solver, ending.text);
    if (ending.kind == overran || ending.kind == hung) panel_.backstop.note(question_.topic);
    if (ending.kind == sat) take_model(solver, query, ending.text);
    if (ending.kind == unsat) take_denial(solver, query);
    answer_.denial.disputed = answer_.denial.disputed || (query.denied && !query.heard.empty());
    if (deciding_ == nullptr || deciding_ == &query) answer_.script = query.script;
  }

  void take_model(const std::string& solver, Query& query, const std::string& model) {
    query.heard.insert(solver);
    if (!answer_.found() && question_.confirms(model)) {
      answer_.kind = Answer::Kind::found;
      deciding_ = &query;
      for (const std::string& denier : std::exchange(answer_.denial, {}).solvers)
        panel_.distrust(denier);
    }
    troubles_[solver] = answer_.found() ? "" : "gave a model that is not confirmed";
    // An encoding that leaves values open has models that no step has. It is then of no more use.
    query.useless = !answer_.found() && query.encoding != Encoding::exact &&
                    model.find("define-fun") != std::string::npos;
  }

  void take_denial(const std::string& solver, Query& query) {
    if (question_.is_test) return panel_.distrust(solver);
    query.denied = true;
    if (deciding_ == nullptr) deciding_ = &query;
    Denial& denial = answer_.denial;
    denial.solvers.insert(solver == solver_names[0] ? denial.solvers.begin() : denial.solvers.end(),
                          solver);
    denial.from = std::max(denial.from, query.from);
  }

  std::string trouble() {
    std::vector<std::string> parts;
    if (answer_.denial.disputed) parts.emplace_back("the solvers disagree");
    for (const std::string_view name : solver_names) {
      const std::string solver(name);
      if (answer_.found()) troubles_.erase(solver);
      if (panel_.barred.contains(solver)) troubles_[solver] = panel_.barred.at(solver);
      if (!troubles_[solver].empty()) parts.push_back(solver + " " + troubles_[solver]);
    }
    if (parts.empty() && answer_.unknown())
      return Clock::now() < end_ ? "their steps were spent" : "the time ran out";
    return fmt::format("{}", fmt::join(parts, "; "));
  }

  const Question& question_;
  Panel& panel_;
  Clock::time_point end_;
  std::map<std::pair<BigInt, Encoding>, Query> queries_;
  const Query* deciding_ = nullptr;
  std::int64_t steps_ = 0;  ///< of each attempt in this round
  std::map<std::string, std::string> troubles_;
  Answer answer_;
};

}  // namespace

Answer hear(const Question& question, Panel& panel, Clock::time_point end) {
  return Hearing(question, panel, end).run();
}

}  // namespace fibsqrt::detail
