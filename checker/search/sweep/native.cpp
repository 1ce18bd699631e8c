#include "checker/search/sweep/chunk.hpp"

#include "fibsqrt/rules.hpp"

namespace fibsqrt::detail {
namespace {

/// A 32-bit integer whose division vectorises. It is kept as a sum, of which one part is the place
/// of its N in the batch. A comparison then has that alone on one side, and the compiler takes the
/// other side out of the loop. For eqs. 1 and 2, that side is a difference of two values of c.
class NativeLane {
 public:
  constexpr NativeLane(std::int32_t rest, std::int32_t place = 0) : rest_(rest), place_(place) {}
  constexpr std::int32_t value() const { return rest_ + place_; }
  constexpr std::int32_t value_or_limit() const { return value(); }

  friend NativeLane operator+(NativeLane x, NativeLane y) {
    return {x.rest_ + y.rest_, x.place_ + y.place_};
  }
  friend NativeLane operator-(NativeLane x, NativeLane y) {
    return {x.rest_ - y.rest_, x.place_ - y.place_};
  }
  friend NativeLane operator*(NativeLane x, NativeLane y) { return x.value() * y.value(); }
  friend NativeLane operator/(NativeLane x, NativeLane y) {
    using Real = RealFor<std::int32_t>;
    return static_cast<std::int32_t>(static_cast<Real>(x.value()) / static_cast<Real>(y.value()));
  }
  friend bool operator<(NativeLane x, NativeLane y) {
    return x.place_ - y.place_ < y.rest_ - x.rest_;
  }
  friend bool operator>=(NativeLane x, NativeLane y) { return !(x < y); }
  friend bool operator<=(NativeLane x, NativeLane y) { return !(y < x); }

 private:
  std::int32_t rest_;
  std::int32_t place_;
};

template <class Builtin>
void kernel(const Batch<std::int32_t>& batch, std::int32_t* values, Isa isa) {
  if (batch.a < Builtin::least_a) return;  // outside the domain, where a divisor is zero
  vectorised<std::int32_t>(isa, [=, count = static_cast<int>(batch.count)]() FIBSQRT_LOOP {
    for (int i = 0; i < count; ++i) {
      Step<NativeLane> step = batch.step<NativeLane>(i);
      step.c = {batch.c, i};
      values[i] = Builtin{}(step).value();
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
