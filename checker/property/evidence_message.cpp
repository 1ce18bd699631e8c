#include "checker/property/evidence_message.hpp"

#include "checker/io/figures.hpp"
#include "fibsqrt/detail/decimal.hpp"

namespace fibsqrt::detail {
namespace {

Message failure_message(const Counterexample& it) {
  return {{"n", to_decimal(it.instance.n)},
          {"smallest", it.smallest},
          {"status", it.output.code},
          {"backend", it.output.backend},
          {"value", json_number(it.output.value)},
          {"remainder", json_number(it.output.remainder)},
          {"fault", it.output.fault.text},
          {"error", to_decimal(it.output.error)}};
}

Counterexample sent_failure(const Message& it, const BigInt& base) {
  return {last_step_of(number_in(it["n"]).value(), base),
          {.code = it["status"],
           .backend = it["backend"],
           .value = number_in(it["value"]),
           .remainder = number_in(it["remainder"]),
           .fault = {it["fault"]},
           .error = number_in(it["error"]).value()},
          it["smallest"]};
}

}  // namespace

Message message_of(const Evidence& evidence) {
  Message message{{"clear_below", to_decimal(evidence.clear_below)},
                  {"with_remainder", to_decimal(evidence.with_remainder)},
                  {"exact", evidence.exact},
                  {"failures", Json::array()},
                  {"counts", evidence.errors.counts}};
  if (evidence.counterexample) message["first"] = failure_message(*evidence.counterexample);
  for (const Counterexample& it : evidence.failures)
    message["failures"].push_back(failure_message(it));
  for (const auto& worst : evidence.errors.worst) {
    Json peers = Json::array();
    for (const BigInt& n : worst.peers) peers.push_back(to_decimal(n));
    message["worst"].push_back(
        {{"size", to_decimal(worst.size)}, {"n", to_decimal(worst.n)}, {"peers", peers}});
  }
  return message;
}

Evidence evidence_in(const Response& response, const BigInt& base) {
  Evidence evidence;
  if (const std::optional<Crash>& crash = response.crash) {
    evidence.add_failure(
        {.instance = last_step_of(crash->n, base),
         .output = {.code = status_undefined, .backend = crash->backend, .fault = crash->fault},
         .repeats = crash->repeats});
    return evidence;
  }
  const Message& message = response.reply.value();
  evidence.clear_below = number_in(message["clear_below"]).value();
  evidence.with_remainder = number_in(message["with_remainder"]).value();
  evidence.exact = message["exact"];
  if (message.contains("first")) evidence.counterexample = sent_failure(message["first"], base);
  for (const Message& it : message["failures"]) evidence.add_failure(sent_failure(it, base));
  message["counts"].get_to(evidence.errors.counts);
  for (std::size_t side = 0; side < 2; ++side) {
    const Message& sent = message["worst"][side];
    auto& worst = evidence.errors.worst.at(side);
    worst = {number_in(sent["size"]).value(), number_in(sent["n"]).value()};
    for (const Json& n : sent["peers"]) worst.peers.push_back(number_in(n).value());
  }
  return evidence;
}

}  // namespace fibsqrt::detail
