#pragma once

#include "checker/frontend/llvm/root_source.hpp"
#include "checker/search/smt/prover.hpp"
#include "checker/whole_roots/root_under_test.hpp"

namespace fibsqrt::detail {

struct LoopProof {
  Evidence evidence = {};  ///< a counterexample, or else `unsat` if there is a proof
  std::string text = {};   ///< what the proof rests on, or where it was lost
};

/// Tries to prove a digit-by-digit root round by round, for the x from `known.clear_below` on.
/// `known` is a search of its compiled code that has found no failure.
LoopProof by_rounds(const RootUnderTest& root, const Toolchain& toolchain, const RootForm& form,
                    const Evidence& known, const ProofOptions& options);

}  // namespace fibsqrt::detail
