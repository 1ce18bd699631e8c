#include "checker/whole_roots/root_spec.hpp"

#include "checker/contract/oracle.hpp"
#include "checker/io/error.hpp"
#include "checker/io/figures.hpp"
#include "checker/io/number.hpp"
#include "checker/property/failures.hpp"

namespace fibsqrt::detail {

Domain RootSpec::domain() const {
  return {.first = from,
          .end = is_bounded ? std::optional<BigInt>(last + 1) : std::nullopt,
          .testable_below = last + 1};
}

Trial RootSpec::judged(const BigInt& x, const RootParts<BigInt>& parts,
                       const std::string& fault) const {
  Output output{.code = status_chosen,
                .backend = Backend::big,
                .value = parts.root,
                .remainder = parts.remainder,
                .fault = {parts.root ? "" : fault}};
  if (!parts.root) return {{std::move(output)}, true};
  const BigInt scaled = x * scale;
  const BigInt& root = *parts.root;
  BigInt error = error_of(scaled, root);
  if (root < 0 || error > over || -error > under) {
    output.error = std::move(error);
  } else if (parts.remainder && *parts.remainder != scaled - root * root) {
    output.code = status_wrong_remainder;
  } else {
    return {{std::move(output)}, false};
  }
  return {{std::move(output)}, true};
}

std::string RootSpec::result_text() const {
  const std::string root = scale == 1 ? "sqrt" : fmt::format("sqrt(N·{})", bound_text(scale));
  std::string text = fmt::format("floor({})", root);
  if (rounding != Rounding::down)
    text = root + (rounding == Rounding::up ? " rounded up" : " rounded to nearest");
  if (significant > 0) {
    text += fmt::format("{} {} significant {}{}", rounding == Rounding::down ? " to" : ", to",
                        significant, radix == 2 ? "bit" : "digit", significant == 1 ? "" : "s");
  }
  if (is_strict()) return text;
  return fmt::format("{} within {} over and {} under", text, bound_text(over), bound_text(under));
}

std::string RootSpec::domain_text() const {
  if (!names_end) return from == 0 ? "" : " for N ≥ " + bound_text(from);
  return fmt::format(" for {}N < {}", from == 0 ? "" : bound_text(from) + " ≤ ",
                     bound_text(last + 1));
}

std::string RootSpec::every_n_below(const BigInt& end) const {
  return fmt::format("every N {}below {}", from == 0 ? "" : "from " + bound_text(from) + " to ",
                     bound_text(end));
}

std::string RootSpec::fault_in(const BigInt& x, const Output& output) const {
  const BigInt& root = output.value.value();
  const BigInt n = x * scale;
  const BigInt rest = n - root * root;
  if (root < 0) return fmt::format("{}, which is negative", root);
  if (output.code == status_wrong_remainder) {
    return fmt::format("{} with the remainder {}, but {} − {}² = {}", root,
                       output.remainder.value(), n, root, rest);
  }
  const BigInt& error = output.error;
  if (rounding != Rounding::down || !is_strict() || significant > 0) {
    const BigInt unit = unit_of(expected(x));
    return fmt::format(
        "{}, which is {} {}{}", root, abs(error), error > 0 ? "over" : "under",
        unit == 1 ? "" : fmt::format(", in units of {} or parts of one", bound_text(unit)));
  }
  const BigInt beside = error > 0 ? root : root + 1;
  return fmt::format("{}, which is {}: {}² = {} {} {}", root, error_text(error), beside,
                     beside * beside, error > 0 ? ">" : "≤", n);
}

RootSpec root_spec_of(const RootContract& contract, const std::optional<BigInt>& most,
                      const std::string& type, bool as_flags) {
  const auto place = [&](const std::string& key) { return as_flags ? "--" + key : key; };
  const auto number = [&](const std::string& key, const WrittenNumber& written,
                          std::size_t digits) {
    BigInt value = at_place(place(key), [&] { return parse_number(written.text); });
    if (value > power_of_ten(digits)) refuse("{}: the limit is 10^{}", place(key), digits);
    return value;
  };
  if (contract.max_over < 0 || contract.max_under < 0)
    refuse("max_over and max_under must not be negative");
  if (contract.significant_digits < 0 || contract.significant_bits < 0)
    refuse("significant_digits and significant_bits must not be negative");
  if (contract.significant_digits > 0 && contract.significant_bits > 0)
    refuse("significant digits and significant bits exclude each other");
  RootSpec spec{.over = contract.max_over,
                .under = contract.max_under,
                .from = number("from", contract.from, max_root_digits),
                .last = most.value_or(power_of_ten(usual_root_digits) - 1),
                .is_bounded = most || !contract.below.text.empty(),
                .names_end = !contract.below.text.empty(),
                .scale = number("scale", contract.scale, max_scale_digits),
                .rounding = contract.rounding,
                .significant = std::max(contract.significant_digits, contract.significant_bits),
                .radix = contract.significant_bits > 0 ? 2 : 10};
  if (spec.scale == 0) refuse("{}: it must be at least 1", place("scale"));
  if (spec.names_end) {
    const BigInt below = number("below", contract.below, max_root_digits);
    if (most && below > *most + 1)
      refuse("{}: {} holds no N from {} on", place("below"), type, bound_text(spec.last + 1));
    spec.last = below - 1;
  }
  if (!spec.is_bounded && spec.from > spec.last)
    refuse("{}: a domain beyond 10^{} needs an end", place("from"), usual_root_digits);
  if (spec.from > spec.last) {
    refuse("the domain is empty: it starts at {}, and ends below {}", bound_text(spec.from),
           bound_text(spec.last + 1));
  }
  return spec;
}

}  // namespace fibsqrt::detail
