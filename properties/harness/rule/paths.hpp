#pragma once

#include <memory>
#include <stdexcept>

#include "fibsqrt/detail/rule.hpp"

// The paths through a C++ rule, as a tree of its decisions, and the one term that joins them.

namespace fibsqrt::detail {

inline constexpr std::size_t max_paths = 512;
inline constexpr std::size_t max_decisions = 300;  ///< on one path

/// Thrown by the definition of a C++ rule that cannot be had from one call.
struct HasPaths : std::logic_error {
  HasPaths() : std::logic_error("the rule branches, so its paths must be explored") {}
};

/// Thrown where no term can be given to the rule, with the reason.
struct Unexplorable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Paths {
 public:
  /// The call of one path may take `patience` in processor time.
  Paths(TracedRule rule, BigInt B, std::chrono::milliseconds patience);
  Paths(const Paths&) = delete;
  Paths& operator=(const Paths&) = delete;
  ~Paths();

  /// What a step's path ends in.
  struct End {
    bool is_new;
    std::string mishap;  ///< why the rule gives no value there, or ""
  };

  /// Calls the rule on terms, and decides each branch as `step` does. Throws Unexplorable past a
  /// limit, or if the rule has not decided what it did before.
  End follow(const Step<BigInt>& step);

  /// The mishap of the path of a step, if that has been followed and has one. It calls nothing.
  std::string mishap_at(const Step<BigInt>& step) const;

  std::size_t count() const { return count_; }

  /// The rule's term. It is undefined at each step whose path has not been followed, so that such a
  /// step breaks any contract. Its value there means nothing.
  Partial joined() const;
  /// The condition that a step's path has not been followed.
  Term unexplored() const;
  /// The rule's value, with a division by zero wherever a path gives none or is unexplored.
  Term marked() const;

  struct Segment;

 private:
  TracedRule rule_;
  BigInt B_;
  std::chrono::milliseconds patience_;
  std::unique_ptr<Segment> root_;
  std::size_t count_ = 0;
};

}  // namespace fibsqrt::detail
