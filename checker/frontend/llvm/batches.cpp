#include "checker/frontend/llvm/batches.hpp"

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail {
namespace {

// Every name of ours has a prefix, since the user's macros are still defined here.

/// In C++ an argument converts itself, since its parameter may be an enum.
constexpr std::string_view cpp_start = R"(
struct fibsqrt_argument {
  fibsqrt_argument(unsigned __int128 fibsqrt_x) : fibsqrt_bits(fibsqrt_x) {}
  template <class fibsqrt_T> operator fibsqrt_T() const { return (fibsqrt_T)fibsqrt_bits; }
  unsigned __int128 fibsqrt_bits;
};
)";

constexpr std::string_view batch_pattern = R"(
{}__attribute__((__visibility__("default"), __used__)) void {}(
    const unsigned __int128 *const *fibsqrt_arguments, const unsigned char *fibsqrt_wanted,
    unsigned __int128 *fibsqrt_results, __UINT64_TYPE__ fibsqrt_i, __UINT64_TYPE__ fibsqrt_end,
    volatile __UINT64_TYPE__ *fibsqrt_row) {{
  for (; fibsqrt_i < fibsqrt_end; ++fibsqrt_i) {{
    if (!fibsqrt_wanted[fibsqrt_i]) continue;
    *fibsqrt_row = fibsqrt_i;
    fibsqrt_results[fibsqrt_i] = (unsigned __int128)({})({});
  }}
}}
)";

/// A type of C that is passed as that parameter is, even to a function with no prototype.
std::string passed_as(const ir::Declared& parameter) {
  const std::string_view type = parameter.width > 64   ? "__int128"
                                : parameter.width > 32 ? "long long"
                                                       : "int";
  return fmt::format("{} {}", parameter.is_signed ? "signed" : "unsigned", type);
}

}  // namespace

std::string batch_text(const std::string& name, const Designator& function,
                       const ir::Reading& reading, bool is_c) {
  std::string text = function.declarations;
  // In C, this makes the compiler emit an inline function, in case it does not inline some call.
  for (const std::string& it : reading.inline_functions)
    text += is_c ? fmt::format("extern __typeof__({0}) {0};\n", it) : "";
  std::vector<std::string> arguments;
  for (const ir::Declared& parameter : std::span(reading.signature).subspan(1)) {
    arguments.push_back(fmt::format("({})fibsqrt_arguments[{}][fibsqrt_i]",
                                    is_c ? passed_as(parameter) : "fibsqrt_argument",
                                    arguments.size()));
  }
  return text + fmt::format(batch_pattern, is_c ? "" : "extern \"C\" ", name, function.expression,
                            fmt::join(arguments, ", "));
}

std::vector<Build> build_with(const Toolchain& toolchain, const std::vector<Compiler>& compilers,
                              const std::string& batches) {
  // What no batch reaches is dropped, so the rest of the file may need symbols from elsewhere.
  std::vector<std::string> flags = shell_words(
      "-w -shared -fPIC -g0 -fno-lto -fvisibility=hidden -ffunction-sections "
      "-fdata-sections -Wl,--gc-sections -fno-sanitize=all "
      "-fsanitize=integer-divide-by-zero,shift,bounds,builtin,float-cast-overflow,return,"
      "unreachable "
      "-fsanitize-undefined-trap-on-error -ftrivial-auto-var-init=pattern");
  if (!toolchain.links_more()) flags.emplace_back("-fwhole-program");
  if (!toolchain.wraps()) flags.emplace_back("-fsanitize=signed-integer-overflow");
  const std::string missing = toolchain.missing_feature();
  std::vector<Build> builds;
  std::vector<Compilation> compilations;
  for (const Compiler& it : compilers) {
    builds.push_back({.compiler = it.name, .trouble = "this processor lacks " + missing});
    compilations.push_back({it, std::string(toolchain.is_c() ? "" : cpp_start) + batches, flags});
  }
  if (!missing.empty()) return builds;
  const std::vector<Compiled> results = toolchain.run(compilations);
  for (std::size_t i = 0; i < builds.size(); ++i) {
    builds[i].trouble = results[i].error;
    if (results[i].error.empty()) builds[i].library.emplace(results[i].output);
  }
  return builds;
}

}  // namespace fibsqrt::detail
