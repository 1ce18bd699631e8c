#include "checker/search/sweep/shard.hpp"

#include "checker/testing/support.hpp"

namespace fibsqrt::detail {
namespace {

NamedShard stored_shard(std::uint64_t index, std::uint64_t count,
                        std::string_view rule = "r / (a/5)", int below = 1'000'003) {
  const std::string name = "s" + std::to_string(index);
  const Shard shard =
      sweep_shard(RuleUnderTest(parse_rule(rule), {"b0 != 1"}), 100, below, {index, count});
  return {name, parse_shard(shard_json(shard), name)};
}

TEST(Shards, EightMergedInAnyOrderEqualTheWhole) {
  std::vector<NamedShard> shards;
  for (const unsigned index : {3U, 8U, 1U, 5U, 2U, 7U, 4U, 6U}) {
    shards.push_back(stored_shard(index, 8));
    const BigInt length = shards.back().shard.tally.below - shards.back().shard.tally.from;
    EXPECT_TRUE(length == 124'987 || length == 124'988) << length;
  }
  EXPECT_EQ(shard_json(merge_shards(shards)), shard_json(stored_shard(1, 1).shard));
}

TEST(Shards, KeepTheirBaseTypeAndCapInFull) {
  const auto stored = [](const RuleContract& assumptions, Share share) {
    const Shard shard =
        sweep_shard(RuleUnderTest(parse_rule("c / 3"), assumptions), 256, 100'000, share);
    return NamedShard{"s", parse_shard(shard_json(shard), "s")};
  };
  const RuleContract narrow{.uncapped = true, .type = parse_machine_type("int16"), .base = 200};
  const Shard whole = merge_shards({stored(narrow, {1, 2}), stored(narrow, {2, 2})});
  EXPECT_EQ(shard_json(whole), shard_json(stored(narrow, {1, 1}).shard));
  EXPECT_EQ(whole.tally.overflow.first, 40'000 + 32'768);
  for (const RuleContract& other :
       {RuleContract{.uncapped = true, .base = 200}, RuleContract{.type = narrow.type, .base = 200},
        RuleContract{.uncapped = true, .type = narrow.type, .base = 201}}) {
    EXPECT_TRUE(refuses(
        [&] {
          merge_shards({stored(narrow, {1, 2}), stored(other, {2, 2})});
        },
        "different rule"));
  }
  EXPECT_EQ(merge_shards({stored({}, {2, 2}), stored({}, {1, 2})}).tally.cap_needed_at, 256);
}

TEST(Shards, KeepTheirContractAlsoIfItIsFarInFull) {
  const auto stored = [](Share share, const std::optional<Tolerance>& contract) {
    // With a = 1 the digit is 0 up to c = 2B, so the error is c.
    const RuleUnderTest subject(parse_rule("c"), {.base = 10'000});
    const Shard shard = sweep_shard(subject, 100'000'000, 100'003'000, share, contract);
    return NamedShard{"s" + std::to_string(share.index), parse_shard(shard_json(shard), "s")};
  };
  for (const int over : {5, 999, 1000, 2500, 2999}) {
    const Tolerance contract{over, 0};
    const Occurrences broken =
        merge_shards({stored({2, 2}, contract), stored({1, 2}, contract)}).violations();
    EXPECT_EQ(broken.count, 2999 - over);
    EXPECT_EQ(broken.first, over == 2999 ? 0 : 100'000'001 + over);
  }
  const NamedShard judged = stored({2, 2}, Tolerance{5, 0});
  EXPECT_EQ(merge_shards({stored({1, 2}, {}), judged}).violations().first, 100'000'006);
  EXPECT_TRUE(refuses(
      [&] {
        merge_shards({stored({1, 2}, Tolerance{6, 0}), judged});
      },
      "s2 has a different contract (--max-over 5 --max-under 0)"));
  EXPECT_TRUE(refuses(
      [&] {
        merge_shards({stored({1, 2}, {}), stored({2, 2}, Tolerance{2500, 0})});
      },
      "s1 has a different contract (none)"));
  EXPECT_TRUE(refuses(
      [&] {
        parse_shard(replaced(shard_json(stored({1, 2}, Tolerance{5, 0}).shard), ":5,", ":6,"), "f");
      },
      "contract and its counts disagree"));
}

TEST(Shards, MayBeEmptyAndMaySpellTheRuleDifferently) {
  const Shard whole =
      merge_shards({stored_shard(1, 3, "c/a", 102), stored_shard(2, 3, "c / a", 102),
                    stored_shard(3, 3, "(c)/a", 102)});
  EXPECT_EQ(whole.tally, stored_shard(1, 1, "c/a", 102).shard.tally);
}

TEST(Shards, AreRefusedByNameIfTheyDoNotFit) {
  const NamedShard first = stored_shard(1, 3);
  const NamedShard second = stored_shard(2, 3);
  const NamedShard third = stored_shard(3, 3);
  const std::vector<std::pair<std::vector<NamedShard>, std::string>> faults{
      {{first, third}, "a gap: no file covers 333401 ≤ N < 666702; shard 2/3 is missing"},
      {{second, third}, "shard 1/3 is missing"},
      {{first}, "shards 2/3 to 3/3 are missing"},
      {{first, second, second, third}, "an overlap: s2 and s2"},
      {{first, second, stored_shard(3, 3, "eq5")}, "s3 is of a different rule, 'eq5'"},
      {{first, second, stored_shard(3, 3, "r / (a/5)", 1'000'004)},
       "s3 is a share of a different range"}};
  for (const auto& fault : faults)
    EXPECT_TRUE(refuses([&] { merge_shards(fault.first); }, fault.second));
}

TEST(Shards, AreRefusedIfCutShortOrEdited) {
  const std::string text = shard_json(stored_shard(1, 2).shard);
  for (std::size_t size = 0; size + 1 < text.size(); ++size) {
    EXPECT_TRUE(refuses([&] { parse_shard(text.substr(0, size), "cut"); }, "run that shard again"));
  }
  EXPECT_TRUE(refuses([&] { parse_shard(replaced(text, "\"outside\":", "\"outside\":1"), "f"); },
                      "do not add up"));
  EXPECT_TRUE(refuses([&] { parse_shard(replaced(text, "\"version\":1", "\"version\":2"), "f"); },
                      "version is 2"));
  EXPECT_TRUE(refuses([] { parse_shard("[1]", "f"); }, "f: it is not the result of a sweep"));
  EXPECT_TRUE(refuses([] { parse_shard(std::string(500'000, '['), "f"); }, "nested too deeply"));
  const std::string other_json = fmt::format("[{}]", fmt::join(std::vector(100'000, 7), ","));
  EXPECT_TRUE(refuses([&] { parse_shard(other_json, "f"); }, "too many values"));
  EXPECT_TRUE(refuses([] { parse_share("0/8"); }, "not from 1 to 8"));
}

TEST(Shards, OfFormatVersion1StillMerge) {
  // 118, 119 and 120 have the root 10, but at 120 eq. 4 says 11.
  const std::string head = R"({"format":"fibsqrt-sweep","version":1,"rule":"eq4","when":"",
      "fingerprint":"0123456789abcdef","checked":2,"outside":0,"undefined":0,"miscorrected":0,)";
  const std::string first = head + R"("shard":{"index":1,"count":2,"from":"118","below":"122"},
      "from":"118","below":"120","errors":{"0":2},"first":{"0":"118"},"last":{"0":"119"}})";
  const std::string second = head + R"("shard":{"index":2,"count":2,"from":"118","below":"122"},
      "from":"120","below":"122","errors":{"0":1,"1":1},"first":{"0":"121","1":"120"},
      "last":{"0":"121","1":"120"}})";
  EXPECT_EQ(merge_shards({{"1", parse_shard(first, "1")}, {"2", parse_shard(second, "2")}}).tally,
            sweep(RuleUnderTest(parse_rule("eq4")), 118, 122));
}

}  // namespace
}  // namespace fibsqrt::detail
