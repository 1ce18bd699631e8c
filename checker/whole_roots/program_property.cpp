#include <algorithm>

#include "checker/io/error.hpp"
#include "checker/io/text.hpp"
#include "checker/process/process.hpp"
#include "checker/whole_roots/root_judge.hpp"
#include "checker/whole_roots/root_under_test.hpp"

namespace fibsqrt::detail {
namespace {

using std::chrono::milliseconds;

/// One run of the program gets so many N that their x·scale have about this many digits in all.
constexpr std::size_t batch_bytes = std::size_t{12} << 20;

/// A program need not flush, so a run that crashes or hangs does not show at which N. Ever longer
/// starts of its input are then run, in so many steps, of which only the one that hangs takes long.
constexpr std::size_t steps_to_a_hang = 16;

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
  const std::string text = trim(as_text(line));
  const std::size_t gap = text.find_first_of(" \t");
  if (gap == std::string::npos) return {whole_number(text)};
  const std::optional<BigInt> remainder = whole_number(trim(text.substr(gap)));
  return {remainder ? whole_number(text.substr(0, gap)) : std::nullopt, remainder};
}

/// One run of the program, on some N.
struct ProgramRun {
  std::vector<std::string> lines;  ///< the whole lines that it printed
  std::string errors;
  Fault fault;              ///< why it did not end well
  bool miscounted = false;  ///< it ended by itself, but not with one line for each N
  milliseconds longest_silence{};
};

/// Waits until a program ends, or has printed nothing for longer than its limits allow.
void watch(Child& child, const Limits& limits, ProgramRun& run) {
  Usage last = usage_of(child.id());
  const std::uint64_t baseline = last.memory;
  Watchdog watchdog(last, baseline);
  for (std::size_t printed = 0; child.running() && !run.fault;) {
    Child::pump({&child});
    if (!child.running() || Clock::now() - last.at < watch_interval) continue;
    last = usage_of(child.id());
    Child::pump({&child}, milliseconds(0));
    if (std::exchange(printed, child.output().size()) != child.output().size())
      watchdog = Watchdog(last, baseline);
    if (child.running()) run.fault = watchdog.look(last, limits);
    run.longest_silence = std::max(run.longest_silence, watchdog.time());
  }
}

class ProgramCaller {
 public:
  ProgramCaller(const std::vector<std::string>& command, RootSpec spec, const Limits& limits)
      : name_(command.at(0)),
        path_(name_.find('/') == std::string::npos ? find_program(name_) : name_),
        arguments_(command.begin() + 1, command.end()),
        spec_(std::move(spec)),
        limits_(limits) {
    if (path_.empty()) refuse("{} is not on the PATH", quote(name_));
  }

  /// See Property::at_each.
  Evidence operator()(std::span<const BigInt> numbers, bool /*stops*/) const {
    Evidence evidence;
    const std::size_t scale_digits = to_decimal(spec_.scale).size() + 4;
    while (!numbers.empty() && !crashed_or_hung(evidence)) {
      std::vector<std::string> batch;
      for (std::size_t bytes = 0; batch.size() < numbers.size() && bytes < batch_bytes;)
        bytes += batch.emplace_back(to_decimal(numbers[batch.size()]) + '\n').size() + scale_digits;
      evidence = followed_by(evidence, on_batch(numbers.first(batch.size()), batch));
      numbers = numbers.subspan(batch.size());
    }
    return evidence;
  }

 private:
  /// A run that did not end well, on the first `count` N of a batch.
  struct Failed {
    std::size_t count;
    ProgramRun run;
    milliseconds timeout;
    std::size_t stride;  ///< from one run to the next, on the way to `count`
  };

  /// Every run starts at the first N, since a program may go wrong by what it has read before. A
  /// batch passes only by one run that answers all of it.
  Evidence on_batch(std::span<const BigInt> numbers, std::span<const std::string> input) const {
    std::size_t answered = 0;  // so many N are known to get their line
    std::optional<Failed> failed;
    Limits limits = limits_;
    for (std::size_t count = numbers.size();;) {
      ProgramRun run = run_on(input.first(count), limits);
      Evidence lines = on_run(numbers.first(count), run);
      if (lines.counterexample) return lines;
      if (run.fault) {
        // A fault that follows the last line may be due to any N, or to none.
        if (!run.miscounted && run.lines.size() < count)
          answered = std::max(answered, run.lines.size());
        const bool is_first = !failed;
        const std::size_t steps = run.fault.timed_out ? steps_to_a_hang : 2;
        failed = {count, std::move(run), limits.timeout, (count - answered + steps - 1) / steps};
        if (answered + 1 == count) return failure_at(numbers[answered], *failed, true);
        // A program that flushes has stopped at the N after its last line.
        count = answered + (is_first ? 1 : failed->stride);
        continue;
      }
      // A slow program that does not flush is silent for many N, each within the timeout.
      if (failed && count == failed->count) {
        if (!failed->run.fault.timed_out || 2 * run.longest_silence < failed->timeout)
          return failure_at(numbers[std::min(failed->run.lines.size(), count - 1)], *failed, false);
        failed.reset();
      }
      answered = count;
      if (count == numbers.size()) return lines;
      limits.timeout = limits_.timeout + 2 * run.longest_silence;
      count = failed ? std::min(count + failed->stride, failed->count)
                     : std::min(2 * count, numbers.size());
    }
  }

  /// Judges the lines that a run has printed.
  Evidence on_run(std::span<const BigInt> numbers, const ProgramRun& run) const {
    // If a line is missing or extra, we do not know which N each of the others is for.
    if (run.miscounted) return {};
    Evidence lines = on_lines(numbers, run);
    // We have a counterexample, so the crash or hang that follows it is not bisected.
    if (lines.counterexample && run.fault && run.lines.size() < numbers.size()) {
      const Fault fault{run.fault.text + ", here or at a later N", run.fault.timed_out, true};
      lines.add_failure({last_step_of(numbers[run.lines.size()]), {.fault = fault}});
    }
    return lines;
  }

  Evidence failure_at(const BigInt& x, const Failed& failed, bool repeats) const {
    Fault fault = failed.run.fault;
    if (fault.timed_out)
      fault.text = fmt::format("it had not ended after {:g} s without a new line",
                               std::chrono::duration<double>(limits_.timeout).count());
    fault.ends_run = true;
    Evidence evidence;
    evidence.add_failure({.instance = last_step_of(x),
                          .output = {.fault = fault, .errors = failed.run.errors},
                          .repeats = repeats});
    return evidence;
  }

  ProgramRun run_on(std::span<const std::string> input, const Limits& limits) const {
    Child child(path_, arguments_, fmt::format("{}", fmt::join(input, "")));
    if (!child.started()) refuse("{} {}", quote(name_), child.failure());
    ProgramRun run;
    watch(child, limits, run);
    if (!run.fault && !child.failure().empty()) run.fault = {"it " + child.failure()};
    std::string_view output = child.output();
    output.remove_prefix(output.starts_with("\uFEFF") ? 3 : 0);
    if (run.fault)
      output = output.substr(0, output.rfind('\n') + 1);  // the rest may be half a line
    std::vector<std::string_view> lines = split_lines(output);
    while (!lines.empty() && trim(as_text(lines.back())).empty()) lines.pop_back();
    const std::size_t count = lines.size();
    lines.resize(std::min(count, input.size()));
    run.lines.assign(lines.begin(), lines.end());
    run.errors = child.errors();
    run.miscounted = !run.fault && count != input.size();
    if (run.miscounted) {
      run.fault = {
          fmt::format("it printed {} line{} for {} N{}", count, count == 1 ? "" : "s", input.size(),
                      count > input.size() ? ", starting with " + quote(run.lines[0]) : "")};
    }
    return run;
  }

  Evidence on_lines(std::span<const BigInt> numbers, const ProgramRun& run) const {
    RootJudge<BigInt> judge(spec_);
    for (std::size_t i = 0; i < run.lines.size(); ++i) {
      if (const RootParts<BigInt> parts = parts_in(run.lines[i]); parts.root) {
        judge.add(numbers[i], *parts.root, parts.remainder);
      } else {
        judge.add_fault(numbers[i],
                        fmt::format("it printed {}, which is no root", quote(run.lines[i])));
      }
    }
    Evidence evidence = std::move(judge).evidence();
    if (evidence.counterexample) evidence.counterexample->output.errors = run.errors;
    return evidence;
  }

  std::string name_;
  std::string path_;
  std::vector<std::string> arguments_;
  RootSpec spec_;
  Limits limits_;
};

}  // namespace

Property property_of(const std::vector<std::string>& command, const RootSpec& spec,
                     const Limits& limits) {
  return {.domain = spec.domain(),
          .at_each = ProgramCaller(command, spec, limits),
          .scale = spec.scale};
}

}  // namespace fibsqrt::detail
