#include "checker/frontend/llvm/translation.hpp"

#include <algorithm>
#include <cctype>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

/// Picks the form of an overloaded function by its count of parameters.
Designator overload_of(const std::string& function, std::size_t arity) {
  std::string parameters;
  std::string types;
  for (std::size_t i = 0; i < arity; ++i) {
    parameters += fmt::format(", class fibsqrt_A{}", i);
    types += fmt::format("{}fibsqrt_A{}", i > 0 ? ", " : "", i);
  }
  return {fmt::format("fibsqrt_pick_{0}_{1}({0})", function, arity),
          fmt::format("template <class fibsqrt_R{0}> constexpr fibsqrt_R "
                      "(*fibsqrt_pick_{2}_{3}(fibsqrt_R (*fibsqrt_f)({1})))({1}) "
                      "{{ return fibsqrt_f; }}\n",
                      parameters, types, function, arity)};
}

/// What a preprocessor has made of the user's own files.
struct OwnText {
  std::string
      text;  ///< with an #include in place of each system header, so that Clang takes its own
  std::set<std::string> files;  ///< as the preprocessor names them
  std::string tokens;           ///< the same without its layout, to compare it with another
};

/// The name in quotes on a line, with C's escapes undone.
std::string file_in_marker(std::string_view line) {
  std::string name;
  for (std::size_t at = line.find('"') + 1; at < line.rfind('"'); ++at) {
    const bool is_octal =
        line[at] == '\\' && std::isdigit(static_cast<unsigned char>(line[++at])) != 0;
    name += is_octal ? static_cast<char>(std::stoi(std::string(line.substr(at, 3)), nullptr, 8))
                     : line[at];
    if (is_octal) at += 2;
  }
  return name;
}

/// A space in a literal counts, and so a line that may have one is kept as it is.
std::string without_layout(std::string_view line) {
  std::string tokens(line);
  if (line.find_first_of("\"'") == std::string_view::npos)
    std::erase_if(tokens, [](char c) { return c == ' ' || c == '\t'; });
  return tokens;
}

/// `output` is from -E -dI. In it, `# LINE "FILE" FLAGS` has the flag 1 where a file is entered, 2
/// where one is left, and 3 for a system header.
OwnText own_text_of(std::string_view output) {
  OwnText own;
  std::vector<bool> is_own{false};  // for each file that is open
  std::string_view include;
  for (const std::string_view line : split_lines(output)) {
    const std::size_t name_end = line.rfind('"');
    if (line.starts_with("# ") && name_end != std::string_view::npos) {
      const std::string_view flags = line.substr(name_end + 1);
      if (flags.starts_with(" 1")) {
        const bool is_system = flags.starts_with(" 1 3");
        const std::string file = file_in_marker(line);
        const bool is_users = !is_system && !file.starts_with('<');
        if (is_users) own.files.insert(file);
        if (is_system && is_own.back()) own.text += fmt::format("{}\n", include);
        is_own.push_back(is_own.back() && is_users);
      } else if (flags.starts_with(" 2") && is_own.size() > 1) {
        is_own.pop_back();
      }
      if (is_own.size() == 1) is_own[0] = line.find(" \"<stdin>\"") != std::string_view::npos;
      if (is_own.back()) own.text += fmt::format("{}\n", line.substr(0, name_end + 1));
    } else if (is_own.back() && line.starts_with("#include")) {
      include = line;
      own.text += '\n';
    } else if (is_own.back()) {
      own.text += fmt::format("{}\n", line);
      own.tokens += without_layout(line);
    }
  }
  return own;
}

struct Warning {
  std::string_view place;  ///< FILE:LINE
  std::string_view column;
  std::string_view text;
};

std::vector<Warning> warnings_in(std::string_view messages) {
  constexpr std::string_view mark = ": warning: ";
  std::vector<Warning> warnings;
  for (const std::string_view line : split_lines(messages)) {
    const std::size_t end = line.find(mark);
    const std::size_t column = line.substr(0, end).rfind(':');
    const std::size_t flag = line.rfind(" [-W");
    if (std::max({end, column, flag}) == std::string_view::npos) continue;
    warnings.push_back({line.substr(0, column), line.substr(column + 1, end - column - 1),
                        line.substr(0, flag).substr(end + mark.size())});
  }
  return warnings;
}

[[noreturn]] void refuse_constant(const Warning& it) {
  refuse("{}: a constant expression is undefined, and compilers differ on its value: {}",
         as_text(std::filesystem::path(it.place).filename().string()), as_text(it.text));
}

/// Clang gives an undefined constant expression some value, and leaves only a warning of that.
/// Where the operation still has an instruction, running that finds the fault.
void require_defined_constants(std::string_view messages, const ir::Module& module) {
  for (const Warning& it : warnings_in(messages)) {
    if (!module.metadata().has_code_at(it.place.substr(it.place.rfind(':') + 1), it.column))
      refuse_constant(it);
  }
}

/// Of a bad shift in an enumerator or a case label, Clang leaves not even that. GCC warns of the
/// shift, and that its line has no constant.
void require_defined_enumerators(std::string_view messages) {
  const std::vector<Warning> warnings = warnings_in(messages);
  for (const Warning& shift : warnings) {
    const auto is_beside = [&](const Warning& it) {
      return it.place == shift.place && it.text.ends_with("not an integer constant expression");
    };
    if (shift.text.find("shift count") != std::string_view::npos &&
        std::ranges::any_of(warnings, is_beside))
      refuse_constant(shift);
  }
}

}  // namespace

Translation::Translation(const Toolchain& toolchain, const Designator& function, std::size_t arity)
    : toolchain_(toolchain), name_(as_text(toolchain.name())), designator_(function) {
  const std::vector<Compiler>& compilers = toolchain.compilers();
  // Each compiler's preprocessor, the last compiler's warnings, and Clang's whole front end.
  const auto run_all = [&] {
    std::vector<Compilation> all;
    all.reserve(compilers.size() + 2);
    for (const Compiler& it : compilers) all.push_back({it, entry_text(), {"-w", "-E", "-dI"}});
    all.push_back(
        {compilers.back(), "", {"-fsyntax-only", "-Wpedantic", "-Wno-error"}, toolchain.is_c()});
    all.push_back(to_ir(entry_text(), true));
    return toolchain.run(all);
  };
  std::vector<Compiled> results = run_all();
  if (results.back().is_error_in_text &&
      results.back().error.find("overloaded") != std::string::npos) {
    designator_ = overload_of(function.expression, arity);
    results = run_all();
    if (results.back().is_error_in_text) {
      refuse(
          "{} is overloaded or a template, and not just one of its forms takes {} argument{}; "
          "call it from a function with a name of its own",
          quote(function.expression), arity, arity == 1 ? "" : "s");
    }
  }
  module_ = module_of(std::move(results.back()));
  require_defined_enumerators(results[compilers.size()].messages);

  std::set<std::string> seen;
  for (std::size_t i = 0; i < compilers.size(); ++i) {
    // A compiler that cannot read the file makes no code of it.
    OwnText own = own_text_of(results[i].output);
    files_.merge(own.files);
    if (!results[i].error.empty() || !seen.insert(std::move(own.tokens)).second || i == 0) continue;
    Variant& variant = variants_.emplace_back(Variant{compilers[i]});
    try {
      variant.module = module_of(toolchain.run({to_ir(std::move(own.text), false)})[0]);
    } catch (const std::invalid_argument& error) {
      variant.error = error.what();
    }
  }
}

/// Taking the function's address makes Clang emit it even if it is static.
std::string Translation::entry_text() const {
  return fmt::format("{}void *{} = (void *){};\n", designator_.declarations,
                     ir::entry_global.substr(1), designator_.expression);
}

// This is the input of Clang's optimiser, which has not run, so no undefined behaviour is folded
// away. The sanitizer's checks mark the kinds that LLVM's own instructions do not have. The switch
// for use-after-scope only marks where the life of each temporary starts and ends.
Compilation Translation::to_ir(std::string text, bool includes_file) const {
  std::vector<std::string> flags = shell_words(
      "-S -emit-llvm -g -gcolumn-info -fstandalone-debug -Xclang -disable-llvm-passes "
      "-fno-discard-value-names "
      "-U_FORTIFY_SOURCE -Xclang -fsanitize-address-use-after-scope -fno-sanitize=all "
      "-fsanitize=shift-base,array-bounds -fsanitize-trap=all -fno-caret-diagnostics "
      "-Wno-everything -Wno-error -Werror=unsequenced -Wshift-count-overflow "
      "-Wshift-count-negative -Wdivision-by-zero");
  if (!toolchain_.wraps())
    flags.insert(flags.end(),
                 {"-fsanitize=signed-integer-overflow", "-Winteger-overflow", "-Wshift-overflow"});
  return {toolchain_.compilers()[0], std::move(text), flags, includes_file};
}

std::unique_ptr<const ir::Module> Translation::module_of(Compiled compiled) const {
  if (!compiled.error.empty()) refuse("Clang cannot compile {}: {}", name_, compiled.error);
  auto module = std::make_unique<const ir::Module>(std::move(compiled.output));
  if (module->definition(ir::entry_global) == nullptr)
    refuse("Clang has printed no code for {}; check its flags", name_);
  require_defined_constants(compiled.messages, *module);
  return module;
}

void Translation::require_unwritten(const std::set<std::string>& globals) {
  for (const std::string& global : globals) {
    // No other function can name a variable that is declared in one.
    if (global.starts_with("@_ZZ") || global.find('.') != std::string::npos) continue;
    if (!with_unused_functions_) {
      Compilation all = to_ir(entry_text(), true);
      all.flags.emplace_back("-femit-all-decls");
      with_unused_functions_ = module_of(toolchain_.run({all})[0]);
    }
    const bool is_there = with_unused_functions_->definition(global) != nullptr;
    if (is_there && !with_unused_functions_->never_changes(global))
      at_place(name_, [&] { ir::refuse_changing_global(global); });
  }
}

}  // namespace fibsqrt::detail
