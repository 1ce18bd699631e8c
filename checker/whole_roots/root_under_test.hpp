#pragma once

#include <string_view>

#include "checker/property/report.hpp"
#include "checker/whole_roots/root_spec.hpp"

// A whole square root under its contract, be it a function or a program.

namespace fibsqrt::detail {

struct RootUnderTest {
  std::string name;
  RootSpec spec;
  Property property;
  Settings settings;
  std::string type = {};      ///< of a function's x, or "" for a program
  bool is_quick = false;      ///< a call takes well under a microsecond
  std::string compiler = {};  ///< of a function that we have built from its source

  bool is_program() const { return type.empty(); }
};

/// A domain of up to so many N can be exhausted.
inline constexpr std::uint64_t most_exhausted = std::uint64_t{1} << 32U;

/// So many N from its start are the first test of a quick function.
inline constexpr std::uint64_t first_sweep = 1U << 24U;

/// The sets of N at which a root is tried.
struct RootFamily {
  std::string_view name;
  LongList (*sample)(const RootUnderTest& root);
  bool is_random = false;  ///< its N do not rise, and a climb follows them
};

/// The one that finds the smallest N comes first.
std::vector<RootFamily> root_families();

struct FamilyOptions {
  bool stops = true;                 ///< at the first N that is wrong, as a deep run always does
  std::optional<BigInt> below = {};  ///< only these N are tried
  Evidence known = {};               ///< from other families
  std::function<void(double)> progress = {};
};

Evidence try_family(const RootUnderTest& root, const RootFamily& family,
                    const FamilyOptions& options);

/// `all`, with its counterexample shrunk.
Evidence shrunk(const RootUnderTest& root, Evidence all);

/// Tries random N ever nearer to the worst errors that are `known`, since a rare worse one is
/// usually near those. Gives only what it adds.
Evidence climb(const RootUnderTest& root, const Evidence& known, const std::optional<BigInt>& below,
               const SweepOptions& options);

/// That a function keeps the contract. It is called in this process.
Property property_of(const RootFunction& function, const RootSpec& spec);

/// Compiled code that calls a function on `count` x from `first` on, and stores each root and
/// remainder. It does not say which x it is at, so that a compiler can work on several at once.
struct RangeCall {
  void (*function)(std::uint64_t first, std::uint64_t count, std::uint64_t* roots,
                   std::uint64_t* remainders) = nullptr;
  bool is_root_signed = false;
  bool has_remainder = false;
  bool is_remainder_signed = false;
};

/// Property::at_each for a whole range. It uses `range` where it can.
Evidence called_on_range(const RootFunction& function, const RangeCall& range, const RootSpec& spec,
                         const BigInt& from, const BigInt& below, bool stops);

/// `command` is a program and its arguments. Throws std::invalid_argument, now or on a call, if it
/// cannot be started.
Property property_of(const std::vector<std::string>& command, const RootSpec& spec,
                     const Limits& limits);

Report report_of(const RootUnderTest& root, const Evidence& evidence);

}  // namespace fibsqrt::detail
