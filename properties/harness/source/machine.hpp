#pragma once

#include "harness/proof/step_search.hpp"
#include "harness/source/module.hpp"

namespace fibsqrt::detail::ir {

/// The global that points to the function to be called.
inline constexpr std::string_view entry_global = "@fibsqrt_entry";

struct Argument {
  Term term;
  /// Bounds on its value, where they are known.
  std::optional<BigInt> low = {};
  std::optional<BigInt> high = {};
};

/// Runs a module's entry function on terms. Both sides of a branch are run, and are joined where
/// they meet. A loop is unrolled until `search` finds that no step goes round again. No verdict
/// rests on that, since the result is undefined at any step that does.
///
/// Each fault, such as an overflow, is one of the result's hazards. Refuses code that cannot be
/// followed, by its file and line.
Partial run(const Module& module, const std::string& name, const std::vector<Argument>& arguments,
            StepSearch& search);

}  // namespace fibsqrt::detail::ir
