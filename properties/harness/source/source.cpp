// Has Clang compile a source file, and makes each call of one of its functions a term.

#include "harness/source/source.hpp"

#include <mutex>

#include "harness/rule/intervals.hpp"
#include "harness/source/machine.hpp"
#include "harness/system/process.hpp"
#include "harness/system/scratch_folder.hpp"
#include "harness/text/decode.hpp"
#include "harness/text/error.hpp"
#include "harness/text/file.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::size_t max_source_bytes = std::size_t{16} << 20U;

std::string clang_program() {
  std::string path = find_program("clang");
  for (int version = 40; path.empty() && version >= 14; --version)
    path = find_program(fmt::format("clang-{}", version));
  if (path.empty())
    refuse("a source file is read by clang, which is not on the PATH (install the package clang)");
  return path;
}

bool signed_integers_wrap(const std::vector<std::string>& flags) {
  bool wrap = false;
  for (const std::string& flag : flags) {
    if (flag == "-fwrapv" || flag == "-fno-strict-overflow") wrap = true;
    if (flag == "-fno-wrapv" || flag == "-fstrict-overflow") wrap = false;
  }
  return wrap;
}

/// The first error among Clang's messages.
std::string first_error(const Child& clang) {
  for (const std::string_view line : split_lines(clang.errors())) {
    const std::size_t at = line.find("error: ");
    if (at != std::string_view::npos)
      return as_text(line.substr(line.starts_with("<stdin>") ? at + 7 : 0));
  }
  return clang.failure().empty() ? "it did not end" : clang.failure();
}

/// Bounds on a term that hold at every step of the domain.
ir::Argument bounded(const Term& term, const Domain& domain) {
  const Program program(term);
  const bool is_small = std::ranges::none_of(program.code(), [](const Instruction& it) {
    return it.op == Op::variable && it.variable != Variable::b1 && it.variable != Variable::b0 &&
           it.variable != Variable::t;
  });
  if (domain.base == any_base || (!is_small && domain.end <= domain.first))
    return {term, term.node().never_negative ? std::optional(BigInt(0)) : std::nullopt};
  const Box box = is_small ? Box::of({1, 2}, domain.base)
                           : Box::between(domain.first, *domain.end, domain.base);
  const Interval range = intervals_of(program, box).back();
  return {term, range.low, range.high};
}

class SourceFile : public Functions {
 public:
  SourceFile(const RuleContract& contract, const std::filesystem::path& folder)
      : name_(contract.source),
        flags_(contract.cflags),
        folder_(std::filesystem::absolute(folder / ".")),
        path_(folder_ / name_),
        bytes_(read_bytes(folder / (name_ == "-" ? "./-" : name_), max_source_bytes)),
        clang_(clang_program()) {}

  Partial call(const std::string& function, const std::vector<Term>& arguments, const Term& reached,
               const Domain& domain) override {
    const std::scoped_lock lock(mutex_);
    const Term scope = domain.includes && reached;
    std::string key = fmt::format("{} {}\n{}", function, domain.base, Program(scope).listing());
    std::vector<ir::Argument> passed;
    for (const Term& argument : arguments) {
      key += "\n" + Program(argument).listing();
      passed.push_back(bounded(argument, domain));
    }
    if (calls_.contains(key)) return calls_.at(key);
    if (!modules_.contains(function)) modules_.try_emplace(function, compiled(function));
    const ir::Module& module = modules_.at(function);
    const std::string layout = ir::unquoted(module.definitions.at("datalayout").tokens.back());
    if (!layout.starts_with("e-") || layout.find("-p:") != std::string::npos)
      refuse("only code for a little-endian target of 64 bits can be followed");
    target_ = ir::unquoted(module.definitions.at("triple").tokens.back());
    StepSearch search(domain, scope);
    return calls_[key] = ir::run(module, function, passed, search);
  }

  std::string description() const override {
    if (target_.empty()) return "";
    return fmt::format("{}, as Clang reads it for {}", as_text(name_), target_);
  }

 private:
  /// The file as LLVM's text. Taking the function's address makes Clang emit it even if it is
  /// static. With no optimisation, and with these checks, no undefined behaviour is folded away.
  /// The switch for use-after-scope only marks where the life of each variable starts and ends.
  std::string compiled(const std::string& function) const {
    const bool is_c = path_.extension() == ".c" || path_.extension() == ".h";
    std::vector<std::string> words{"-x", is_c ? "c" : "c++",
                                   is_c ? "-fgnu89-inline" : "-std=gnu++20",
                                   "-working-directory=" + folder_.string()};
    std::ranges::remove_copy(flags_, std::back_inserter(words), "-w");
    // Clang reads no UTF-16, so it gets a copy.
    std::optional<ScratchFolder> scratch;
    std::filesystem::path file = path_;
    if (bytes_.substr(0, 4).find('\0') != std::string::npos) {
      file = scratch.emplace().path() / path_.filename();
      write_file(file, decode_text(bytes_, name_).text);
      words.insert(words.end(), {"-iquote", path_.parent_path().string()});
    }
    words.insert(words.end(),
                 {"-include", file.lexically_normal().string(), "-O0", "-g", "-Wno-everything",
                  "-Werror=unsequenced", "-Xclang", "-fsanitize-address-use-after-scope",
                  "-fno-color-diagnostics", "-fno-discard-value-names", "-fno-sanitize=all",
                  "-fsanitize=shift-base,array-bounds", "-fsanitize-trap=all", "-S", "-emit-llvm",
                  "-o", "-", "-"});
    if (!signed_integers_wrap(flags_)) words.emplace_back("-fsanitize=signed-integer-overflow");
    Child clang(clang_, words,
                fmt::format("void *{} = (void *){};\n", ir::entry_global.substr(1), function),
                {std::chrono::minutes(1)});
    clang.wait(Clock::now() + std::chrono::minutes(10));
    if (clang.running() || !clang.failure().empty())
      refuse("Clang cannot compile {}: {}", as_text(name_), first_error(clang));
    if (clang.output().find(fmt::format("\n{} = ", ir::entry_global)) == std::string::npos)
      refuse("Clang has printed no code for {}; check its flags", as_text(name_));
    return clang.output();
  }

  std::string name_;
  std::vector<std::string> flags_;
  std::filesystem::path folder_;
  std::filesystem::path path_;
  std::string bytes_;
  std::string clang_;
  std::string target_;
  std::map<std::string, ir::Module> modules_;  ///< by the function that they were compiled for
  std::map<std::string, Partial> calls_;
  std::mutex mutex_;
};

}  // namespace

RuleContract with_source(RuleContract contract, const std::filesystem::path& folder) {
  if (contract.source.empty() && !contract.cflags.empty())
    refuse("there are flags for the compiler, but no source file");
  if (!contract.source.empty()) contract.functions = std::make_shared<SourceFile>(contract, folder);
  return contract;
}

}  // namespace fibsqrt::detail
