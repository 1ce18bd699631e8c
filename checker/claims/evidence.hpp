#pragma once

#include <functional>
#include <string>

#include "checker/claims/claim.hpp"
#include "checker/claims/real.hpp"

// Puts the paper's properties to the strategies. Each function gives a claim's verdict, with its
// evidence in words.

namespace fibsqrt::detail {

struct StatedBounds {
  int within_one_from_a;
  std::optional<int> cap_needed_at;  ///< the first such N, or none if the cap never acts
  BigInt first_wrong = 0;            ///< or 0 if it never is
};

/// That a rule keeps its contract for all N, that the contract could be no tighter, and that the
/// rule is within 1 and needs the cap just where stated.
Outcome prove_bounds(const RuleUnderTest& subject, const StatedBounds& bounds,
                     const ClaimContext& context);

/// That it keeps its contract by the loop and by runs, and that the engine corrects each of its
/// digits. `outside` is how many N from 100 on its domain lacks.
Outcome sweep_bounds(const RuleUnderTest& subject, std::uint64_t outside,
                     const ClaimContext& context);

/// A sweep's range, and the count and the first N of each error.
std::string errors_text(const Tally& tally);

/// What the body of a property says, on terms or at one N. ASSUME and REQUIRE fill it in.
template <class Truth>
struct Statement {
  Truth assumed = true;
  Truth holds = true;
  std::string_view failed = {};  ///< the text of the last requirement that was reached

  /// These two give whether the body is to go on. On terms it always is.
  bool assume(const Truth& condition) { return goes_on(assumed = assumed && condition); }
  bool require(const Truth& condition, std::string_view text) {
    failed = text;
    return goes_on(holds = holds && condition);
  }

 private:
  static bool goes_on(const Truth& truth) {
    if constexpr (std::is_same_v<Truth, bool>) return truth;
    return true;
  }
};

/// A RapidCheck property as the claim `id`. It draws one N.
Outcome test_property(const std::string& id, const std::function<void()>& body,
                      const Settings& settings);

/// Like a property, but it is given its N.
using BodyAtN = std::function<void(const BigInt& n)>;

/// `body` at every N from `from` and below `below`.
Outcome test_every_n(const std::function<void(std::int64_t)>& body, std::int64_t from,
                     std::int64_t below);

/// `body` at every N below 10,000, and then as a property on N of up to so many digits.
Outcome test_small_and_random(const std::string& id, const BodyAtN& body, std::size_t digits,
                              const Settings& settings);

/// What `body` returns, or the refutation by an RC_ASSERT in it.
Outcome with_assertions(const std::function<Outcome()>& body);

/// The verdict on a property of N that has been tested. `tried` says on which N.
Outcome outcome_of(const Evidence& evidence, const std::string& tried);

// A proof can be circular, or hold for a reason other than its statement gives. So each theorem
// names the premises that it needs, and counts as proved only if it fails without each of them.

enum class Premise {
  stated,  ///< the theorem's own
  a_not_negative,
  r_not_negative,
  r_at_most_2a,
  two_digits,  ///< b1 and b0 are from 0 to 9
  coupled,     ///< c = 100r + 10·b1 + b0
  n_positive,  ///< this and the next are for positive_reals()
  a_positive,
};

/// That a statement holds at every step, from a = 0. An assumption that no step meets proves
/// nothing. It may not name the true digit, since a query would assume that there is one.
Outcome prove(const Statement<Term>& statement, const std::vector<Premise>& needs,
              const ProofOptions& options);

/// That `conclusion` holds for all values of positive_reals().
Outcome prove_for_reals(const Real& conclusion, const std::vector<Premise>& needs,
                        const ProofOptions& options);

}  // namespace fibsqrt::detail
