#pragma once

#include "checker/frontend/llvm/module.hpp"

// Every word of LLVM's text that may stand in code that we run. Each is either followed, or known
// to leave the result as it is. Any other is refused by its name.

namespace fibsqrt::detail::ir {

/// Refuses an instruction whose name, flags, attributes or metadata are not all known.
void require_known_instruction(const Module& module, const Line& line);
/// The same for the head of a function, or for a global.
void require_known_definition(const Module& module, const Line& line);

/// Whether a token is a word that says more about a type, a value or an instruction.
bool is_attribute(std::string_view token);
/// The bits of a type such as "double", or 0 for any other token.
std::size_t float_bits(std::string_view token);

[[noreturn]] void refuse_floating_point();
[[noreturn]] void refuse_vectors();
[[noreturn]] void refuse_unreadable();

}  // namespace fibsqrt::detail::ir
