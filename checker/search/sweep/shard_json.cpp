#include <nlohmann/json.hpp>

#include "checker/io/error.hpp"
#include "checker/io/number.hpp"
#include "checker/io/text.hpp"
#include "checker/search/sweep/shard.hpp"

namespace fibsqrt::detail {
namespace {

constexpr std::string_view format_name = "fibsqrt-sweep";
constexpr int format_version = 1;

constexpr std::uint64_t largest_exact_double = std::uint64_t{1} << 53U;

const Json& field(const Json& object, std::string_view key) {
  if (!object.is_object() || !object.contains(key)) refuse("the key {} is missing", quote(key));
  return object[key];
}

std::string text_of(const Json& object, const std::string& key) {
  const Json& value = field(object, key);
  if (!value.is_string()) refuse("{} must be text", quote(key));
  return value;
}

BigInt number_of(const Json& object, const std::string& key) {
  return parse_number(text_of(object, key));
}

std::uint64_t small_count_of(const Json& object, const std::string& key) {
  const Json& value = field(object, key);
  if (value.is_number_float() && value >= largest_exact_double)
    refuse("{} has been rounded, as jq does to a number above 2^53; use the file as it was written",
           quote(key));
  if (!value.is_number_unsigned()) refuse("{} must be a count", quote(key));
  return value;
}

/// The one count that is too large for a number of 64 bits, 2^64, is a decimal string.
Json count_json(const BigInt& count) {
  return count >> 64 == 0 ? Json(static_cast<std::uint64_t>(count)) : Json(to_decimal(count));
}

BigInt count_of(const Json& object, const std::string& key) {
  if (field(object, key) == count_json(max_sweep_length)) return max_sweep_length;
  return small_count_of(object, key);
}

// Many readers of JSON round a number above 2^53. So the key "exact_counts" has each count again,
// as a decimal string, at the same path below it as the count has below the top.

std::vector<Json::json_pointer> count_paths(const Json& json) {
  std::vector<Json::json_pointer> paths;
  const auto add = [&](const std::string& path) {
    if (json.contains(Json::json_pointer("/" + path))) paths.emplace_back("/" + path);
  };
  for (const char* path :
       {"checked", "outside", "miscorrected", "contract/broken", "contract/far/count"})
    add(path);
  for (const FailureKind& kind : failure_kinds) add(kind.key);
  for (const auto& error : field(json, "errors").items())
    paths.push_back(Json::json_pointer("/errors") / error.key());
  return paths;
}

void add_exact_counts(Json& json) {
  // A key such as "0" would otherwise make an array.
  Json exact{{"errors", Json::object()}};
  for (const Json::json_pointer& path : count_paths(json))
    exact[path] = json[path].is_string() ? json[path] : Json(json[path].dump());
  json["exact_counts"] = exact;
}

/// Undoes the rounding of each count. One that differs by more than that is refused.
void restore_counts(Json& json) {
  const Json exact = json["exact_counts"];
  for (const Json::json_pointer& path : count_paths(json)) {
    if (!exact.contains(path) || !exact[path].is_string() || !json[path].is_number()) continue;
    const BigInt count = parse_number(exact[path].get<std::string>());
    if (count >> 64 != 0 ||
        static_cast<double>(static_cast<std::uint64_t>(count)) != json[path].get<double>())
      refuse("its counts do not add up: {} differs from its exact form", quote(path.to_string()));
    json[path] = count_json(count);
  }
}

Occurrences within(const Tally& tally, Occurrences seen, const std::string& key) {
  if (seen.first < tally.from || seen.last >= tally.below ||
      seen.last - seen.first + 1 < seen.count) {
    refuse("the first and last N of {} do not fit its count and range", quote(key));
  }
  return seen;
}

Tally read_tally(const Json& json) {
  Tally tally;
  tally.from = number_of(json, "from");
  tally.below = number_of(json, "below");
  const auto occurrences = [&](const Json& counts, const std::string& key) {
    if (count_of(counts, key) == 0) return Occurrences{};
    return within(tally,
                  {count_of(counts, key), number_of(field(json, "first"), key),
                   number_of(field(json, "last"), key)},
                  key);
  };
  const Json& errors = field(json, "errors");
  BigInt checked = 0;
  for (int error = -histogram_limit; error <= histogram_limit; ++error) {
    const std::string key = std::to_string(error);
    if (!errors.contains(key) || count_of(errors, key) == 0) continue;
    tally.errors[error] = occurrences(errors, key);
    checked += tally.errors[error].count;
  }
  tally.outside = count_of(json, "outside");
  for (const FailureKind& kind : failure_kinds) {
    if (kind.code == status_undefined || json.contains(kind.key))
      tally.*kind.seen = occurrences(json, kind.key);
  }
  if (json.contains("cap_needed_at") && !json["cap_needed_at"].is_null()) {
    tally.cap_needed_at = number_of(json, "cap_needed_at");
  }
  tally.miscorrected = occurrences(json, "miscorrected");
  if (checked != count_of(json, "checked") ||
      checked + tally.outside + tally.failed().count != tally.below - tally.from) {
    refuse("its counts do not add up to its range{}",
           tally.below - tally.from > largest_exact_double
               ? "; a tool such as jq may have rounded those above 2^53"
               : "");
  }
  return tally;
}

/// A shard has its own range and tolerance, in other forms.
bool is_in_shard(const ContractField& it) {
  return it.key == "when" || it.role == ContractField::Role::setting;
}

RuleContract read_assumptions(const Json& json) {
  return read_contract(Written::by_fibsqrt,
                       [&](const ContractField& it) -> std::optional<FieldText> {
                         const std::string key(it.key);
                         if (!is_in_shard(it) || (key != "when" && !json.contains(key)))
                           return std::nullopt;
                         if (it.kind != ContractField::Kind::flag)
                           return FieldText{text_of(json, key), key};
                         if (!json[key].is_boolean()) refuse("'{}' must be true or false", key);
                         return FieldText{json[key].dump(), key};
                       });
}

/// The verdict is for readers. It follows from the counts, and `merge` works it out again.
Json tolerance_json(const Shard& shard, const Tolerance& contract) {
  const auto side = [&](const BigInt& most) {
    return shard.assumptions.base > BigInt(1) << 53 ? Json(to_decimal(most)) : count_json(most);
  };
  const Occurrences broken = shard.violations();
  const bool untested = shard.tally.checked() == 0;
  Json json{{"max_over", side(contract.over)},
            {"max_under", side(contract.under)},
            {"verdict", broken.count > 0 ? "refuted" : (untested ? "untested" : "checked")},
            {"broken", count_json(broken.count)},
            {"first", broken.count > 0 ? Json(to_decimal(broken.first)) : Json()}};
  const Occurrences& far = shard.tally.beyond_far_tolerance;
  if (is_far(contract)) {
    json["far"] = {{"count", count_json(far.count)},
                   {"first", to_decimal(far.first)},
                   {"last", to_decimal(far.last)}};
  }
  return json;
}

void read_tolerance(const Json& json, Shard& shard) {
  const auto side = [&](const std::string& key) {
    const BigInt most = field(json, key).is_string() ? number_of(json, key) : count_of(json, key);
    return at_place(key, [&] { return require_tolerance(most, shard.assumptions); });
  };
  Tolerance& contract = shard.contract.emplace();
  contract.over = side("max_over");
  contract.under = side("max_under");
  if (is_far(contract)) {
    const Json& far = field(json, "far");
    shard.tally.far_tolerance = contract;
    if (count_of(far, "count") > 0) {
      shard.tally.beyond_far_tolerance =
          within(shard.tally,
                 {count_of(far, "count"), number_of(far, "first"), number_of(far, "last")}, "far");
    }
  }
  if (count_of(json, "broken") != shard.violations().count)
    refuse("its contract and its counts disagree");
}

Shard read_shard(std::string_view text) {
  if (trim(text).empty()) refuse("it is empty, so its sweep did not finish; run that shard again");
  // A result has a key and a value for each error, in four objects. Parsing takes a time that grows
  // with the square of an object's keys, so a file with far more is refused at once.
  int parts_left = 20 * histogram_limit;
  const auto is_small = [&](int depth, Json::parse_event_t /*event*/, Json& /*parsed*/) {
    if (--parts_left < 0) refuse("it has too many values to be the result of a sweep");
    if (depth > 8) refuse("it is nested too deeply to be the result of a sweep");
    return true;
  };
  Json json = Json::parse(text, is_small, false);
  if (json.is_discarded()) {
    refuse("it is truncated, or not the JSON that `sweep --shard` writes; run that shard again");
  }
  if (!json.contains("format") || json["format"] != format_name) {
    refuse("it is not the result of a sweep");
  }
  if (count_of(json, "version") != format_version) {
    refuse("the format version is {}, and this fibsqrt reads version {}", count_of(json, "version"),
           format_version);
  }
  if (json.contains("exact_counts")) restore_counts(json);
  const Json& share = field(json, "shard");
  Shard shard;
  shard.rule = text_of(json, "rule");
  shard.assumptions = read_assumptions(json);
  shard.fingerprint = text_of(json, "fingerprint");
  shard.share = {small_count_of(share, "index"), small_count_of(share, "count")};
  shard.whole_from = number_of(share, "from");
  shard.whole_below = number_of(share, "below");
  shard.tally = read_tally(json);
  shard.knows_cap = json.contains("cap_needed_at");
  shard.by_runs = json.contains("by_runs");
  if (json.contains("build")) shard.build = text_of(json, "build");
  if (json.contains("files")) {
    shard.folder = text_of(json, "folder");
    for (const Json& file : json["files"])
      shard.files.push_back({text_of(file, "path"), text_of(file, "digest")});
  }
  validate_range(shard.whole_from, shard.whole_below);
  if (shard.tally.from < shard.whole_from || shard.tally.below > shard.whole_below) {
    refuse("its range lies outside the sweep that it is a share of");
  }
  if (json.contains("contract")) read_tolerance(json["contract"], shard);
  return shard;
}

}  // namespace

std::string shard_json(const Shard& shard) {
  const Tally& tally = shard.tally;
  Json errors = Json::object();
  Json first = Json::object();
  Json last = Json::object();
  const auto locate = [&](const std::string& key, const Occurrences& seen) {
    if (seen.count == 0) return;
    first[key] = to_decimal(seen.first);
    last[key] = to_decimal(seen.last);
  };
  for (const auto& [error, seen] : tally.errors) {
    errors[std::to_string(error)] = count_json(seen.count);
    locate(std::to_string(error), seen);
  }
  for (const FailureKind& kind : failure_kinds) locate(kind.key, tally.*kind.seen);
  locate("miscorrected", tally.miscorrected);
  const RuleContract& assumed = shard.assumptions;
  Json json{{"format", format_name},
            {"version", format_version},
            {"rule", shard.rule},
            {"when", assumed.when},
            {"fingerprint", shard.fingerprint},
            {"shard",
             {{"index", shard.share.index},
              {"count", shard.share.count},
              {"from", to_decimal(shard.whole_from)},
              {"below", to_decimal(shard.whole_below)}}},
            {"from", to_decimal(tally.from)},
            {"below", to_decimal(tally.below)},
            {"checked", count_json(tally.checked())},
            {"outside", count_json(tally.outside)},
            {"undefined", count_json(tally.undefined.count)},
            {"miscorrected", count_json(tally.miscorrected.count)},
            {"errors", errors},
            {"first", first},
            {"last", last}};
  if (shard.knows_cap) {
    json["cap_needed_at"] = tally.cap_needed_at ? Json(to_decimal(*tally.cap_needed_at)) : Json();
  }
  if (shard.by_runs) json["by_runs"] = true;
  for (const ContractField& it : contract_fields()) {
    if (is_in_shard(it) && it.text_in(assumed)) json[it.key] = it.json(assumed);
  }
  if (!shard.build.empty()) json["build"] = shard.build;
  if (!shard.files.empty()) json["folder"] = as_text(shard.folder);
  for (const FileDigest& file : shard.files)
    json["files"].push_back({{"path", as_text(file.path.string())}, {"digest", file.digest}});
  if (assumed.type) json["overflow"] = 0;
  for (const FailureKind& kind : failure_kinds) {
    if ((tally.*kind.seen).count > 0) json[kind.key] = count_json((tally.*kind.seen).count);
  }
  if (shard.contract) json["contract"] = tolerance_json(shard, *shard.contract);
  add_exact_counts(json);
  std::string text = json.dump() + "\n";
  if (text.size() > max_shard_bytes) {
    refuse("the result would pass the limit of {} MiB, since it has long N for each of {} errors",
           max_shard_bytes >> 20U, tally.errors.size());
  }
  return text;
}

Shard parse_shard(std::string_view text, const std::string& name) {
  return at_place(name, [&] { return read_shard(text); });
}

}  // namespace fibsqrt::detail
