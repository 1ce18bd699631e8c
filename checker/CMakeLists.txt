include("${PROJECT_SOURCE_DIR}/ci/cmake/Modules.cmake")

# The checker is one library. It is compiled in three parts, each optimised as far as pays.
add_library(
  fibsqrt_o3 OBJECT
  search/sweep/chunk.cpp search/sweep/interpreter.cpp search/sweep/native.cpp search/sweep/runs.cpp)
add_library(
  fibsqrt_o2 OBJECT
  term/program.cpp term/term.cpp search/random/near_misses.cpp search/random/numbers.cpp
  search/random/sampler.cpp whole_roots/families.cpp property/strategies.cpp
  digit_rules/rule_property.cpp digit_rules/regress/lengths.cpp
  whole_roots/climb.cpp whole_roots/source/compiled_root.cpp whole_roots/proof/guesses.cpp
  whole_roots/function_property.cpp contract/intervals.cpp contract/oracle.cpp
  contract/rule_under_test.cpp contract/compiled_rule.cpp process/call.cpp io/digest.cpp io/number.cpp
  io/number_list.cpp io/sheet.cpp io/syntax.cpp io/text.cpp)
add_library(fibsqrt_og OBJECT)
fibsqrt_own(fibsqrt_o3 O3)
fibsqrt_own(fibsqrt_o2)
fibsqrt_own(fibsqrt_og OG)

add_library(fibsqrt_harness STATIC)
set_target_properties(fibsqrt_harness PROPERTIES EXPORT_NAME detail_harness)
target_include_directories(fibsqrt_harness INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/checker/include>")
set(public_libraries fibsqrt_engine fmt::fmt rapidcheck)
set(private_libraries Threads::Threads tomlplusplus::tomlplusplus ICU::uc ${CMAKE_DL_LIBS})
target_link_libraries(fibsqrt_harness PUBLIC ${public_libraries} PRIVATE ${private_libraries})
target_link_libraries(fibsqrt_harness INTERFACE "$<BUILD_INTERFACE:nlohmann_json::nlohmann_json>")
foreach(part IN ITEMS fibsqrt_o2 fibsqrt_o3 fibsqrt_og)
  target_sources(fibsqrt_harness PRIVATE $<TARGET_OBJECTS:${part}>)
  target_include_directories(${part} PRIVATE "${PROJECT_SOURCE_DIR}/checker/include")
  target_link_libraries(${part} PRIVATE ${public_libraries} ${private_libraries} nlohmann_json::nlohmann_json)
endforeach()

# Only the program and our own tests need the last two modules, so those are not installed. The
# claims join them. They register themselves, so this is no archive, from which a linker would drop them.
add_library(fibsqrt_paper OBJECT)
fibsqrt_own(fibsqrt_paper OG)
target_link_libraries(fibsqrt_paper PUBLIC fibsqrt_harness)

# The modules, from the lowest. docs/architecture.md says what each one does.
fibsqrt_module(process)
fibsqrt_module(io)
fibsqrt_module(term USES io PUBLIC_HEADERS fibsqrt/detail/term.hpp)
fibsqrt_module(frontend/formula USES term)
fibsqrt_module(contract USES process frontend/formula
               PUBLIC_HEADERS fibsqrt/detail/rule.hpp fibsqrt/detail/symbol.hpp fibsqrt/detail/traced.hpp)
fibsqrt_module(search/random USES contract PUBLIC_HEADERS fibsqrt/generators.hpp)
fibsqrt_module(search/sweep USES contract)
fibsqrt_module(search/smt USES search/random search/sweep)
fibsqrt_module(frontend/trace USES search/smt)
fibsqrt_module(frontend/llvm USES frontend/trace)
fibsqrt_module(property USES search/smt)
fibsqrt_module(digit_rules USES property)
fibsqrt_module(digit_rules/regress USES digit_rules frontend/llvm)
fibsqrt_module(manuscript USES contract)
fibsqrt_module(whole_roots USES property manuscript
               PUBLIC_HEADERS fibsqrt/root_contract.hpp fibsqrt/detail/root_function.hpp
                              fibsqrt/detail/written_number.hpp)
fibsqrt_module(whole_roots/proof USES whole_roots frontend/llvm)
fibsqrt_module(whole_roots/source USES whole_roots/proof)
fibsqrt_module(gtest USES digit_rules/regress whole_roots
               PUBLIC_HEADERS fibsqrt/heuristic.hpp fibsqrt/gtest.hpp
                              fibsqrt/detail/heuristic_tests.hpp fibsqrt/detail/root_tests.hpp
                              fibsqrt/detail/test_report.hpp)
fibsqrt_module(printed_math IN fibsqrt_paper USES manuscript)
fibsqrt_module(claims IN fibsqrt_paper USES digit_rules printed_math)

file(GLOB cases CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/manuscript_cases/[!.]*.toml")
fibsqrt_embed(fibsqrt_og embedded_cases ${cases})
file(GLOB ledger CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/properties/ledger/[!.]*.toml")
fibsqrt_embed(fibsqrt_paper embedded_ledger ${ledger})
set(tactics tactics.v unit.v unit_tactics.v)
list(TRANSFORM tactics PREPEND "${PROJECT_SOURCE_DIR}/properties/coq/")
fibsqrt_embed(fibsqrt_og embedded_tactics ${tactics})

add_library(fibsqrt_properties INTERFACE)
add_library(fibsqrt::properties ALIAS fibsqrt_properties)
set_target_properties(fibsqrt_properties PROPERTIES EXPORT_NAME properties)
target_link_libraries(fibsqrt_properties INTERFACE fibsqrt_harness GTest::gtest_main)
if(FIBSQRT_TRAPS)
  # An installed package adds these itself, since the option is then the using project's.
  _fibsqrt_trap_options(traps)
  target_compile_options(fibsqrt_properties INTERFACE "$<BUILD_INTERFACE:${traps}>")
endif()

if(FIBSQRT_TESTS)
  include(testing/Tests.cmake)
endif()

if(FIBSQRT_BENCHMARKS)
  find_package(benchmark REQUIRED CONFIG)
  add_executable(fibsqrt_bench bench/bench.cpp)
  fibsqrt_own(fibsqrt_bench)
  target_link_libraries(fibsqrt_bench PRIVATE fibsqrt_harness benchmark::benchmark ${FIBSQRT_GMP})
  add_executable(bench_macros bench/macros.cpp)
  fibsqrt_own(bench_macros)
  target_link_libraries(bench_macros PRIVATE fibsqrt::properties)
  add_dependencies(fibsqrt_bench bench_macros)
endif()

if(FIBSQRT_FUZZERS)
  foreach(parser IN ITEMS number formula)
    add_executable(fuzz_${parser} fuzz/${parser}.cpp)
    fibsqrt_own(fuzz_${parser})
    target_link_libraries(fuzz_${parser} PRIVATE fibsqrt_harness)
    target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
