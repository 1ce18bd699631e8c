include("${PROJECT_SOURCE_DIR}/ci/cmake/Modules.cmake")

# The harness is one library. It is compiled in three parts, each optimised as far as pays.
add_library(fibsqrt_o3 OBJECT sweep/chunk.cpp sweep/interpreter.cpp sweep/native.cpp sweep/runs.cpp)
add_library(
  fibsqrt_o2 OBJECT
  formula/program.cpp formula/term.cpp generators/near_misses.cpp generators/numbers.cpp
  generators/sampler.cpp roots/families.cpp property/strategies.cpp
  property/compiled_calls.cpp check/rule_property.cpp
  regress/lengths.cpp roots/function_property.cpp rule/intervals.cpp rule/oracle.cpp rule/rule_under_test.cpp rule/thrown.cpp
  system/call.cpp text/digest.cpp text/number.cpp text/number_list.cpp text/sheet.cpp text/text.cpp)
add_library(fibsqrt_og OBJECT)
fibsqrt_own(fibsqrt_o3 O3)
fibsqrt_own(fibsqrt_o2)
fibsqrt_own(fibsqrt_og OG)

add_library(fibsqrt_harness STATIC)
set_target_properties(fibsqrt_harness PROPERTIES EXPORT_NAME detail_harness)
target_include_directories(fibsqrt_harness INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/properties/include>")
set(public_libraries fibsqrt_engine fmt::fmt rapidcheck)
set(private_libraries Threads::Threads tomlplusplus::tomlplusplus ${CMAKE_DL_LIBS})
target_link_libraries(fibsqrt_harness PUBLIC ${public_libraries} PRIVATE ${private_libraries})
target_link_libraries(fibsqrt_harness INTERFACE "$<BUILD_INTERFACE:nlohmann_json::nlohmann_json>")
foreach(part IN ITEMS fibsqrt_o2 fibsqrt_o3 fibsqrt_og)
  target_sources(fibsqrt_harness PRIVATE $<TARGET_OBJECTS:${part}>)
  target_include_directories(${part} PRIVATE "${PROJECT_SOURCE_DIR}/properties/include")
  target_link_libraries(${part} PRIVATE ${public_libraries} ${private_libraries} nlohmann_json::nlohmann_json)
endforeach()

# Only the program and our own tests need this module, so it is not installed. The claims join it.
# They register themselves, so it is no archive, from which a linker would drop them.
add_library(fibsqrt_paper OBJECT)
fibsqrt_own(fibsqrt_paper OG)
target_link_libraries(fibsqrt_paper PUBLIC fibsqrt_harness)

# The modules, from the lowest. docs/architecture.md says what each one does.
fibsqrt_module(system)
fibsqrt_module(text)
fibsqrt_module(formula USES text PUBLIC_HEADERS fibsqrt/detail/term.hpp)
fibsqrt_module(rule USES system formula
             PUBLIC_HEADERS fibsqrt/detail/rule.hpp fibsqrt/detail/symbol.hpp fibsqrt/detail/traced.hpp)
fibsqrt_module(generators USES rule PUBLIC_HEADERS fibsqrt/generators.hpp)
fibsqrt_module(sweep USES rule)
fibsqrt_module(proof USES generators sweep)
fibsqrt_module(source USES proof)
fibsqrt_module(property USES proof)
fibsqrt_module(check USES property)
fibsqrt_module(regress USES check source)
fibsqrt_module(cases USES rule)
fibsqrt_module(roots USES property cases
             PUBLIC_HEADERS fibsqrt/root_contract.hpp fibsqrt/detail/root_function.hpp
                            fibsqrt/detail/written_number.hpp)
fibsqrt_module(cpp_tests USES regress roots
             PUBLIC_HEADERS fibsqrt/heuristic.hpp fibsqrt/gtest.hpp
                            fibsqrt/detail/heuristic_tests.hpp fibsqrt/detail/root_tests.hpp
                            fibsqrt/detail/test_report.hpp)
fibsqrt_module(paper IN fibsqrt_paper USES check cases)

file(GLOB cases CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/manuscript_cases/[!.]*.toml")
fibsqrt_embed(fibsqrt_og embedded_cases ${cases})
file(GLOB ledger CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/properties/ledger/[!.]*.toml")
fibsqrt_embed(fibsqrt_paper embedded_ledger ${ledger})
set(tactics tactics.v unit.v unit_tactics.v)
list(TRANSFORM tactics PREPEND "${PROJECT_SOURCE_DIR}/properties/coq/")
fibsqrt_embed(fibsqrt_og embedded_tactics ${tactics})

if(FIBSQRT_BENCHMARKS)
  find_package(benchmark REQUIRED CONFIG)
  add_executable(fibsqrt_bench bench/bench.cpp)
  fibsqrt_own(fibsqrt_bench)
  target_link_libraries(fibsqrt_bench PRIVATE fibsqrt_harness benchmark::benchmark ${FIBSQRT_GMP})
endif()

if(FIBSQRT_FUZZERS)
  foreach(parser IN ITEMS number formula)
    add_executable(fuzz_${parser} fuzz/${parser}.cpp)
    fibsqrt_own(fuzz_${parser})
    target_link_libraries(fuzz_${parser} PRIVATE fibsqrt_harness)
    target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
