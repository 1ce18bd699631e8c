#pragma once

#include "checker/property/strategies.hpp"

namespace fibsqrt::detail {

/// The second witness of a property that calls a source file. All other evidence is about the
/// terms that we have read from that file, and this holds them to its compiled code: on the first
/// million N of the domain, on boundary numbers, on random N and at the counterexample.
///
/// It gives `known` as it stands after that. Code that breaks the property is a counterexample.
/// Code that only differs leaves nothing of a proof, or of a counterexample that it does not share.
Evidence with_compiled_code(const Property& property, Evidence known, const Settings& settings);

}  // namespace fibsqrt::detail
