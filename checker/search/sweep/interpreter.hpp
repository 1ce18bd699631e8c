#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "checker/search/sweep/isa.hpp"
#include "checker/term/program.hpp"

namespace fibsqrt::detail {

/// Lanes are worked in whole blocks, so that no loop needs code for a remainder. A block is four
/// vectors of AVX-512. Wider integers have no vectors, and go one by one.
template <class Lane>
inline constexpr std::size_t block_lanes = sizeof(Lane) > 8 ? 1 : 256 / sizeof(Lane);

/// Evaluates a program one instruction at a time, each over many lanes. A Lane is a std::int32_t,
/// a std::int64_t, a double, an Int128 or a BigInt. The caller has shown that it holds every value.
template <class Lane>
class Interpreter {
 public:
  /// Stores the values that a variable has in the lanes first..first + count − 1.
  using Loader = std::function<void(Variable, Lane* out, std::size_t first, std::size_t count)>;

  /// `shared` is a variable with the same value in every lane. What depends on it alone is computed
  /// once for each value that share() is given.
  Interpreter(const Program& program, Isa isa, Variable shared);
  Interpreter(const Interpreter&) = delete;
  Interpreter& operator=(const Interpreter&) = delete;
  ~Interpreter() = default;

  void share(const Lane& value);

  /// The program's value if it is the same in every lane, and otherwise null.
  const Lane* uniform_result() const { return varying_.empty() ? uniform_.back().out : nullptr; }

  /// Gives `total` ≥ 1 results. There must be room for whole blocks of them.
  void run(std::size_t total, const Loader& load, Lane* results);

 private:
  /// Where an operand lies. A value that is the same in every lane has one block and no stride.
  struct Operand {
    const Lane* lanes;
    std::size_t stride;
  };
  using Operands = std::array<Operand, 3>;
  using Kernel = void (*)(Isa, const Operands&, Lane* out, std::size_t blocks);

  struct Task {
    const Instruction* instruction;
    Kernel kernel;  ///< null for a constant or a variable
    Operands operands;
    Lane* out;
  };

  template <Op op>
  static void kernel(Isa isa, const Operands& operands, Lane* out, std::size_t blocks);
  static Kernel kernel_for(Op op);

  Isa isa_;
  std::vector<Task> uniform_;
  std::vector<Task> varying_;
  std::size_t lanes_ = 0;  ///< in one pass over the program
  std::vector<Lane> memory_;
  std::optional<Lane> shared_value_;
};

}  // namespace fibsqrt::detail
