#pragma once

#include <array>
#include <optional>

#include "harness/sweep/bounds.hpp"
#include "harness/sweep/interpreter.hpp"

namespace fibsqrt::detail {

/// The sequence first + i·step + i²·bend.
template <class Int>
struct Sequence {
  Int first;
  Int step = 0;
  Int bend = 0;

  [[gnu::always_inline]] Int at(const Int& i) const { return first + i * (step + i * bend); }
  Sequence less_one() const { return {first - 1, step, bend}; }
  /// The same from its i-th member on.
  Sequence from(const Int& i) const { return {at(i), step + 2 * i * bend, bend}; }
};

/// Pieces, one for each i. No a or t has a bend.
template <class Int>
struct Pieces {
  Sequence<Int> a;
  Sequence<Int> t;
  Sequence<Int> c;
  Sequence<Int> c_high;
};

/// Runs the program of on_pieces() on many pieces at a time.
template <class Int>
class PieceJudge {
 public:
  static constexpr std::size_t block = 1024;

  PieceJudge(const Program& program, Isa isa)
      : interpreter_(program, isa, std::nullopt), isa_(isa) {}

  /// The outcome of each of the first `count` ≤ block pieces, or `mixed`.
  const std::int32_t* outcomes(const Pieces<Int>& pieces, std::size_t count) {
    const auto load = [&](Variable name, Int* out, std::size_t first, std::size_t size) {
      const auto member = name == Variable::a   ? &Pieces<Int>::a
                          : name == Variable::t ? &Pieces<Int>::t
                          : name == Variable::c ? &Pieces<Int>::c
                                                : &Pieces<Int>::c_high;
      fill(out, (pieces.*member).from(static_cast<Int>(first)), size);
    };
    interpreter_.run(count, load, outcomes_.data());
    return outcomes_.data();
  }

  /// How many of those pieces, from the first on, all have `outcome`.
  std::size_t streak(const Pieces<Int>& pieces, std::size_t count, int outcome) {
    const std::int32_t* const found = outcomes(pieces, count);
    const bool all = vectorised<std::int32_t>(isa_, [=]() FIBSQRT_LOOP {
      std::int32_t differs = 0;
      for (std::size_t i = 0; i < count; ++i) differs |= found[i] ^ outcome;
      return differs == 0;
    });
    if (all) return count;
    return static_cast<std::size_t>(
        std::find_if(found, found + count, [=](int x) { return x != outcome; }) - found);
  }

  /// The longest piece from c, and up to `last` at most, that has one outcome: its end and outcome.
  /// `rounds` is raised by the evaluations that this takes.
  std::pair<Int, int> longest_piece(const Int& a, const Int& t, const Int& c, const Int& last,
                                    std::uint64_t& rounds) {
    constexpr int tries = sizeof(Int) > 8 ? 1 : 32;
    // The piece up to `good` is settled, and none that reaches `bad` is.
    Int good = c - 1;
    Int bad = last + 1;
    int outcome = mixed;
    for (Sequence<Int> ends{last}; bad - good > 1; ++rounds) {
      const std::size_t count =
          ends.step == 0
              ? 1
              : static_cast<std::size_t>(std::min<Int>(tries, (bad - good - 1) / ends.step));
      const std::int32_t* const found = outcomes({{a}, {t}, {c}, ends}, count);
      for (std::size_t i = 0; i < count && ends.at(static_cast<Int>(i)) < bad; ++i) {
        (found[i] == mixed ? bad : good) = ends.at(static_cast<Int>(i));
        if (found[i] != mixed) outcome = found[i];
      }
      const Int step = std::max<Int>((bad - good) / (tries + 1), 1);
      ends = {good + step, step};
    }
    if (outcome == mixed) throw std::logic_error("intervals leave the outcome of a single N open");
    return {good, outcome};
  }

 private:
  void fill(Int* out, const Sequence<Int>& values, std::size_t count) const {
    vectorised<Int>(isa_, [=]() FIBSQRT_LOOP {
      if (values.bend != 0) {
        for (std::size_t i = 0; i < count; ++i) out[i] = values.at(static_cast<Int>(i));
      } else {
        for (std::size_t i = 0; i < count; ++i)
          out[i] = values.first + static_cast<Int>(i) * values.step;
      }
    });
  }

  Interpreter<Int> interpreter_;
  Isa isa_;
  alignas(64) std::array<std::int32_t, block> outcomes_{};
};

}  // namespace fibsqrt::detail
