#pragma once

#include "checker/property/property.hpp"
#include "checker/search/random/settings.hpp"

// Makes the calls of a property's formulas on compiled code, in child processes, and compares each
// result with the call's term.

namespace fibsqrt::detail {

using SourceCalls = std::vector<std::shared_ptr<const SourceCall>>;

/// Each call that the formulas of a property make.
SourceCalls calls_of(const Property& property);

/// Why the code of a build cannot run here, or "" if it can.
std::string load_trouble(const Build& build, const std::string& symbol, const Limits& limits);

/// Some N, in rising order.
struct Rows {
  std::size_t count;
  std::function<BigInt(std::size_t row)> n;
  /// The low 128 bits of a program's value at each of them.
  std::function<std::vector<UInt128>(const Program&)> column;

  static Rows of_range(const BigInt& B, const BigInt& from, std::size_t count);
  static Rows of_list(const BigInt& B, std::span<const BigInt> numbers);
};

/// What one build does at some rows.
struct BuildOutcome {
  /// How it first differs from the terms, and at which N; or "" if it never does.
  std::string difference = {};
  /// The first N at which it differs, and so breaks the property.
  std::optional<Counterexample> failure = {};
};

struct RowsCompared {
  std::vector<BuildOutcome> builds;
  std::uint64_t in_domain = 0;  ///< of the rows
  std::uint64_t tested = 0;     ///< how many of those had a call that was made
};

class CompiledCalls {
 public:
  /// The property is in one base. `calls` may be those of the same property in any base.
  CompiledCalls(const Property& property, const SourceCalls& calls, std::vector<Build> builds,
                const Limits& limits);

  /// No call is made at an N where the term of some call has a fault.
  RowsCompared compare(const Rows& rows) const;
  /// The instructions that one row takes.
  std::size_t size() const;

 private:
  struct CallPrograms {
    std::shared_ptr<const SourceCall> call;
    Program is_made;
    std::vector<Program> arguments;
    Program value;
  };
  struct CallColumns;
  class Server;

  static CallPrograms programs_of(std::shared_ptr<const SourceCall> call, const Term& is_made);
  BuildOutcome outcome_of(const Build& build, const Rows& rows,
                          const std::vector<CallColumns>& columns) const;

  BigInt base_;
  Program includes_;
  std::vector<CallPrograms> calls_;
  /// The property with the variable `result` in place of each call, and those calls. It is missing
  /// if a formula needs a call to be a constant.
  std::optional<Property> on_results_;
  std::vector<CallPrograms> real_calls_;
  std::vector<Build> builds_;
  Limits limits_;
};

}  // namespace fibsqrt::detail
