#include "harness/sweep/native.hpp"

#include "fibsqrt/rules.hpp"

namespace fibsqrt::detail {
namespace {

/// A 32-bit integer whose division vectorises.
struct Lane {
  std::int32_t value;

  constexpr Lane(std::int32_t x) : value(x) {}
  friend Lane operator+(Lane x, Lane y) { return x.value + y.value; }
  friend Lane operator-(Lane x, Lane y) { return x.value - y.value; }
  friend Lane operator*(Lane x, Lane y) { return x.value * y.value; }
  friend Lane operator/(Lane x, Lane y) { return float_quotient(x.value, y.value); }
  constexpr std::int32_t value_or_limit() const { return value; }
  friend bool operator<(Lane x, Lane y) { return x.value < y.value; }
  friend bool operator<=(Lane x, Lane y) { return x.value <= y.value; }
  friend bool operator>=(Lane x, Lane y) { return x.value >= y.value; }
};

template <class Builtin>
void kernel(const Batch<std::int32_t>& batch, std::int32_t* values, Isa isa) {
  if (batch.a < Builtin::least_a) return;  // outside the domain, where a divisor is zero
  vectorised<Lane>(isa, [=]() FIBSQRT_LOOP {
    for (std::size_t i = 0; i < batch.count; ++i) {
      values[i] = Builtin{}(batch.step<Lane>(i)).value;
    }
  });
}

}  // namespace

NativeKernel native_kernel(const Rule& rule) {
  NativeKernel found = nullptr;
  for_each_builtin([&](auto builtin) {
    if (rule.origin == Origin::builtin && rule.name == builtin.name)
      found = kernel<decltype(builtin)>;
  });
  return found;
}

}  // namespace fibsqrt::detail
