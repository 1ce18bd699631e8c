#include "harness/sweep/chunk.hpp"

#include "harness/sweep/interpreter.hpp"
#include "harness/sweep/judge.hpp"
#include "harness/sweep/native.hpp"
#include "harness/system/trap.hpp"

namespace fibsqrt::detail {
namespace {

/// Calls `visit` with each batch and its distance from `from`. After the first N, the true digit
/// and the remainder come by counting: a root lasts for 2·root + 1 numbers.
template <class Int, class Visitor>
void walk(const BigInt& from, std::uint64_t length, const Visitor& visit) {
  const Instance start = instance_of(from);
  const BigInt root = 10 * start.step.a + start.digit;
  const auto offset = static_cast<std::size_t>(start.step.c % batch_size);
  Batch<Int> batch{static_cast<Int>(start.step.a),
                   static_cast<Int>(start.step.c),
                   static_cast<Int>(from - root * root),
                   start.digit,
                   static_cast<Int>((start.step.c - offset) / 100),
                   offset,
                   0};
  for (std::uint64_t position = 0; position < length; position += batch.count) {
    const Int left = 2 * (10 * batch.a + batch.digit) + 1 - batch.remainder;
    auto count = static_cast<int>(std::min(batch_size - batch.offset, length - position));
    if (left < count) count = static_cast<int>(left);
    batch.count = static_cast<std::size_t>(count);
    visit(std::as_const(batch), position);

    batch.c += count;
    batch.remainder += count;
    batch.offset = (batch.offset + batch.count) % batch_size;
    if (batch.offset == 0) batch.base_r += static_cast<int>(batch_size / 100);
    if (left != count) continue;
    batch.remainder = 0;
    if (++batch.digit == 10) batch = {batch.a + 1, 0, 0, 0, 0, 0, batch.count};
  }
}

template <class Int>
void call_opaque(const Rule& rule, const Batch<Int>& batch, Code* codes) {
  const auto all_at_once = [&] {
    rule.on_machine_batch(static_cast<std::int64_t>(batch.a), static_cast<std::int64_t>(batch.c),
                          {codes, batch.count});
  };
  if (runs_on_machine(rule, batch.a) && runs_without_trap(all_at_once)) return;
  for (std::size_t i = 0; i < batch.count; ++i) {
    if (codes[i] == 0) codes[i] = opaque_choice(rule, batch.template step<BigInt>(i)).code;
  }
}

template <class Int>
ChunkMarks mark_chunk(const Subject& subject, const BigInt& from, std::uint64_t length, Isa isa) {
  constexpr bool narrow = std::is_same_v<Int, std::int32_t>;
  const NativeKernel native = narrow ? native_kernel(subject.rule()) : nullptr;
  Interpreter<Int> interpreter(native != nullptr ? subject.mask() : subject.codes(), isa);
  alignas(64) std::array<Code, batch_size> codes{};
  ChunkMarks marks;
  walk<Int>(from, length, [&](const Batch<Int>& batch, std::uint64_t position) {
    interpreter.run(batch, codes.data());
    if constexpr (narrow) {
      if (native != nullptr) native(batch, codes.data(), isa);
    }
    if (subject.opaque()) call_opaque(subject.rule(), batch, codes.data());
    judge(batch, codes.data(), position, isa, marks);
  });
  return marks;
}

ChunkMarks mark_in(Width width, const Subject& subject, const BigInt& from, std::uint64_t length,
                   Isa isa) {
  switch (width) {
    case Width::bits32: return mark_chunk<std::int32_t>(subject, from, length, isa);
    case Width::bits64: return mark_chunk<std::int64_t>(subject, from, length, isa);
    case Width::bits128: return mark_chunk<Int128>(subject, from, length, isa);
    case Width::unbounded: break;
  }
  return mark_chunk<BigInt>(subject, from, length, isa);
}

}  // namespace

Width width_for(const Subject& subject, const BigInt& from, const BigInt& below) {
  return width_for(subject.codes(), oracle_root(from / 100), oracle_root((below - 1) / 100));
}

Tally sweep_chunk(const Subject& subject, const BigInt& from, std::uint64_t length, Isa isa) {
  Tally tally;
  tally.from = from;
  tally.below = from + length;
  ChunkMarks marks = mark_in(width_for(subject, from, tally.below), subject, from, length, isa);
  const auto absolute = [&](const Marks& seen) {
    return seen.count == 0 ? Occurrences{}
                           : Occurrences{seen.count, from + seen.first, from + seen.last};
  };
  if (const Marks& bad = marks.of(code_bad_condition, 0); bad.count > 0) {
    subject.refuse_condition(from + bad.first);
  }
  int error = -9;
  for (const Marks& seen : marks.errors) {
    if (seen.count > 0) tally.errors[error] = absolute(seen);
    ++error;
  }
  tally.outside = marks.of(code_outside, 0).count;
  tally.undefined = absolute(marks.of(code_undefined, 0));
  tally.miscorrected = absolute(marks.miscorrected);
  return tally;
}

}  // namespace fibsqrt::detail
