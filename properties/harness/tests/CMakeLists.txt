fibsqrt_tests(
  properties_tests OG
  LABEL unit
  SOURCES case_test.cpp certificate_test.cpp contract_fields_test.cpp contract_test.cpp
          file_test.cpp ledger_test.cpp number_list_test.cpp proof_test.cpp regress_test.cpp
          shard_test.cpp solvers_test.cpp strategies_test.cpp text_test.cpp verdict_test.cpp
  LINK fibsqrt_paper)
fibsqrt_tests(
  cpp_rule_tests OG
  LABEL unit
  SOURCES callable_test.cpp conversions_test.cpp crash_test.cpp heuristic_test.cpp
          joined_paths_test.cpp paths_test.cpp rare_faults_test.cpp remainder_test.cpp
          root_contract_test.cpp root_function_test.cpp undefined_behaviour_test.cpp user_program_test.cpp
  LINK fibsqrt_harness ${FIBSQRT_GMP})
add_executable(user_program user_program.cpp)
fibsqrt_own(user_program OG ALONE)
target_compile_options(user_program PRIVATE -O0)
target_link_libraries(user_program PRIVATE fibsqrt::properties)
target_compile_definitions(cpp_rule_tests PRIVATE "FIBSQRT_USER_PROGRAM=\"$<TARGET_FILE:user_program>\"")
add_dependencies(cpp_rule_tests user_program)
set_source_files_properties(
  undefined_behaviour_test.cpp
  PROPERTIES COMPILE_OPTIONS "-fsanitize=undefined;-fsanitize-undefined-trap-on-error"
             SKIP_UNITY_BUILD_INCLUSION ON)
add_test(
  NAME FirstAttempts.GetAShortMessageThatNamesTheWayOut
  COMMAND
    "${CMAKE_COMMAND}" "-DCOMPILER=${CMAKE_CXX_COMPILER}" "-DFOLDER=${CMAKE_CURRENT_BINARY_DIR}"
    "-DINCLUDES=$<FILTER:$<TARGET_PROPERTY:fibsqrt_harness,INTERFACE_INCLUDE_DIRECTORIES>,EXCLUDE,^/usr/include$>"
    -P "${CMAKE_CURRENT_SOURCE_DIR}/first_attempts.cmake")
set_tests_properties(FirstAttempts.GetAShortMessageThatNamesTheWayOut PROPERTIES LABELS unit)
fibsqrt_tests(
  random_tests OG
  LABEL random
  SOURCES brute_force_test.cpp formula_test.cpp generators_test.cpp random_formula.cpp
          random_rules_test.cpp runs_test.cpp sweep_test.cpp translation_test.cpp
  LINK fibsqrt_harness ${FIBSQRT_GMP})
fibsqrt_tests(
  source_tests OG
  LABEL source
  SOURCES compiled_code_test.cpp random_c.cpp random_source_test.cpp source_reading_test.cpp
  LINK fibsqrt_harness)
fibsqrt_tests(whole_roots_tests LABEL exhaustive SOURCES whole_roots_test.cpp
              LINK fibsqrt_harness ${FIBSQRT_GMP})
fibsqrt_tests(faults_tests OG LABEL faults SOURCES faults_test.cpp LINK fibsqrt_paper)

add_executable(claims_tests claims_main.cpp)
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
add_executable(mutants_tests EXCLUDE_FROM_ALL mutants_test.cpp)
fibsqrt_own(mutants_tests)
target_link_libraries(mutants_tests PRIVATE fibsqrt_harness GTest::gtest_main ${CMAKE_DL_LIBS})
target_compile_definitions(mutants_tests PRIVATE "FIBSQRT_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\""
                                                 "FIBSQRT_COMPILER=\"${CMAKE_CXX_COMPILER}\"")
add_test(NAME deep.mutants-build CONFIGURATIONS deep
         COMMAND "${CMAKE_COMMAND}" --build "${CMAKE_BINARY_DIR}" --target mutants_tests)
add_test(NAME deep.mutants CONFIGURATIONS deep COMMAND mutants_tests)
set_tests_properties(deep.mutants-build PROPERTIES LABELS deep RUN_SERIAL ON FIXTURES_SETUP mutants)
set_tests_properties(deep.mutants PROPERTIES LABELS deep TIMEOUT 7200 FIXTURES_REQUIRED mutants)
