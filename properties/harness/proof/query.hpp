#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/proof/smt.hpp"
#include "harness/rule/oracle.hpp"

// The way from a goal to a solver, and from its model back to a step.

namespace fibsqrt::detail {

/// No encoding decides every goal. These are the ones to try in a base, the likeliest first.
std::vector<Encoding> encodings_for(const BigInt& base);

/// `goal`, rewritten as that encoding needs it and printed.
std::string query_for(const Program& goal, const BigInt& base, Encoding encoding);

/// The step that a model points to, with its real numbers rounded down. It is only a lead.
std::optional<Instance> step_of(const std::string& model, const BigInt& base);

}  // namespace fibsqrt::detail
