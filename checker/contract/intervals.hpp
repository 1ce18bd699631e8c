#pragma once

#include <optional>
#include <vector>

#include "checker/contract/oracle.hpp"
#include "checker/term/program.hpp"

// Interval arithmetic: bounds on what a program computes at many steps at once. They can be too
// wide, but never too narrow.

namespace fibsqrt::detail {

struct Interval {
  BigInt low;
  BigInt high;

  bool is_point() const { return low == high; }
  BigInt size() const { return -low > high ? BigInt(-low) : high; }
};

/// The steps of base B whose a and c lie in these intervals.
struct Box {
  Interval a;
  Interval c;
  BigInt B;
  std::optional<Interval> t = {};  ///< only the steps with such a true digit, if it is given

  /// All steps with such an a.
  static Box of(const Interval& a, const BigInt& B) { return {a, {0, max_c(a.high, B)}, B}; }
  /// A box that holds the N in from..below − 1.
  static Box between(const BigInt& from, const BigInt& below, const BigInt& B);
};

/// For each instruction, an interval that holds its value at every step of `box`.
std::vector<Interval> intervals_of(const Program& program, const Box& box);

/// A term with the same value as `program` at every step of `box`. Whatever has only one value
/// there has become a constant, and whatever that makes needless is gone.
Term restricted(const Program& program, const Box& box);

struct FirstStep {
  BigInt none_below;   ///< no step of the box with a smaller N meets the goal
  bool found = false;  ///< the N none_below itself does
};

/// Looks for the smallest N in `box` at which `goal` is true, by halving each part of the box that
/// intervals do not settle. It stops short once it has worked `effort` instructions.
FirstStep first_step_where(const Program& goal, const Box& box, std::size_t effort);

}  // namespace fibsqrt::detail
