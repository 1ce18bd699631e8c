#pragma once

#include <sys/wait.h>

#include <nlohmann/json.hpp>
#include <sstream>

#include "checker/io/error.hpp"
#include "checker/io/file.hpp"
#include "checker/io/text.hpp"
#include "checker/testing/support.hpp"

namespace fibsqrt::detail {

struct Ran {
  int exit;
  std::string out;
  std::string err;

  nlohmann::json json() const { return nlohmann::json::parse(out); }

  /// The N that the report gives as the smallest counterexample, in text or in JSON; or "".
  std::string smallest_n() const {
    if (out.starts_with('{')) {
      const nlohmann::json example = json().at("counterexample");
      return example.is_object() && example.at("smallest") == true
                 ? example.at("n").get<std::string>()
                 : "";
    }
    constexpr std::string_view label = "smallest N";
    std::string n;
    if (const std::size_t at = out.find(label); at != std::string::npos)
      std::istringstream(out.substr(at + label.size())) >> n;
    return n;
  }
};

/// Runs shell commands in an empty folder, with the program on the PATH.
class Command : public testing::Test {
 protected:
  Ran shell(const std::string& commands) const {
    const std::filesystem::path program = FIBSQRT_PROGRAM;
    const int status =
        std::system(fmt::format("cd {} && PATH={}:$PATH && ( {}\n) >.out 2>.err </dev/null",
                                shell_word(folder.path().string()),
                                shell_word(program.parent_path().string()), commands)
                        .c_str());
    return {WEXITSTATUS(status), read(".out"), read(".err")};
  }

  Ran fibsqrt(const std::string& arguments) const { return shell("fibsqrt " + arguments); }

  std::string read(const std::string& name) const {
    return read_text(folder.path() / name, 1U << 24U);
  }

  Scratch folder;
};

}  // namespace fibsqrt::detail
