#include <algorithm>

#include "checker/frontend/llvm/execution.hpp"
#include "checker/frontend/llvm/vocabulary.hpp"
#include "checker/frontend/trace/walk.hpp"
#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/term/derived.hpp"

namespace fibsqrt::detail::ir {

Reading run(const Module& module, const std::string& name, const std::vector<Argument>& arguments,
            StepSearch& search) {
  Execution execution(module, search);
  const auto placed = [&](const std::exception& error) {
    const std::string place = execution.place();
    return fmt::format("{}{}{}{}", place, place.empty() ? "" : ": ", error.what(),
                       execution.rounds_text());
  };
  try {
    return execution.enter(name, arguments);
  } catch (const Unfollowable& error) {
    throw Unfollowable(placed(error));
  } catch (const std::invalid_argument& error) {
    refuse("{}", placed(error));
  }
}

std::vector<Declared> entry_signature(const Module& module, const std::string& name,
                                      std::size_t arity) {
  StepSearch none({});
  Execution execution(module, none);
  return execution.signature_of(execution.entry_function(name), name, arity);
}

const Function& Execution::entry_function(const std::string& name) const {
  const Function* found = nullptr;
  for (const std::string_view token : module_.definition(entry_global)->tokens) {
    if (token.starts_with('@')) found = module_.function(token);
  }
  if (found == nullptr) refuse("the source does not define a function {}", quote(name));
  return *found;
}

std::vector<Operand> Execution::head_of(const Function& function) const {
  require_known_definition(module_, function.head);
  Cursor in = cursor(function.head.tokens);
  std::vector<Operand> parts(1);
  parts[0].attributes = in.attributes();
  parts[0].type = in.type();
  in.next();
  while (in.next() != ")" && in.peek() != ")") {
    if (in.peek() == "...") refuse("a function with ... cannot be followed; name its parameters");
    Operand& parameter = parts.emplace_back(Operand{in.type()});
    parameter.attributes = in.attributes();
    parameter.token = in.next();
  }
  return parts;
}

std::vector<Declared> Execution::signature_of(const Function& entry, const std::string& name,
                                              std::size_t arity) const {
  std::vector<Declared> signature = metadata_.signature_of(entry.head.location);
  const std::vector<Operand> head = head_of(entry);
  const auto is_pointer = [](const Operand& it) { return it.type.kind == Type::Kind::pointer; };
  if (!std::ranges::all_of(signature, &Declared::width) || std::ranges::any_of(head, is_pointer)) {
    refuse(
        "{} must take and return only integers; call it from a function that does, with a local "
        "variable for each pointer",
        name);
  }
  // Only the head shows the true width of a _BitInt, and only of one that is passed as it is.
  for (std::size_t i = 0; i < signature.size(); ++i) {
    if (!signature[i].is_bit_precise) continue;
    if (head.size() != signature.size() || signature[i].width > 32) {
      refuse("{} takes or returns a wide _BitInt; call it from a function on ordinary integers",
             name);
    }
    signature[i].width = head[i].type.width;
  }
  if (const std::size_t count = signature.size() - 1; count != arity)
    refuse("{} takes {} argument{}", name, count, count == 1 ? "" : "s");
  return signature;
}

Reading Execution::enter(const std::string& name, const std::vector<Argument>& arguments) {
  const Function* const entry = &entry_function(name);
  frames_.push_back({entry});
  placed_ = &entry->head;
  if (metadata_.has_restrict_member())
    refuse("a restrict pointer in a struct cannot be followed; leave out the restrict");
  const std::vector<Declared>& signature = reading_.signature =
      signature_of(*entry, name, arguments.size());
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
  // An __int128 may come as two parameters, so they are cut from one run of bytes.
  std::vector<Operand> parameters = head_of(*entry);
  parameters.erase(parameters.begin());
  std::size_t offset = 0;
  for (Operand& it : parameters) {
    if (offset + it.type.size <= passed.size()) it.bytes = slice(passed, offset, it.type.size);
    offset += it.type.size;
  }
  if (offset != passed.size())
    refuse("{} needs a prototype with the types of its parameters", name);

  const Operand result{layout_.scalar(Type::Kind::integer, signature[0].width), "%result",
                       call(*entry, std::move(parameters))};
  GuardedTerm& whole = reading_.result;
  if (!result.bytes.empty()) whole.value = number(result, signature[0].is_signed).term;
  std::vector<Term> faults;
  for (const Hazard& it : hazards_) {
    if (it.cause == Hazard::Cause::undefined) faults.push_back(it.happens);
  }
  whole.defined = !any_of(faults);
  whole.hazards = std::move(hazards_);
  return std::move(reading_);
}

void Execution::hold_to_attributes(const Operand& value, Tokens attributes) {
  if (has_token(attributes, "noundef")) used(value);
  if (!has_token(attributes, "nonnull")) return;
  fault(Hazard::Cause::undefined,
        compare_pointers("eq", value, {value.type, "null", bytes_of({}, value.type.size)}),
        "a reference, or a pointer that is declared nonnull, is null");
}

Bytes Execution::call(const Function& function, std::vector<Operand> arguments) {
  if (std::ranges::count(frames_.begin() + 1, frames_.end(), &function, &Frame::function) > 0 &&
      !may_go_on())
    return {};
  if (function.first_catch != nullptr) {
    move_to(*function.first_catch);
    refuse("a catch cannot be followed; test for the case before the call");
  }
  const std::vector<Operand> head = head_of(function);
  const auto shape = [](const Operand& it) { return std::pair(it.type.kind, it.type.size); };
  if (!std::ranges::equal(arguments, std::span(head).subspan(1), {}, shape, shape))
    refuse("the call does not match the function");
  if (function.head.has("available_externally"))
    reading_.inline_functions.emplace(std::ranges::find(function.head.tokens, '@', [](auto it) {
                                        return it.front();
                                      })->substr(1));

  const State caller = state_;
  const std::size_t first_object = objects_.size();
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Tokens attributes = arguments[i].attributes = head[i + 1].attributes;
    hold_to_attributes(arguments[i], attributes);
    if (has_token(attributes, "noalias") && !has_token(attributes, "sret") &&
        function.variables.empty())
      refuse("a function without debug information has a restrict pointer");
    // The callee gets a copy of its own of a large struct.
    if (const auto byval = std::ranges::find(attributes, "byval"); byval != attributes.end()) {
      const Type type = cursor({byval + 2, attributes.end()}).type();
      arguments[i].bytes = allocate(type, load(arguments[i], type.size));
    }
  }
  state_.registers.clear();
  for (std::size_t i = 0; i < arguments.size(); ++i)
    state_.registers[head[i + 1].token] = std::make_shared<const Bytes>(arguments[i].bytes);

  const std::size_t first_access = accesses_.size();
  frames_.push_back({&function});
  // The first block in the text always runs next, so the steps that leave a loop wait for the rest.
  Waiting waiting{{0, state_}};
  while (!waiting.empty()) {
    const std::size_t block = waiting.begin()->first;
    state_ = std::move(waiting.extract(block).mapped());
    if (waiting.empty()) state_.guard = caller.guard;  // any other step has failed
    if (block < function.blocks.size()) run_block(block, waiting);
  }
  const auto result = state_.registers[returned];
  if (result) hold_to_attributes({head[0].type, "%result", *result}, head[0].attributes);
  frames_.pop_back();

  // The callee's own variables end with it, and so does all that was noted of them.
  state_.memory.erase(state_.memory.lower_bound(first_object), state_.memory.end());
  restricted_.erase(restricted_.lower_bound(first_object), restricted_.end());
  state_ = {caller.guard, std::move(state_.memory), caller.ended, caller.registers};
  accesses_.erase(
      std::remove_if(accesses_.begin() + static_cast<std::ptrdiff_t>(first_access), accesses_.end(),
                     [&](const Access& it) { return it.place.object >= first_object; }),
      accesses_.end());
  require_purity(module_.group_of(function.head), first_access, arguments);
  return result ? *result : Bytes();
}

Bytes Execution::call_instruction(Cursor& in) {
  const Type type = in.type();
  const std::string_view name = in.next();
  if (!name.starts_with('@'))
    refuse("a call through a pointer cannot be followed; name the function");
  std::vector<Operand> arguments;
  while (in.next() != ")" && in.peek() != ")") arguments.push_back(operand(in));
  const Function* const callee = module_.function(name);
  if (callee == nullptr) return builtin(name.substr(1), type, arguments);
  const Line* const own = line_;
  Bytes result = call(*callee, std::move(arguments));
  move_to(*(line_ = own));
  if (result.empty()) return bytes_of({}, type.size);  // each step has failed in it
  if (result.size() != type.size) refuse("the call does not match the function");
  return result;
}

}  // namespace fibsqrt::detail::ir
