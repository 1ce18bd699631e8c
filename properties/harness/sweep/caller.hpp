#pragma once

#include <algorithm>
#include <array>
#include <stdexcept>

#include "harness/rule/subject.hpp"
#include "harness/sweep/batch.hpp"
#include "harness/sweep/isa.hpp"
#include "harness/system/trap.hpp"

namespace fibsqrt::detail {

/// Runs a C++ rule on the batches of a chunk. An opaque one supplies the values, and a generic one
/// is held to the values of its term.
template <class Int>
class Caller {
 public:
  Caller(const Subject& subject, const BigInt& from, Isa isa) : subject_(subject), isa_(isa) {
    const BigInt ahead = subject.machine_end().none_below - from;
    on_machine_ = static_cast<std::uint64_t>(std::clamp<BigInt>(ahead, 0, ~std::uint64_t{0}));
  }

  /// Whether there is anything to call `position` into the chunk.
  bool has_work(std::uint64_t position) const {
    return subject_.opaque() || position < on_machine_;
  }

  /// Calls the rule wherever the code is code_chosen. Gives whether each code still is.
  bool call(const Batch<Int>& batch, std::uint64_t position, Code* codes, Int* values) {
    const std::size_t narrow =
        position < on_machine_ ? std::min(batch.count, on_machine_ - position) : 0;
    if (narrow > 0) call_on_machine(batch, narrow, codes, values);
    for (std::size_t i = narrow; i < batch.count && subject_.opaque(); ++i) {
      if (codes[i] != code_chosen) continue;
      const Choice choice =
          subject_.called(Way::big, step_at(batch.a, BigInt(batch.c) + i, batch.B));
      codes[i] = choice.code;
      values[i] = as_estimate<Int>(choice.value).value_or(0);
    }
    return vectorised<Code>(isa_, [codes, count = batch.count]() FIBSQRT_LOOP {
      Code any = 0;
      for (std::size_t i = 0; i < count; ++i) any |= codes[i];
      return any == code_chosen;
    });
  }

 private:
  /// Holds both a lane and an int64_t.
  using Wide = std::conditional_t<(sizeof(Int) < 8), std::int64_t, Int>;

  /// Calls the rule on `count` N from the i-th, into outcomes_ and results_.
  Mishap trap_on(const Batch<Int>& batch, std::size_t i, std::size_t count) {
    const auto B = static_cast<std::int64_t>(batch.B);
    const std::int64_t c = static_cast<std::int64_t>(batch.c) + static_cast<std::int64_t>(i);
    const Step<std::int64_t> first{
        static_cast<std::int64_t>(batch.a), c / B / B, c / B % B, c % B, c, B};
    const auto work = [&] {
      subject_.rule().on_machine_batch(first, {&outcomes_[i], count}, &results_[i]);
    };
    // A batch that is slow is only called again, N by N.
    return trap_in(work, {subject_.rule().patience / (count > 1 ? 10 : 1)});
  }

  void call_on_machine(const Batch<Int>& batch, std::size_t count, Code* codes, Int* values) {
    std::copy_n(codes, count, outcomes_.data());
    if (const Mishap of_batch = trap_on(batch, 0, count)) {
      bool again = of_batch.hung;
      for (std::size_t i = 0; i < count; ++i) {
        const Mishap mishap = trap_on(batch, i, 1);
        if (!mishap) continue;
        if (mishap.costly) {
          throw Derailed(instance_at(batch.a, BigInt(batch.c) + i, batch.B), Way::machine,
                         mishap.text);
        }
        outcomes_[i] = code_undefined;
        again = true;
      }
      if (!again)
        throw std::logic_error(subject_.rule().name + " trapped once, but not when called again");
    }
    const std::int64_t* const results = results_.data();
    const Code* const outcomes = outcomes_.data();
    if (subject_.opaque()) {
      std::copy_n(outcomes, count, codes);
      vectorised<Int>(isa_, [=]() FIBSQRT_LOOP {
        for (std::size_t i = 0; i < count; ++i) values[i] = *as_estimate<Int>(results[i]);
      });
      return;
    }
    vectorised<Int>(isa_, [=]() FIBSQRT_LOOP {
      for (std::size_t i = 0; i < count; ++i) {
        const Code code = codes[i];
        const int differs =
            int{outcomes[i] != code_chosen} | int{Wide(results[i]) != Wide(values[i])};
        codes[i] = (int{code == code_chosen} & differs) != 0 ? code_disagrees : code;
      }
    });
  }

  const Subject& subject_;
  Isa isa_;
  std::uint64_t on_machine_;  ///< how many N from the chunk's first are called on int64_t
  alignas(64) std::array<std::int64_t, batch_size> results_{};
  alignas(64) std::array<Code, batch_size> outcomes_{};
};

}  // namespace fibsqrt::detail
