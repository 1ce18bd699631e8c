#include "checker/property/compiled_calls.hpp"

#include <algorithm>

#include "checker/io/error.hpp"
#include "checker/process/mailbox.hpp"
#include "checker/search/sweep/chunk.hpp"

namespace fibsqrt::detail {
namespace {

/// Takes the place of a source file while a property's formulas are read again.
class FunctionsProxy : public Functions {
 public:
  using Answer = std::function<std::shared_ptr<const SourceCall>(SourceCall, const Domain&)>;

  explicit FunctionsProxy(Answer answer) : answer_(std::move(answer)) {}

  std::shared_ptr<const SourceCall> call(const std::string& function,
                                         const std::vector<Term>& arguments, const Term& scope,
                                         const Domain& domain) override {
    return answer_({function, arguments, scope}, domain);
  }

 private:
  Answer answer_;
};

BatchCall batch_of(const Build& build, const SourceCall& call) {
  return reinterpret_cast<BatchCall>(build.library.value().load(call.batch));
}

BigInt result_of(const SourceCall& call, UInt128 bits) {
  return call.is_signed ? BigInt(static_cast<Int128>(bits)) : BigInt(bits);
}

/// The sandbox takes the number of a row for the N of a call. This asks for that row alone.
Message request_for(const CallSite& site) {
  const auto row = static_cast<std::size_t>(site.n);
  return {{"first", row}, {"end", row + 1}};
}

}  // namespace

SourceCalls calls_of(const Property& property) {
  SourceCalls calls;
  if (!property.functions) return calls;
  property.with_functions(
      std::make_shared<FunctionsProxy>([&](const SourceCall& it, const Domain& domain) {
        auto call = property.functions->call(it.function, it.arguments, it.scope, domain);
        if (std::ranges::count(calls, call) == 0) calls.push_back(call);
        return call;
      }));
  return calls;
}

std::string load_trouble(const Build& build, const std::string& symbol, const Limits& limits) {
  if (!build.library) return build.trouble;
  Sandbox sandbox(
      [&](const Message& /*request*/) {
        discard_output();
        const Call announced(std::uint64_t{0}, Backend::machine);
        return build.library->load(symbol), Message();
      },
      limits, std::nullopt);
  try {
    const Response response = sandbox.ask(request_for({0}), request_for);
    return response.crash ? "while its code was loaded, " + response.crash->fault.text : "";
  } catch (const std::runtime_error& error) {
    return fmt::format("its code cannot be loaded: {}", error.what());
  }
}

Rows Rows::of_range(const BigInt& B, const BigInt& from, std::size_t count) {
  return {count, [=](std::size_t row) { return from + row; },
          [=](const Program& program) { return low_bits_in_chunk(program, B, from, count); }};
}

Rows Rows::of_list(const BigInt& B, std::span<const BigInt> numbers) {
  const auto steps = std::make_shared<std::vector<SolvedStep>>();
  for (const BigInt& n : numbers) steps->push_back(last_step_of(n, B));
  return {steps->size(), [=](std::size_t row) { return steps->at(row).n; },
          [=](const Program& program) {
            std::vector<UInt128> values;
            for (const SolvedStep& at : *steps)
              values.push_back(low_bits(program.evaluate(at.step, at.digit)));
            return values;
          }};
}

/// What the terms say of one call at each row.
struct CompiledCalls::CallColumns {
  std::vector<std::uint8_t> is_made;
  std::vector<std::vector<UInt128>> arguments = {};
  std::vector<UInt128> values = {};
};

/// The child's side. It has the columns from its parent, by the fork.
class CompiledCalls::Server {
 public:
  Server(const CompiledCalls& parent, const Build& build, const Rows& rows,
         const std::vector<CallColumns>& columns)
      : parent_(parent), build_(build), rows_(rows), columns_(columns) {}

  /// The reply has the first "difference" in the rows that are asked for, if there is one. If the
  /// property fails, it also has the difference at that "failure", and the "results" of its calls.
  Message operator()(const Message& request) {
    discard_output();
    const std::size_t first = request["first"];
    const std::size_t end = request["end"];
    std::vector<std::vector<UInt128>> results;
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      std::vector<const UInt128*> arguments;
      for (const auto& column : columns_[k].arguments) arguments.push_back(column.data());
      const BatchCall batch = loaded(*parent_.calls_[k].call);
      UInt128* const out = results.emplace_back(end).data();
      const Call announced(std::uint64_t{0}, Backend::machine);
      batch(arguments.data(), columns_[k].is_made.data(), out, first, end, &announced.offset());
    }
    Message reply;
    for (std::size_t row = first; row < end; ++row) {
      std::size_t k = 0;
      while (k < results.size() &&
             (columns_[k].is_made[row] == 0 || results[k][row] == columns_[k].values[row]))
        ++k;
      if (k == results.size()) continue;
      const BigInt value = result_of(*parent_.calls_[k].call, results[k][row]);
      const Message difference{{"row", row}, {"call", k}, {"value", to_decimal(value)}};
      if (reply.empty()) reply["difference"] = difference;
      if (CallResults real; fails_at(row, real)) {
        reply["failure"] = difference;
        for (const BigInt& it : real.values) reply["results"].push_back(to_decimal(it));
        break;
      }
    }
    return reply;
  }

 private:
  BatchCall loaded(const SourceCall& call) {
    if (!batches_.contains(call.batch)) batches_[call.batch] = batch_of(build_, call);
    return batches_.at(call.batch);
  }

  /// Works the formulas with real calls, each of which may take the results of those before it.
  bool fails_at(std::size_t row, CallResults& real) {
    if (!parent_.on_results_) return false;
    const SolvedStep at = last_step_of(rows_.n(row), parent_.base_);
    for (const CallPrograms& it : parent_.real_calls_) {
      const std::uint8_t is_made = it.is_made.evaluate(at.step, at.digit) != 0 ? 1 : 0;
      std::vector<UInt128> values(it.arguments.size() + 1);
      std::vector<const UInt128*> arguments;
      for (const Program& argument : it.arguments) {
        values[arguments.size()] = low_bits(argument.evaluate(at.step, at.digit));
        arguments.push_back(&values[arguments.size()]);
      }
      const BatchCall batch = loaded(*it.call);
      const Call announced(std::uint64_t{row}, Backend::machine);
      batch(arguments.data(), &is_made, &values.back(), 0, 1, &announced.offset());
      real.values.push_back(result_of(*it.call, values.back()));
    }
    try {
      return parent_.on_results_->at(at.n).failed;
    } catch (const std::invalid_argument&) {
      return false;  // the condition of the domain has become undefined
    }
  }

  const CompiledCalls& parent_;
  const Build& build_;
  const Rows& rows_;
  const std::vector<CallColumns>& columns_;
  std::map<std::string, BatchCall> batches_;
};

CompiledCalls::CallPrograms CompiledCalls::programs_of(std::shared_ptr<const SourceCall> call,
                                                       const Term& is_made) {
  const std::vector<Program> arguments(call->arguments.begin(), call->arguments.end());
  const Program value(call->result.value);
  return {std::move(call), Program(is_made), arguments, value};
}

CompiledCalls::CompiledCalls(const Property& property, const SourceCalls& calls,
                             std::vector<Build> builds, const Limits& limits)
    : base_(property.domain.base),
      includes_(property.domain.includes),
      builds_(std::move(builds)),
      limits_(limits) {
  Term has_no_fault = 1;
  for (const auto& call : calls)
    has_no_fault = has_no_fault && (!call->scope || as_condition(call->result).defined);
  for (const auto& call : calls) calls_.push_back(programs_of(call, call->scope && has_no_fault));

  const auto as_result = [&](SourceCall it, const Domain& /*domain*/) {
    const SourceCall& known = **std::ranges::find_if(calls, [&](const auto& other) {
      return other->function == it.function && other->arguments.size() == it.arguments.size();
    });
    it.result = {variable(Variable::result, real_calls_.size())};
    it.is_signed = known.is_signed;
    it.batch = known.batch;
    const Term is_made = it.scope;
    return real_calls_
        .emplace_back(programs_of(std::make_shared<SourceCall>(std::move(it)), is_made))
        .call;
  };
  try {
    on_results_ = property.with_functions(std::make_shared<FunctionsProxy>(as_result));
  } catch (const std::invalid_argument&) {
    // A difference can then be seen, but not judged.
  }
}

std::size_t CompiledCalls::size() const {
  std::size_t sum = includes_.code().size();
  for (const CallPrograms& it : calls_) sum += it.is_made.code().size() + it.value.code().size();
  return sum;
}

RowsCompared CompiledCalls::compare(const Rows& rows) const {
  RowsCompared result;
  std::vector<CallColumns> columns;
  for (const CallPrograms& it : calls_) {
    const std::vector<UInt128> is_made = rows.column(it.is_made);
    CallColumns& own = columns.emplace_back(CallColumns{{is_made.begin(), is_made.end()}});
    for (const Program& argument : it.arguments) own.arguments.push_back(rows.column(argument));
    own.values = rows.column(it.value);
  }
  const std::vector<UInt128> includes = rows.column(includes_);
  for (std::size_t row = 0; row < rows.count; ++row) {
    if (includes[row] == 0) continue;
    ++result.in_domain;
    const auto is_made = [&](const CallColumns& it) { return it.is_made[row] != 0; };
    if (std::ranges::any_of(columns, is_made)) ++result.tested;
  }
  for (const Build& build : builds_) result.builds.push_back(outcome_of(build, rows, columns));
  return result;
}

BuildOutcome CompiledCalls::outcome_of(const Build& build, const Rows& rows,
                                       const std::vector<CallColumns>& columns) const {
  BuildOutcome outcome;
  const auto fail_at = [&](std::size_t row, const Output& output, const std::string& difference) {
    outcome.failure = {.instance = last_step_of(rows.n(row), base_),
                       .output = output,
                       .compiler = build.compiler,
                       .difference = difference};
    outcome.failure->output.backend = Backend::machine;
  };
  const auto note_difference = [&](std::size_t row, const std::string& difference) {
    outcome.difference = fmt::format("the code of {} differs from our reading at N = {}, {}",
                                     build.compiler, rows.n(row), difference);
  };
  // After a crash, the rows before it are tried again.
  Sandbox sandbox(Server(*this, build, rows, columns), limits_, std::nullopt);
  Response response;
  for (std::size_t end = rows.count; !response.reply;) {
    response = sandbox.ask({{"first", 0}, {"end", end}}, request_for);
    if (!response.crash) break;
    const auto row = static_cast<std::size_t>(response.crash->n);
    const std::string difference = "where a call fails in which our reading finds no fault";
    fail_at(row, {.code = status_undefined, .fault = response.crash->fault}, difference);
    outcome.failure->repeats = response.crash->repeats;
    note_difference(row, difference);
    if (row == 0 || row >= std::exchange(end, row)) return outcome;
  }

  const Message& reply = *response.reply;
  const auto difference_at = [&](const Message& difference) {
    const CallPrograms& it = calls_.at(difference["call"]);
    const SolvedStep at = last_step_of(rows.n(difference["row"]), base_);
    std::vector<BigInt> arguments;
    for (const Program& argument : it.arguments)
      arguments.push_back(argument.evaluate(at.step, at.digit));
    return fmt::format("where {}({}) gives {}, and not {} as we read it", it.call->function,
                       fmt::join(arguments, ", "), difference["value"].get<std::string>(),
                       it.value.evaluate(at.step, at.digit));
  };
  if (!reply.empty())
    note_difference(reply["difference"]["row"], difference_at(reply["difference"]));
  if (!reply.contains("failure")) return outcome;
  CallResults real;
  for (const Message& value : reply["results"]) real.values.emplace_back(value.get<std::string>());
  const std::size_t row = reply["failure"]["row"];
  Output output = on_results_.value().at(rows.n(row)).outputs.back();
  if (output.code == status_undefined || output.code == status_overflow)
    output = {.code = status_undefined,
              .fault = {"with that, the formula is undefined or overflows"}};
  fail_at(row, output, difference_at(reply["failure"]));
  return outcome;
}

}  // namespace fibsqrt::detail
