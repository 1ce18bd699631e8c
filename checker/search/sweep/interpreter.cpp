#include "checker/search/sweep/interpreter.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

#include "checker/search/sweep/batch.hpp"

namespace fibsqrt::detail {
namespace {

/// The varying values of one pass take no more than this, so that they stay in the first cache.
constexpr std::size_t working_bytes = std::size_t{20} * 1024;

constexpr std::size_t cache_line = 64;

/// floor_quotient() without a branch. Width says why floating point is exact here.
template <class Lane>
[[gnu::always_inline]] inline Lane lane_quotient(Lane x, Lane y) {
  if constexpr (std::is_floating_point_v<Lane>) {
    return std::floor(x / (y == 0 ? std::numeric_limits<Lane>::infinity() : y));
  } else {
    const auto real =
        static_cast<RealFor<Lane>>(x) /
        (y == 0 ? std::numeric_limits<RealFor<Lane>>::infinity() : static_cast<RealFor<Lane>>(y));
    const auto truncated = static_cast<Lane>(real);
    return truncated - Lane{real < static_cast<RealFor<Lane>>(truncated)};
  }
}

/// One operation on one block.
template <Op op, class Lane>
[[gnu::always_inline]] inline void work_block(const Lane* __restrict x, const Lane* __restrict y,
                                              const Lane* __restrict z, Lane* __restrict out) {
  // Operands are copied, so that a select is no branch between two loads.
  using Value = std::conditional_t<(sizeof(Lane) > 8), const Lane&, const Lane>;
  for (std::size_t i = 0; i < block_lanes<Lane>; ++i) {
    Value u = x[i];
    Value v = y[i];
    Value w = z[i];
    if constexpr (op == Op::divide && sizeof(Lane) <= 8) {
      out[i] = lane_quotient(u, v);
    } else if constexpr (op == Op::unit && std::is_floating_point_v<Lane>) {
      const auto whole = [](Lane real) { return static_cast<std::int64_t>(real); };
      out[i] = static_cast<Lane>(operate<op>(whole(u), whole(v), whole(w)));
    } else {
      out[i] = operate<op>(u, v, w);
    }
  }
}

/// Which values differ from lane to lane, and where each value is kept.
struct Layout {
  std::vector<bool> varies;
  std::vector<std::size_t> place;  ///< among the varying values, or among the others
  std::size_t varying_places = 0;
  std::size_t uniform_places = 0;
};

/// The memory of a varying value is reused after its last use.
Layout layout_of(const std::vector<Instruction>& code, Variable shared) {
  Layout layout{std::vector<bool>(code.size())};
  std::vector<std::size_t> last_use(code.size(), code.size());
  for (std::size_t i = 0; i < code.size(); ++i) {
    layout.varies[i] = code[i].op == Op::variable && code[i].variable != shared;
    if (code[i].is_leaf()) continue;
    for (const std::size_t operand : code[i].operands) {
      layout.varies[i] = layout.varies[i] || layout.varies[operand];
      last_use[operand] = i;
    }
  }
  std::vector<std::size_t> spare;
  for (std::size_t i = 0; i < code.size(); ++i) {
    if (!layout.varies[i]) {
      layout.place.push_back(layout.uniform_places++);
      continue;
    }
    if (spare.empty()) spare.push_back(layout.varying_places++);
    layout.place.push_back(spare.back());
    spare.pop_back();
    for (const std::size_t operand : code[i].operands) {
      if (!layout.varies[operand] || last_use[operand] != i) continue;
      spare.push_back(layout.place[operand]);
      last_use[operand] = code.size();
    }
  }
  return layout;
}

}  // namespace

template <class Lane>
template <Op op>
void Interpreter<Lane>::kernel(Isa isa, const Operands& operands, Lane* out, std::size_t blocks) {
  const auto loop = [=, &operands]() FIBSQRT_LOOP {
    auto [x, y, z] = operands;
    for (std::size_t block = 0; block < blocks; ++block) {
      work_block<op>(x.lanes, y.lanes, z.lanes, out + block * block_lanes<Lane>);
      x.lanes += x.stride;
      y.lanes += y.stride;
      z.lanes += z.stride;
    }
  };
  if constexpr (op == Op::unit) {
    loop();  // it has a loop in each lane, so vectors do not help
  } else {
    vectorised<Lane>(isa, loop);
  }
}

template <class Lane>
typename Interpreter<Lane>::Kernel Interpreter<Lane>::kernel_for(Op op) {
  Kernel found = nullptr;
  with_operation(op, [&](auto known) { found = &kernel<decltype(known)::value>; });
  return found;
}

template <class Lane>
Interpreter<Lane>::Interpreter(const Program& program, Isa isa, Variable shared) : isa_(isa) {
  constexpr std::size_t block = block_lanes<Lane>;
  const std::vector<Instruction>& code = program.code();
  const Layout layout = layout_of(code, shared);
  const std::size_t fitting = working_bytes / sizeof(Lane) / (layout.varying_places + 1);
  lanes_ = sizeof(Lane) > 8 ? 4 : std::clamp(fitting / block * block, block, batch_size);
  const std::size_t uniform_lanes = layout.uniform_places * block;
  memory_.resize(uniform_lanes + layout.varying_places * lanes_ + cache_line);
  void* start = memory_.data();
  std::size_t bytes = memory_.size() * sizeof(Lane);
  if constexpr (sizeof(Lane) <= 8) std::align(cache_line, cache_line, start, bytes);
  std::vector<Operand> values;
  for (std::size_t i = 0; i < code.size(); ++i) {
    const bool varies = layout.varies[i];
    Lane* const out = static_cast<Lane*>(start) +
                      (varies ? uniform_lanes + layout.place[i] * lanes_ : layout.place[i] * block);
    values.push_back({out, varies ? block : 0});
    const auto [x, y, z] = code[i].operands;
    (varies ? varying_ : uniform_)
        .push_back({&code[i], kernel_for(code[i].op), {values[x], values[y], values[z]}, out});
    if (code[i].op == Op::constant) std::fill_n(out, block, static_cast<Lane>(code[i].value));
  }
}

template <class Lane>
void Interpreter<Lane>::share(const Lane& value) {
  if (shared_value_ == value) return;
  shared_value_ = value;
  for (const Task& it : uniform_) {
    if (it.instruction->op == Op::variable) std::fill_n(it.out, block_lanes<Lane>, value);
    if (it.kernel != nullptr) it.kernel(isa_, it.operands, it.out, 1);
  }
}

template <class Lane>
void Interpreter<Lane>::run(std::size_t total, const Loader& load, Lane* results) {
  if (const Lane* const same = uniform_result()) {
    return vectorised<Lane>(isa_, [=, value = *same]() FIBSQRT_LOOP {
      for (std::size_t i = 0; i < total; ++i) results[i] = value;
    });
  }
  for (std::size_t first = 0; first < total; first += lanes_) {
    const std::size_t count = std::min(lanes_, total - first);
    const std::size_t blocks = (count + block_lanes<Lane> - 1) / block_lanes<Lane>;
    varying_.back().out = results + first;
    for (const Task& it : varying_) {
      if (it.kernel != nullptr) {
        it.kernel(isa_, it.operands, it.out, blocks);
        continue;
      }
      load(it.instruction->variable, it.out, first, count);
      // The rest of the last block repeats a real lane, since only those are known to fit.
      std::fill(it.out + count, it.out + blocks * block_lanes<Lane>, it.out[count - 1]);
    }
  }
}

template class Interpreter<std::int32_t>;
template class Interpreter<std::int64_t>;
template class Interpreter<double>;
template class Interpreter<Int128>;
template class Interpreter<BigInt>;

}  // namespace fibsqrt::detail
