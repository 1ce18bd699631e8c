#include "checker/frontend/llvm/root_source.hpp"

#include <algorithm>

#include "checker/frontend/llvm/batches.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/search/sweep/isa.hpp"

namespace fibsqrt::detail {
namespace {

using Passing = ir::Declared::Passing;

/// fibsqrt_form<T, K>(f) is the form of f with K parameters whose first is a T.
constexpr std::string_view form_picker = R"(
template <class fibsqrt_T, int fibsqrt_K> struct fibsqrt_form;
template <class fibsqrt_T> struct fibsqrt_form<fibsqrt_T, 1> {
  template <class fibsqrt_R> static constexpr auto fibsqrt_of(fibsqrt_R (*fibsqrt_f)(fibsqrt_T))
      -> decltype(fibsqrt_f) { return fibsqrt_f; }
};
template <class fibsqrt_T> struct fibsqrt_form<fibsqrt_T, 2> {
  template <class fibsqrt_R, class fibsqrt_Q>
  static constexpr auto fibsqrt_of(fibsqrt_R (*fibsqrt_f)(fibsqrt_T, fibsqrt_Q))
      -> decltype(fibsqrt_f) { return fibsqrt_f; }
};
)";

/// Gives the type of such a form, or else that of a function which is no root.
constexpr std::string_view form_probe = R"(
template <class fibsqrt_F> auto fibsqrt_probe(int) -> decltype(fibsqrt_F::fibsqrt_of({}));
template <class fibsqrt_F> auto fibsqrt_probe(long) -> void (*)();
)";

// Single calls go through a pointer, so they run the function as any other caller gets it. The loop
// has it inlined and may use wider vectors. These are attributes and not flags, so the file's
// macros are the user's. Without lzcnt, a count of zeros may wait for the call before it. AVX2
// alone cannot fuse a multiplication with an addition. Where the user's own flags let a compiler
// rework floating point, nothing is inlined.
constexpr std::string_view root_callers = R"(
#define fibsqrt_export {linkage} __attribute__((__visibility__("default"), __used__))
static __typeof__({address}) volatile fibsqrt_function = {address};
fibsqrt_export void fibsqrt_call(const unsigned __int128 *fibsqrt_x, unsigned __int128 *fibsqrt_out) {{
  {rest} fibsqrt_rest = 90;
  fibsqrt_out[0] = (unsigned __int128)fibsqrt_function(({x})*fibsqrt_x{second});
  fibsqrt_out[1] = (unsigned __int128)fibsqrt_rest;
}}
#ifndef __clang__
__attribute__((__optimize__("O3")))
#endif
__attribute__((__flatten__{target})) static void fibsqrt_loop(
    __UINT64_TYPE__ fibsqrt_first, __UINT64_TYPE__ fibsqrt_count,
    __UINT64_TYPE__ *__restrict fibsqrt_roots, __UINT64_TYPE__ *__restrict fibsqrt_rests) {{
  {counter} fibsqrt_x = ({counter})fibsqrt_first;
  for (; fibsqrt_count > 0; --fibsqrt_count, ++fibsqrt_x) {{
    {rest} fibsqrt_rest = 90;
#if {exact_floats}
    *fibsqrt_roots++ = (__UINT64_TYPE__)({function})(({x})fibsqrt_x{second});
#else
    *fibsqrt_roots++ = (__UINT64_TYPE__)fibsqrt_function(({x})fibsqrt_x{second});
#endif
    if ({has_rest:d}) *fibsqrt_rests++ = (__UINT64_TYPE__)fibsqrt_rest;
  }}
}}
fibsqrt_export void fibsqrt_range(__UINT64_TYPE__ fibsqrt_first, __UINT64_TYPE__ fibsqrt_count,
                                  __UINT64_TYPE__ *fibsqrt_roots, __UINT64_TYPE__ *fibsqrt_rests) {{
  fibsqrt_loop(fibsqrt_first, fibsqrt_count, fibsqrt_roots, fibsqrt_rests);
}}
)";

constexpr std::string_view has_exact_floats =
    "!defined __FAST_MATH__ && !defined __ASSOCIATIVE_MATH__ && !defined __RECIPROCAL_MATH__ && "
    "!defined __FMA__ && !defined __FP_FAST_FMA && !defined __ARM_FEATURE_FMA";

/// Has Clang declare one global pointer for each of `types`.
Compiled with_pointers(const Toolchain& toolchain, std::string text,
                       const std::vector<std::string>& types) {
  for (std::size_t i = 0; i < types.size(); ++i)
    text += fmt::format("__typeof__({}) fibsqrt_pointer{} = 0;\n", types[i], i);
  return toolchain.run({{toolchain.compilers()[0], text, {"-w", "-S", "-emit-llvm", "-g"}}})[0];
}

std::optional<RootForm> as_root(const ir::Module& module, std::size_t pointer,
                                Designator function) {
  const ir::Line* const global = module.definition(fmt::format("@fibsqrt_pointer{}", pointer));
  if (global == nullptr) refuse("Clang has printed no code; check its flags");
  const std::vector<ir::Declared> types = module.metadata().signature_of(global->location);
  const auto is_plain = [](const ir::Declared& it) { return it.width > 1 && !it.is_bit_precise; };
  if (types.size() < 2 || types.size() > 3 || !std::ranges::all_of(types, is_plain) ||
      types[0].passing != Passing::value ||
      (types[1].passing != Passing::value && types[1].passing != Passing::const_reference))
    return std::nullopt;
  RootForm form{std::move(function), types[0], types[1]};
  if (types.size() == 2) return form;
  form.remainder = types[2];
  const bool is_written =
      types[2].passing == Passing::pointer || types[2].passing == Passing::reference;
  return is_written ? std::optional(form) : std::nullopt;
}

/// What follows x in a call.
std::string_view second_argument(const RootForm& form) {
  if (!form.remainder) return "";
  return form.remainder->passing == Passing::pointer ? ", &fibsqrt_rest" : ", fibsqrt_rest";
}

std::string rest_type(const RootForm& form) {
  return form.remainder ? form.remainder->builtin : "int";
}

/// A function on integers alone, which gives the root for 0 and the remainder for 1. A result of
/// 2^127 or more becomes negative, and so is no root.
Designator part_of_root(const RootForm& form) {
  return {"fibsqrt_part",
          form.designator.declarations +
              fmt::format("static __int128 fibsqrt_part({} fibsqrt_x, int fibsqrt_which) {{\n"
                          "  {} fibsqrt_rest = 90;\n"
                          "  __int128 fibsqrt_root = ({})(fibsqrt_x{});\n"
                          "  return fibsqrt_which ? (__int128)fibsqrt_rest : fibsqrt_root;\n}}\n",
                          form.x.builtin, rest_type(form), form.designator.expression,
                          second_argument(form))};
}

}  // namespace

std::vector<RootForm> root_forms(const Toolchain& toolchain, const std::string& function) {
  const auto is_in_name = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
           std::string_view("_:<>, ").find(c) != std::string_view::npos;
  };
  if (function.empty() || !std::ranges::all_of(function, is_in_name))
    refuse("{} is no name of a function, such as isqrt or math::isqrt<unsigned>", quote(function));
  std::vector<Designator> candidates{{function}};
  Compiled compiled = with_pointers(toolchain, "", {"&" + function});
  if (compiled.is_error_in_text && compiled.error.find("overloaded") != std::string::npos) {
    candidates.clear();
    std::vector<std::string> types;
    for (const char* size : {"char", "short", "int", "long", "long long", "__int128"}) {
      for (const char* kind : {"unsigned {}, 1", "signed {}, 1", "unsigned {}, 2", "signed {}, 2",
                               "const unsigned {}&, 1", "const signed {}&, 1"}) {
        const std::string form = "fibsqrt_form<" + fmt::format(fmt::runtime(kind), size) + ">";
        candidates.push_back(
            {fmt::format("*{}::fibsqrt_of({})", form, function), std::string(form_picker)});
        types.push_back(fmt::format("fibsqrt_probe<{}>(0)", form));
      }
    }
    compiled = with_pointers(toolchain,
                             std::string(form_picker) + fmt::format(form_probe, function), types);
  }
  if (compiled.is_error_in_text)
    refuse("the source has no function {}: {}", quote(function), compiled.error);
  if (!compiled.error.empty()) refuse("Clang cannot compile the source: {}", compiled.error);
  const ir::Module module(std::move(compiled.output));
  std::vector<RootForm> forms;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (std::optional<RootForm> form = as_root(module, i, candidates[i])) forms.push_back(*form);
  }
  if (forms.empty()) {
    refuse(
        "{} must take one integer and return one, and may write a remainder through a second "
        "parameter; {}",
        quote(function),
        candidates.size() > 1 ? "name a template with its arguments, as isqrt<unsigned>"
                              : "call it from a function that does");
  }
  return forms;
}

std::vector<Build> root_builds(const Toolchain& toolchain, const RootForm& form) {
  const std::string& function = form.designator.expression;
  std::string text = form.designator.declarations;
  // In C, this makes the compiler emit an inline function.
  if (toolchain.is_c()) text += fmt::format("extern __typeof__({0}) {0};\n", function);
  text += fmt::format(
      root_callers, fmt::arg("linkage", toolchain.is_c() ? "" : "extern \"C\""),
      fmt::arg("function", function), fmt::arg("address", "&" + function),
      fmt::arg("x", form.x.builtin),
      fmt::arg("counter", form.x.width > 32 ? "__UINT64_TYPE__" : "__UINT32_TYPE__"),
      fmt::arg("rest", rest_type(form)), fmt::arg("second", second_argument(form)),
      fmt::arg("has_rest", form.remainder.has_value()), fmt::arg("exact_floats", has_exact_floats),
      fmt::arg("target", default_isa() == Isa::portable ? "" : ", __target__(\"avx2,lzcnt\")"));
  std::vector<Compiler> compilers;
  for (const Compiler& it : toolchain.compilers()) {
    if (it.optimises) compilers.insert(compilers.begin(), it);
  }
  return build_with(toolchain, compilers, text);
}

RootTerms::RootTerms(const Toolchain& toolchain, const RootForm& form)
    : translation_(toolchain, part_of_root(form), 2), has_remainder_(form.remainder.has_value()) {}

std::pair<GuardedTerm, std::optional<Term>> RootTerms::read(std::size_t variant,
                                                            const Interval& range,
                                                            const std::vector<BigInt>& paths) {
  const Translation::Variant* const other =
      variant > 0 ? &translation_.variants().at(variant - 1) : nullptr;
  if (other != nullptr && !other->module)
    refuse("macros give {} other code: {}", other->compiler.name, other->error);
  std::vector<SolvedStep> steps;
  steps.reserve(paths.size());
  for (const BigInt& x : paths) steps.push_back({x, {0, 0, 0, 0, x}});
  const auto part = [&](int which) {
    StepSearch search(steps);
    const ir::Reading reading =
        ir::run(other != nullptr ? *other->module : translation_.module(), "the function",
                {{variable(Variable::c), range.low, range.high}, {which, which, which}}, search);
    translation_.require_unwritten(reading.unwritten_globals);
    return reading.result;
  };
  return {part(0), has_remainder_ ? std::optional(part(1).value) : std::nullopt};
}

}  // namespace fibsqrt::detail
