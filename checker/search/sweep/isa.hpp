#pragma once

#include <string_view>
#include <vector>

namespace fibsqrt::detail {

/// The instruction sets for which each loop of the sweep is compiled.
enum class Isa { portable, avx2, avx512 };

/// Those that this processor has, the best last.
std::vector<Isa> available_isas();

/// The best one, or the one that FIBSQRT_ISA names.
Isa default_isa();

std::string_view isa_name(Isa isa);

#if defined(__x86_64__) && !defined(FIBSQRT_PORTABLE)
#define FIBSQRT_X86_DISPATCH

// The loop is inlined into these, so only they hold the wider instructions, and the rest of the
// program runs on any x86-64.

template <class Loop>
[[gnu::target("avx2"), gnu::flatten]] auto with_avx2(Loop loop) {
  return loop();
}

template <class Loop>
[[gnu::target("avx512f,avx512dq,avx512vl,avx512bw"), gnu::flatten]] auto with_avx512(Loop loop) {
  return loop();
}
#endif

/// Runs `loop` as compiled for `isa`, if its `Lane` is a type that vector registers hold. The loop
/// must capture by value, or its stores could alias what it reads.
template <class Lane, class Loop>
auto vectorised([[maybe_unused]] Isa isa, Loop loop) {
#ifdef FIBSQRT_X86_DISPATCH
  if constexpr (sizeof(Lane) <= 8) {
    if (isa == Isa::avx512) return with_avx512(loop);
    if (isa == Isa::avx2) return with_avx2(loop);
  }
#endif
  return loop();
}

}  // namespace fibsqrt::detail

/// Marks a lambda for vectorised(); Clang's flatten alone does not always inline it.
#define FIBSQRT_LOOP __attribute__((always_inline))
