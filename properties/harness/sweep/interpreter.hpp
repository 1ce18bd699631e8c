#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "harness/formula/program.hpp"
#include "harness/sweep/batch.hpp"
#include "harness/sweep/isa.hpp"

namespace fibsqrt::detail {

/// Evaluates a program one instruction at a time, each over many lanes. The caller has shown that
/// Int is wide enough, and gives the variables: `load(variable, out, first, count)` stores the
/// values of the lanes first..first + count − 1.
template <class Int>
class Interpreter {
 public:
  /// `shared` is a variable with the same value in every lane. What depends on it alone is computed
  /// once for each value that share() is given.
  Interpreter(const Program& program, Isa isa, std::optional<Variable> shared)
      : code_(program.code()), isa_(isa), shared_(shared) {
    assign_registers();
    if (!shared) share(0);
  }

  void share(const Int& value) {
    if (shared_value_ == value) return;
    shared_value_ = value;
    for (const std::size_t index : uniform_) {
      if (code_[index].op == Op::variable) {
        *at(index) = value;
      } else {
        execute(index, 1);
      }
      std::fill_n(at(index) + 1, lanes_ - 1, *at(index));
    }
  }

  /// The program's value if it is the same in every lane, and otherwise null.
  const Int* uniform_result() const { return varying_.empty() ? at(code_.size() - 1) : nullptr; }

  template <class Loader, class Result>
  void run(std::size_t total, const Loader& load, Result* results) {
    if (const Int* const same = uniform_result()) {
      each(total,
           [results, value = static_cast<Result>(*same)](std::size_t i) { results[i] = value; });
      return;
    }
    const Int* const result = at(code_.size() - 1);
    for (std::size_t first = 0; first < total; first += lanes_) {
      const std::size_t count = std::min(lanes_, total - first);
      for (const std::size_t index : varying_) {
        if (code_[index].op == Op::variable) {
          load(code_[index].variable, at(index), first, count);
        } else {
          execute(index, count);
        }
      }
      Result* const out = results + first;
      each(count, [=](std::size_t i) { out[i] = static_cast<Result>(result[i]); });
    }
  }

 private:
  /// A varying value gives its register back after its last use, to stay within the cache.
  void assign_registers() {
    std::vector<bool> varies(code_.size());
    std::vector<std::size_t> last_use(code_.size(), code_.size());
    for (std::size_t i = 0; i < code_.size(); ++i) {
      varies[i] = code_[i].op == Op::variable && code_[i].variable != shared_;
      for (const std::size_t operand : code_[i].operands) {
        if (code_[i].is_leaf()) break;
        varies[i] = varies[i] || varies[operand];
        last_use[operand] = i;
      }
    }
    std::vector<std::size_t> spare;
    std::size_t used = 0;
    for (std::size_t i = 0; i < code_.size(); ++i) {
      (varies[i] ? varying_ : uniform_).push_back(i);
      const bool reuse = varies[i] && !spare.empty();
      registers_.push_back(reuse ? spare.back() : used++);
      if (reuse) spare.pop_back();
      for (const std::size_t operand : code_[i].operands) {
        if (!varies[operand] || last_use[operand] != i) continue;
        spare.push_back(registers_[operand]);
        last_use[operand] = code_.size();
      }
    }
    // Whole vectors, and about 256 KiB in all at the most.
    lanes_ = sizeof(Int) > 8 ? 4 : std::clamp<std::size_t>(2048 / used, 1, 25) * 16;
    memory_.resize(used * lanes_ + 64);
    void* start = memory_.data();
    std::size_t bytes = memory_.size() * sizeof(Int);
    base_ = static_cast<Int*>(sizeof(Int) > 8 ? start : std::align(64, 64, start, bytes));
  }

  Int* at(std::size_t index) const { return base_ + registers_[index] * lanes_; }

  template <class Body>
  void each(std::size_t count, Body body) const {
    vectorised<Int>(isa_, [=]() FIBSQRT_LOOP {
      for (std::size_t i = 0; i < count; ++i) body(i);
    });
  }

  [[gnu::always_inline]] static Int divide(const Int& x, const Int& y) {
    if constexpr (sizeof(Int) > 8) {
      return floor_quotient(x, y);
    } else {
      const Int nonzero = y != 0 ? -1 : 0;
      const Int divisor = y + 1 + nonzero;
      const Int quotient = float_quotient(x, divisor);
      const Int rest = x - quotient * divisor;
      return (quotient - ((rest != 0 ? 1 : 0) & ((rest ^ divisor) < 0 ? 1 : 0))) & nonzero;
    }
  }

  void execute(std::size_t index, std::size_t count) {
    const Instruction& instruction = code_[index];
    Int* const out = at(index);
    const Int* const x = at(instruction.operands[0]);
    const Int* const y = at(instruction.operands[1]);
    const Int* const z = at(instruction.operands[2]);
    if (instruction.op == Op::constant) {
      *out = static_cast<Int>(instruction.value);
    } else if (instruction.op == Op::divide) {
      each(count, [=](std::size_t i) { out[i] = divide(x[i], y[i]); });
    } else {
      with_operation(instruction.op, [&](auto op) {
        // Operands are copied, so that a select is no branch between two loads.
        using Operand = std::conditional_t<(sizeof(Int) > 8), const Int&, const Int>;
        each(count, [=](std::size_t i) {
          Operand u = x[i];
          Operand v = y[i];
          Operand w = z[i];
          out[i] = operate<decltype(op)::value>(u, v, w);
        });
      });
    }
  }

  const std::vector<Instruction>& code_;
  Isa isa_;
  std::optional<Variable> shared_;
  std::vector<std::size_t> uniform_;
  std::vector<std::size_t> varying_;
  std::vector<std::size_t> registers_;
  std::size_t lanes_ = 0;
  std::vector<Int> memory_;
  Int* base_ = nullptr;
  std::optional<Int> shared_value_;
};

}  // namespace fibsqrt::detail
