#pragma once

#include "checker/search/smt/prover.hpp"
#include "checker/whole_roots/source/compiled_root.hpp"

namespace fibsqrt::detail {

struct SourceOptions {
  std::string name;  ///< of the function, for the report
  Settings settings;
  ProofOptions proof = {};
  /// Gets the share that is done of a long sweep.
  std::function<void(double)> progress = {};
  /// Gets a wrong N, before a long sweep of those below it.
  std::function<void(const BigInt&)> on_failure = {};
};

/// Compiles a form and searches it for a failure. A short domain is then exhausted, and for a long
/// one a proof is tried. Refuses code that no compiler can build.
Report check_source(const Toolchain& toolchain, const RootForm& form, const RootSpec& spec,
                    const SourceOptions& options);

}  // namespace fibsqrt::detail
