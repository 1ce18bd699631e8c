#include "checker/contract/compiled_rule.hpp"

#include <algorithm>
#include <mutex>

#include "checker/contract/thrown.hpp"
#include "checker/frontend/formula/formula.hpp"
#include "checker/io/error.hpp"
#include "checker/process/worker.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::size_t most_rows = 2048;
constexpr std::size_t most_parameters = 8;

/// The memory through which a worker gets one BatchCall.
struct CallTable {
  std::size_t call;
  std::size_t rows;
  std::array<std::uint8_t, most_rows> wanted;
  std::array<std::array<UInt128, most_rows>, most_parameters> arguments;
  std::array<UInt128, most_rows> results;
};

/// A part of the formula. Most are one constant or one variable, which need no evaluation.
struct FormulaPart {
  explicit FormulaPart(const Term& term) : program(term), leaf(program.code().back()) {
    if (leaf.op == Op::constant || leaf.variable == Variable::result)
      number = as_estimate<Int128>(leaf.value).value();
  }

  Program program;
  Instruction leaf;
  Int128 number = 0;  ///< the constant, or which result it is
};

struct FormulaCall {
  std::string name;
  CompiledFunction function;
  FormulaPart is_made;
  std::vector<FormulaPart> arguments;
};

/// A step on its way through the formula. Int is BigInt, or Int128 if that holds every argument.
template <class Int>
struct FormulaRow {
  Step<Int> step;
  bool is_wanted = true;
  std::array<Int, most_parameters> results = {};  ///< of the calls so far
  std::optional<Int> value = {};
  std::string fault = {};

  Int value_of(const FormulaPart& part) const {
    if constexpr (std::is_same_v<Int, Int128>) {
      if (part.leaf.op == Op::constant) return part.number;
      if (part.leaf.variable == Variable::result)
        return results[static_cast<std::size_t>(part.number)];
      if (part.leaf.op == Op::variable && part.leaf.variable == Variable::a) return step.a;
      if (part.leaf.variable == Variable::c) return step.c;
      if (const std::optional<Int128> quick = part.program.in_128_bits(step, 0, results))
        return *quick;
    }
    return nearest_value_of(part.program);
  }

  /// An Int128 stands for any value beyond it, which is no digit and fits no parameter either.
  [[gnu::noinline]] Int nearest_value_of(const Program& program) const {
    CallResults known;
    known.values.assign(results.begin(), results.end());
    return as_estimate<Int>(program.evaluate({step.a, step.r, step.b1, step.b0, step.c, step.B}))
        .value();
  }
};

class CompiledFormula {
 public:
  CompiledFormula(const std::string& formula, const RuleContract& contract)
      : limits_(contract.functions->limits()),
        term_(parsed(formula, contract)),
        defined_(term_.defined),
        value_(term_.value) {
    const std::vector<Build> builds = contract.functions->builds();
    const auto build = std::ranges::find_if(builds.rbegin(), builds.rend(),
                                            [](const Build& it) { return it.library.has_value(); });
    if (build == builds.rend())
      refuse("{}; and its code cannot be run: {}", contract.functions->unfollowed(),
             builds.at(0).trouble);
    library_ = build->library;
    compiler_ = build->compiler;
    try {
      std::unique_ptr<Line> line = take_line();
      if (const std::optional<Crash> crash = line->worker.run())
        throw std::runtime_error(crash->fault.text);
    } catch (const std::runtime_error& error) {
      refuse("{}; and its code cannot be loaded: {}", contract.functions->unfollowed(),
             error.what());
    }
  }

  const std::string& compiler() const { return compiler_; }

  /// Whether an Int128 holds every argument and every result.
  bool is_narrow() const { return widest_ <= 64; }

  /// Gives each wanted row its value or its fault. `stops` is for a sweep: see SweepCrashed.
  template <class Int>
  void work(std::span<FormulaRow<Int>> rows, bool stops) {
    std::unique_ptr<Line> line = take_line();
    for (std::size_t k = 0; k < calls_.size(); ++k) {
      CallTable& table = *line->table;
      table.call = k;
      table.rows = rows.size();
      set_arguments(calls_[k], rows, table);
      run(*line, rows, stops);
      for (std::size_t i = 0; i < rows.size(); ++i) {
        const UInt128 bits = table.wanted[i] != 0 ? table.results[i] : 0;
        rows[i].results[k] =
            calls_[k].function.is_signed ? Int(static_cast<Int128>(bits)) : static_cast<Int>(bits);
      }
    }
    for (FormulaRow<Int>& row : rows) {
      if (!row.is_wanted) continue;
      if (row.value_of(defined_) != 0) row.value = row.value_of(value_);
    }
    const std::scoped_lock lock(mutex_);
    idle_.push_back(std::move(line));
  }

 private:
  /// A worker, which one thread uses at a time.
  struct Line {
    std::shared_ptr<CallTable> table =
        std::static_pointer_cast<CallTable>(shared_memory(sizeof(CallTable)));
    std::vector<BatchCall> batches = {};  ///< only in the child
    Worker worker;

    explicit Line(const CompiledFormula& formula)
        : worker([this, &formula] { formula.serve(*this); }, formula.limits_) {}
  };

  GuardedTerm parsed(const std::string& formula, const RuleContract& contract) {
    Dialect dialect;
    dialect.call = [&](const std::string& name, const std::vector<Term>& arguments,
                       const Term& reached) {
      if (std::max(calls_.size() + 1, arguments.size()) > most_parameters)
        refuse("{}; and code that is only run may have {} calls of {} arguments",
               contract.functions->unfollowed(), most_parameters, most_parameters);
      calls_.push_back({name, contract.functions->compiled(name, arguments.size()),
                        FormulaPart(reached),
                        std::vector<FormulaPart>(arguments.begin(), arguments.end())});
      widest_ = std::max(widest_, calls_.back().function.widest);
      return GuardedTerm{variable(Variable::result, calls_.size() - 1)};
    };
    return parse_formula(formula, contract.base, dialect);
  }

  std::unique_ptr<Line> take_line() {
    const std::scoped_lock lock(mutex_);
    if (idle_.empty()) return std::make_unique<Line>(*this);
    std::unique_ptr<Line> line = std::move(idle_.back());
    idle_.pop_back();
    return line;
  }

  /// The child's side.
  void serve(Line& line) const {
    const Call announced(std::uint64_t{0}, Backend::machine);
    for (std::size_t k = line.batches.size(); k < calls_.size(); ++k)
      line.batches.push_back(
          reinterpret_cast<BatchCall>(library_.value().load(calls_[k].function.batch)));
    CallTable& table = *line.table;
    std::array<const UInt128*, most_parameters> columns{};
    std::ranges::transform(table.arguments, columns.begin(),
                           [](const auto& it) { return it.data(); });
    line.batches.at(table.call)(columns.data(), table.wanted.data(), table.results.data(), 0,
                                table.rows, &announced.offset());
  }

  template <class Int>
  static void set_arguments(const FormulaCall& call, std::span<FormulaRow<Int>> rows,
                            CallTable& table) {
    for (std::size_t i = 0; i < rows.size(); ++i)
      table.wanted[i] = rows[i].is_wanted && rows[i].value_of(call.is_made) != 0 ? 1 : 0;
    for (std::size_t p = 0; p < call.arguments.size(); ++p) {
      const auto least = static_cast<Int>(call.function.parameters[p].low);
      const auto most = static_cast<Int>(call.function.parameters[p].high);
      for (std::size_t i = 0; i < rows.size(); ++i) {
        if (table.wanted[i] == 0) continue;
        const Int value = rows[i].value_of(call.arguments[p]);
        if (least <= value && value <= most) {
          table.arguments[p][i] =
              value < 0 ? -static_cast<UInt128>(Int(-value)) : static_cast<UInt128>(value);
          continue;
        }
        fail(rows[i], table.wanted[i],
             fmt::format("argument {} of {} is {}, which does not fit its type", p + 1, call.name,
                         BigInt(value)));
      }
    }
  }

  template <class Int>
  static void fail(FormulaRow<Int>& row, std::uint8_t& wanted, const std::string& fault) {
    row.fault = fault;
    row.is_wanted = false;
    wanted = 0;
  }

  /// A call that has crashed once is not made again.
  template <class Int>
  void run(Line& line, std::span<FormulaRow<Int>> rows, bool stops) {
    const auto n_of = [&](std::size_t i) {
      const Step<Int>& step = rows[i].step;
      return radicand(Step<BigInt>{step.a, step.r, step.b1, step.b0, step.c, step.B});
    };
    {
      const std::scoped_lock lock(mutex_);
      const BigInt first = crashes_.empty() ? 0 : n_of(0);
      for (auto it = crashes_.lower_bound(first);
           it != crashes_.end() && it->first < first + rows.size(); ++it) {
        const auto i = static_cast<std::size_t>(it->first - first);
        if (rows[i].is_wanted) fail(rows[i], line.table->wanted[i], it->second);
      }
    }
    const std::optional<Crash> crash = line.worker.run();
    if (!crash) return;
    const auto i = static_cast<std::size_t>(crash->n);
    const std::scoped_lock lock(mutex_);
    crashes_[n_of(i)] = crash->fault.text;
    if (stops)
      throw SweepCrashed(fmt::format("at N = {}, {}", n_of(i), crash->fault.text), n_of(i));
    fail(rows[i], line.table->wanted[i], crash->fault.text);
  }

  Limits limits_;
  std::vector<FormulaCall> calls_;
  unsigned widest_ = 0;
  GuardedTerm term_;
  FormulaPart defined_;
  FormulaPart value_;
  std::optional<Library> library_;
  std::string compiler_;
  std::mutex mutex_;
  std::map<BigInt, std::string> crashes_;
  std::vector<std::unique_ptr<Line>> idle_;
};

}  // namespace

Rule compiled_rule(const std::string& formula, const RuleContract& contract) {
  const auto code = std::make_shared<CompiledFormula>(formula, contract);
  Rule rule;
  rule.name = trim(formula);
  rule.compiler = code->compiler();
  rule.on_big = [code](const Step<BigInt>& step) {
    FormulaRow<BigInt> row{step};
    code->work<BigInt>({&row, 1}, false);
    if (row.value) return RuleResult<BigInt>{row.value};
    throw CallFailed(row.fault.empty() ? "the formula around its calls is undefined" : row.fault);
  };
  if (!code->is_narrow()) return rule;
  rule.on_machine = rule.on_big;
  rule.on_machine_batch = [code](Step<std::int64_t> step, std::span<StepStatus> codes,
                                 std::int64_t* values, std::int64_t* /*remainders*/,
                                 volatile std::uint64_t& /*current_c*/) {
    thread_local std::vector<FormulaRow<Int128>> rows(most_rows);
    for (std::size_t i = 0; i < codes.size(); ++i, advance(step)) {
      FormulaRow<Int128>& row = rows.at(i);
      row.step = narrowed<Int128>(step);
      row.is_wanted = codes[i] == status_chosen;
      row.value.reset();
    }
    code->work<Int128>({rows.data(), codes.size()}, true);
    for (std::size_t i = 0; i < codes.size(); ++i) {
      if (codes[i] == status_chosen && !rows[i].value) codes[i] = status_undefined;
      values[i] = as_estimate<std::int64_t>(rows[i].value).value_or(0);
    }
  };
  return rule;
}

}  // namespace fibsqrt::detail
