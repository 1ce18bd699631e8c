#include <algorithm>

#include "harness/formula/derived.hpp"
#include "harness/rule/walk.hpp"
#include "harness/source/execution.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail::ir {

Partial run(const Module& module, const std::string& name, const std::vector<Argument>& arguments,
            StepSearch& search) {
  Execution execution(module, search);
  try {
    return execution.enter(name, arguments);
  } catch (const std::invalid_argument& error) {
    const std::string place = execution.place();
    refuse("{}{}{}{}", place, place.empty() ? "" : ": ", error.what(), execution.rounds_text());
  }
}

Partial Execution::enter(const std::string& name, const std::vector<Argument>& arguments) {
  for (const std::string_view token : module_.definitions.at(entry_global).tokens) {
    if (module_.functions.contains(token)) function_ = &module_.functions.at(token);
  }
  if (function_ == nullptr) refuse("the source does not define a function {}", quote(name));
  placed_ = &function_->head;
  const std::vector<Declared> signature = module_.signature_of(*function_);
  if (!std::ranges::all_of(signature, &Declared::width)) {
    refuse(
        "{} must take and return only integers; call it from a function that does, with a local "
        "variable for each pointer",
        name);
  }
  if (const std::size_t count = signature.size() - 1; count != arguments.size())
    refuse("{} takes {} argument{}", name, count, count == 1 ? "" : "s");
  Bytes passed;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const auto& [term, low, high] = arguments[i];
    const IntegerType type{signature[i + 1].width, signature[i + 1].is_signed};
    const Integer value(term, low.value_or(std::min(type.least(), high.value_or(0)) - 1),
                        high.value_or(std::max(type.most(), low.value_or(0)) + 1));
    fault(Hazard::Cause::overflow, is_outside(value, type.least(), type.most()),
          fmt::format("which does not fit {}", as_text(signature[i + 1].name)),
          fmt::format("argument {} of {}", i + 1, name), term);
    const Bytes bytes = bytes_of({within(value, type.least(), type.most())}, (type.width + 7) / 8);
    passed.insert(passed.end(), bytes.begin(), bytes.end());
  }
  Operand result{{.width = signature[0].width}, "%result", call(*function_, passed)};
  Partial whole{result.bytes.empty() ? Term(0) : number(result, signature[0].is_signed).term};
  std::vector<Term> faults;
  for (const Hazard& it : hazards_) {
    if (it.cause == Hazard::Cause::undefined) faults.push_back(it.happens);
  }
  whole.defined = !any_of(faults);
  whole.hazards = std::move(hazards_);
  return whole;
}

Bytes Execution::call(const Function& function, const Bytes& arguments) {
  if (std::ranges::count(stack_, &function) > 0 && !may_go_on()) return {};
  if (function.first_catch != nullptr) {
    move_to(*function.first_catch);
    refuse("a catch cannot be followed; test for the case before the call");
  }
  const State caller = std::exchange(state_, {state_.guard, state_.memory, state_.ended});
  const Function* const outer = std::exchange(function_, &function);
  stack_.push_back(&function);
  // An __int128 may come as two parameters, so they are cut from one run of bytes.
  Cursor in(module_, function.head.tokens);
  while (!in.next().starts_with('@')) continue;
  for (std::size_t offset = 0; in.next() != ")" && in.peek() != ")";) {
    if (in.peek() == "...") refuse("a function with ... cannot be followed; name its parameters");
    const std::size_t size = in.type().size;
    in.skip_attributes();
    if (offset + size > arguments.size()) refuse("the call does not match the function");
    state_.registers[in.next()] = std::make_shared<const Bytes>(slice(arguments, offset, size));
    offset += size;
  }
  // The first block in the text always runs next, so the steps that leave a loop wait for the rest.
  Waiting waiting{{0, state_}};
  while (!waiting.empty()) {
    const std::size_t block = waiting.begin()->first;
    state_ = std::move(waiting.extract(block).mapped());
    if (waiting.empty()) state_.guard = caller.guard;  // any other step has failed
    if (block < function.blocks.size()) run_block(block, waiting);
  }
  const auto result = state_.registers[returned];
  std::erase_if(state_.memory, [&](const auto& it) { return !caller.memory.contains(it.first); });
  state_ = {caller.guard, std::move(state_.memory), caller.ended, caller.registers};
  stack_.pop_back();
  function_ = outer;
  return result ? *result : Bytes();
}

Bytes Execution::call_instruction(Cursor& in) {
  const Type type = in.type();
  const std::string_view name = in.next();
  if (name == "asm") refuse("assembly cannot be followed; write the same in C, as with __int128");
  if (!name.starts_with('@'))
    refuse("a call through a pointer cannot be followed; name the function");
  if (name.starts_with("@llvm.dbg.")) return {};
  std::vector<Operand> arguments;
  while (in.next() != ")" && in.peek() != ")") arguments.push_back(operand(in));
  if (!module_.functions.contains(name)) return builtin(name.substr(1), type, arguments);
  Bytes passed;
  for (const Operand& it : arguments) passed.insert(passed.end(), it.bytes.begin(), it.bytes.end());
  const Line* const own = line_;
  Bytes result = call(module_.functions.at(name), passed);
  move_to(*(line_ = own));
  return result.empty() ? bytes_of({}, type.size) : result;  // each step has failed in it
}

}  // namespace fibsqrt::detail::ir
