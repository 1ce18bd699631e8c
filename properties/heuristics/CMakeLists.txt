# A C++ rule is called at each N, so its sweep below 2^32 is left to the deep tier. A Proof test
# repeats the sweep of the Sweep test beside it.
fibsqrt_tests(heuristics_tests LABEL heuristics SOURCES heuristics_test.cpp LINK fibsqrt::properties
              DISCOVER TEST_FILTER -*.Proof PROPERTIES ENVIRONMENT FIBSQRT_SWEEP_BELOW=2^24)
gtest_discover_tests(heuristics_tests TEST_FILTER *.Proof DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                     PROPERTIES LABELS heuristics TIMEOUT 900 ENVIRONMENT FIBSQRT_SWEEP_BELOW=2^22)
add_test(NAME deep.heuristics CONFIGURATIONS deep COMMAND heuristics_tests --gtest_filter=*.Sweep)
set_tests_properties(deep.heuristics PROPERTIES LABELS deep RUN_SERIAL ON)
fibsqrt_add_rules(heuristics rules.toml BASELINE baseline.toml)
