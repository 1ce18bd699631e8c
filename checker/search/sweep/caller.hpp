#pragma once

#include <algorithm>
#include <array>

#include "checker/contract/rule_under_test.hpp"
#include "checker/contract/thrown.hpp"
#include "checker/search/sweep/batch.hpp"
#include "checker/search/sweep/isa.hpp"

namespace fibsqrt::detail {

/// Runs a C++ rule on the batches of a chunk. An opaque one supplies the values, and a generic one
/// is held to the values of its term.
template <class Int>
class Caller {
 public:
  Caller(const RuleUnderTest& subject, const BigInt& from, Isa isa)
      : subject_(subject), from_(from), isa_(isa) {
    const BigInt ahead = subject.machine_end().none_below - from;
    on_machine_ = static_cast<std::uint64_t>(std::clamp<BigInt>(ahead, 0, ~std::uint64_t{0}));
  }

  /// Whether there is anything to call `position` into the chunk.
  bool has_work(std::uint64_t position) const {
    return subject_.opaque() || position < on_machine_;
  }

  /// Calls the rule wherever the code is status_chosen. Gives whether each code still is.
  bool call(const Batch<Int>& batch, std::uint64_t position, StepStatus* codes, Int* values) {
    const std::size_t narrow =
        position < on_machine_ ? std::min(batch.count, on_machine_ - position) : 0;
    if (narrow > 0) call_on_machine(batch, position, narrow, codes, values);
    if (narrow > 0 && subject_.rule().gives_remainder) check_remainders(batch, narrow, codes);
    for (std::size_t i = narrow; i < batch.count && subject_.opaque(); ++i) {
      if (codes[i] != status_chosen) continue;
      const Output choice = subject_.called(
          Backend::big, {from_ + (position + i), step_at(batch.a, BigInt(batch.c) + i, batch.B)});
      codes[i] = choice.code;
      values[i] = as_estimate<Int>(choice.value).value_or(0);
    }
    return vectorised<StepStatus>(isa_, [codes, count = batch.count]() FIBSQRT_LOOP {
      StepStatus any = 0;
      for (std::size_t i = 0; i < count; ++i) any |= codes[i];
      return any == status_chosen;
    });
  }

 private:
  /// Holds both a lane and an int64_t.
  using Wide = std::conditional_t<(sizeof(Int) < 8), std::int64_t, Int>;

  /// Calls the rule on the first `count` N of a batch, into outcomes_ and results_.
  void call_each(const Batch<Int>& batch, std::uint64_t position, std::size_t count) {
    const auto B = static_cast<std::int64_t>(batch.B);
    const auto first_c = static_cast<std::uint64_t>(batch.c);
    const StepStatus* const first_chosen =
        std::find(outcomes_.data(), outcomes_.data() + count, status_chosen);
    for (auto i = static_cast<std::size_t>(first_chosen - outcomes_.data()); i < count; ++i) {
      const auto c = static_cast<std::int64_t>(first_c + i);
      const Step<std::int64_t> first{
          static_cast<std::int64_t>(batch.a), c / B / B, c / B % B, c % B, c, B};
      const Call announced(static_cast<std::uint64_t>(from_) + position - first_c,
                           Backend::machine);
      announced.offset() = first_c + i;
      const auto calls = [&] {
        subject_.rule().on_machine_batch(first, {&outcomes_[i], count - i}, &results_[i],
                                         &remainders_[i], announced.offset());
      };
      if (thrown_by(calls).empty()) return;
      // A shard goes on after an exception.
      i = announced.offset() - first_c;
      outcomes_[i] = status_undefined;
    }
  }

  void call_on_machine(const Batch<Int>& batch, std::uint64_t position, std::size_t count,
                       StepStatus* codes, Int* values) {
    std::copy_n(codes, count, outcomes_.data());
    call_each(batch, position, count);
    const std::int64_t* const results = results_.data();
    const StepStatus* const outcomes = outcomes_.data();
    if (subject_.opaque()) {
      std::copy_n(outcomes, count, codes);
      vectorised<Int>(isa_, [=]() FIBSQRT_LOOP {
        for (std::size_t i = 0; i < count; ++i) values[i] = *as_estimate<Int>(results[i]);
      });
      return;
    }
    vectorised<Int>(isa_, [=]() FIBSQRT_LOOP {
      for (std::size_t i = 0; i < count; ++i) {
        const StepStatus code = codes[i];
        const int differs =
            int{outcomes[i] != status_chosen} | int{Wide(results[i]) != Wide(values[i])};
        codes[i] = (int{code == status_chosen} & differs) != 0 ? status_disagrees : code;
      }
    });
  }

  void check_remainders(const Batch<Int>& batch, std::size_t count, StepStatus* codes) const {
    const auto B = static_cast<std::int64_t>(batch.B);
    const auto c = static_cast<std::int64_t>(batch.c);
    const Int128 twice_root = Int128{2} * B * static_cast<std::int64_t>(batch.a);
    const bool uncapped = subject_.contract().uncapped;
    for (std::size_t i = 0; i < count; ++i) {
      const Int128 digit = uncapped ? results_[i] : cap(results_[i], B);
      if (codes[i] == status_chosen &&
          remainders_[i] != c + static_cast<Int128>(i) - (twice_root + digit) * digit)
        codes[i] = status_wrong_remainder;
    }
  }

  const RuleUnderTest& subject_;
  BigInt from_;
  Isa isa_;
  std::uint64_t on_machine_;  ///< how many N from the chunk's first are called on the machine type
  alignas(64) std::array<std::int64_t, batch_size> results_{};
  alignas(64) std::array<std::int64_t, batch_size> remainders_{};
  alignas(64) std::array<StepStatus, batch_size> outcomes_{};
};

}  // namespace fibsqrt::detail
