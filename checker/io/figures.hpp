#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>

#include "fibsqrt/integer.hpp"

// Numbers as they are written in a sentence, and in JSON.

namespace fibsqrt::detail {

/// "4,294,967,296".
std::string grouped(const BigInt& value);

/// "2^32", "10^7" or "1,234".
std::string bound_text(const BigInt& value);

using Json = nlohmann::ordered_json;

/// A decimal string, or null.
Json json_number(const std::optional<BigInt>& value);

/// The reverse, for JSON that we have written ourselves.
std::optional<BigInt> number_in(const Json& text);

/// A digit or an error in `base`: a number, or a decimal string where it can pass 2^53.
Json digit_json(const BigInt& value, const BigInt& base);

}  // namespace fibsqrt::detail
