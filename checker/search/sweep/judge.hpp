#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "checker/search/sweep/batch.hpp"
#include "checker/search/sweep/isa.hpp"
#include "checker/search/sweep/tally.hpp"
#include "fibsqrt/detail/estimate.hpp"
#include "fibsqrt/rules.hpp"

namespace fibsqrt::detail {

/// The occurrences of one outcome, by their distance from the start of a chunk.
struct Marks {
  std::uint64_t count = 0;
  std::uint64_t first = 0;
  std::uint64_t last = 0;

  void add(std::uint64_t more, std::uint64_t from, std::uint64_t to) {
    if (count == 0) first = from;
    count += more;
    last = to;
  }
};

struct ChunkMarks {
  std::map<std::int32_t, Marks> bins;
  Marks miscorrected;
  std::optional<std::uint64_t> cap_needed;
};

/// Counts the outcomes of batches, and checks the engine's correction at each N.
template <class Int>
class Judge {
 public:
  /// `far` is a tolerance of histogram_limit or more, if the sweep has one.
  Judge(Isa isa, bool uncapped, const std::optional<Tolerance>& far = {})
      : isa_(isa),
        uncapped_(uncapped),
        most_over_(static_cast<Int>(std::max<BigInt>(far ? far->over : 0, histogram_limit - 1))),
        most_under_(static_cast<Int>(std::max<BigInt>(far ? far->under : 0, histogram_limit - 1))) {
  }

  const ChunkMarks& marks() const { return marks_; }

  /// A batch that starts `position` into its chunk, with the same code at every N.
  void skip(const Batch<Int>& batch, StepStatus code, std::uint64_t position) {
    marks_.bins[bin_of_code(code)].add(batch.count, position, position + batch.count - 1);
  }

  /// A batch with the rule's `values`, which are overwritten. `codes` is null if each N has one.
  void judge(const Batch<Int>& batch, const StepStatus* codes, Int* values,
             std::uint64_t position) {
    if (codes != nullptr) {
      // Where the rule chose nothing there is nothing to cap or correct.
      each(batch.count, [=, digit = batch.digit](std::size_t i) {
        const Int value = values[i];
        values[i] = codes[i] == status_chosen ? value : digit;
      });
    }
    const auto [low, high] = range_of(values, batch.count);
    if (!uncapped_ && !marks_.cap_needed && (low < 0 || high >= batch.B)) {
      const auto is_no_digit = [&](const Int& value) { return value < 0 || value >= batch.B; };
      const Int* const first = std::find_if(values, values + batch.count, is_no_digit);
      marks_.cap_needed = position + static_cast<std::uint64_t>(first - values);
    }
    const Binner bin{batch.digit, batch.B, most_over_, most_under_, uncapped_};
    if (codes == nullptr && bin(low) == bin(high)) {
      marks_.bins[bin(low)].add(batch.count, position, position + batch.count - 1);
    } else {
      std::int32_t* const bins = bins_.data();
      each(batch.count, [=](std::size_t i) { bins[i] = bin(values[i]); });
      if (codes != nullptr) {
        each(batch.count, [=](std::size_t i) {
          const std::int32_t own = bins[i];
          bins[i] = codes[i] == status_chosen ? own : bin_of_code(codes[i]);
        });
      }
      count_bins(batch.count, position);
    }
    check_correction(batch, values, cap(low, batch.B), cap(high, batch.B), position);
  }

 private:
  struct Binner {
    Int digit;
    Int B;
    Int most_over;
    Int most_under;
    bool uncapped;

    [[gnu::always_inline]] std::int32_t operator()(const Int& value) const {
      // An uncapped value is cut off too, but only where its error is beyond every bin's edge.
      const Int highest = uncapped ? Int(B + most_over) : Int(B - 1);
      const Int lowest = uncapped ? Int(-1 - most_under) : Int(0);
      const Int error = max(min(value, highest), lowest) - digit;
      const Int near = max(min(error, Int(histogram_limit)), Int(-histogram_limit));
      return static_cast<std::int32_t>(near) + int{error > most_over} - int{error < -most_under};
    }
  };

  struct Pass {
    bool moved;
    bool wrong;  ///< a digit or a remainder is not the counted one, which lies in 0..2·root (eq. 2)
  };

  template <class Body>
  void each(std::size_t count, Body body) const {
    vectorised<Int>(isa_, [=]() FIBSQRT_LOOP {
      for (std::size_t i = 0; i < count; ++i) body(i);
    });
  }

  template <class Value>
  std::pair<Value, Value> range_of(const Value* values, std::size_t count) const {
    return vectorised<Value>(isa_, [=]() FIBSQRT_LOOP {
      Value low = values[0];
      Value high = values[0];
      for (std::size_t i = 0; i < count; ++i) {
        low = min(low, values[i]);
        high = max(high, values[i]);
      }
      return std::pair(low, high);
    });
  }

  /// One pass for each bin that occurs, which also finds the next higher one.
  void count_bins(std::size_t count, std::uint64_t position) {
    constexpr std::int32_t none = std::numeric_limits<std::int32_t>::max();
    const std::int32_t* const bins = bins_.data();
    for (std::int32_t bin = range_of(bins, count).first; bin != none;) {
      const auto [hits, first, last, next] = vectorised<std::int32_t>(isa_, [=]() FIBSQRT_LOOP {
        std::array<std::int32_t, 4> found{0, none, 0, none};
        for (int i = 0; i < static_cast<int>(count); ++i) {
          const std::int32_t hit = bins[i] == bin ? -1 : 0;
          const std::int32_t not_higher = bins[i] <= bin ? -1 : 0;
          found[0] -= hit;
          found[1] = min(found[1], i | (~hit & none));
          found[2] = max(found[2], i & hit);
          found[3] = min(found[3], (bins[i] & ~not_higher) | (none & not_higher));
        }
        return found;
      });
      marks_.bins[bin].add(static_cast<std::uint32_t>(hits),
                           position + static_cast<std::uint32_t>(first),
                           position + static_cast<std::uint32_t>(last));
      bin = next;
    }
  }

  /// One move of the engine's correction for the N first..last − 1 of a batch. `digit_of(i)` is the
  /// trial digit of the i-th, and `keep(i, digit)` gets the next.
  template <class Source, class Sink>
  Pass correct_once(const Batch<Int>& batch, std::size_t first, std::size_t last, Source digit_of,
                    Sink keep) const {
    return vectorised<Int>(isa_, [=]() FIBSQRT_LOOP {
      Int moved = 0;
      Int wrong = 0;
      for (auto i = static_cast<int>(first); i < static_cast<int>(last); ++i) {
        const Step<Int> step = batch.coupled_step(i);
        const Int digit = digit_of(i);
        const Int remainder = residual(step, digit);
        const Int move = correction(extended_root(step, digit), remainder);
        keep(i, digit + move);
        moved |= move;
        wrong |= (digit - batch.digit) | (remainder - (batch.remainder + i));
      }
      return Pass{moved != 0, wrong != 0};
    });
  }

  /// Corrects `digits` as the engine does, and tells whether each is then right.
  bool corrects(const Batch<Int>& batch, Int* digits, std::size_t first, std::size_t last) const {
    const auto move = [&] {
      return correct_once(
          batch, first, last, [=](int i) { return digits[i]; },
          [=](int i, const Int& digit) { digits[i] = digit; });
    };
    for (int moves = 0; moves <= max_moves; ++moves) {
      if (const Pass pass = move(); !pass.moved) return !pass.wrong;
    }
    if (batch.B <= max_moves + 1) return false;  // so many moves pass every digit
    for (std::size_t i = first; i < last; ++i)
      digits[i] = Eq1{}(batch.coupled_step(static_cast<int>(i)));
    const Pass pass = move();
    return !pass.moved && !pass.wrong;
  }

  void check_correction(const Batch<Int>& batch, Int* values, const Int& low, const Int& high,
                        std::uint64_t position) {
    if (low == high) {
      // In most batches every N got one digit, so the products are the same in every lane.
      const Pass pass = correct_once(
          batch, 0, batch.count, [low](int /*i*/) { return low; },
          [](int /*i*/, const Int& /*digit*/) {});
      if (!pass.moved && !pass.wrong) return;
    }
    each(batch.count, [=, B = batch.B](std::size_t i) { values[i] = cap(values[i], B); });
    if (corrects(batch, values, 0, batch.count)) return;
    Marks& missed = marks_.miscorrected;
    const std::uint64_t before = missed.count;
    for (std::size_t i = 0; i < batch.count; ++i) {
      if (!corrects(batch, values, i, i + 1)) missed.add(1, position + i, position + i);
    }
    // The batch failed as a whole, yet each digit is right now. So one needed too many moves.
    if (missed.count == before) missed.add(1, position, position);
  }

  Isa isa_;
  bool uncapped_;
  Int most_over_;
  Int most_under_;
  alignas(64) std::array<std::int32_t, batch_size> bins_{};
  ChunkMarks marks_;
};

// A file that is less optimised must not supply the linker with its own copy of the loops.
extern template class Judge<std::int32_t>;

}  // namespace fibsqrt::detail
