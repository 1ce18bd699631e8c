#include "checker/whole_roots/source/compiled_root.hpp"

#include <algorithm>

#include "checker/frontend/llvm/integer.hpp"
#include "checker/io/error.hpp"
#include "checker/io/figures.hpp"
#include "checker/process/mailbox.hpp"
#include "checker/property/evidence_message.hpp"

namespace fibsqrt::detail {
namespace {

/// The parts of a sweep double from the first size to the second, so that an early failure is met
/// early. They are the same on any machine, in case the function keeps a state.
constexpr std::uint64_t first_part = 1U << 20U;
constexpr std::uint64_t longest_part = 1U << 26U;

class CompiledRoot {
 public:
  CompiledRoot(const Build& build, RootForm form, RootSpec spec, const Limits& limits)
      : library_(build.library.value()),
        form_(std::move(form)),
        spec_(std::move(spec)),
        limits_(limits) {}

  template <class Number>
  Evidence on_numbers(std::span<const Number> numbers, bool stops) const {
    Evidence evidence = in_child([&](const RootFunction& function) {
      const Property property = property_of(function, spec_);
      if constexpr (!std::is_same_v<Number, BigInt>) {
        if (property.check_u64_batch) return property.check_u64_batch(numbers, stops);
      }
      return property.at_each(std::vector<BigInt>(numbers.begin(), numbers.end()), stops);
    });
    if (!has_crashed(evidence)) return evidence;
    // The results before a crash are lost with it.
    const auto at = std::find(numbers.begin(), numbers.end(), evidence.counterexample->instance.n);
    if (at == numbers.begin() || at == numbers.end()) return evidence;
    return followed_by(on_numbers(std::span(numbers.begin(), at), stops), evidence);
  }

  Evidence sweep(const BigInt& from, const BigInt& below, const SweepOptions& options) const {
    std::vector<BigInt> cuts{from};
    while (cuts.back() < below) {
      const BigInt size = std::clamp<BigInt>(cuts.back() - spec_.from, first_part, longest_part);
      cuts.push_back(std::min<BigInt>(cuts.back() + size, below));
    }
    Evidence evidence = in_parts(
        cuts.size() - 1,
        [&](std::size_t i) { return on_range(cuts[i], cuts[i + 1], options.stop_at_violation); },
        options);
    const std::optional<Counterexample>& example = evidence.counterexample;
    evidence.swept.below = example ? example->instance.n : below;
    evidence.tested = evidence.swept.below - from + (example ? 1 : 0);
    if (from < below) evidence.witness = last_step_of(from);
    return evidence;
  }

 private:
  static bool has_crashed(const Evidence& evidence) {
    return evidence.counterexample && evidence.counterexample->output.code == status_undefined;
  }

  Evidence on_range(const BigInt& from, const BigInt& below, bool stops) const {
    const auto up_to = [&](const BigInt& end, bool is_inlined) {
      return in_child([&](const RootFunction& function) {
        return called_on_range(function, is_inlined ? range_call() : RangeCall(), spec_, from, end,
                               stops);
      });
    };
    Evidence inlined = up_to(below, true);
    if (!has_crashed(inlined)) return inlined;
    // That loop does not say which x it is at, and its calls share one limit of time.
    Evidence single = up_to(below, false);
    if (!single.counterexample && !inlined.counterexample->output.fault.timed_out) return inlined;
    if (!has_crashed(single) || single.counterexample->instance.n == from) return single;
    return followed_by(up_to(single.counterexample->instance.n, false), single);
  }

  Evidence in_child(const std::function<Evidence(const RootFunction&)>& work) const {
    const auto serve = [&](const Message& request) {
      discard_output();
      const RootFunction function = loaded();
      if (!request.contains("alone")) return message_of(work(function));
      const BigInt x = number_in(request["alone"]).value();
      return message_of(property_of(function, spec_).at_each({&x, 1}, true));
    };
    Response response =
        Sandbox(serve, limits_, std::nullopt).ask(Message::object(), [](const CallSite& site) {
          return Message{{"alone", to_decimal(site.n)}};
        });
    // Each hang takes the whole timeout, so no other is looked for.
    if (response.crash) response.crash->fault.ends_run = response.crash->fault.timed_out;
    return evidence_in(response);
  }

  RootFunction loaded() const {
    const auto call = reinterpret_cast<RootCall>(library_.load(root_call_symbol));
    const auto called = [call, this]<class Int>(UInt128 x, RootParts<Int>& parts) {
      const auto value = [](UInt128 bits, const ir::Declared& type) {
        return type.is_signed ? as_whole<Int>(static_cast<Int128>(bits)) : as_whole<Int>(bits);
      };
      std::array<UInt128, 2> results{};
      call(&x, results.data());
      parts.root = value(results[0], form_.result);
      if (form_.remainder) parts.remainder = value(results[1], *form_.remainder);
    };
    RootFunction function;
    function.at = [called](const BigInt& x) {
      RootParts<BigInt> parts;
      called(static_cast<UInt128>(x), parts);
      return parts;
    };
    function.on_each = [called](std::span<const std::uint64_t> all, RootParts<Int128>* parts,
                                volatile std::uint64_t& current) {
      for (const std::uint64_t x : all) {
        current = x;
        called(x, *parts++);
      }
    };
    return function;
  }

  RangeCall range_call() const {
    const ir::Declared remainder = form_.remainder.value_or(ir::Declared());
    if (std::max(form_.result.width, remainder.width) > 64) return {};
    return {reinterpret_cast<decltype(RangeCall::function)>(library_.load(root_range_symbol)),
            form_.result.is_signed, form_.remainder.has_value(), remainder.is_signed};
  }

  Library library_;
  RootForm form_;
  RootSpec spec_;
  Limits limits_;
};

}  // namespace

RootFunction type_of(const RootForm& form) {
  const ir::Declared& x = form.x;
  return {fmt::format("{}int{}_t", x.is_signed ? "" : "u", x.width),
          ir::IntegerType{x.width, x.is_signed}.most(),
          true,
          {},
          {}};
}

Property property_of(const Build& build, const RootForm& form, const RootSpec& spec,
                     const Limits& limits) {
  const auto root = std::make_shared<const CompiledRoot>(build, form, spec, limits);
  const auto on_numbers = [root](auto numbers, bool stops) {
    return root->on_numbers(numbers, stops);
  };
  return {.domain = spec.domain(),
          .sweep = std::bind_front(&CompiledRoot::sweep, root),
          .at_each = on_numbers,
          .check_u64_batch = on_numbers,
          .scale = spec.scale};
}

}  // namespace fibsqrt::detail
