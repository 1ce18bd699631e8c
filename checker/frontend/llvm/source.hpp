#pragma once

#include <filesystem>

#include "checker/contract/contract.hpp"

namespace fibsqrt::detail {

/// `contract`, ready to call the functions of its source file, if it names one. That name and the
/// paths in its flags start from `folder`. Refuses a file that cannot be read, and a missing Clang.
RuleContract with_source(RuleContract contract, const std::filesystem::path& folder = {});

}  // namespace fibsqrt::detail
