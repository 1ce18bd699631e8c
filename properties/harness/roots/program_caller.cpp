#include <algorithm>

#include "harness/roots/root_caller.hpp"
#include "harness/system/process.hpp"
#include "harness/text/error.hpp"
#include "harness/text/text.hpp"

namespace fibsqrt::detail {
namespace {

/// One run of the program gets at most so many digits.
constexpr std::size_t batch_bytes = std::size_t{1} << 21;

/// A program need not flush, so a run that fails does not show at which N. Its batch is cut into so
/// many parts, which are run in turn: only the one that fails is slow.
constexpr std::size_t parts_of_a_batch = 32;

std::optional<BigInt> whole_number(std::string_view word) {
  const bool negative = word.starts_with('-');
  const std::string_view digits = word.substr(negative ? 1 : 0);
  if (digits.empty() || digits.size() > 10 * max_root_digits ||
      digits.find_first_not_of("0123456789") != std::string_view::npos)
    return std::nullopt;
  return negative ? -from_decimal(digits) : from_decimal(digits);
}

/// Empty unless the line is one whole number or two.
RootParts<BigInt> parts_in(std::string_view line) {
  const std::string text = trim(line);
  const std::size_t gap = text.find_first_of(" \t");
  if (gap == std::string::npos) return {whole_number(text)};
  const std::optional<BigInt> remainder = whole_number(trim(text.substr(gap)));
  return {remainder ? whole_number(text.substr(0, gap)) : std::nullopt, remainder};
}

class ProgramCaller : public RootCaller {
 public:
  ProgramCaller(const std::vector<std::string>& command, Promise promise)
      : name_(command.at(0)),
        path_(name_.find('/') == std::string::npos ? find_program(name_) : name_),
        arguments_(command.begin() + 1, command.end()),
        promise_(std::move(promise)) {
    if (path_.empty()) refuse("{} is not on the PATH", quote(name_));
    is_program = true;
  }

  std::optional<WrongRoot> first_wrong(std::span<const BigInt> numbers,
                                       Patience patience) override {
    while (!numbers.empty()) {
      std::string input;
      std::size_t count = 0;
      while (count < numbers.size() && input.size() < batch_bytes)
        input += to_decimal(numbers[count++]) + '\n';
      if (auto wrong = in_one_run(numbers.first(count), input, patience)) return wrong;
      numbers = numbers.subspan(count);
    }
    return std::nullopt;
  }

 private:
  std::optional<WrongRoot> in_one_run(std::span<const BigInt> numbers, const std::string& input,
                                      Patience patience) {
    std::optional<Child> child(std::in_place, path_, arguments_, input);
    if (!child->started()) refuse("{} {}", quote(name_), child->failure());
    child->wait(Clock::now() + patience);
    const std::string output =
        child->output().substr(child->output().starts_with("\uFEFF") ? 3 : 0);
    const std::string errors = child->errors();
    std::vector<std::string_view> lines = split_lines(output);
    while (!lines.empty() && trim(lines.back()).empty()) lines.pop_back();
    const Mishap mishap = mishap_of(*child, lines, numbers.size(), patience);
    child.reset();

    if (!mishap) return first_wrong_line(numbers, lines, errors);
    const std::size_t part = (numbers.size() + parts_of_a_batch - 1) / parts_of_a_batch;
    for (std::size_t i = 0; numbers.size() > 1 && i < numbers.size(); i += part) {
      if (auto wrong =
              first_wrong(numbers.subspan(i, std::min(part, numbers.size() - i)), patience))
        return wrong;
    }
    // Each part is right, so the whole was either too slow or too much for the program.
    if (numbers.size() > 1 && mishap.hung) return std::nullopt;
    return WrongRoot{numbers[std::min(lines.size(), numbers.size() - 1)], {}, mishap, errors};
  }

  static Mishap mishap_of(const Child& child, const std::vector<std::string_view>& lines,
                          std::size_t count, Patience patience) {
    if (child.running()) {
      return {fmt::format("it had not ended after {:g} s",
                          std::chrono::duration<double>(patience).count()),
              true, true, true};
    }
    if (!child.failure().empty()) return {"it " + child.failure(), true, true};
    if (lines.size() == count) return {};
    return {
        fmt::format("it printed {} line{} for {} N{}", lines.size(), lines.size() == 1 ? "" : "s",
                    count, lines.size() > count ? ", starting with " + quote(lines[0]) : ""),
        true, true};
  }

  std::optional<WrongRoot> first_wrong_line(std::span<const BigInt> numbers,
                                            const std::vector<std::string_view>& lines,
                                            const std::string& errors) {
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const RootParts<BigInt> parts = parts_in(lines[i]);
      if (!parts.root) {
        const std::string text = fmt::format("it printed {}, which is no root", quote(lines[i]));
        return WrongRoot{numbers[i], {}, {text}, errors};
      }
      if (!promise_.allows<BigInt>(numbers[i] * promise_.scale, parts))
        return WrongRoot{numbers[i], parts, {}, errors};
      if (parts.remainder) gave_remainder = true;
    }
    return std::nullopt;
  }

  std::string name_;
  std::string path_;
  std::vector<std::string> arguments_;
  Promise promise_;
};

}  // namespace

std::shared_ptr<RootCaller> caller_of(const std::vector<std::string>& command,
                                      const Promise& promise) {
  return std::make_shared<ProgramCaller>(command, promise);
}

}  // namespace fibsqrt::detail
