#include "checker/search/sweep/runs.hpp"

#include <algorithm>
#include <memory>

#include "checker/search/sweep/pieces.hpp"
#include "checker/search/sweep/width.hpp"

// Counts the outcomes of a rule on a range of N without visiting each N.
//
// A run is the N that have one root, B·a + t. Within it a and the true digit t are fixed, and only
// c moves. A piece is an interval of c within a run.
//
// Invariant: histogram_ holds each N that has been passed exactly once, under its true outcome.
//
// Exactly once: count() splits the range into a part of a run at each end, and whole runs, each of
// which lies in one Series. cut() starts each piece just after the last, up to the end of the run.
// extend() takes its first and last cut from run_starts(), which is exact, and each piece ends just
// before the next cut. Guessed cuts that cross give a piece with c_high < c, which is never
// settled. So the pieces that are recorded tile their run, whatever was guessed.
//
// True outcome: a piece is recorded only after interval arithmetic has bounded `outcome` on it to
// one value. cut() does that by longest_piece(), extend() by streak(), and is_joined() for a whole
// series at once.
//
// The rest is for speed. From one root of a series to the next, the cuts usually move by equal
// steps. So two roots are cut by search, and the cuts of later ones are guessed, and checked in
// vectors. A wrong guess only ends a streak.

namespace fibsqrt::detail {
namespace {

/// Up to this base, the roots of a series have the same digit, and there is a series for each
/// digit. Beyond it that would be too many, so they have the same a.
constexpr int largest_strided_base = 256;

/// Cutting one piece by search costs about as much as a loop over this many N.
constexpr int numbers_for_a_search = 20'000;

/// A range starts with 100 searches, and gains one for each 20,000 N that are settled, up to 4,096.
/// At zero it is left to the loop.
constexpr int first_searches = 100;
constexpr int most_saved_searches = 4096;

/// A guess is first checked on this many roots, and then on twice as many each time. So a wrong
/// guess wastes little.
constexpr std::size_t first_streak = 16;

/// A guess that lasts for fewer roots than this has not paid for the two searches behind it.
constexpr int short_guess = 8;

/// If guesses fail within this many roots of its start, a series is split by the last digit of a.
/// Each part must keep at least this many roots.
constexpr int trial_roots = 64;

/// A series of so many roots pays for a program of its own, without what is constant on it. Of the
/// ten comparisons of eq. 1, two are then left.
constexpr std::int64_t long_series = 1 << 16;

/// `count` roots. From each to the next, a or t rises by `stride`.
struct Series {
  BigInt a;
  BigInt t;
  bool along_a;
  int stride;
  std::int64_t count;

  BigInt a_at(std::int64_t i) const { return along_a ? BigInt(a + BigInt(i) * stride) : a; }
  BigInt t_at(std::int64_t i) const { return along_a ? t : BigInt(t + BigInt(i) * stride); }
};

/// The program of on_pieces(), and the lanes that it needs in its box.
struct PieceProgram {
  Program bounds;
  Width width;
  bool in_doubles;
};

/// Empty if the bounds would pass the limits of a term.
std::optional<PieceProgram> piece_program(const Program& outcome, const Box& box) {
  try {
    Program bounds(on_pieces(outcome, box));
    // The lanes also hold the sequences of pieces, whose parts are no larger than a few times c.
    const Program sequences(8 * variable(Variable::c));
    const Width width =
        std::max({width_for(bounds, box), width_for(sequences, box), Width::bits64});
    const bool in_doubles =
        width == Width::bits64 && fits_doubles(bounds, box) && fits_doubles(sequences, box);
    return PieceProgram{std::move(bounds), width, in_doubles};
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }
}

template <class Int, class Lane = Int>
class Counter {
 public:
  Counter(const Program& outcome, const PieceProgram& program, const BigInt& B, Isa isa,
          Effort& effort)
      : outcome_(outcome),
        B_(B),
        isa_(isa),
        width_(program.width),
        judge_(judge_of(program.bounds)),
        effort_(effort) {}

  std::optional<Histogram> count(const BigInt& from, const BigInt& below) && {
    // The whole runs are those of the roots first..end − 1.
    const BigInt first = from == 0 ? from : BigInt(floor_sqrt(from - 1) + 1);
    const BigInt end = floor_sqrt(below);
    if (first > end)
      return cut_part(from, below) ? std::optional(std::move(histogram_)) : std::nullopt;
    const bool done =
        cut_part(from, first * first) && cover_roots(first, end) && cut_part(end * end, below);
    return done ? std::optional(std::move(histogram_)) : std::nullopt;
  }

 private:
  struct Cut {
    Int start;  ///< the first c of a piece
    int outcome;
  };

  struct CompiledBounds {
    CompiledBounds(Program program, Isa isa, Variable shared, Width width)
        : bounds(std::move(program)),
          pieces(bounds, isa, shared),
          cost(bounds.code().size() * cost_factor(width)) {}

    Program bounds;
    PieceJudge<Int, Lane> pieces;
    std::uint64_t cost;  ///< of one piece
  };

  std::shared_ptr<CompiledBounds> judge_of(const Program& bounds) const {
    const Variable shared = B_ <= largest_strided_base ? Variable::t : Variable::a;
    return std::make_shared<CompiledBounds>(bounds, isa_, shared, width_);
  }

  /// A judge that need only be right in `box`.
  std::shared_ptr<CompiledBounds> judge_within(const Box& box) const {
    const std::optional<PieceProgram> own = piece_program(outcome_, box);
    const bool fits = own && own->width <= width_ && (own->in_doubles || std::is_same_v<Int, Lane>);
    return fits ? judge_of(own->bounds) : judge_;
  }

  bool cover_roots(const BigInt& first, const BigInt& end) {
    const bool along_a = B_ <= largest_strided_base;
    for (BigInt root = first; root < end && (!along_a || root < first + B_);) {
      const BigInt t = root % B_;
      const BigInt count =
          along_a ? BigInt((end - root + B_ - 1) / B_) : std::min<BigInt>(end - root, B_ - t);
      if (!cover({root / B_, t, along_a, 1, static_cast<std::int64_t>(count)})) return false;
      root += along_a ? BigInt(1) : count;
    }
    return true;
  }

  bool cover(const Series& series) {
    if (series.count > 2 && is_joined(series)) return true;
    const std::shared_ptr<CompiledBounds> outer = judge_;
    if (series.count >= long_series) judge_ = judge_within(box_of(series));
    const bool done = cut_and_guess(series);
    judge_ = outer;
    return done;
  }

  bool cut_and_guess(const Series& series) {
    for (std::int64_t i = 0; i < series.count;) {
      const std::optional<std::vector<Cut>> one = cut_root(series, i++);
      if (!one || i == series.count) return one.has_value();
      const std::optional<std::vector<Cut>> two = cut_root(series, i++);
      if (!two) return false;
      const std::int64_t guessed = extend(series, i, *one, *two);
      i += guessed;
      // A rule that drops the last digits of a repeats itself only after B, B² or more steps of a.
      if (guessed < short_guess && series.along_a && series.stride * B_ <= largest_strided_base &&
          series.count - i > trial_roots * B_ && i < trial_roots) {
        return cover_interleaved(series, i);
      }
    }
    return true;
  }

  bool cover_interleaved(const Series& series, std::int64_t start) {
    const auto B = static_cast<int>(B_);
    for (std::int64_t i = start; i < start + B; ++i) {
      if (!cover(
              {series.a_at(i), series.t, true, series.stride * B, (series.count - i + B - 1) / B}))
        return false;
    }
    return true;
  }

  /// The first c of each run of a series from its i-th on, or with `next` 1, of the run after it.
  Sequence<BigInt> run_starts(const Series& series, std::int64_t i, int next) const {
    const auto at = [&](std::int64_t k) {
      return min_c_for_digit(series.a_at(k), series.t_at(k) + next, B_);
    };
    const BigInt quadratic_coefficient = series.along_a ? 0 : series.stride * series.stride;
    return {at(i), at(i + 1) - at(i) - quadratic_coefficient, quadratic_coefficient};
  }

  Box box_of(const Series& series) const {
    const std::int64_t last = series.count - 1;
    const Interval a{series.a, series.a_at(last)};
    const Interval t{series.t, series.t_at(last)};
    return {
        a, {min_c_for_digit(a.low, t.low, B_), min_c_for_digit(a.high, t.high + 1, B_) - 1}, B_, t};
  }

  /// Tries one interval for all runs of a series at once, which settles a contract with some slack.
  bool is_joined(const Series& series) {
    const Interval result = intervals_of(outcome_, box_of(series)).back();
    effort_.quick += outcome_.code().size() * cost_factor(Width::unbounded) * 4;
    if (result.is_point()) {
      record(static_cast<int>(result.low), series, 0, series.count, run_starts(series, 0, 0),
             run_starts(series, 0, 1).less_one());
    }
    return result.is_point();
  }

  /// Extends the cuts of the two roots before the `start`-th of a series. It counts the roots from
  /// there for as long as that guess is right, and gives their number.
  std::int64_t extend(const Series& series, std::int64_t start, const std::vector<Cut>& one,
                      const std::vector<Cut>& two) {
    const auto same = [](const Cut& x, const Cut& y) { return x.outcome == y.outcome; };
    if (!std::equal(one.begin(), one.end(), two.begin(), two.end(), same)) return 0;
    std::vector<Sequence<BigInt>> cuts{run_starts(series, start, 0)};
    for (std::size_t k = 1; k < one.size(); ++k) {
      const BigInt step = BigInt(two[k].start) - BigInt(one[k].start);
      cuts.push_back({BigInt(two[k].start) + step, step});
    }
    cuts.push_back(run_starts(series, start, 1));
    // A guess that leaves its run could overflow a lane, so it is followed no further than that.
    std::int64_t most = series.count - start;
    const auto stays_inside = [&](std::int64_t i) {
      return std::all_of(cuts.begin(), cuts.end(), [&](const Sequence<BigInt>& cut) {
        return cuts.front().at(i) <= cut.at(i) && cut.at(i) <= cuts.back().at(i);
      });
    };
    while (most > 0 && !(stays_inside(0) && stays_inside(most - 1))) most /= 2;
    for (std::size_t k = 0; k < one.size(); ++k) {
      most = streak(series, start, most, cuts[k], cuts[k + 1].less_one(), one[k].outcome);
    }
    for (std::size_t k = 0; k < one.size() && most > 0; ++k) {
      record(one[k].outcome, series, start, most, cuts[k], cuts[k + 1].less_one());
    }
    return most;
  }

  std::int64_t streak(const Series& series, std::int64_t start, std::int64_t most,
                      const Sequence<BigInt>& low, const Sequence<BigInt>& high, int outcome) {
    if (most == 0) return 0;
    const auto narrow = [](const Sequence<BigInt>& x) {
      return Sequence<Int>{static_cast<Int>(x.first), static_cast<Int>(x.step),
                           static_cast<Int>(x.quadratic_coefficient)};
    };
    const Pieces<Int> all{narrow({series.a_at(start), series.along_a ? series.stride : 0}),
                          narrow({series.t_at(start), series.along_a ? 0 : series.stride}),
                          narrow(low), narrow(high)};
    std::int64_t done = 0;
    for (std::size_t size = first_streak; done < most;
         size = std::min(2 * size, PieceJudge<Int, Lane>::block)) {
      const auto i = static_cast<Int>(done);
      const std::size_t count = std::min(size, static_cast<std::size_t>(most - done));
      const std::size_t right = judge_->pieces.streak(
          {all.a.from(i), all.t.from(i), all.c.from(i), all.c_high.from(i)}, count, outcome);
      effort_.quick += count * judge_->cost;
      done += static_cast<std::int64_t>(right);
      if (right < count) break;
    }
    return done;
  }

  /// Counts one piece in each of `count` runs, from the `start`-th of a series on.
  void record(int outcome, const Series& series, std::int64_t start, std::int64_t count,
              const Sequence<BigInt>& low, const Sequence<BigInt>& high) {
    const BigInt n = count;
    const BigInt numbers =
        (high.first - low.first + 1) * n + (high.step - low.step) * (n * (n - 1) / 2) +
        (high.quadratic_coefficient - low.quadratic_coefficient) * ((n - 1) * n * (2 * n - 1) / 6);
    const BigInt first_a = B_ * series.a_at(start);
    const BigInt last_a = B_ * series.a_at(start + count - 1);
    add(outcome, {numbers, first_a * first_a + low.first, last_a * last_a + high.at(n - 1)});
  }

  void add(int outcome, const Occurrences& seen) {
    histogram_[outcome].merge(seen);
    searches_left_ += static_cast<int>(
        std::min<BigInt>(seen.count / numbers_for_a_search, most_saved_searches - searches_left_));
  }

  std::optional<std::vector<Cut>> cut_root(const Series& series, std::int64_t i) {
    const BigInt a = series.a_at(i);
    const BigInt t = series.t_at(i);
    return cut(a, t, min_c_for_digit(a, t, B_), min_c_for_digit(a, t + 1, B_) - 1);
  }

  /// The N in from..below − 1, which have one root.
  bool cut_part(const BigInt& from, const BigInt& below) {
    if (from == below) return true;
    const SolvedStep at = last_step_of(from, B_);
    return cut(at.step.a, at.digit, at.step.c, at.step.c + (below - from - 1)).has_value();
  }

  /// Finds and counts the pieces of one run by search.
  std::optional<std::vector<Cut>> cut(const BigInt& a, const BigInt& t, const BigInt& first,
                                      const BigInt& last) {
    const BigInt square = B_ * B_ * a * a;
    const auto end = static_cast<Int>(last);
    std::vector<Cut> cuts;
    for (auto c = static_cast<Int>(first); c <= end;) {
      if (--searches_left_ < 0 || effort_.slow > most_slow_work) return std::nullopt;
      std::uint64_t rounds = 0;
      const auto [high, outcome] =
          judge_->pieces.longest_piece(static_cast<Int>(a), static_cast<Int>(t), c, end, rounds);
      effort_.slow += rounds * judge_->cost * (sizeof(Int) > 8 ? 2 : 100);
      cuts.push_back({c, outcome});
      add(outcome, {BigInt(high) - BigInt(c) + 1, square + BigInt(c), square + BigInt(high)});
      c = high + 1;
    }
    return cuts;
  }

  const Program& outcome_;
  const BigInt& B_;
  Isa isa_;
  Width width_;
  std::shared_ptr<CompiledBounds> judge_;  ///< of the series in hand
  Effort& effort_;
  int searches_left_ = first_searches;
  Histogram histogram_;
};

}  // namespace

std::optional<Histogram> count_by_runs(const Program& outcome, const BigInt& B, const BigInt& from,
                                       const BigInt& below, Isa isa, Effort& effort) {
  const std::optional<PieceProgram> program = piece_program(outcome, Box::between(from, below, B));
  if (!program) return std::nullopt;
  const auto in = [&]<class Int, class Lane = Int>() {
    return Counter<Int, Lane>(outcome, *program, B, isa, effort).count(from, below);
  };
  if (program->width == Width::unbounded) return in.operator()<BigInt>();
  if (program->width == Width::bits128) return in.operator()<Int128>();
  if (program->in_doubles) return in.operator()<std::int64_t, double>();
  return in.operator()<std::int64_t>();
}

}  // namespace fibsqrt::detail
