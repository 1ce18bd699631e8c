#pragma once

#include "checker/process/sandbox.hpp"
#include "checker/property/verdict.hpp"

// Evidence on its way from a child process to its parent.

namespace fibsqrt::detail {

/// It has the failures, the errors, `clear_below`, `with_remainder` and `exact`.
Message message_of(const Evidence& evidence);
/// What a child has replied with such a message, or else the call that has ended it.
Evidence evidence_in(const Response& response, const BigInt& base = 10);

}  // namespace fibsqrt::detail
