#pragma once

#include "checker/whole_roots/proof/guesses.hpp"
#include "checker/whole_roots/root_spec.hpp"

// The lemmas from which it follows that a function's term is the right root. Each says that some
// values are what was guessed, given that those before them are. So by induction on the order of
// the instructions, every guess holds at every x if no lemma has a model.

namespace fibsqrt::detail {

/// A function as terms in x, which is the variable c.
class RootProgram {
 public:
  RootProgram(const GuardedTerm& root, const std::optional<Term>& remainder);

  const Program& program() const { return program_; }
  // These are instructions.
  std::size_t root() const { return outputs_.front(); }
  std::optional<std::size_t> remainder() const;
  /// That each hazard of the root happens.
  std::span<const std::size_t> faults() const { return std::span(outputs_).subspan(2); }

 private:
  Program program_;
  std::vector<std::size_t> outputs_;
  bool has_remainder_;
};

/// What is to be shown of the x from `first` to `last`, from one level's state.
struct Lemma {
  int level;
  Term fails;  ///< in a, r, the next two digits and the digits below those
};

/// The level from which the x of a range first differ in their root.
int top_level(const RootSpec& spec, const Interval& range, int base);

struct Lemmas {
  std::vector<Lemma> all;  ///< from the highest level
  /// If a value rests on levels too far apart: the highest of those, and then there are no lemmas.
  std::optional<int> gap = {};
};

Lemmas lemmas_of(const RootProgram& function, const Guesses& guesses, const RootSpec& spec,
                 const Interval& range, int base);

/// An SMT-LIB script that has a model if the lemma fails at some x of `range`.
std::string query_of(const Lemma& lemma, const RootSpec& spec, const Interval& range, int base);

/// The x that a model of that points to, and the first and last x of the same leading digits.
std::vector<BigInt> numbers_of(const std::string& model, const Lemma& lemma, const RootSpec& spec,
                               int base);

}  // namespace fibsqrt::detail
