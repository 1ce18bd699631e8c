#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "harness/formula/program.hpp"
#include "harness/sweep/batch.hpp"
#include "harness/sweep/isa.hpp"

namespace fibsqrt::detail {

/// Evaluates a program on a batch, one instruction at a time over many N. What depends on a alone
/// is computed once for each a. The caller has shown that Int is wide enough, and outside base 10
/// has written r, b1 and b0 in terms of c.
template <class Int>
class Interpreter {
 public:
  Interpreter(const Program& program, Isa isa) : code_(program.code()), isa_(isa) {
    assign_registers();
  }

  /// The program's value at every N of `batch`, if it depends on a alone, and otherwise null.
  const Int* uniform_result(const Batch<Int>& batch) {
    if (!varying_.empty()) return nullptr;
    if (prepared_ != batch.a) prepare(batch);
    return at(code_.size() - 1);
  }

  template <class Result>
  void run(const Batch<Int>& batch, Result* results) {
    if (const Int* const same = uniform_result(batch)) {
      each(batch.count,
           [results, value = static_cast<Result>(*same)](std::size_t i) { results[i] = value; });
      return;
    }
    if (prepared_ != batch.a) prepare(batch);
    const Int* const result = at(code_.size() - 1);
    for (std::size_t first = 0; first < batch.count; first += lanes_) {
      const std::size_t count = std::min(lanes_, batch.count - first);
      for (const std::size_t index : varying_) execute(index, batch, first, count);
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
      varies[i] = code_[i].op == Op::variable && code_[i].variable != Variable::a;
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

  void prepare(const Batch<Int>& batch) {
    for (const std::size_t index : uniform_) {
      execute(index, batch, 0, 1);
      std::fill_n(at(index) + 1, lanes_ - 1, *at(index));
    }
    prepared_ = batch.a;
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

  void load(Variable variable, Int* out, const Batch<Int>& batch, std::size_t first,
            std::size_t count) const {
    const auto field = [&]<Int Step<Int>::*member>() {
      each(count, [=](std::size_t i) { out[i] = batch.step(first + i).*member; });
    };
    if (variable == Variable::a) *out = batch.a;
    if (variable == Variable::r) field.template operator()<&Step<Int>::r>();
    if (variable == Variable::b1) field.template operator()<&Step<Int>::b1>();
    if (variable == Variable::b0) field.template operator()<&Step<Int>::b0>();
    if (variable == Variable::c) field.template operator()<&Step<Int>::c>();
  }

  void execute(std::size_t index, const Batch<Int>& batch, std::size_t first, std::size_t count) {
    const Instruction& instruction = code_[index];
    Int* const out = at(index);
    const Int* const x = at(instruction.operands[0]);
    const Int* const y = at(instruction.operands[1]);
    const Int* const z = at(instruction.operands[2]);
    if (instruction.op == Op::constant) {
      *out = static_cast<Int>(instruction.value);
    } else if (instruction.op == Op::variable) {
      load(instruction.variable, out, batch, first, count);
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
  std::vector<std::size_t> uniform_;
  std::vector<std::size_t> varying_;
  std::vector<std::size_t> registers_;
  std::size_t lanes_ = 0;
  std::vector<Int> memory_;
  Int* base_ = nullptr;
  Int prepared_ = -1;
};

}  // namespace fibsqrt::detail
