#pragma once

#include "checker/frontend/llvm/module.hpp"

namespace fibsqrt::detail::ir {

/// What `token` computes in a function, written as C.
std::string expression_text(const Function& function, std::string_view token);

}  // namespace fibsqrt::detail::ir
