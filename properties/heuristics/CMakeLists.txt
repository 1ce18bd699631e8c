# An opaque rule is swept below 2^32 by default, which here is left to the deep tier.
fibsqrt_tests(heuristics_tests LABEL heuristics SOURCES heuristics_test.cpp LINK fibsqrt::properties
              ENVIRONMENT FIBSQRT_SWEEP_BELOW=2^22)
add_test(NAME deep.heuristics CONFIGURATIONS deep COMMAND heuristics_tests --gtest_filter=*.Sweep)
set_tests_properties(deep.heuristics PROPERTIES LABELS deep RUN_SERIAL ON ENVIRONMENT FIBSQRT_DEEP=1)
fibsqrt_add_rules(heuristics rules.toml BASELINE baseline.toml)

find_program(FIBSQRT_CLANG clang)
if(FIBSQRT_CLANG)
  fibsqrt_add_rules(c c_rules.toml BASELINE c_baseline.toml)
else()
  add_test(NAME c COMMAND "${CMAKE_COMMAND}" -E echo "clang is not on the PATH")
  set_tests_properties(c PROPERTIES LABELS rules SKIP_REGULAR_EXPRESSION "not on the PATH")
endif()
