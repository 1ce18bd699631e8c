// Which N the tests of FIBSQRT_TEST_ROOT try, and what they report.

#include "harness/cases/case.hpp"
#include "harness/cpp_tests/root_trials.hpp"
#include "harness/generators/search.hpp"
#include "harness/proof/explain.hpp"
#include "harness/text/error.hpp"
#include "harness/text/figures.hpp"

namespace fibsqrt::detail {
namespace {

/// For BigInt, the tests take this as the end of the type.
BigInt last_n(const RootUnderTest& root) { return root.function.most.value_or(power_of_ten(1000)); }

/// How many N a quick loop may take. A call on BigInt is far slower.
std::uint64_t quota(const RootUnderTest& root) {
  return root.function.most ? 1U << 24U : 1U << 17U;
}

TestReport refuted(const RootUnderTest& root, const std::string& test, BigInt n, bool smallest) {
  std::string fault = "  it was wrong there once, but not when called again\n";
  root.watched([&](const auto& fails) {
    if (!fails(n)) return;
    if (!smallest) n = shrunk(n, fails);
    fault = root.fault_at(n);
  });
  const std::string replay = root.settings.replay(fmt::format("ctest -R {}.{}", root.name, test));
  return {false,
          fmt::format("refuted: {} is not floor(sqrt) on {}\n", root.name, root.function.type) +
              row(smallest ? "smallest N" : "shrunk N", to_decimal(n)) +
              (smallest ? "" : row("", "not known to be the smallest")) + fault +
              row("replay", (root.settings.deep ? "FIBSQRT_DEEP=1 " : "") + replay)};
}

TestReport checked(const RootUnderTest& root, const BigInt& count, const std::string& what) {
  if (count == 0)
    return {true, fmt::format("nothing checked: {} holds none of {}\n", root.function.type, what),
            true};
  const bool with_remainder = root.function.at(0).remainder.has_value();
  return {true, fmt::format("checked: {} gave floor(sqrt){} on {} at {} N: {}\n", root.name,
                            with_remainder ? " and a remainder that meets eq. 2" : "",
                            root.function.type, grouped(count), what)};
}

TestReport test_each(const RootUnderTest& root, const std::string& test,
                     std::vector<BigInt> numbers, const std::string& what,
                     const BigInt& counted = 0) {
  std::erase_if(numbers, [&](const BigInt& n) { return n < 0 || n > last_n(root); });
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  auto wrong = numbers.end();
  root.watched(
      [&](const auto& fails) { wrong = std::find_if(numbers.begin(), numbers.end(), fails); });
  if (wrong != numbers.end()) return refuted(root, test, *wrong, false);
  return checked(root, counted + numbers.size(), what);
}

TestReport small_numbers(const RootUnderTest& root) {
  const BigInt wanted = root.settings.deep ? BigInt(1) << 32 : BigInt(quota(root));
  const auto end = static_cast<std::uint64_t>(std::min<BigInt>(wanted, last_n(root) + 1));
  std::vector<Stretch> stretches;
  for (std::uint64_t n = 0; n < end; n += stretches.back().count) {
    const auto floor = static_cast<std::uint64_t>(oracle_root(n));
    stretches.push_back({floor, n - floor * floor, std::min<std::uint64_t>(end - n, 1U << 22U)});
  }
  if (const auto n = root.first_wrong_on(stretches, root.settings.deep))
    return refuted(root, "SmallNumbers", *n, true);
  return checked(root, end, "every N below " + bound_text(end));
}

/// The first and the last N of some roots of each length above 32 bits, and of the type's last.
std::vector<BigInt> long_edges(const RootUnderTest& root) {
  FixedDraws random(1);
  const BigInt top = oracle_root(last_n(root));
  std::vector<BigInt> numbers{top * top, last_n(root)};
  for (std::size_t bits = 32; bits <= msb(top); ++bits) {
    for (int i = 0; i < (root.function.most ? 256 : 2); ++i) {
      const BigInt x = (BigInt(1) << bits) + random.below(BigInt(1) << bits);
      numbers.insert(numbers.end(), {x * x, x * x + 2 * x});
    }
  }
  return numbers;
}

TestReport edges(const RootUnderTest& root) {
  // The roots below `end` have both their first and their last N within the type and 64 bits.
  const auto end =
      static_cast<std::uint64_t>(oracle_root(std::min<BigInt>(last_n(root) + 1, BigInt(1) << 64)));
  std::vector<Stretch> stretches;
  BigInt count = 0;
  bool every_root = true;
  for (std::uint64_t first = 1; first < end;) {
    // Each doubling of the root gets the same share. An odd stride varies the lowest bits too.
    const std::uint64_t length =
        std::min({first, end - first, std::uint64_t{root.settings.deep ? 1U << 21U : ~0U}});
    const std::uint64_t stride = root.settings.deep ? 1 : (length / (quota(root) / 128)) | 1U;
    stretches.push_back({first, 0, 2 * ((length + stride - 1) / stride), stride});
    count += stretches.back().count;
    every_root = every_root && stride == 1;
    first += length;
  }
  if (const auto n = root.first_wrong_on(stretches, root.settings.deep))
    return refuted(root, "Edges", *n, false);
  std::string roots = "roots of every length up to " +
                      (root.function.most ? "the type's end" : std::string("500 digits"));
  if (every_root)
    roots = last_n(root) >> 64 == 0 ? "every root" : "every root below 2^32, and of " + roots;
  return test_each(root, "Edges", long_edges(root), "the first and last N of " + roots, count);
}

TestReport type_ends(const RootUnderTest& root) {
  std::vector<BigInt> numbers;
  numbers.reserve(std::size_t{1} << 14);
  for (int i = 0; i < 4096; ++i) numbers.emplace_back(i);
  for (int i = 0; i < 4096 && root.function.most; ++i) numbers.push_back(last_n(root) - i);
  // A narrower type inside the function ends at a power of 2, and its last root begins near there.
  for (std::size_t bits = 1; bits <= std::min<std::size_t>(msb(last_n(root)) + 1, 512); ++bits) {
    const BigInt power = BigInt(1) << bits;
    const BigInt floor = oracle_root(power - 1);
    for (const BigInt& middle : {power, BigInt(floor * floor), BigInt((floor + 1) * (floor + 1))}) {
      for (int i = -2; i <= 2; ++i) numbers.push_back(middle + i);
    }
  }
  return test_each(root, "TypeEnds", numbers, "the ends of the type, and around each power of 2");
}

TestReport boundaries(const RootUnderTest& root) {
  Search<BigInt> search;
  root.watched([&](const auto& fails) {
    search = search_numbers(last_n(root), root.settings,
                            [&](const BigInt& n) { return trial_of(!fails(n)); });
  });
  if (search.failure) return refuted(root, "Boundaries", *search.failure, false);
  return checked(root, search.cases,
                 fmt::format("a random sample, aimed at boundaries (seed {})", root.settings.seed));
}

TestReport manuscript_cases(const RootUnderTest& root) {
  std::vector<BigInt> numbers;
  for (const Case& example : load_cases()) numbers.push_back(example.n);
  return test_each(root, "ManuscriptCases", numbers, "the numbers of the manuscript cases");
}

}  // namespace

std::vector<NamedTest> root_tests(const std::string& name, const RootFunction& function) {
  const auto test = [&](TestReport (*run)(const RootUnderTest&)) {
    return [=] { return run({name, function, Settings::from_environment()}); };
  };
  return {{"SmallNumbers", test(small_numbers)},
          {"Edges", test(edges)},
          {"TypeEnds", test(type_ends)},
          {"Boundaries", test(boundaries)},
          {"ManuscriptCases", test(manuscript_cases)}};
}

}  // namespace fibsqrt::detail
