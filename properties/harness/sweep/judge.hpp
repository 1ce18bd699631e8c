#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "harness/sweep/batch.hpp"
#include "harness/sweep/isa.hpp"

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
  std::array<Marks, 19> errors;  ///< by chosen − true digit + 9
  std::array<Marks, 3> codes;    ///< by code − code_undefined
  Marks miscorrected;

  Marks& of(Code code, int digit) {
    return code > 9 ? codes.at(static_cast<std::size_t>(code - code_undefined))
                    : errors.at(static_cast<std::size_t>(code + 9 - digit));
  }
};

/// Counts each code of a batch that starts `position` into its chunk. Gives the lowest and highest.
inline std::pair<Code, Code> count_codes(const Code* codes, std::size_t count, int digit,
                                         std::uint64_t position, Isa isa, ChunkMarks& marks) {
  const auto range = vectorised<Code>(isa, [=]() FIBSQRT_LOOP {
    Code low = codes[0];
    Code high = codes[0];
    for (std::size_t i = 0; i < count; ++i) {
      low = min(low, codes[i]);
      high = max(high, codes[i]);
    }
    return std::pair(low, high);
  });
  if (range.first == range.second) {
    marks.of(range.first, digit).add(count, position, position + count - 1);
    return range;
  }
  for (Code code = range.first; code <= range.second; ++code) {
    const auto found = vectorised<Code>(isa, [=]() FIBSQRT_LOOP {
      std::uint32_t hits = 0;
      std::uint32_t first = batch_size;
      std::uint32_t last = 0;
      for (std::size_t i = 0; i < count; ++i) {
        const std::uint32_t hit = codes[i] == code ? ~0U : 0U;
        hits -= hit;
        first = min(first, static_cast<std::uint32_t>(i) | ~hit);
        last = max(last, static_cast<std::uint32_t>(i) & hit);
      }
      return std::array{hits, first, last};
    });
    if (found[0] > 0) marks.of(code, digit).add(found[0], position + found[1], position + found[2]);
  }
  return range;
}

struct Pass {
  bool moved;
  bool wrong;  ///< a digit or a remainder is not the counted one, which lies in 0..2·root (eq. 2)
};

/// One move of the engine's correction for the N first..last − 1 of a batch. `digit_of(i)` is the
/// trial digit of the i-th, and `keep(i, digit)` gets the next.
template <class Int, class Source, class Sink>
Pass correct_once(const Batch<Int>& batch, std::size_t first, std::size_t last, Isa isa,
                  Source digit_of, Sink keep) {
  return vectorised<Int>(isa, [=]() FIBSQRT_LOOP {
    Code moved = 0;
    Int wrong = 0;
    for (std::size_t i = first; i < last; ++i) {
      const Step<Int> step = batch.step(i);
      const Code digit = digit_of(i);
      const Int remainder = residual(step, Int(digit));
      const auto move = static_cast<Code>(correction(extended_root(step, Int(digit)), remainder));
      keep(i, digit + move);
      moved |= move;
      wrong |=
          Int(digit - batch.digit) | (remainder - (batch.remainder + static_cast<std::int32_t>(i)));
    }
    return Pass{moved != 0, wrong != 0};
  });
}

/// Corrects `digits` until none moves, and tells whether each is then right.
template <class Int>
bool corrects(const Batch<Int>& batch, Code* digits, std::size_t first, std::size_t last, Isa isa) {
  for (int moves = 0; moves <= 9; ++moves) {
    const Pass pass = correct_once(
        batch, first, last, isa, [=](std::size_t i) { return digits[i]; },
        [=](std::size_t i, Code digit) { digits[i] = digit; });
    if (!pass.moved) return !pass.wrong;
  }
  return false;
}

/// Counts a batch's errors, then checks the correction. It overwrites `codes`.
template <class Int>
void judge(const Batch<Int>& batch, Code* codes, std::uint64_t position, Isa isa,
           ChunkMarks& marks) {
  const auto [low, high] = count_codes(codes, batch.count, batch.digit, position, isa, marks);
  if (low == high && high <= 9) {
    // In most batches every N got one digit, so the products are the same in every lane.
    const Pass pass = correct_once(
        batch, 0, batch.count, isa, [digit = low](std::size_t /*i*/) { return digit; },
        [](std::size_t /*i*/, Code /*digit*/) {});
    if (!pass.moved && !pass.wrong) return;
  }
  if (high > 9) {
    // Where the rule chose nothing there is nothing to correct.
    vectorised<Code>(isa, [codes, count = batch.count, digit = batch.digit]() FIBSQRT_LOOP {
      for (std::size_t i = 0; i < count; ++i) codes[i] = codes[i] > 9 ? digit : codes[i];
    });
  }
  if (corrects(batch, codes, 0, batch.count, isa)) return;
  const std::uint64_t before = marks.miscorrected.count;
  for (std::size_t i = 0; i < batch.count; ++i) {
    if (!corrects(batch, codes, i, i + 1, isa))
      marks.miscorrected.add(1, position + i, position + i);
  }
  // The batch failed as a whole, yet each digit is right now. So one needed more than nine moves.
  if (marks.miscorrected.count == before) marks.miscorrected.add(1, position, position);
}

}  // namespace fibsqrt::detail
