#pragma once

#include <memory>

#include "checker/contract/intervals.hpp"
#include "checker/contract/oracle.hpp"
#include "checker/io/digest.hpp"
#include "checker/process/library.hpp"
#include "checker/process/watchdog.hpp"
#include "fibsqrt/detail/term.hpp"

// The functions of a source file, which a contract's formulas may call: as terms, and as machine
// code.

namespace fibsqrt::detail {

struct Domain;

/// One call in a formula.
struct SourceCall {
  std::string function;
  std::vector<Term> arguments;
  Term scope;              ///< the steps at which the formula makes it
  GuardedTerm result;      ///< at those steps
  bool is_signed = false;  ///< the type of its result is
  std::string batch = {};  ///< the name of its BatchCall in each Build
  /// Why some build of the file may compute something else, or "" if none does.
  std::string doubt = {};
  std::optional<SolvedStep> differs_at = {};  ///< a step at which that one does
};

/// Calls a compiled function for each row from `first` to `end` − 1 that is `wanted`. Argument k of
/// row i is arguments[k][i]. Every value is in two's complement. Before each call it stores the
/// row.
using BatchCall = void (*)(const UInt128* const* arguments, const std::uint8_t* wanted,
                           UInt128* results, std::uint64_t first, std::uint64_t end,
                           volatile std::uint64_t* row);

/// The file, as one compiler has built it.
struct Build {
  std::string compiler;  ///< as "cc -O2"
  std::optional<Library> library = {};
  std::string trouble = {};  ///< why there is none
};

/// A function that is only to be run.
struct CompiledFunction {
  std::string batch;                      ///< the name of its BatchCall in each Build
  bool is_signed = false;                 ///< the type of its result is
  unsigned widest = 0;                    ///< the most bits of its result or a parameter
  std::vector<Interval> parameters = {};  ///< the values that each one holds
};

class Functions {
 public:
  virtual ~Functions() = default;
  /// The call at the steps of `domain` that meet `scope`. Refuses one that cannot be followed.
  virtual std::shared_ptr<const SourceCall> call(const std::string& function,
                                                 const std::vector<Term>& arguments,
                                                 const Term& scope, const Domain& domain) = 0;
  /// The file and how it was read, or "" if nothing has called it.
  virtual std::string description() const { return ""; }
  /// The source file and the headers of the user's that it has included so far.
  virtual std::vector<FileDigest> files() const { return {}; }
  /// Machine code for each call so far.
  virtual std::vector<Build> builds() { return {}; }

  /// Why a call has been refused, if that is only since no term can be made of it; or "".
  virtual std::string unfollowed() const { return ""; }
  /// What one call of that code may take.
  virtual Limits limits() const { return {}; }
  /// Adds a function to the builds without making a term of it.
  virtual CompiledFunction compiled(const std::string& /*function*/, std::size_t /*arity*/) {
    return {};
  }
};

}  // namespace fibsqrt::detail
