#include "checker/term/program.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <tuple>
#include <unordered_map>

#include "checker/io/error.hpp"

namespace fibsqrt::detail {

class Flattener {
 public:
  std::vector<Instruction> code;

  std::size_t visit(const Node& node) {
    if (const auto seen = visited_.find(&node); seen != visited_.end()) return seen->second;
    std::array<std::size_t, 3> operands{};
    for (std::size_t i = 0; i < operands.size() && !node.operands.empty(); ++i) {
      operands[i] = visit(node.operands[std::min(i, node.operands.size() - 1)].node());
    }
    return visited_[&node] = intern(node, operands);
  }

 private:
  std::size_t intern(const Node& node, const std::array<std::size_t, 3>& operands) {
    const auto known =
        equal_.try_emplace({node.op, node.variable, operands, node.value}, code.size());
    if (known.second) code.push_back({node.op, node.variable, node.value, operands});
    return known.first->second;
  }

  std::unordered_map<const Node*, std::size_t> visited_;
  std::map<std::tuple<Op, Variable, std::array<std::size_t, 3>, BigInt>, std::size_t> equal_;
};

namespace {

/// The sum of two values of so many bits fits an Int128.
constexpr unsigned machine_value_bits = 126;
constexpr Int128 machine_value_end = Int128{1} << machine_value_bits;

thread_local const CallResults* call_results = nullptr;

Int128 clamped(const BigInt& x) {
  static const BigInt end = machine_value_end;
  static const BigInt start = -end;
  return static_cast<Int128>(std::clamp(x, start, end));
}

unsigned bits_of(Int128 x) {
  const auto size = static_cast<UInt128>(x < 0 ? -x : x);
  const auto high = static_cast<std::uint64_t>(size >> 64U);
  return static_cast<unsigned>(high != 0 ? 64 + std::bit_width(high)
                                         : std::bit_width(static_cast<std::uint64_t>(size)));
}

template <class Int>
Int value_of(Variable variable, const Step<Int>& step, const Int& digit) {
  switch (variable) {
    case Variable::a: return step.a;
    case Variable::r: return step.r;
    case Variable::b1: return step.b1;
    case Variable::b0: return step.b0;
    case Variable::c:
    case Variable::c_high: return step.c;
    case Variable::B: return step.B;
    case Variable::t:
    case Variable::result: break;
  }
  return digit;
}

/// Adds to `values` those of the instructions that it lacks.
void evaluate_rest(const std::vector<Instruction>& code, const Step<BigInt>& step,
                   const BigInt& digit, std::vector<BigInt>& values) {
  for (std::size_t i = values.size(); i < code.size(); ++i) {
    const Instruction& instruction = code[i];
    const auto [x, y, z] = instruction.operands;
    if (instruction.op == Op::constant) {
      values.push_back(instruction.value);
    } else if (instruction.variable == Variable::result) {
      values.push_back(call_results->values.at(static_cast<std::size_t>(instruction.value)));
    } else if (instruction.op == Op::variable) {
      values.push_back(value_of(instruction.variable, step, digit));
    } else {
      values.push_back(operate_exactly(instruction.op, values[x], values[y], values[z]));
    }
  }
}

}  // namespace

CallResults::CallResults() { call_results = this; }

CallResults::~CallResults() { call_results = nullptr; }

struct Evaluator::State {
  Step<BigInt> step;
  BigInt digit;
  Flattener flattener = {};
  std::vector<Term> kept = {};  ///< the flattener knows nodes by their address
  std::vector<BigInt> values = {};

  std::size_t index_of(const Term& term) { return flattener.visit(kept.emplace_back(term).node()); }
};

Evaluator::Evaluator(Step<BigInt> step, BigInt digit)
    : state_(std::make_shared<State>(State{std::move(step), std::move(digit)})) {}

BigInt Evaluator::value_of(const Term& term) {
  const std::size_t index = state_->index_of(term);
  evaluate_rest(state_->flattener.code, state_->step, state_->digit, state_->values);
  return state_->values[index];
}

bool Evaluator::are_equal(const Term& x, const Term& y) {
  return state_->index_of(x) == state_->index_of(y);
}

BigInt Program::evaluate(const Step<BigInt>& step, const BigInt& digit) const {
  const std::optional<Int128> value =
      in_128_bits({clamped(step.a), clamped(step.r), clamped(step.b1), clamped(step.b0),
                   clamped(step.c), clamped(step.B)},
                  clamped(digit));
  return value ? BigInt(*value) : std::move(values(step, digit).back());
}

bool Program::is_true_at(const Step<std::int64_t>& step) const {
  const std::optional<Int128> value =
      in_128_bits({step.a, step.r, step.b1, step.b0, step.c, step.B}, 0);
  return value ? *value != 0
               : values({step.a, step.r, step.b1, step.b0, step.c, step.B}).back() != 0;
}

std::optional<Int128> Program::in_128_bits(const Step<Int128>& step, Int128 digit,
                                           std::span<const Int128> results) const {
  thread_local std::vector<Int128> found;
  if (found.size() < code_.size()) found.resize(code_.size());
  for (std::size_t i = 0; i < code_.size(); ++i) {
    const Instruction& it = code_[i];
    Int128& value = found[i];
    if (it.variable == Variable::result) {
      if (results.empty()) return std::nullopt;
      value = results[static_cast<std::size_t>(constants_[i])];
    } else if (it.is_leaf()) {
      value = it.op == Op::constant ? constants_[i] : value_of(it.variable, step, digit);
    } else {
      const Int128 x = found[it.operands[0]];
      const Int128 y = found[it.operands[1]];
      const Int128 z = found[it.operands[2]];
      // The last operand is a product's other factor, or the radix of a unit.
      if (operation_of(it.op).growth == Growth::product &&
          bits_of(x) + bits_of(z) > machine_value_bits)
        return std::nullopt;
      with_operation(it.op, [&](auto op) { value = operate<op.value>(x, y, z); });
    }
    if (value >= machine_value_end || value <= -machine_value_end) return std::nullopt;
  }
  return found[code_.size() - 1];
}

Term term_of(const Instruction& instruction, const std::vector<Term>& earlier) {
  if (instruction.op == Op::constant) return instruction.value;
  if (instruction.op == Op::variable)
    return variable(instruction.variable, static_cast<std::size_t>(instruction.value));
  std::vector<Term> operands;
  for (std::size_t i = 0; i < arity_of(instruction.op); ++i) {
    operands.push_back(earlier[instruction.operands.at(i)]);
  }
  // These three leave out an operand that a constant makes needless.
  if (instruction.op == Op::select) return operands[0].choose(operands[1], operands[2]);
  if (instruction.op == Op::logical_and) return operands[0] && operands[1];
  if (instruction.op == Op::logical_or) return operands[0] || operands[1];
  return make(instruction.op, std::move(operands));
}

Program without_hints(const Program& program) {
  return Program(program.rebuilt([&](std::size_t i, const std::vector<Term>& terms) {
    const Instruction& it = program.code()[i];
    return it.op == Op::uninterpreted || it.op == Op::with_lemma ? terms[it.operands[0]]
                                                                 : term_of(it, terms);
  }));
}

Program::Program(const Term& term) {
  Flattener flattener;
  flattener.visit(term.node());
  code_ = std::move(flattener.code);
  for (const Instruction& it : code_) constants_.push_back(clamped(it.value));
}

std::vector<BigInt> Program::values(const Step<BigInt>& step, const BigInt& digit) const {
  std::vector<BigInt> result;
  result.reserve(code_.size());
  evaluate_rest(code_, step, digit, result);
  return result;
}

std::vector<bool> Program::seen_by_solvers() const {
  std::vector<bool> seen(code_.size());
  seen.back() = true;
  for (std::size_t i = code_.size(); i-- > 0;) {
    if (!seen[i] || code_[i].is_leaf() || code_[i].op == Op::uninterpreted) continue;
    for (const std::size_t operand : code_[i].operands) seen[operand] = true;
  }
  return seen;
}

BigInt Program::largest_constant() const {
  BigInt largest = 0;
  for (const Instruction& instruction : code_) {
    largest = std::max<BigInt>(largest, abs(instruction.value));
  }
  return largest;
}

std::string Program::listing() const {
  std::string text;
  for (const Instruction& instruction : code_) {
    text += fmt::format("{} {} {} {}\n", static_cast<int>(instruction.op),
                        static_cast<int>(instruction.variable), instruction.value,
                        fmt::join(instruction.operands, " "));
  }
  return text;
}

std::vector<Sum> sums_of(const std::vector<Instruction>& code) {
  std::vector<Sum> sums;
  for (const Instruction& instruction : code) {
    const auto [x, y, z] = instruction.operands;
    Sum sum;
    const auto add = [&](const Sum& part, const BigInt& factor) {
      for (const auto& entry : part) sum[entry.first] += factor * entry.second;
    };
    if (instruction.op == Op::constant) {
      sum[index_of_one] = instruction.value;
    } else if (instruction.op == Op::add || instruction.op == Op::subtract) {
      add(sums[x], 1);
      add(sums[y], instruction.op == Op::add ? 1 : -1);
    } else if (instruction.op == Op::multiply && code[x].op == Op::constant) {
      add(sums[y], code[x].value);
    } else if (instruction.op == Op::multiply && code[y].op == Op::constant) {
      add(sums[x], code[y].value);
    }
    sums.push_back(sum.empty() || sum.size() > 6 ? Sum{{sums.size(), 1}} : sum);
  }
  return sums;
}

}  // namespace fibsqrt::detail
