#pragma once

#include <algorithm>
#include <array>
#include <stdexcept>

#include "checker/search/sweep/bounds.hpp"
#include "checker/search/sweep/interpreter.hpp"

namespace fibsqrt::detail {

/// The sequence first + i·step + i²·bend.
template <class Int>
struct Sequence {
  Int first;
  Int step = 0;
  Int quadratic_coefficient = 0;

  [[gnu::always_inline]] Int at(const Int& i) const {
    return first + i * (step + i * quadratic_coefficient);
  }
  Sequence less_one() const { return {first - 1, step, quadratic_coefficient}; }
  /// The same from its i-th member on.
  Sequence from(const Int& i) const {
    return {at(i), step + 2 * i * quadratic_coefficient, quadratic_coefficient};
  }
};

/// Pieces, one for each i. No a or t has a bend.
template <class Int>
struct Pieces {
  Sequence<Int> a;
  Sequence<Int> t;
  Sequence<Int> c;
  Sequence<Int> c_high;

  const Sequence<Int>& of(Variable name) const {
    if (name == Variable::a) return a;
    if (name == Variable::t) return t;
    return name == Variable::c ? c : c_high;
  }
};

/// Runs the program of on_pieces() on many pieces at a time. They are given in Int, and judged in
/// lanes of the same type or of doubles.
template <class Int, class Lane>
class PieceJudge {
 public:
  static constexpr std::size_t block = 1024;

  /// `shared` is the one of a and t that is the same in all the pieces of a call.
  PieceJudge(const Program& program, Isa isa, Variable shared)
      : interpreter_(program, isa, shared), isa_(isa), shared_(shared) {}

  /// The outcome of each of the first `count` ≤ block pieces, or `unsettled`.
  const Lane* outcomes(const Pieces<Int>& pieces, std::size_t count) {
    const auto load = [&](Variable name, Lane* out, std::size_t first, std::size_t size) {
      fill(out, pieces.of(name).from(static_cast<Int>(first)), size);
    };
    interpreter_.share(static_cast<Lane>(pieces.of(shared_).first));
    interpreter_.run(count, load, outcomes_.data());
    return outcomes_.data();
  }

  /// How many of those pieces, from the first on, all have `outcome`.
  std::size_t streak(const Pieces<Int>& pieces, std::size_t count, int outcome) {
    const Lane* const found = outcomes(pieces, count);
    const bool all = vectorised<Lane>(isa_, [=, wanted = Lane(outcome)]() FIBSQRT_LOOP {
      std::int64_t differs = 0;
      for (std::size_t i = 0; i < count; ++i) differs |= found[i] == wanted ? 0 : -1;
      return differs == 0;
    });
    if (all) return count;
    return static_cast<std::size_t>(
        std::find_if(found, found + count, [=](const Lane& x) { return x != outcome; }) - found);
  }

  /// The longest piece from c, and up to `last` at most, that has one outcome: its end and outcome.
  /// `rounds` is raised by the evaluations that this takes.
  std::pair<Int, int> longest_piece(const Int& a, const Int& t, const Int& c, const Int& last,
                                    std::uint64_t& rounds) {
    constexpr auto tries = static_cast<int>(block_lanes<Lane>);
    // The piece up to `good` is settled, and none that reaches `bad` is.
    Int good = c - 1;
    Int bad = last + 1;
    int outcome = unsettled;
    for (Sequence<Int> ends{last}; bad - good > 1; ++rounds) {
      const std::size_t count =
          ends.step == 0
              ? 1
              : static_cast<std::size_t>(std::min<Int>(tries, (bad - good - 1) / ends.step));
      const Lane* const found = outcomes({{a}, {t}, {c}, ends}, count);
      for (std::size_t i = 0; i < count && ends.at(static_cast<Int>(i)) < bad; ++i) {
        (found[i] == unsettled ? bad : good) = ends.at(static_cast<Int>(i));
        if (found[i] != unsettled) outcome = static_cast<int>(found[i]);
      }
      const Int step = std::max<Int>((bad - good) / (tries + 1), 1);
      ends = {good + step, step};
    }
    if (outcome == unsettled)
      throw std::logic_error("intervals leave the outcome of a single N open");
    return {good, outcome};
  }

 private:
  void fill(Lane* out, const Sequence<Int>& sequence, std::size_t count) const {
    const Sequence<Lane> values{static_cast<Lane>(sequence.first), static_cast<Lane>(sequence.step),
                                static_cast<Lane>(sequence.quadratic_coefficient)};
    vectorised<Lane>(isa_, [=, end = static_cast<int>(count)]() FIBSQRT_LOOP {
      if (values.quadratic_coefficient != 0) {
        for (int i = 0; i < end; ++i) out[i] = values.at(i);
      } else {
        for (int i = 0; i < end; ++i) out[i] = values.first + i * values.step;
      }
    });
  }

  Interpreter<Lane> interpreter_;
  Isa isa_;
  Variable shared_;
  alignas(64) std::array<Lane, block> outcomes_{};
};

}  // namespace fibsqrt::detail
