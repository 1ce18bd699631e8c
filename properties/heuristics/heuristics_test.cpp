#include "heuristics/heuristics.hpp"

#include "fibsqrt/gtest.hpp"

using fibsqrt::Heuristic;

FIBSQRT_TEST(HalfCorrected, Heuristic::generic(fibsqrt::examples::HalfCorrected{}),
             {.max_over = 2});

// A double of 199… is taken as 100…, so the estimate can be twice the digit.
FIBSQRT_TEST(LeadingDigit, Heuristic::opaque(fibsqrt::examples::LeadingDigit{}), {.max_over = 5});
