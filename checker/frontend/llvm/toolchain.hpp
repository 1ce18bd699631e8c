#pragma once

#include <filesystem>
#include <string>
#include <vector>

// The compilers, and how each is run on a user's file.

namespace fibsqrt::detail {

struct Compiler {
  std::string name;                  ///< as "cc -O2"
  std::vector<std::string> command;  ///< its program, and the words that come first
  bool optimises = true;
};

/// One run of a compiler, on a text that it reads from its standard input.
struct Compilation {
  Compiler compiler;
  std::string text;
  std::vector<std::string> flags;  ///< after the user's own
  bool includes_file = true;       ///< the user's file comes before the text
};

struct Compiled {
  std::string output = {};
  std::string messages = {};
  std::string error = {};         ///< the first one, or "" if it has succeeded
  bool is_error_in_text = false;  ///< and not in the user's file
};

class Toolchain {
 public:
  /// `name` and the paths in `flags` start from `folder`. Refuses a file that cannot be read, and a
  /// missing Clang.
  Toolchain(const std::string& name, std::vector<std::string> flags,
            const std::filesystem::path& folder);

  const std::string& name() const { return name_; }
  bool is_c() const { return path_.extension() == ".c" || path_.extension() == ".h"; }
  /// Where a file lies that a compiler has named.
  std::filesystem::path path_of(const std::string& file) const {
    return (folder_ / file).lexically_normal();
  }
  /// Whether the user's flags define the overflow of signed integers.
  bool wraps() const;
  /// Whether they name further files of code.
  bool links_more() const { return !inputs_.empty(); }
  /// Clang comes first, and then the system's compiler if that is another. Each stands twice: with
  /// optimisation, and then without.
  const std::vector<Compiler>& compilers() const { return compilers_; }

  /// Runs them all at once.
  std::vector<Compiled> run(const std::vector<Compilation>& compilations) const;
  /// A feature of the processor that the user's flags ask for and this machine lacks, or "".
  std::string missing_feature() const;

 private:
  std::string name_;
  std::vector<std::string> flags_;
  std::vector<std::string> inputs_;  ///< the files and libraries among the flags, for the linker
  std::filesystem::path folder_;
  std::filesystem::path path_;
  std::string bytes_;
  std::vector<Compiler> compilers_;
};

}  // namespace fibsqrt::detail
