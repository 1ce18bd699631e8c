#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fibsqrt/rules.hpp"

// How each rule errs once it is capped to 0..9, but before it is corrected. The figures come from a
// brute force that shares no code with this project.

namespace fibsqrt::spec {

struct KnownErrors {
  int within_one_from_a;  ///< the least a from which the rule is never more than 1 over
  std::uint64_t outside;  ///< how many N with 100 ≤ N < 10^6 have an a too small for the rule
  /// These two lists are for the errors 0, +1, +2 and so on, up to the worst.
  std::vector<std::uint64_t> counts;  ///< how many N below 10^6 get that error
  std::vector<int> first;             ///< the smallest N that gets it
  std::optional<int> cap_needed_at;   ///< the smallest N at which the rule's value is above 9

  int most_over() const { return static_cast<int>(counts.size()) - 1; }

  /// The words that a statement of these bounds must end in.
  std::string proviso() const {
    return cap_needed_at
               ? " once capped (first needed at N = " + std::to_string(*cap_needed_at) + ")"
               : "";
  }
};

inline KnownErrors known_errors(Eq1 /*rule*/) { return {1, 0, {999'900}, {100}}; }

inline KnownErrors known_errors(Eq2 /*rule*/) { return known_errors(Eq1{}); }

inline KnownErrors known_errors(Eq3 /*rule*/) {
  return {.within_one_from_a = 4,
          .outside = 0,
          .counts = {971'816, 27'962, 113, 9},
          .first = {100, 120, 220, 280},
          .cap_needed_at = 300};
}

inline KnownErrors known_errors(Eq4 /*rule*/) { return known_errors(Eq3{}); }

inline KnownErrors known_errors(Eq5 /*rule*/) {
  return {.within_one_from_a = 40,
          .outside = 2400,
          .counts = {810'705, 177'954, 6900, 1468, 448, 25},
          .first = {2500, 2600, 4200, 5600, 7200, 9000},
          .cap_needed_at = 3500};
}

inline KnownErrors known_errors(Eq5Short /*rule*/) {
  return {.within_one_from_a = 400,
          .outside = 249'900,
          .counts = {195'578, 223'120, 162'628, 111'072, 52'852, 4750},
          .first = {250'000, 251'000, 322'600, 418'600, 571'500, 819'000},
          .cap_needed_at = 260'000};
}

}  // namespace fibsqrt::spec
