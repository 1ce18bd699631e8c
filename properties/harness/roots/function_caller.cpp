#include <algorithm>

#include "harness/roots/root_caller.hpp"
#include "harness/rule/thrown.hpp"
#include "harness/system/call.hpp"

namespace fibsqrt::detail {
namespace {

/// Below these, x·scale and the squares of a root fit an Int128.
constexpr unsigned scaled_bits = 124;
constexpr Int128 root_end = Int128{1} << 62U;

/// So many results stay in the processor's cache.
constexpr std::size_t calls_at_a_time = 512;

class FunctionCaller : public RootCaller {
 public:
  FunctionCaller(RootFunction function, Promise promise)
      : function_(std::move(function)), promise_(std::move(promise)) {
    type = function_.type;
    is_quick = function_.is_quick;
  }

  std::optional<WrongRoot> first_wrong(std::span<const BigInt> numbers) override {
    for (const BigInt& x : numbers) {
      RootParts<BigInt> parts;
      Fault fault = call_at(x, parts);
      if (!fault && !parts.root) fault = {"it gave an empty optional"};
      if (fault || !promise_.allows<BigInt>(x * promise_.scale, parts))
        return WrongRoot{x, parts, fault};
      if (parts.remainder) ++remainders;
    }
    return std::nullopt;
  }

  std::optional<WrongRoot> first_wrong_word(std::span<const std::uint64_t> numbers) override {
    if (numbers.empty() || (promise_.scale * (BigInt(numbers.back()) + 1)) >> scaled_bits != 0)
      return RootCaller::first_wrong_word(numbers);
    const auto scale = static_cast<Int128>(promise_.scale);
    std::vector<RootParts<Int128>> results(calls_at_a_time);
    for (; !numbers.empty(); numbers = numbers.subspan(std::min(numbers.size(), calls_at_a_time))) {
      const auto some = numbers.first(std::min(numbers.size(), calls_at_a_time));
      const auto [returned, fault] = call_each(some, results.data());
      for (std::size_t i = 0; i < returned; ++i) {
        const RootParts<Int128>& parts = results[i];
        if (parts.root < root_end && promise_.allows<Int128>(scale * some[i], parts)) continue;
        // A root beyond that bound may still be within a tolerance.
        WrongRoot wrong{some[i], {parts.root, parts.remainder}};
        if (!parts.root) wrong.fault = {"it gave an empty optional"};
        if (!promise_.allows<BigInt>(wrong.x * promise_.scale, wrong.parts)) return wrong;
      }
      if (fault) return WrongRoot{some[returned], {}, fault};
      if (results[0].remainder) remainders += some.size();
    }
    return std::nullopt;
  }

 private:
  Fault call_at(const BigInt& x, RootParts<BigInt>& parts) const {
    const Call announced(x, Way::big);
    return {thrown_by([&] { parts = function_.at(x); })};
  }

  /// Gives how many of the calls returned, and what the next one threw.
  std::pair<std::size_t, Fault> call_each(std::span<const std::uint64_t> numbers,
                                          RootParts<Int128>* results) const {
    const Call announced(std::uint64_t{0}, Way::big);
    Fault fault{thrown_by([&] { function_.on_each(numbers, results, announced.offset()); })};
    if (!fault) return {numbers.size(), {}};
    const auto last = std::find(numbers.begin(), numbers.end(), std::uint64_t{announced.offset()});
    return {static_cast<std::size_t>(last - numbers.begin()), std::move(fault)};
  }

  RootFunction function_;
  Promise promise_;
};

}  // namespace

std::shared_ptr<RootCaller> caller_of(const RootFunction& function, const Promise& promise) {
  return std::make_shared<FunctionCaller>(function, promise);
}

}  // namespace fibsqrt::detail
