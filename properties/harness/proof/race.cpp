#include "harness/proof/race.hpp"

#include <algorithm>

#include "harness/proof/facts.hpp"
#include "harness/proof/split.hpp"

namespace fibsqrt::detail {

std::string query_for(const Program& goal, const BigInt& base, Encoding encoding) {
  try {
    if (encoding == Encoding::real) return smt_query(Program(for_reals(goal)), base, encoding);
    const Program known(with_facts(goal));
    const bool split = has_few_digits(base);
    return smt_query(split ? Program(split_into_cases(known, base)) : known, base, encoding);
  } catch (const std::invalid_argument&) {
    // The rewrite would pass the limits of a term. As it stands the goal is harder, but as right.
    return smt_query(goal, base, encoding);
  }
}

Race::Race(const Program& goal, const BigInt& base, Clock::time_point deadline)
    : goal_(goal), base_(base), deadline_(deadline) {
  using namespace std::chrono_literals;
  const auto [z3, cvc5] = solver_names;
  if (base != any_base && base <= few_digits) {
    waiting_ = {{Encoding::linear, z3, 0ms},    {Encoding::linear, cvc5, 0ms},
                {Encoding::real, z3, 40ms},     {Encoding::exact, z3, 150ms},
                {Encoding::exact, cvc5, 300ms}, {Encoding::real, cvc5, 300ms}};
    return;
  }
  waiting_ = {{Encoding::real, z3, 0ms},
              {Encoding::real, cvc5, 0ms},
              {Encoding::exact, z3, 80ms},
              {Encoding::exact, cvc5, 100ms}};
  if (has_few_digits(base)) {
    waiting_.insert(waiting_.begin() + 2,
                    {{Encoding::linear, z3, 100ms}, {Encoding::linear, cvc5, 0ms}});
  }
}

const std::string& Race::script(Encoding encoding) {
  std::string& known = scripts_[encoding];
  if (known.empty()) known = query_for(goal_, base_, encoding);
  return known;
}

void Race::start_those_due() {
  while (!waiting_.empty() &&
         (running_.empty() || Clock::now() >= last_start_ + waiting_.front().delay)) {
    const Entry entry = waiting_.front();
    waiting_.pop_front();
    running_.push_back({entry, SolverRun(entry.solver, script(entry.encoding), deadline_)});
    last_start_ = Clock::now();
  }
}

std::optional<Reply> Race::next(Clock::time_point until) {
  while (true) {
    const auto ended = std::find_if(running_.begin(), running_.end(),
                                    [](const Runner& runner) { return !runner.run.running(); });
    if (ended != running_.end()) {
      Reply reply{ended->entry.encoding, ended->run.answer()};
      running_.erase(ended);
      return reply;
    }
    if (Clock::now() >= until) return std::nullopt;
    start_those_due();
    if (running_.empty()) return std::nullopt;
    std::vector<const SolverRun*> runs(running_.size());
    std::transform(running_.begin(), running_.end(), runs.begin(),
                   [](const Runner& runner) { return &runner.run; });
    SolverRun::pump(runs);
  }
}

void Race::abandon(Encoding encoding) {
  std::erase_if(waiting_, [&](const Entry& entry) { return entry.encoding == encoding; });
  std::erase_if(running_, [&](const Runner& runner) { return runner.entry.encoding == encoding; });
}

bool Race::is_running(std::string_view solver) const {
  return std::any_of(running_.begin(), running_.end(),
                     [&](const Runner& runner) { return runner.entry.solver == solver; });
}

}  // namespace fibsqrt::detail
