// Measures the default search. Each constant, shift and comparison of mutation_subjects.cpp is
// changed in turn, and the tests of a user's root or rule are run on that mutant. One that they
// pass is tried far longer by a loop of its own here, to tell a missed fault from a harmless
// change.

#include <dlfcn.h>

#include <atomic>
#include <bit>
#include <cmath>
#include <random>
#include <regex>

#include "checker/io/error.hpp"
#include "checker/io/file.hpp"
#include "checker/io/text.hpp"
#include "checker/process/environment.hpp"
#include "checker/testing/heuristic_support.hpp"
#include "fibsqrt/detail/root_tests.hpp"

namespace fibsqrt::detail {
namespace {

using Word = std::uint64_t;
using RootCode = Word (*)(Word);
using RuleCode = Word (*)(Word, Word, Word, Word);

struct MutatedSubject {
  std::string name;
  unsigned bits;        ///< N is below 2 to this power
  Word base = 0;        ///< of a rule, or 0 for a root
  Word least_a = 1;     ///< of a rule
  bool is_q16 = false;  ///< a root with a scale of 2^16, rounded to nearest
};

const std::vector<MutatedSubject> mutated_subjects{
    {"bit_by_bit", 64},
    {"newton", 64},
    {"corrected_double", 64},
    {"halves", 64},
    {"doubling_precision", 64},
    {"bisection", 32},
    {"reciprocal_float", 32},
    {"q16_nearest", 31, 0, 1, true},
    {"steps_down", 64, 10},
    {"odd_numbers", 64, 10},
    {"quarter_digit", 64, 4},
    {"sixteen_bits", 64, 1U << 16U, 1U << 15U},
    {"thirty_two_bits", 128, Word{1} << 32U, 1U << 31U}};

struct Mutant {
  const MutatedSubject* subject;
  std::string code;
  std::string change;  ///< the line as it now reads, or "" for the right function
};

std::vector<std::string> changes_of(const std::string& token) {
  static const std::map<std::string, std::vector<std::string>> signs{
      {" << ", {" >> "}},       {" >> ", {" << "}},        {" <<= ", {" >>= "}},
      {" >>= ", {" <<= "}},     {" < ", {" <= ", " > "}},  {" <= ", {" < ", " >= "}},
      {" > ", {" >= ", " < "}}, {" >= ", {" > ", " <= "}}, {" == ", {" != "}},
      {" != ", {" == "}}};
  if (signs.contains(token)) return signs.at(token);
  const long long value = std::stoll(token);
  if (value == 0) return {"1"};
  return {std::to_string(value + 1), std::to_string(value - 1)};
}

std::vector<Mutant> mutants_of(const std::string& source) {
  const std::regex token(R"( (<<=?|>>=?|[<>]=?|[=!]=) |\b\d+(?=U?\b)(?!>))");
  std::vector<Mutant> mutants;
  for (const MutatedSubject& subject : mutated_subjects) {
    const std::size_t start = source.find("\nWord " + subject.name + "(");
    const std::string code = source.substr(start, source.find("\n}\n", start) + 3 - start);
    mutants.push_back({&subject, code, ""});
    for (std::sregex_iterator it(code.begin(), code.end(), token), end; it != end; ++it) {
      const auto at = static_cast<std::size_t>(it->position());
      for (const std::string& change : changes_of(it->str())) {
        const std::string changed = std::string(code).replace(at, it->str().size(), change);
        const std::size_t line = changed.rfind('\n', at);
        mutants.push_back(
            {&subject, changed, trim(changed.substr(line, changed.find('\n', at) - line))});
      }
    }
  }
  return mutants;
}

/// A library in which `mutant_I` points to the function of mutant I.
void* compiled(const std::string& source, const std::vector<Mutant>& mutants) {
  std::string text = source;
  for (std::size_t i = 0; i < mutants.size(); ++i) {
    text +=
        fmt::format("namespace m{0} {{{1}}}\nextern \"C\" {{ auto* mutant_{0} = &m{0}::{2}; }}\n",
                    i, mutants[i].code, mutants[i].subject->name);
  }
  const Scratch folder;
  const std::string library = (folder.path() / "mutants.so").string();
  Child compiler(FIBSQRT_COMPILER,
                 {"-std=c++20", "-O2", "-w", "-fno-finite-loops", "-fno-math-errno", "-shared",
                  "-fPIC", folder.write("mutants.cpp", text), "-o", library},
                 "");
  compiler.wait(Clock::time_point::max());
  if (!compiler.failure().empty()) throw std::runtime_error(compiler.errors());
  return dlopen(library.c_str(), RTLD_NOW);
}

/// The tests that a user would get.
std::vector<NamedTest> tests_of_mutant(const MutatedSubject& it, void* code) {
  const BigInt below = BigInt(1) << it.bits;
  if (it.base == 0) {
    return root_tests("Mutant", reinterpret_cast<RootCode>(code),
                      {.below = below,
                       .scale = it.is_q16 ? 1 << 16 : 1,
                       .rounding = it.is_q16 ? Rounding::nearest : Rounding::down});
  }
  const auto on_words = [rule = reinterpret_cast<RuleCode>(code)]<class Int>(const Step<Int>& s) {
    return rule(static_cast<Word>(s.a), static_cast<Word>(s.r), static_cast<Word>(s.b1),
                static_cast<Word>(s.b0));
  };
  const Heuristic rule =
      it.bits > 64 ? Heuristic::opaque([=](const Step<BigInt>& s) { return on_words(s); })
                   : Heuristic::opaque([=](const Step<std::int64_t>& s) { return on_words(s); });
  const Contract contract{.when = fmt::format("a >= {}", it.least_a),
                          .uncapped = true,
                          .below = below,
                          .base = it.base};
  return heuristic_tests("Mutant", [&] { return declared(rule, contract); });
}

bool is_refuted_by_default(const MutatedSubject& subject, void* code) {
  const ScopedVariable patience("FIBSQRT_PATIENCE", "100ms");
  const std::vector<NamedTest> tests = tests_of_mutant(subject, code);
  // The long sweep is first in the list, and is seldom needed.
  return std::any_of(tests.rbegin(), tests.rend(), [](const NamedTest& test) {
    const TestReport report = test.run();
    return !report.passed && !report.skipped;
  });
}

/// Whether `code` is right at root² + rest, where rest is at most twice the root.
bool is_right_at(const MutatedSubject& it, void* code, Word root, Word rest) {
  if (it.base != 0) {
    const Word a = root / it.base;
    const Word digit = root % it.base;
    const UInt128 c = (UInt128{2} * it.base * a + digit) * digit + rest;
    const auto low =
        static_cast<Word>(it.bits > 64 ? c : static_cast<Word>(c) % (it.base * it.base));
    const auto r =
        static_cast<Word>(it.bits > 64 ? c >> 64U : static_cast<Word>(c) / (it.base * it.base));
    return a < it.least_a ||
           reinterpret_cast<RuleCode>(code)(a, r, low / it.base, low % it.base) == digit;
  }
  const Word n = root * root + rest;
  if (it.bits < 64 && n >> it.bits != 0) return true;
  const Word result = reinterpret_cast<RootCode>(code)(n);
  return result == (it.is_q16 ? static_cast<Word>(std::llround(256 * std::sqrt(n))) : root);
}

/// A long run is cut into so many parts, which the cores share.
constexpr Word long_run_parts = 1U << 16U;

/// In a domain of up to 32 bits, a part is every N of one root. In a longer one it is 2^12 roots of
/// all lengths, each with its first N, its last, and two more.
bool is_right_on_part(const MutatedSubject& it, void* code, Word part) {
  if (it.bits <= 32) {
    for (Word rest = 0; rest <= 2 * part; ++rest) {
      if (!is_right_at(it, code, part, rest)) return false;
    }
    return true;
  }
  std::mt19937_64 draw(part);
  for (Word i = 0; i < 1U << 12U; ++i) {
    const Word shorter = i % 2 == 0 ? 0 : draw() % (it.bits / 2);
    const Word root = draw() >> (64 - it.bits / 2 + shorter);
    const Word most = root >> 63U != 0 ? ~Word{0} : 2 * root;
    const auto some = static_cast<Word>(UInt128{draw()} * most >> 64U);
    for (const Word rest : {Word{0}, most, some, some >> (i / 2 % 64)}) {
      if (!is_right_at(it, code, root, rest)) return false;
    }
  }
  return true;
}

bool is_wrong_on_a_long_run(const MutatedSubject& it, void* code) {
  std::atomic<Word> next = 0;
  std::atomic<bool> is_wrong = false;
  on_threads(usable_cores(), [&](unsigned /*thread*/) {
    for (Word part = next++; part < long_run_parts && !is_wrong; part = next++) {
      if (!is_right_on_part(it, code, part)) is_wrong = true;
    }
  });
  return is_wrong;
}

TEST(Mutants, TheDefaultSearchRefutesAtLeast99In100) {
  const std::string source =
      read_text(FIBSQRT_SOURCE_DIR "/checker/gtest/tests/mutation_subjects.cpp");
  const std::vector<Mutant> mutants = mutants_of(source);
  void* const library = compiled(source, mutants);
  ASSERT_NE(library, nullptr) << dlerror();
  std::map<std::string, int> counts;
  for (std::size_t i = 0; i < mutants.size(); ++i) {
    const auto& [subject, text, change] = mutants[i];
    void* const code = *static_cast<void**>(dlsym(library, fmt::format("mutant_{}", i).c_str()));
    std::string outcome = "refuted";
    if (!is_refuted_by_default(*subject, code))
      outcome = is_wrong_on_a_long_run(*subject, code) ? "missed" : "harmless";
    if (change.empty()) {
      ASSERT_EQ(outcome, "harmless") << subject->name;
      continue;
    }
    ++counts[outcome];
    if (outcome != "refuted")
      std::cout << outcome << ": " << subject->name << ": " << change << std::endl;
  }
  const int wrong = counts["refuted"] + counts["missed"];
  fmt::print("The default search refuted {} of {} wrong mutants. {} more seem harmless.\n",
             counts["refuted"], wrong, counts["harmless"]);
  EXPECT_GE(wrong, 300);
  EXPECT_GE(100 * counts["refuted"], 99 * wrong);
}

}  // namespace
}  // namespace fibsqrt::detail
