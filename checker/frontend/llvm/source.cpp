// Makes each call of a source file's functions a term, and has the file compiled to check that.

#include "checker/frontend/llvm/source.hpp"

#include <mutex>

#include "checker/contract/intervals.hpp"
#include "checker/frontend/llvm/batches.hpp"
#include "checker/frontend/llvm/integer.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/search/random/settings.hpp"

namespace fibsqrt::detail {
namespace {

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

/// That `other` fails or has another value, where `own` does not fail.
Term differs(const GuardedTerm& own, const GuardedTerm& other) {
  const Term works = as_condition(own).defined;
  const Term other_works = as_condition(other).defined;
  const auto same = [](const Term& x, const Term& y) {
    return Program(x).listing() == Program(y).listing();
  };
  return works && ((same(works, other_works) ? Term(0) : !other_works) ||
                   (same(own.value, other.value) ? Term(0) : own.value != other.value));
}

class SourceFile : public Functions {
 public:
  SourceFile(const RuleContract& contract, const std::filesystem::path& folder)
      : name_(contract.source), toolchain_(name_, contract.cflags, folder) {
    std::ranges::copy_if(toolchain_.compilers(), std::back_inserter(compilers_),
                         &Compiler::optimises);
    add_file(name_);
  }

  std::shared_ptr<const SourceCall> call(const std::string& function,
                                         const std::vector<Term>& arguments, const Term& scope,
                                         const Domain& domain) override {
    const std::scoped_lock lock(mutex_);
    std::string key = fmt::format("{} {}\n{}", function, domain.base, Program(scope).listing());
    for (const Term& argument : arguments) key += "\n" + Program(argument).listing();
    if (calls_.contains(key)) return calls_.at(key);
    // All the calls of a file share half the time of one check, which leaves time for a sweep.
    const Clock::time_point started = Clock::now() - time_spent_;
    try {
      SourceCall call = read({function, arguments, scope}, domain, started);
      calls_[key] = std::make_shared<const SourceCall>(std::move(call));
    } catch (const ir::Unfollowable& error) {
      unfollowed_ = error.what();
      throw;
    }
    time_spent_ = Clock::now() - started;
    return calls_.at(key);
  }

  std::string description() const override {
    if (!unfollowed_.empty())
      return fmt::format("{}, which is only run: {}", as_text(name_), unfollowed_);
    if (target_.empty()) return "";
    return fmt::format("{}, as Clang reads it for {}", as_text(name_), target_);
  }

  std::vector<FileDigest> files() const override {
    std::vector<FileDigest> all;
    for (const auto& [path, digest] : digests_) all.push_back({path, digest});
    return all;
  }

  std::vector<Build> builds() override {
    const std::scoped_lock lock(mutex_);
    std::string text;
    for (const auto& batch : batches_) text += batch.second;
    if (builds_.empty()) builds_ = build_with(toolchain_, compilers_, text);
    return builds_;
  }

  std::string unfollowed() const override { return unfollowed_; }

  Limits limits() const override { return Settings::from_environment().limits; }

  CompiledFunction compiled(const std::string& function, std::size_t arity) override {
    const std::scoped_lock lock(mutex_);
    CompiledFunction result{batch_name(function, arity)};
    Translation& translation = translation_of(function, arity);
    const ir::Module& module = translation.module();
    // We do not see what it reads. So nothing in the file may make it depend on more than its step.
    for (const std::string_view global : module.globals()) {
      if (global == ir::entry_global) continue;
      if (!module.never_changes(global)) ir::refuse_changing_global(global);
      translation.require_unwritten({std::string(global)});
    }
    ir::Reading reading{.signature = ir::entry_signature(module, function, arity)};
    reading.inline_functions = {function};
    result.is_signed = reading.signature[0].is_signed;
    result.widest = std::ranges::max(reading.signature, {}, &ir::Declared::width).width;
    for (const ir::Declared& it : std::span(reading.signature).subspan(1)) {
      const ir::IntegerType type{it.width, it.is_signed};
      result.parameters.push_back({type.least(), type.most()});
    }
    batches_.try_emplace(result.batch, batch_text(result.batch, translation.designator(), reading,
                                                  toolchain_.is_c()));
    builds_.clear();
    return result;
  }

 private:
  static std::string batch_name(const std::string& function, std::size_t arity) {
    return fmt::format("fibsqrt_batch_{}_{}", function, arity);
  }

  Translation& translation_of(const std::string& function, std::size_t arity) {
    Translation& translation =
        translations_
            .try_emplace(batch_name(function, arity), toolchain_, Designator{function}, arity)
            .first->second;
    for (const std::string& file : translation.files()) add_file(file);
    return translation;
  }

  /// Reading a file also keeps any output from being written over it.
  void add_file(const std::string& name) {
    const std::filesystem::path path = toolchain_.path_of(name);
    // The copy that the compilers get of a file in UTF-16 is gone by now.
    if (!digests_.contains(path) && is_regular_file(path)) digests_[path] = digest_of_file(path);
  }

  /// Completes a call of which only the function, the arguments and the scope are known.
  SourceCall read(SourceCall call, const Domain& domain, Clock::time_point started) {
    const std::size_t arity = call.arguments.size();
    call.batch = batch_name(call.function, arity);
    Translation& translation = translation_of(call.function, arity);
    std::vector<ir::Argument> passed;
    for (const Term& argument : call.arguments) passed.push_back(bounded(argument, domain));
    StepSearch search(domain, call.scope, {.started = started});
    const auto run = [&](const ir::Module& module) {
      ir::Reading reading = ir::run(module, call.function, passed, search);
      translation.require_unwritten(reading.unwritten_globals);
      return reading;
    };
    const ir::Reading reading = run(translation.module());
    call.result = reading.result;
    call.is_signed = reading.signature[0].is_signed;
    target_ = translation.module().target("triple");
    batches_.try_emplace(
        call.batch, batch_text(call.batch, translation.designator(), reading, toolchain_.is_c()));
    builds_.clear();

    for (const Translation::Variant& variant : translation.variants()) {
      std::string doubt = variant.error;
      try {
        if (variant.module) doubt = compare(call, run(*variant.module).result, search);
      } catch (const std::invalid_argument& error) {
        doubt = error.what();
      }
      if (doubt.empty()) continue;
      const Compiler& compiler = variant.compiler;
      if (call.doubt.empty())
        call.doubt = fmt::format("macros give {} other code for {}: {}", compiler.name,
                                 call.function, doubt);
      if (std::ranges::count(compilers_, compiler.name, &Compiler::name) == 0)
        compilers_.push_back(compiler);
    }
    return call;
  }

  /// Why `other` is not known to be the same as the call's result, or "".
  static std::string compare(SourceCall& call, const GuardedTerm& other, StepSearch& search) {
    const Answer answer = search.find(differs(call.result, other));
    if (!answer.found()) return answer.none() ? "" : "no solver has shown that it gives the same";
    if (!call.differs_at) call.differs_at = answer.instance;
    return fmt::format("it fails or gives another value at N = {}", answer.instance->n);
  }

  std::string name_;
  Toolchain toolchain_;
  std::vector<Compiler> compilers_;  ///< those whose code is run
  std::string target_;
  std::map<std::filesystem::path, std::string> digests_;
  // These two are by the name of a function's batch.
  std::map<std::string, Translation> translations_;
  std::map<std::string, std::string> batches_;
  std::map<std::string, std::shared_ptr<const SourceCall>> calls_;
  std::vector<Build> builds_;
  Clock::duration time_spent_ = std::chrono::minutes(1);
  std::string unfollowed_;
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
