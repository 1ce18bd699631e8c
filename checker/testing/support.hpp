#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "checker/process/process.hpp"
#include "checker/process/scratch_folder.hpp"

/// Skips a test that is about a solver which is not installed.
#define SKIP_WITHOUT(solver) \
  if (find_program(solver).empty()) GTEST_SKIP() << (solver) << " is not on the PATH"

namespace fibsqrt::detail {

/// Whether `part` is in `text`, as it stands or with the padding of its columns cut to one space.
inline testing::AssertionResult contains(std::string_view text, std::string_view part) {
  std::string unpadded(text);
  const auto are_spaces = [](char x, char y) { return x == ' ' && y == ' '; };
  unpadded.erase(std::unique(unpadded.begin(), unpadded.end(), are_spaces), unpadded.end());
  if (text.find(part) != std::string_view::npos || unpadded.find(part) != std::string::npos)
    return testing::AssertionSuccess();
  return testing::AssertionFailure() << "\"" << part << "\" is not in:\n" << text;
}

/// Whether `action` is refused as bad input with a message that has `part`.
template <class Action>
testing::AssertionResult refuses(const Action& action, std::string_view part) {
  try {
    action();
  } catch (const std::invalid_argument& error) {
    return contains(error.what(), part);
  }
  return testing::AssertionFailure() << "not refused; expected \"" << part << "\"";
}

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
  return text.replace(text.find(from), from.size(), to);
}

/// A folder for the files of one test.
class Scratch : public ScratchFolder {
 public:
  std::string write(const std::string& name, std::string_view bytes) const {
    std::ofstream(path() / name, std::ios::binary) << bytes;
    return (path() / name).string();
  }

  void write_script(const std::string& name, const std::string& body) const {
    std::filesystem::permissions(write(name, "#!/bin/sh\nPATH=/usr/bin:/bin\n" + body + "\n"),
                                 std::filesystem::perms::owner_all);
  }
};

/// Sets an environment variable while it lives.
class ScopedVariable {
 public:
  ScopedVariable(const char* name, const std::string& value) : name_(name) {
    if (const char* old = std::getenv(name)) old_ = old;
    ::setenv(name, value.c_str(), 1);
  }
  ScopedVariable(const ScopedVariable&) = delete;
  ScopedVariable& operator=(const ScopedVariable&) = delete;
  ~ScopedVariable() { old_ ? ::setenv(name_, old_->c_str(), 1) : ::unsetenv(name_); }

 private:
  const char* name_;
  std::optional<std::string> old_;
};

/// ASCII `text` as Windows saves "Unicode": UTF-16 with a mark and CRLF.
inline std::string as_utf16(std::string_view text, bool big_endian = false) {
  std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char c : text) {
    for (const char unit : c == '\n' ? std::string("\r\n") : std::string(1, c)) {
      bytes += big_endian ? std::string{'\0', unit} : std::string{unit, '\0'};
    }
  }
  return bytes;
}

}  // namespace fibsqrt::detail
