#pragma once

#include "checker/frontend/llvm/root_source.hpp"
#include "checker/whole_roots/root_under_test.hpp"

namespace fibsqrt::detail {

/// The name and the end of the type of x.
RootFunction type_of(const RootForm& form);

/// That one build of a function keeps the contract. Each part of a list or of a sweep runs in a
/// fresh child process with one thread. So a crash has its x, and no two calls share a state at
/// once.
Property property_of(const Build& build, const RootForm& form, const RootSpec& spec,
                     const Limits& limits);

}  // namespace fibsqrt::detail
