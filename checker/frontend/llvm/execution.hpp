#pragma once

#include "checker/frontend/llvm/bytes.hpp"
#include "checker/frontend/llvm/cursor.hpp"
#include "checker/frontend/llvm/expression_text.hpp"
#include "checker/frontend/llvm/machine.hpp"

// The inside of run(). Each group of Execution's private functions names the file that has it.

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
  Tokens attributes = {};
};

/// A variable, a temporary or a global.
struct Object {
  Type type;
  const Line* global = nullptr;  ///< its definition, if it is one
  Bytes constant = {};           ///< the value of a global
  bool is_temporary = false;     ///< see Function::is_temporary()
  /// Of a const variable: its register. Only its initialiser, which uses that, may write to it.
  std::string_view const_address = {};
  /// For each !tbaa tag: the offsets at which it has been used, each under a name of its own.
  std::map<std::string_view, std::map<std::string, Integer>> typed_offsets = {};
};

/// A part of the log of accesses.
struct Span {
  std::size_t begin;
  std::size_t end;
};

/// One read or write of memory that may change.
struct Access {
  Target place;  ///< its `when` includes that the steps have come here
  std::size_t size;
  bool writes;
  /// Of a store: where in the log the reads start from which its value is computed.
  std::optional<std::size_t> value_begin = {};
};

/// What a running function has beside its states.
struct Frame {
  const Function* function = nullptr;
  /// For each register or temporary: the accesses that were made to compute it.
  std::map<std::string_view, Span> spans = {};
  std::set<std::string_view> addresses_read = {};  ///< the computed ones that a load has used
  /// For each block that has run: where in the log the condition of its branch starts.
  std::map<std::size_t, std::size_t> condition_begins = {};
};

/// x + y, x − y or x·y, for "add", "sub" or "mul".
Integer ring_operation(std::string_view kind, const Integer& x, const Integer& y);

/// Where the bytes at two offsets of one object overlap.
Term overlap(const Integer& x, std::size_t x_size, const Integer& y, std::size_t y_size);

class Execution {
 public:
  Execution(const Module& module, StepSearch& search)
      : module_(module),
        metadata_(module.metadata()),
        layout_(module.target("datalayout")),
        search_(search) {}

  Reading enter(const std::string& name, const std::vector<Argument>& arguments);
  const Function& entry_function(const std::string& name) const;
  std::vector<Declared> signature_of(const Function& entry, const std::string& name,
                                     std::size_t arity) const;
  /// The file and line that it has come to.
  std::string place() const;
  /// Says how far its loops have gone round, if that is far.
  std::string rounds_text() const;

 private:
  /// The states that wait at each block of a function. The one past its last block has returned.
  using Waiting = std::map<std::size_t, State>;

  /// The register of a function's result.
  static constexpr std::string_view returned = "returned";

  const Function& function() const { return *frames_.back().function; }
  Cursor cursor(Tokens tokens) const { return {module_, layout_, tokens}; }

  // calls.cpp
  /// The result and the parameters of a function, as its head has them.
  std::vector<Operand> head_of(const Function& function) const;
  Bytes call(const Function& function, std::vector<Operand> arguments);
  Bytes call_instruction(Cursor& in);
  /// Faults where a value that is passed or returned is not what its attributes promise.
  void hold_to_attributes(const Operand& value, Tokens attributes);

  // control.cpp
  void move_to(const Line& line);
  void run_block(std::size_t block, Waiting& waiting);
  void branch(Cursor& in, std::size_t block, Waiting& waiting);
  void jump(std::size_t from, std::string_view label, const Term& condition, Waiting& waiting);
  Bytes phi_value(const Line& phi, const Block& from);
  void fail_in(const Block& block);
  void fail_check(const Block& checking);
  bool may_go_on();
  Bytes instruction(std::string_view kind, Cursor& in);
  Term reached() const;
  Answer reach_of(const Term& condition);
  /// Whether no step that is here meets `condition`. If a solver is wrong about that, it is a
  /// fault.
  bool rule_out(const Term& condition);
  /// Notes that the steps which are here and meet `condition` fail.
  void fault(Hazard::Cause cause, const Term& condition, std::string complaint,
             std::string expression = "", const Term& value = 0);

  // objects.cpp
  Operand operand(Cursor& in);
  Operand operand_of(const Type& type, Cursor& in);
  Bytes aggregate(const Type& type, Cursor& in);
  Bytes address_of(std::string_view global);
  /// A pointer to a new variable with these bytes.
  Bytes allocate(const Type& type, Bytes content);
  /// Starts or ends the life of a variable. At its start it holds nothing.
  void mark_lifetime(const Bytes& pointer, bool has_ended);
  /// Does that for Function::unmarked_scopes, as the current line enters or leaves their blocks.
  void follow_scopes();
  void declare(Cursor& in);
  /// The condition that an object still exists.
  Term is_alive(std::size_t object) const;

  // pointers.cpp
  Bytes element_address(Cursor& in, bool is_constant_expression);
  /// Faults where `pointer` is neither in its array nor just past it.
  void hold_to_bounds(const Scalar& pointer);
  /// Moves a pointer by `index` values of a type.
  void advance(Target& it, const Type& type, const Integer& index, bool is_constant_expression);
  /// Narrows a pointer's extent to the value of that type at which it points.
  void narrow(Target& it, const Type& type, bool is_entered);
  /// The condition that so many bytes at a pointer are not all in its object and its extent.
  Term leaves_bounds(const Target& it, std::size_t size) const;
  Integer subtract_pointers(const Operand& x, const Operand& y);
  Term compare_pointers(std::string_view relation, const Operand& x, const Operand& y);

  // memory.cpp
  Scalar used(const Operand& it);
  const Bytes& bytes_in(std::size_t object) const;
  std::vector<Target> accessed(const Operand& pointer, std::size_t size, bool writes);
  Bytes load(const Operand& pointer, std::size_t size);
  void store(const Operand& pointer, const Bytes& value);
  Bytes load_instruction(Cursor& in);
  void store_instruction(Cursor& in);
  void copy_or_fill(std::string_view kind, const std::vector<Operand>& arguments);

  // aliasing.cpp
  /// Logs an access, and faults where it breaks the promise of a restrict pointer.
  void note_access(Access access);
  /// Refuses an access that breaks the rule of strict aliasing, since optimisers differ on it.
  void require_own_type(const Target& it, std::size_t size);
  /// Refuses a function that is declared const or pure, if the accesses from `first` on belie that.
  void require_purity(Tokens attributes, std::size_t first, const std::vector<Operand>& arguments);

  // sequencing.cpp
  /// Refuses the current line if its operands depend on the order in which they are evaluated.
  /// Gives the accesses of them all.
  std::optional<Span> require_one_order(std::size_t block);
  /// Refuses an access of one side that may conflict with one of the other.
  void require_no_conflict(const std::array<std::vector<const Access*>, 2>& sides);
  /// Gives those, and the line's own from `first` on, to its result.
  void note_span(std::optional<Span> span, std::size_t first);
  /// The temporary that an address lies in, or else the token itself.
  std::string_view holder_of(std::string_view token) const;

  // arithmetic.cpp
  Integer number(const Operand& it);
  Integer number(const Operand& it, bool is_signed);
  Term truth(const Operand& it) { return number(it, false).term; }
  Bytes arithmetic(std::string_view kind, Cursor& in);
  Bytes conversion(std::string_view kind, Cursor& in);
  Bytes comparison(Cursor& in);
  Integer division(std::string_view kind, const Operand& x, const Operand& y);
  Integer shift(std::string_view kind, const Operand& x, const Operand& count);
  Integer without_overflow(const Integer& exact, IntegerType type);
  std::string text_of(std::string_view token) const { return expression_text(function(), token); }

  // builtins.cpp
  Bytes builtin(std::string_view name, const Type& type, const std::vector<Operand>& arguments);
  Bytes checked_operation(std::string_view name, const Type& type,
                          const std::vector<Operand>& arguments);
  Integer bit_count(std::string_view kind, const std::vector<Operand>& arguments);
  /// Passes `poison_` on to the current line's result, or else makes it a fault.
  void follow_poison();

  const Module& module_;
  const Metadata& metadata_;
  DataLayout layout_;
  StepSearch& search_;
  Reading reading_;
  State state_;
  std::vector<Frame> frames_;
  const Line* line_ = nullptr;
  const Line* placed_ = nullptr;  ///< the last line that has a location
  std::set<const Line*> known_lines_;
  std::vector<Object> objects_;
  std::map<std::string_view, Bytes> addresses_;  ///< of the globals
  std::vector<Access> accesses_;
  /// For each restrict variable: the length of that log when it was declared.
  std::map<std::size_t, std::size_t> restricted_;
  /// A count of the bits of 0 has no value. That is a fault unless a select discards it.
  struct Poison {
    std::string_view holder;  ///< the register that has it by now
    Term happens;
    std::string expression;
  };
  std::optional<Poison> poison_;
  Shifter shifter_;
  std::vector<Hazard> hazards_;
  Term has_failed_ = 0;
  std::size_t lines_run_ = 0;
  std::size_t rounds_ = 0;
  BigInt looping_n_;  ///< an N that has made the last of those
  int unanswered_ = 0;
};

}  // namespace fibsqrt::detail::ir
