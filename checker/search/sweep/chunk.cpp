#include "checker/search/sweep/chunk.hpp"

#include "checker/search/sweep/caller.hpp"
#include "checker/search/sweep/interpreter.hpp"
#include "checker/search/sweep/judge.hpp"

namespace fibsqrt::detail {

template class Judge<std::int32_t>;

namespace {

/// Calls `visit` with each batch and its distance from `from`. After the first N, the true digit
/// and the remainder come by counting: a root lasts for 2·root + 1 numbers.
template <class Int, class Visitor>
void walk(const SolvedStep& start, std::uint64_t length, const Visitor& visit) {
  const BigInt root = start.step.B * start.step.a + start.digit;
  const auto offset = static_cast<std::size_t>(start.step.c % batch_size);
  Batch<Int> batch{static_cast<Int>(start.step.a),
                   static_cast<Int>(start.step.c),
                   static_cast<Int>(start.n - root * root),
                   static_cast<Int>(start.digit),
                   static_cast<Int>((start.step.c - offset) / 100),
                   offset,
                   0,
                   static_cast<Int>(start.step.B)};
  for (std::uint64_t position = 0; position < length; position += batch.count) {
    const Int left = 2 * (batch.B * batch.a + batch.digit) + 1 - batch.remainder;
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
    if (++batch.digit == batch.B) batch = {batch.a + 1, 0, 0, 0, 0, 0, batch.count, batch.B};
  }
}

template <class Int>
void load_variable(const Batch<Int>& batch, Variable name, Int* out, std::size_t first,
                   std::size_t count, Isa isa) {
  const auto field = [&]<Int Step<Int>::*member>() {
    vectorised<Int>(
        isa, [=, start = static_cast<int>(first), end = static_cast<int>(count)]() FIBSQRT_LOOP {
          for (int i = 0; i < end; ++i) out[i] = batch.step(start + i).*member;
        });
  };
  if (name == Variable::r) field.template operator()<&Step<Int>::r>();
  if (name == Variable::b1) field.template operator()<&Step<Int>::b1>();
  if (name == Variable::b0) field.template operator()<&Step<Int>::b0>();
  if (name == Variable::c) field.template operator()<&Step<Int>::c>();
  if (name == Variable::t) std::fill_n(out, count, batch.digit);
}

template <class Int>
ChunkMarks mark_chunk(const RuleUnderTest& subject, const Plan& plan, const BigInt& from,
                      std::uint64_t length, Isa isa, const std::optional<Tolerance>& far) {
  const NativeKernel native = plan.native ? native_kernel(subject.rule()) : nullptr;
  Interpreter<Int> codes_of(plan.codes, isa, Variable::a);
  Interpreter<Int> values_of(plan.values, isa, Variable::a);
  Caller<Int> caller(subject, from, isa);
  Judge<Int> judge(isa, subject.contract().uncapped, far);
  alignas(64) std::array<StepStatus, batch_size> codes{};
  alignas(64) std::array<Int, batch_size> wide_codes{};
  alignas(64) std::array<Int, batch_size> values{};
  walk<Int>(subject.at(from), length, [&](const Batch<Int>& batch, std::uint64_t position) {
    const typename Interpreter<Int>::Loader load = [&](Variable name, Int* out, std::size_t first,
                                                       std::size_t count) {
      load_variable(batch, name, out, first, count, isa);
    };
    codes_of.share(batch.a);
    const Int* const same = codes_of.uniform_result();
    if (same != nullptr && *same != status_chosen) {
      return judge.skip(batch, static_cast<StepStatus>(*same), position);
    }
    if constexpr (std::is_same_v<Int, std::int32_t>) {
      if (native != nullptr) native(batch, values.data(), isa);
    }
    if (native == nullptr && !subject.opaque()) {
      values_of.share(batch.a);
      values_of.run(batch.count, load, values.data());
    }
    bool all_chosen = same != nullptr;
    if (!all_chosen || caller.has_work(position)) {
      if constexpr (std::is_same_v<Int, StepStatus>) {
        codes_of.run(batch.count, load, codes.data());
      } else {
        codes_of.run(batch.count, load, wide_codes.data());
        vectorised<Int>(
            isa, [count = batch.count, in = wide_codes.data(), out = codes.data()]() FIBSQRT_LOOP {
              for (std::size_t i = 0; i < count; ++i) out[i] = static_cast<StepStatus>(in[i]);
            });
      }
    }
    if (caller.has_work(position))
      all_chosen = caller.call(batch, position, codes.data(), values.data());
    judge.judge(batch, all_chosen ? nullptr : codes.data(), values.data(), position);
  });
  return judge.marks();
}

/// Calls `visit` with the values of `program` for each batch of a range, and with the distance of
/// that batch from the start, until it gives false.
template <class Int, class Visitor>
void visit_values(const Program& program, const SolvedStep& start, std::uint64_t length, Isa isa,
                  const Visitor& visit) {
  Interpreter<Int> values_of(program, isa, Variable::a);
  alignas(64) std::array<Int, batch_size> values{};
  bool goes_on = true;
  walk<Int>(start, length, [&](const Batch<Int>& batch, std::uint64_t position) {
    if (!goes_on) return;
    const auto load = [&](Variable name, Int* out, std::size_t first, std::size_t count) {
      load_variable(batch, name, out, first, count, isa);
    };
    values_of.share(batch.a);
    values_of.run(batch.count, load, values.data());
    goes_on = visit(std::span<const Int>(values.data(), batch.count), position);
  });
}

/// The same for any program, in the narrowest lanes that hold it on that range.
template <class Visitor>
void visit_values(const Program& program, const BigInt& B, const BigInt& from, std::uint64_t length,
                  Isa isa, const Visitor& visit) {
  const Box box = Box::between(from, from + length, B);
  const Program there = for_lanes(program, box);
  const SolvedStep start = last_step_of(from, B);
  switch (width_for(there, box)) {
    case Width::bits32: return visit_values<std::int32_t>(there, start, length, isa, visit);
    case Width::bits64: return visit_values<std::int64_t>(there, start, length, isa, visit);
    case Width::bits128: return visit_values<Int128>(there, start, length, isa, visit);
    case Width::unbounded: return visit_values<BigInt>(there, start, length, isa, visit);
  }
}

Tally tally_of(const ChunkMarks& marks, const RuleUnderTest& subject, Tally tally) {
  const auto absolute = [&](const Marks& seen) {
    return seen.count == 0
               ? Occurrences{}
               : Occurrences{seen.count, tally.from + seen.first, tally.from + seen.last};
  };
  for (const auto& [bin, marked] : marks.bins) tally.add_bin(bin, absolute(marked), subject);
  tally.miscorrected = absolute(marks.miscorrected);
  if (marks.cap_needed) tally.cap_needed_at = tally.from + *marks.cap_needed;
  return tally;
}

}  // namespace

Program for_lanes(const Program& whole, const Box& box) {
  const Program program = without_hints(whole);
  const Term c = variable(Variable::c);
  const Term tens = floor_divide(c, box.B);
  const Term r = floor_divide(tens, box.B);
  const Program plain(program.rebuilt([&](std::size_t i, const std::vector<Term>& terms) {
    const Instruction& it = program.code()[i];
    if (it.op != Op::variable || box.B == 10) return term_of(it, terms);
    if (it.variable == Variable::b1) return tens - r * box.B;
    if (it.variable == Variable::b0) return c - tens * box.B;
    return it.variable == Variable::r ? r : term_of(it, terms);
  }));
  return Program(restricted(plain, box));
}

std::optional<BigInt> first_in_chunk(const Program& goal, const BigInt& B, const BigInt& from,
                                     std::uint64_t length, Isa isa) {
  std::optional<BigInt> found;
  visit_values(goal, B, from, length, isa, [&](const auto truths, std::uint64_t position) {
    const auto first = std::find(truths.begin(), truths.end(), 1);
    if (first != truths.end()) found = from + position + (first - truths.begin());
    return !found;
  });
  return found;
}

std::vector<UInt128> low_bits_in_chunk(const Program& program, const BigInt& B, const BigInt& from,
                                       std::uint64_t length) {
  std::vector<UInt128> all(length);
  visit_values(program, B, from, length, default_isa(),
               [&](const auto values, std::uint64_t position) {
                 for (const auto& value : values) all[position++] = low_bits(value);
                 return true;
               });
  return all;
}

Plan::Plan(const RuleUnderTest& subject, const Box& box)
    : codes(for_lanes(subject.codes(), box)),
      values(for_lanes(subject.values(), box)),
      width(std::max(width_for(codes, box), width_for(values, box))),
      // The compiled loop computes even what is constant in the box, so it needs its own check.
      native(subject.rule().origin == Origin::builtin && box.B == 10 && width == Width::bits32 &&
             width_for(subject.values(), box) == Width::bits32) {}

Tally sweep_chunk(const RuleUnderTest& subject, const BigInt& from, std::uint64_t length, Isa isa,
                  const std::optional<Tolerance>& far) {
  Tally tally{from, from + length};
  tally.far_tolerance = far;
  const Plan plan(subject, Box::between(from, tally.below, subject.base()));
  constexpr std::array in_width{mark_chunk<std::int32_t>, mark_chunk<std::int64_t>,
                                mark_chunk<Int128>, mark_chunk<BigInt>};
  const auto mark = in_width.at(static_cast<std::size_t>(plan.width));
  return tally_of(mark(subject, plan, from, length, isa, far), subject, std::move(tally));
}

}  // namespace fibsqrt::detail
