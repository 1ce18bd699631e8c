# An opaque rule is swept below 2^32 by default, which here is left to the deep tier.
fibsqrt_tests(heuristics_tests LABEL heuristics SOURCES heuristics_test.cpp LINK fibsqrt::properties
              DISCOVER PROPERTIES ENVIRONMENT FIBSQRT_SWEEP_BELOW=2^22)
add_test(NAME deep.heuristics CONFIGURATIONS deep COMMAND heuristics_tests --gtest_filter=*.Sweep)
set_tests_properties(deep.heuristics PROPERTIES LABELS deep RUN_SERIAL ON ENVIRONMENT FIBSQRT_DEEP=1)
fibsqrt_add_rules(heuristics rules.toml BASELINE baseline.toml)
