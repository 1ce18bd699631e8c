# The programs that hold the modules' tests. Each joins many modules, since a program costs seconds
# to compile. Paths start at checker/.

fibsqrt_tests(
  properties_tests OG
  LABEL unit
  SOURCES manuscript/tests/case_test.cpp digit_rules/tests/certificate_test.cpp
          contract/tests/contract_fields_test.cpp digit_rules/tests/contract_test.cpp
          io/tests/file_test.cpp printed_math/tests/ledger_test.cpp
          printed_math/tests/spellings_test.cpp io/tests/number_list_test.cpp
          search/smt/tests/proof_test.cpp digit_rules/regress/tests/regress_test.cpp
          search/sweep/tests/shard_test.cpp search/smt/tests/solvers_test.cpp
          property/tests/strategies_test.cpp io/tests/text_test.cpp property/tests/verdict_test.cpp
          claims/tests/faults_test.cpp
  LINK fibsqrt_paper
  EXCEPT PlantedFault.*)
gtest_discover_tests(properties_tests TEST_FILTER PlantedFault.*-*InFull DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                     PROPERTIES LABELS faults TIMEOUT 900)
fibsqrt_tests(
  cpp_rule_tests OG
  LABEL unit
  SOURCES gtest/tests/callable_test.cpp frontend/trace/tests/conversions_test.cpp
          gtest/tests/crash_test.cpp gtest/tests/heuristic_test.cpp
          frontend/trace/tests/joined_paths_test.cpp frontend/trace/tests/paths_test.cpp
          gtest/tests/rare_faults_test.cpp gtest/tests/remainder_test.cpp
          whole_roots/tests/root_contract_test.cpp whole_roots/tests/root_function_test.cpp
          gtest/tests/user_program_test.cpp
  LINK fibsqrt_harness ${FIBSQRT_GMP})
add_executable(user_program gtest/tests/user_program.cpp)
fibsqrt_own(user_program OG ALONE)
target_compile_options(user_program PRIVATE -O0)
target_link_libraries(user_program PRIVATE fibsqrt::properties)
target_compile_definitions(cpp_rule_tests PRIVATE "FIBSQRT_USER_PROGRAM=\"$<TARGET_FILE:user_program>\"")
add_dependencies(cpp_rule_tests user_program)
add_test(
  NAME FirstAttempts.GetAShortMessageThatNamesTheWayOut
  CONFIGURATIONS full
  COMMAND
    "${CMAKE_COMMAND}" "-DCOMPILER=${CMAKE_CXX_COMPILER}" "-DFOLDER=${CMAKE_CURRENT_BINARY_DIR}"
    "-DINCLUDES=$<FILTER:$<TARGET_PROPERTY:fibsqrt_harness,INTERFACE_INCLUDE_DIRECTORIES>,EXCLUDE,^/usr/include$>"
    -P "${CMAKE_CURRENT_SOURCE_DIR}/gtest/tests/first_attempts.cmake")
set_tests_properties(FirstAttempts.GetAShortMessageThatNamesTheWayOut PROPERTIES LABELS full)
fibsqrt_tests(
  random_tests OG
  LABEL random
  SOURCES digit_rules/tests/brute_force_test.cpp frontend/formula/tests/formula_test.cpp
          search/random/tests/generators_test.cpp testing/random_formula.cpp
          frontend/trace/tests/random_rules_test.cpp search/sweep/tests/runs_test.cpp
          search/sweep/tests/sweep_test.cpp search/smt/tests/translation_test.cpp
  LINK fibsqrt_harness ${FIBSQRT_GMP}
  ENVIRONMENT FIBSQRT_DEPTH=50)
# These tests are short only because of that depth.
add_test(NAME full.random CONFIGURATIONS full COMMAND random_tests)
set_tests_properties(full.random PROPERTIES LABELS full TIMEOUT 900 COST 100)
fibsqrt_tests(
  source_tests OG
  LABEL source
  SOURCES property/tests/compiled_code_test.cpp frontend/llvm/tests/random_c.cpp
          frontend/llvm/tests/random_source_test.cpp frontend/llvm/tests/source_reading_test.cpp
  LINK fibsqrt_harness)
fibsqrt_tests(whole_roots_tests LABEL exhaustive SOURCES whole_roots/tests/whole_roots_test.cpp
              LINK fibsqrt_harness ${FIBSQRT_GMP})

add_executable(claims_tests claims/tests/claims_main.cpp)
fibsqrt_own(claims_tests OG)
target_link_libraries(claims_tests PRIVATE fibsqrt_o2_claims fibsqrt_paper GTest::gtest)
target_compile_definitions(claims_tests PRIVATE "FIBSQRT_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")

# One test for each claim, LABEL.ID. The list is read when ctest runs, so a new case file counts.
_fibsqrt_ctest_script(
  claims
  [=[set(program [==[$<TARGET_FILE:claims_tests>]==])
execute_process(COMMAND "${program}" --list OUTPUT_VARIABLE listing RESULT_VARIABLE status ERROR_QUIET)
if(NOT status EQUAL 0)
  add_test(claims "${program}" --list)
endif()
string(REGEX MATCHALL "[^\n]+" lines "${listing}")
foreach(line IN LISTS lines)
  string(REGEX MATCH "^([a-z]+) ([a-z-]*) (.*)" line "${line}")
  set(labels ${CMAKE_MATCH_1} ${CMAKE_MATCH_2})
  list(REMOVE_DUPLICATES labels)
  add_test("${CMAKE_MATCH_1}.${CMAKE_MATCH_3}" "${program}" "${CMAKE_MATCH_3}")
  set_tests_properties("${CMAKE_MATCH_1}.${CMAKE_MATCH_3}" PROPERTIES LABELS "${labels}" TIMEOUT 900)
  set(id "${CMAKE_MATCH_3}")
  if(CMAKE_MATCH_1 STREQUAL "random" AND CTEST_CONFIGURATION_TYPE STREQUAL "deep")
    add_test("deep.${id}" "${program}" "${id}")
    set_tests_properties("deep.${id}" PROPERTIES LABELS deep TIMEOUT 7200 ENVIRONMENT FIBSQRT_DEPTH=10000)
  endif()
endforeach()
]=])

# The deep tier runs only under `ctest -C deep`.
foreach(rule IN ITEMS eq1 eq2 eq3 eq4 eq5 eq5-short)
  add_test(NAME deep.${rule} CONFIGURATIONS deep COMMAND claims_tests ${rule}-sweep)
  set_tests_properties(deep.${rule} PROPERTIES LABELS deep RUN_SERIAL ON TIMEOUT 7200 ENVIRONMENT
                                               "FIBSQRT_SWEEP_BELOW=10^11;FIBSQRT_RUNS_BELOW=2^64")
endforeach()
add_test(NAME deep.random CONFIGURATIONS deep COMMAND random_tests)
set_tests_properties(deep.random PROPERTIES LABELS deep TIMEOUT 7200 ENVIRONMENT FIBSQRT_DEPTH=10000)
add_test(NAME deep.source CONFIGURATIONS deep COMMAND source_tests --gtest_filter=Random*:*ManyFunctions)
set_tests_properties(deep.source PROPERTIES LABELS deep TIMEOUT 7200 ENVIRONMENT FIBSQRT_DEEP=1)
add_test(NAME deep.roots CONFIGURATIONS deep COMMAND whole_roots_tests --gtest_filter=*64Bits*)
set_tests_properties(deep.roots PROPERTIES LABELS deep RUN_SERIAL ON TIMEOUT 7200 ENVIRONMENT FIBSQRT_DEEP=1)

# Only the deep tier builds this program.
add_executable(mutants_tests EXCLUDE_FROM_ALL gtest/tests/mutants_test.cpp)
fibsqrt_own(mutants_tests)
target_link_libraries(mutants_tests PRIVATE fibsqrt_harness GTest::gtest_main ${CMAKE_DL_LIBS})
target_compile_definitions(mutants_tests PRIVATE "FIBSQRT_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\""
                                                 "FIBSQRT_COMPILER=\"${CMAKE_CXX_COMPILER}\"")
fibsqrt_late_tests(deep.mutants mutants_tests deep)
