#pragma once

#include "checker/claims/wording.hpp"
#include "fibsqrt/rules.hpp"

// How each rule errs once it is capped to 0..9, but before it is corrected. The figures come from a
// brute force that shares no code with this project.

namespace fibsqrt::spec {

using detail::KnownErrors;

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
