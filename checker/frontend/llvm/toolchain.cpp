#include "checker/frontend/llvm/toolchain.hpp"

#include <algorithm>
#include <deque>
#include <set>

#include "checker/io/decode.hpp"
#include "checker/io/error.hpp"
#include "checker/io/file.hpp"
#include "checker/io/text.hpp"
#include "checker/process/environment.hpp"
#include "checker/process/process.hpp"
#include "checker/process/scratch_folder.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::size_t max_source_bytes = std::size_t{16} << 20U;
/// A line of C can become a hundred times as much of LLVM's text.
constexpr std::size_t max_compiled_bytes = 128 * max_source_bytes;

std::string clang_program() {
  std::string path = find_program("clang");
  for (int version = 40; path.empty() && version >= 14; --version)
    path = find_program(fmt::format("clang-{}", version));
  if (path.empty())
    refuse("a source file is read by clang, which is not on the PATH (install the package clang)");
  return std::filesystem::absolute(path);
}

/// Takes the files of code and the libraries out of `flags`.
std::vector<std::string> take_inputs(std::vector<std::string>& flags) {
  static const std::set<std::filesystem::path> endings{".c", ".cc", ".cpp", ".cxx", ".s",
                                                       ".S", ".o",  ".a",   ".so"};
  std::vector<std::string> taken;
  std::vector<std::string> rest;
  std::string_view before;
  for (const std::string& word : flags) {
    const bool is_file = !word.starts_with('-') && before != "-include" &&
                         endings.contains(std::filesystem::path(word).extension());
    (is_file || word.starts_with("-l") || before == "-l" ? taken : rest).push_back(word);
    before = word;
  }
  flags = std::move(rest);
  return taken;
}

/// Fills in the first error among a compiler's messages.
void note_failure(Compiled& result, const Child& compiler) {
  result.error = compiler.failure().empty() ? "it did not end" : "it " + compiler.failure();
  if (compiler.out_of_time()) result.error = "it took more than a minute";
  for (const std::string_view line : split_lines(result.messages)) {
    const std::size_t at = line.find("error: ");
    if (at == std::string_view::npos) continue;
    result.is_error_in_text = line.starts_with("<stdin>");
    result.error = as_text(line.substr(result.is_error_in_text ? at + 7 : 0));
    return;
  }
}

}  // namespace

Toolchain::Toolchain(const std::string& name, std::vector<std::string> flags,
                     const std::filesystem::path& folder)
    : name_(name),
      flags_(std::move(flags)),
      inputs_(take_inputs(flags_)),
      folder_(std::filesystem::absolute(folder / ".")),
      path_((folder_ / name).lexically_normal()),
      bytes_(read_bytes(folder / (name == "-" ? "./-" : name), max_source_bytes)) {
  // The user's level of optimisation stands, unless it is none. Their -w would hide what we ask
  // for.
  std::string level = "-O2";
  std::erase_if(flags_, [&](const std::string& flag) {
    if (flag.starts_with("-O") && flag != "-O0") level = flag;
    return flag.starts_with("-O") || flag == "-w";
  });
  const auto add = [&](const std::string& called, std::vector<std::string> command) {
    command.insert(command.end(), {"-x", is_c() ? "c" : "c++"});
    if (!is_c()) command.emplace_back("-std=gnu++20");
    for (const std::string& own : {level, std::string("-O0")}) {
      compilers_.push_back({as_text(fmt::format("{} {}", called, own)), command, own == level});
      compilers_.back().command.push_back(own);
    }
  };
  const std::string clang = clang_program();
  add("clang", {clang, is_c() ? "--driver-mode=gcc" : "--driver-mode=g++"});

  const char* const variable = is_c() ? "CC" : "CXX";
  std::vector<std::string> system =
      at_place(variable, [&] { return shell_words(environment(variable).value_or("")); });
  if (system.empty()) system = {is_c() ? "cc" : "c++"};
  const std::string called = shell_line(system);
  const std::string found =
      system[0].find('/') == std::string::npos ? find_program(system[0]) : system[0];
  system[0] = found.empty() ? "" : std::filesystem::absolute(found).string();
  std::error_code unlike;
  if (system.size() > 1 || !std::filesystem::equivalent(system[0], clang, unlike))
    add(called, system);
}

bool Toolchain::wraps() const {
  bool wrap = false;
  for (const std::string& flag : flags_) {
    if (flag == "-fwrapv" || flag == "-fno-strict-overflow") wrap = true;
    if (flag == "-fno-wrapv" || flag == "-fstrict-overflow") wrap = false;
  }
  return wrap;
}

std::vector<Compiled> Toolchain::run(const std::vector<Compilation>& compilations) const {
  const ScratchFolder scratch;
  // No compiler reads UTF-16, and no #include can name every path. For those there is a copy.
  std::string file = path_;
  std::vector<std::string> search_path;
  const auto is_unfit = [](char c) { return c == '"' || c == '\\' || c == '\n' || c == '\r'; };
  const bool is_wide = bytes_.substr(0, 4).find('\0') != std::string::npos;
  if (is_wide || std::ranges::any_of(file, is_unfit)) {
    std::string name = path_.filename();
    std::ranges::replace_if(name, is_unfit, '_');
    file = scratch.path() / name;
    write_file(file, is_wide ? decode_text(bytes_, name_) : bytes_);
    search_path = {"-iquote", path_.parent_path()};
  }
  const auto output_of = [&](std::size_t i) {
    return scratch.path() / fmt::format(".output{}", i);
  };
  std::deque<Child> children;
  std::vector<Child*> running;
  for (const Compilation& it : compilations) {
    std::vector<std::string> words(it.compiler.command.begin() + 1, it.compiler.command.end());
    for (const auto& more : {flags_, search_path, it.flags})
      words.insert(words.end(), more.begin(), more.end());
    words.insert(words.end(), {"-fdiagnostics-color=never", "-o", output_of(running.size()), "-"});
    if (std::ranges::count(it.flags, "-shared") > 0) {
      words.insert(words.end(), {"-x", "none"});
      words.insert(words.end(), inputs_.begin(), inputs_.end());
      words.emplace_back("-lm");
    }
    // After a declaration, GCC no longer takes a precompiled header, which may be out of date.
    const std::string start =
        it.includes_file ? fmt::format("struct fibsqrt_start;\n#include \"{}\"\n", file) : "";
    running.push_back(
        &children.emplace_back(it.compiler.command[0], words, start + it.text,
                               ChildSetting{std::chrono::minutes(1), "LC_ALL=C", folder_}));
  }
  const Clock::time_point end = Clock::now() + std::chrono::minutes(10);
  while (std::ranges::any_of(running, &Child::running) && Clock::now() < end) Child::pump(running);

  std::vector<Compiled> results;
  for (const Child& child : children) {
    const std::filesystem::path output = output_of(results.size());
    Compiled& result = results.emplace_back(Compiled{.messages = child.errors()});
    if (child.running() || !child.failure().empty()) {
      note_failure(result, child);
    } else if (std::filesystem::exists(output)) {
      result.output = read_bytes(output, max_compiled_bytes);
    } else {
      result.error = "it has written no code; check its flags";
    }
  }
  return results;
}

std::string Toolchain::missing_feature() const {
  if (std::ranges::none_of(flags_, [](const auto& flag) { return flag.starts_with("-m"); }))
    return "";
  const Compilation macros{compilers_[0], "", {"-dM", "-E"}, false};
  Toolchain native = *this;
  native.flags_ = {"-march=native"};
  const Compiled here = native.run({macros})[0];
  const std::string wanted = run({macros})[0].output;
  // A compiler uses the instructions of these families without being asked by the code.
  for (const std::string_view line : split_lines(wanted)) {
    for (const std::string_view family :
         {"APX", "AVX", "BMI", "FMA", "GFNI", "LZCNT", "SSE4", "TBM", "XOP", "ARM_FEATURE_S"}) {
      if (line.starts_with(fmt::format("#define __{}", family)) && here.error.empty() &&
          here.output.find(line) == std::string::npos)
        return std::string(line.substr(8, line.find(' ', 8) - 8));
    }
  }
  return "";
}

}  // namespace fibsqrt::detail
