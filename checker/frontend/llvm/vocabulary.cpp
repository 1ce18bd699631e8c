#include "checker/frontend/llvm/vocabulary.hpp"

#include <cctype>
#include <set>

#include "checker/frontend/llvm/machine.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"

namespace fibsqrt::detail::ir {
namespace {

using Words = std::set<std::string_view>;

/// The words of a list that is separated by spaces.
Words words_of(std::string_view list) {
  const Line line = line_of(list);
  return {line.tokens.begin(), line.tokens.end()};
}

/// Each instruction that is run, and the words that are known on it alone.
const std::map<std::string_view, Words>& instructions() {
  static const std::map<std::string_view, Words> known = [] {
    std::map<std::string_view, Words> all;
    const auto add = [&](std::string_view names, std::string_view own_words) {
      for (const std::string_view name : words_of(names)) all[name] = words_of(own_words);
    };
    add("add sub mul", "nsw nuw");
    add("sdiv udiv", "exact");
    add("icmp", "eq ne slt sle sgt sge ult ule ugt uge");
    // One thread runs on its own variables, so neither volatile nor a fence changes a value.
    add("load store", "volatile !tbaa !range !noundef");
    add("fence", "syncscope acquire release acq_rel seq_cst");
    add("invoke", "unwind");
    add("srem urem shl lshr ashr and or xor trunc zext sext bitcast ptrtoint select phi alloca "
        "getelementptr extractvalue call br switch ret unreachable declare",
        "");
    return all;
  }();
  return known;
}

/// Types, constants and the words that join them.
const Words& grammar() {
  static const Words known = words_of(
      "ptr void label true false null undef poison zeroinitializer bitcast getelementptr to x");
  return known;
}

/// Attributes, and kinds of metadata, that may stand on any line.
const Words& attributes() {
  static const Words known = words_of(
      // Followed.
      "align byval sret noundef nonnull noalias inbounds readnone readonly memory constant "
      // Each access is checked against its object, which covers what these promise.
      "dereferenceable dereferenceable_or_null writable dead_on_unwind dead_on_return "
      // Facts that Clang itself has worked out. A call that throws or never ends is a fault anyway.
      "nocapture captures writeonly immarg returned nounwind noreturn willreturn mustprogress "
      "norecurse nocallback nofree nosync "
      // How values are passed, and how the linker treats a name.
      "signext zeroext inreg define global private internal linkonce_odr weak_odr weak "
      "available_externally dso_local hidden protected unnamed_addr local_unnamed_addr comdat "
      "section personality thread_local localdynamic localexec initialexec "
      // Hints to the optimiser, and hardening.
      "alwaysinline noinline inlinehint optnone optsize minsize cold hot uwtable nobuiltin "
      "builtin nomerge noduplicate convergent noredzone noimplicitfloat null_pointer_is_valid "
      "ssp sspstrong sspreq nocf_check noprofile nosanitize_bounds nosanitize_coverage "
      "disable_sanitizer_instrumentation fn_ret_thunk_extern speculative_load_hardening "
      "strictfp vscale_range nofpclass "
      "!dbg !nosanitize !prof !llvm.loop !llvm.access.group !unpredictable !annotation !srcloc "
      "!tbaa.struct !nonnull !align !type !func_sanitize");
  return known;
}

/// Attributes in quotes. They tune the machine code, or floating point, which is never computed.
bool is_known_option(std::string_view option) {
  static const Words known = words_of(
      "frame-pointer target-cpu target-features target-abi tune-cpu min-legal-vector-width "
      "prefer-vector-width stack-protector-buffer-size probe-stack stackrealign no-jump-tables "
      "no-builtins disable-tail-calls branch-target-enforcement sign-return-address "
      "sign-return-address-key guarded-control-stack zero-call-used-regs uniform-work-group-size "
      "patchable-function-entry instrument-function-entry-inlined fentry-call warn-stack-size "
      "stack-protector-guard use-sample-profile backchain less-precise-fpmad no-trapping-math");
  return known.contains(option) || option.starts_with("no-builtin-") ||
         option.ends_with("-fp-math") || option.starts_with("denormal-fp-math");
}

[[noreturn]] void refuse_word(std::string_view kind, std::string_view word) {
  static const std::map<std::string_view, std::string_view> advice{
      {"inttoptr", "a number cannot be used as a pointer; use an index"},
      {"ptrtoint", "a pointer cannot be used as a number; use an index"}};
  static const Words on_floats = words_of(
      "fadd fsub fmul fdiv frem fneg fcmp fptoui fptosi uitofp sitofp fptrunc fpext fast nnan "
      "ninf nsz arcp contract afn reassoc");
  if (on_floats.contains(word)) refuse_floating_point();
  if (word == "asm")
    throw Unfollowable("assembly cannot be followed; write the same in C, as with __int128");
  if (advice.contains(word)) refuse("{}", advice.at(word));
  refuse("LLVM's {} {} cannot be followed; write the step on plain integers", kind, quote(word));
}

bool is_word(std::string_view token) {
  const std::string_view name = token.substr(token.starts_with('!') ? 1 : 0);
  return !name.empty() && std::islower(static_cast<unsigned char>(name[0])) != 0 &&
         !name.starts_with("c\"") && !is_integer_type(name) && float_bits(name) == 0;
}

void require_known_words(Tokens tokens, const Words& own) {
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const std::string_view token = tokens[i];
    const std::string_view before = i > 0 ? tokens[i - 1] : "";
    if (token.starts_with('"') && before != "=" && before != "section" &&
        !is_known_option(unquoted(token)))
      refuse_word("attribute", unquoted(token));
    // On an address, nuw is followed. It may stand there inside any other line.
    if (!is_word(token) || (token == "nuw" && before == "inbounds")) continue;
    if (!own.contains(token) && !grammar().contains(token) && !attributes().contains(token))
      refuse_word(token.starts_with('!') ? "metadata" : "attribute", token);
    const bool has_own_words = token == "memory" || token == "captures" || token == "uwtable" ||
                               token == "syncscope" || token == "nofpclass";
    if (!has_own_words || i + 1 == tokens.size() || tokens[i + 1] != "(") continue;
    while (tokens[i] != ")" && i + 1 < tokens.size()) ++i;
  }
}

}  // namespace

void require_known_instruction(const Module& module, const Line& line) {
  const auto known = instructions().find(line.tokens[0]);
  if (known == instructions().end()) refuse_word("instruction", line.tokens[0]);
  require_known_words(Tokens(line.tokens).subspan(1), known->second);
  require_known_words(module.group_of(line), {});
}

void require_known_definition(const Module& module, const Line& line) {
  require_known_words(line.tokens, {});
  require_known_words(module.group_of(line), {});
}

bool is_attribute(std::string_view token) {
  return is_word(token) && !token.starts_with('!') && !grammar().contains(token);
}

std::size_t float_bits(std::string_view token) {
  static const std::map<std::string_view, std::size_t> bits{
      {"half", 16},     {"bfloat", 16}, {"float", 32},     {"double", 64},
      {"x86_fp80", 80}, {"fp128", 128}, {"ppc_fp128", 128}};
  return bits.contains(token) ? bits.at(token) : 0;
}

void refuse_floating_point() {
  throw Unfollowable("floating point cannot be followed; compute in integers");
}

void refuse_vectors() {
  throw Unfollowable("vectors cannot be followed; write the step on plain integers");
}

void refuse_unreadable() { refuse("Clang's output for this line is not understood"); }

}  // namespace fibsqrt::detail::ir
