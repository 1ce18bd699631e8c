#include "harness/roots/root_caller.hpp"
#include "harness/rule/mishap.hpp"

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

  std::optional<WrongRoot> first_wrong(std::span<const BigInt> numbers,
                                       Patience patience) override {
    for (const BigInt& x : numbers) {
      RootParts<BigInt> parts;
      Mishap mishap = mishap_in([&] { parts = function_.at(x); }, {patience});
      if (!mishap && !parts.root) mishap = {"it gave an empty optional"};
      if (mishap || !promise_.allows<BigInt>(x * promise_.scale, parts))
        return WrongRoot{x, parts, mishap};
      if (parts.remainder) gave_remainder = true;
    }
    return std::nullopt;
  }

  std::optional<WrongRoot> first_wrong_word(std::span<const std::uint64_t> numbers,
                                            Patience patience) override {
    if (numbers.empty() || (promise_.scale * (BigInt(numbers.back()) + 1)) >> scaled_bits != 0)
      return RootCaller::first_wrong_word(numbers, patience);
    const auto scale = static_cast<Int128>(promise_.scale);
    std::vector<RootParts<Int128>> results(calls_at_a_time);
    for (; !numbers.empty(); numbers = numbers.subspan(std::min(numbers.size(), calls_at_a_time))) {
      const auto some = numbers.first(std::min(numbers.size(), calls_at_a_time));
      std::atomic<std::uint64_t> done = 0;
      const Mishap mishap =
          mishap_in([&] { function_.on_each(some, results.data(), done); }, {patience, &done});
      for (std::size_t i = 0, end = done; i < end; ++i) {
        const RootParts<Int128>& parts = results[i];
        if (parts.root < root_end && promise_.allows<Int128>(scale * some[i], parts)) continue;
        // A root beyond that bound may still be within a tolerance.
        WrongRoot wrong{some[i], {parts.root, parts.remainder}};
        if (!parts.root) wrong.mishap = {"it gave an empty optional"};
        if (!promise_.allows<BigInt>(wrong.x * promise_.scale, wrong.parts)) return wrong;
      }
      if (mishap) return WrongRoot{some[std::min<std::size_t>(done, some.size() - 1)], {}, mishap};
      if (results[0].remainder && !gave_remainder) gave_remainder = true;
    }
    return std::nullopt;
  }

 private:
  RootFunction function_;
  Promise promise_;
};

}  // namespace

std::shared_ptr<RootCaller> caller_of(const RootFunction& function, const Promise& promise) {
  return std::make_shared<FunctionCaller>(function, promise);
}

}  // namespace fibsqrt::detail
