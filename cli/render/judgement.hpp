#pragma once

#include "cli/commands/common.hpp"

namespace fibsqrt::cli {

/// A digit or an error in `base`: a number, or a decimal string where it can pass 2^53.
Json digit_json(const BigInt& value, const BigInt& base);

Json judgement_json(const Subject& subject, const Tolerance& tolerance, const Judgement& judgement);

}  // namespace fibsqrt::cli
