add_library(
  fibsqrt_checks STATIC
  formula/formula.cpp
  formula/lexer.cpp
  formula/program.cpp
  formula/syntax.cpp
  formula/term.cpp
  generators/numbers.cpp
  proof/check.cpp
  proof/explain.cpp
  proof/extremes.cpp
  proof/process.cpp
  proof/prover.cpp
  proof/smt.cpp
  proof/solvers.cpp
  regress/baseline.cpp
  regress/heuristic.cpp
  regress/regress.cpp
  regress/rules_file.cpp
  rule/oracle.cpp
  rule/settings.cpp
  rule/subject.cpp
  rule/trap.cpp
  sweep/chunk.cpp
  sweep/isa.cpp
  sweep/native.cpp
  sweep/shard.cpp
  sweep/shard_json.cpp
  sweep/sweep.cpp
  sweep/tally.cpp
  sweep/width.cpp)
fibsqrt_own(fibsqrt_checks)
set_target_properties(fibsqrt_checks PROPERTIES EXPORT_NAME detail_checks)
target_include_directories(fibsqrt_checks
                           PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_link_libraries(
  fibsqrt_checks
  PUBLIC fibsqrt_cases
  PRIVATE rapidcheck Threads::Threads "$<BUILD_INTERFACE:nlohmann_json::nlohmann_json>")
# The sweep's loops are vectorised by the compiler, which GCC does in full only at -O3.
# Their division is exact only if a parent project's -ffast-math stays out.
set_source_files_properties(
  sweep/chunk.cpp sweep/native.cpp
  PROPERTIES COMPILE_OPTIONS "$<$<NOT:$<CONFIG:Debug>>:-O3>;-fno-fast-math"
             SKIP_UNITY_BUILD_INCLUSION ON)

add_library(
  fibsqrt_claims STATIC
  claims/case_claims.cpp
  claims/claim.cpp
  claims/fraction_claims.cpp
  claims/ledger.cpp
  claims/printed_line.cpp
  claims/read_back.cpp
  claims/rule_claims.cpp
  claims/theorems.cpp)
fibsqrt_own(fibsqrt_claims)
target_link_libraries(fibsqrt_claims PUBLIC fibsqrt_checks)
file(GLOB ledger CONFIGURE_DEPENDS ledger/[!.]*.toml)
fibsqrt_embed(fibsqrt_claims embedded_ledger ${ledger})

add_library(fibsqrt_properties INTERFACE)
add_library(fibsqrt::properties ALIAS fibsqrt_properties)
set_target_properties(fibsqrt_properties PROPERTIES EXPORT_NAME properties)
target_link_libraries(fibsqrt_properties INTERFACE fibsqrt_checks GTest::gtest_main)

if(FIBSQRT_BENCHMARKS)
  find_package(benchmark REQUIRED CONFIG)
  add_executable(fibsqrt_bench bench/bench.cpp)
  fibsqrt_own(fibsqrt_bench)
  target_link_libraries(fibsqrt_bench PRIVATE fibsqrt_checks benchmark::benchmark ${FIBSQRT_GMP})
endif()

if(FIBSQRT_FUZZERS)
  foreach(parser IN ITEMS number formula)
    add_executable(fuzz_${parser} fuzz/${parser}.cpp)
    fibsqrt_own(fuzz_${parser})
    target_link_libraries(fuzz_${parser} PRIVATE fibsqrt_checks)
    target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()

if(FIBSQRT_TESTS)
  add_subdirectory(heuristics)
  add_subdirectory(tests)
endif()
