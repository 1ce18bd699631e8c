#pragma once

#include <memory>
#include <stdexcept>

#include "checker/frontend/trace/walk.hpp"

// The paths through a C++ rule, as a tree of its decisions, and the one term that joins them.

namespace fibsqrt::detail {

inline constexpr std::size_t max_paths = 512;

/// Thrown where no term can be given to the rule, with the reason.
struct Unexplorable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct TooManyPaths : Unexplorable {
  using Unexplorable::Unexplorable;
};

class Paths {
 public:
  /// The rule's integers have `type`, or else are unbounded.
  explicit Paths(TracedRule rule, std::optional<MachineType> type = {});
  Paths(const Paths&) = delete;
  Paths& operator=(const Paths&) = delete;
  ~Paths();

  /// What a step's path ends in.
  struct End {
    bool is_new;
    std::string fault;  ///< why the rule gives no value there, or ""
  };

  /// Calls the rule on terms, and decides each branch as `step` does. Throws Unexplorable past a
  /// limit, or if the rule has not decided what it did before.
  End follow(const SolvedStep& step);

  /// The fault of the path of a step, if that has been followed and has one. It calls nothing.
  std::string fault_at(const Step<BigInt>& step) const;

  std::size_t count() const { return count_; }

  /// The rule's term. It is undefined at each step whose path has not been followed, so that such a
  /// step breaks any contract. Its value there means nothing.
  GuardedTerm joined() const;
  /// The condition that a step's path has not been followed.
  Term unexplored() const;
  /// The rule's value, with a division by zero wherever a path gives none or is unexplored.
  Term marked() const;

  struct Segment;

 private:
  TracedRule rule_;
  std::optional<MachineType> type_;
  std::unique_ptr<Segment> root_;
  std::size_t count_ = 0;
};

}  // namespace fibsqrt::detail
