#pragma once

#include "harness/source/bytes.hpp"
#include "harness/source/cursor.hpp"
#include "harness/source/expression_text.hpp"
#include "harness/source/machine.hpp"

// The inside of run(). calls.cpp has its calls, control.cpp its branches and loops, memory.cpp its
// operands and pointers, and arithmetic.cpp the instructions on integers.

namespace fibsqrt::detail::ir {

/// The steps that have come to one place in a function, and what they hold there.
struct State {
  std::vector<Term> guard;  ///< the conditions that they all meet
  std::map<std::size_t, std::shared_ptr<const Bytes>> memory = {};
  /// For objects of `memory`: the condition that the scope of the variable has ended.
  std::map<std::size_t, Term> ended = {};
  std::map<std::string_view, std::shared_ptr<const Bytes>> registers = {};
};

struct Operand {
  Type type;
  std::string_view token;
  Bytes bytes;
};

[[noreturn]] void refuse_floating_point();

class Execution {
 public:
  Execution(const Module& module, StepSearch& search) : module_(module), search_(search) {}

  Partial enter(const std::string& name, const std::vector<Argument>& arguments);
  /// The file and line that it has come to.
  std::string place() const;
  /// Says how far its loops have gone round, if that is far.
  std::string rounds_text() const;

 private:
  /// The states that wait at each block of a function. The one past its last block has returned.
  using Waiting = std::map<std::size_t, State>;

  /// The register of a function's result.
  static constexpr std::string_view returned = "returned";

  // calls.cpp
  Bytes call(const Function& function, const Bytes& arguments);
  Bytes call_instruction(Cursor& in);

  // control.cpp
  void move_to(const Line& line);
  void run_block(std::size_t block, Waiting& waiting);
  void branch(Cursor& in, std::size_t block, Waiting& waiting);
  void invoke(Cursor& in, std::size_t block, Waiting& waiting);
  void jump(std::size_t from, std::string_view label, const Term& condition, Waiting& waiting);
  void fail_in(const Block& block);
  void fail_check(const Block& checking, const Block& next);
  bool may_go_on();
  Bytes instruction(std::string_view kind, Cursor& in);
  Term reached() const;
  Answer reach_of(const Term& condition);
  bool rule_out(const Term& condition);
  /// Notes that the steps which are here and meet `condition` fail.
  void fault(Hazard::Cause cause, const Term& condition, std::string complaint,
             std::string expression = "", const Term& value = 0);

  // memory.cpp
  Operand operand(Cursor& in);
  Operand operand_of(const Type& type, Cursor& in);
  Bytes aggregate(const Type& type, Cursor& in);
  Bytes address_of(std::string_view global);
  Bytes allocate(const Type& type, Bytes content, bool is_constant);
  void mark_lifetime(const Operand& pointer, bool has_ended);
  /// Refuses an access that breaks the rule of strict aliasing, since optimisers differ on it.
  void require_own_type(const Operand& pointer, const Type& type) const;
  /// Unsets a local variable, which holds nothing from an earlier round of a loop.
  void declare(Cursor& in);
  Bytes element_address(Cursor& in);
  Scalar used(const Operand& it);
  const Bytes& object_of(const Target& it) const;
  std::vector<Target> accessed(const Operand& pointer, std::size_t size);
  Bytes load(const Operand& pointer, std::size_t size);
  void store(const Operand& pointer, const Bytes& value);
  Integer subtract_pointers(const Operand& x, const Operand& y);
  Term compare_pointers(std::string_view relation, const Operand& x, const Operand& y);

  // arithmetic.cpp
  Integer number(const Operand& it);
  Integer number(const Operand& it, bool is_signed);
  Term truth(const Operand& it) { return number(it, false).term; }
  Bytes arithmetic(std::string_view kind, Cursor& in);
  Bytes conversion(std::string_view kind, Cursor& in);
  Bytes comparison(Cursor& in);
  Integer division(std::string_view kind, const Operand& x, const Operand& y);
  Integer shift(std::string_view kind, const Operand& x, const Operand& count);
  Integer without_overflow(const Integer& exact, unsigned width);
  Bytes builtin(std::string_view name, const Type& type, const std::vector<Operand>& arguments);
  Integer bit_count(std::string_view kind, const std::vector<Operand>& arguments);
  std::string text_of(std::string_view token) const { return expression_text(*function_, token); }

  const Module& module_;
  StepSearch& search_;
  State state_;
  const Function* function_ = nullptr;
  const Line* line_ = nullptr;
  const Line* placed_ = nullptr;  ///< the last line that has a location
  std::vector<const Function*> stack_;
  std::map<std::string_view, Bytes> addresses_;  ///< of the globals
  std::map<std::size_t, Bytes> constants_;       ///< the objects of the globals
  /// For each object: the width of its integers, or 0 if it is not made of just one kind of those.
  std::vector<unsigned> widths_;
  Shifter shifter_;
  std::vector<Hazard> hazards_;
  Term has_failed_ = 0;
  std::size_t lines_run_ = 0;
  std::size_t rounds_ = 0;
  BigInt looping_n_;  ///< an N that has made the last of those
  int unanswered_ = 0;
};

}  // namespace fibsqrt::detail::ir
