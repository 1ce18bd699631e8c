fibsqrt_tests(heuristics_tests LABEL heuristics SOURCES heuristics_test.cpp LINK fibsqrt::properties
              DISCOVER TEST_FILTER -*.Proof)
# A Proof test repeats its rule's sweep, which the Sweep test beside it makes in full.
gtest_discover_tests(heuristics_tests TEST_FILTER *.Proof DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                     PROPERTIES LABELS heuristics TIMEOUT 900 ENVIRONMENT FIBSQRT_SWEEP_BELOW=2^24)
fibsqrt_add_rules(heuristics rules.toml BASELINE baseline.toml)
