#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "checker/process/process.hpp"

namespace fibsqrt::detail {

/// A shared library that is kept in memory, so that no file is left behind.
class Library {
 public:
  explicit Library(std::string_view bytes);

  /// Loads it into this process, which runs its constructors, and gives the address of a symbol.
  /// Only a child may do that. Throws std::runtime_error if it cannot be loaded.
  void* load(const std::string& symbol) const;

 private:
  std::shared_ptr<const Descriptor> file_;
};

/// The file of this program, and those of its shared libraries that lie outside the system's
/// folders.
std::vector<std::filesystem::path> own_binaries();

}  // namespace fibsqrt::detail
