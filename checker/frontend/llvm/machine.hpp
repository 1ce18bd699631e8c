#pragma once

#include <set>

#include "checker/frontend/llvm/module.hpp"
#include "checker/search/smt/step_search.hpp"

namespace fibsqrt::detail::ir {

/// The global that points to the function to be called.
inline constexpr std::string_view entry_global = "@fibsqrt_entry";

struct Argument {
  Term term;
  /// Bounds on its value, where they are known.
  std::optional<BigInt> low = {};
  std::optional<BigInt> high = {};
};

/// What a call computes, and what it has used on the way.
struct Reading {
  GuardedTerm result;
  std::vector<Declared> signature = {};
  /// The globals that it reads which are not constant, but which the module never writes.
  std::set<std::string> unwritten_globals = {};
  /// The functions that it calls which are only declared inline, so that C emits no code for them.
  std::set<std::string> inline_functions = {};
};

/// The refusal of code that is fit to run, although no term can be made of it.
struct Unfollowable : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// Runs a module's entry function on terms. Both sides of a branch are run, and are joined where
/// they meet. A loop is unrolled until `search` finds that no step goes round again. No verdict
/// rests on that, since the result is undefined at any step that does.
///
/// Each fault, such as an overflow, is one of the result's hazards. Refuses code that cannot be
/// followed, by its file and line.
Reading run(const Module& module, const std::string& name, const std::vector<Argument>& arguments,
            StepSearch& search);

/// The types of that function, if it takes `arity` integers and returns one. Refuses it otherwise.
std::vector<Declared> entry_signature(const Module& module, const std::string& name,
                                      std::size_t arity);

/// Refuses a global whose value is not known.
[[noreturn]] void refuse_changing_global(std::string_view global);

}  // namespace fibsqrt::detail::ir
