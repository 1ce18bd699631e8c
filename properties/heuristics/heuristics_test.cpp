#include "properties/heuristics/heuristics.hpp"

#include "fibsqrt/gtest.hpp"

using fibsqrt::Heuristic;
namespace examples = fibsqrt::examples;

FIBSQRT_TEST(Schoolbook, Heuristic::generic(examples::Schoolbook{}));

FIBSQRT_TEST(HalfCorrected, Heuristic::generic(examples::HalfCorrected{}), {.max_over = 2});

// A double of 199… is taken as 100…, so the estimate can be twice the digit.
FIBSQRT_TEST(LeadingDigit, Heuristic::opaque(examples::LeadingDigit{}), {.max_over = 5});

FIBSQRT_TEST(TrialSubtraction, Heuristic::generic(examples::TrialSubtraction{}),
             {.uncapped = true});

FIBSQRT_TEST(LimbEstimate, Heuristic::generic(examples::LimbEstimate{}),
             {.when = "2*a >= B", .uncapped = true, .base = 100});

FIBSQRT_TEST(LeadingTable, Heuristic::generic(examples::LeadingTable{}),
             {.max_over = 1, .base = 4});
