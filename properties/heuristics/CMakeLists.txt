fibsqrt_tests(heuristics_tests LABEL heuristics SOURCES heuristics_test.cpp LINK fibsqrt::properties)
fibsqrt_add_rules(heuristics rules.toml BASELINE baseline.toml)
