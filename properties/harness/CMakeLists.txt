include("${PROJECT_SOURCE_DIR}/ci/cmake/Rooms.cmake")

# The harness is one library. It is compiled in three parts, each optimised as far as pays.
add_library(fibsqrt_hot OBJECT sweep/chunk.cpp sweep/interpreter.cpp sweep/native.cpp sweep/runs.cpp)
add_library(
  fibsqrt_warm OBJECT
  formula/program.cpp formula/term.cpp generators/numbers.cpp roots/families.cpp
  roots/function_caller.cpp rule/intervals.cpp rule/oracle.cpp rule/subject.cpp rule/thrown.cpp
  system/call.cpp text/number.cpp text/number_list.cpp text/sheet.cpp text/text.cpp)
add_library(fibsqrt_cold OBJECT)
fibsqrt_own(fibsqrt_hot HOT)
fibsqrt_own(fibsqrt_warm)
fibsqrt_own(fibsqrt_cold COLD)

add_library(fibsqrt_harness STATIC)
set_target_properties(fibsqrt_harness PROPERTIES EXPORT_NAME detail_harness)
target_include_directories(fibsqrt_harness INTERFACE "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/properties/include>")
set(public_libraries fibsqrt_engine fmt::fmt rapidcheck)
set(private_libraries Threads::Threads tomlplusplus::tomlplusplus)
target_link_libraries(fibsqrt_harness PUBLIC ${public_libraries} PRIVATE ${private_libraries})
foreach(part IN ITEMS fibsqrt_warm fibsqrt_hot fibsqrt_cold)
  target_sources(fibsqrt_harness PRIVATE $<TARGET_OBJECTS:${part}>)
  target_include_directories(${part} PRIVATE "${PROJECT_SOURCE_DIR}/properties/include")
  target_link_libraries(${part} PRIVATE ${public_libraries} ${private_libraries} nlohmann_json::nlohmann_json)
endforeach()

# Only the program and our own tests need this room, so it is not installed. The claims join it.
# They register themselves, so it is no archive, from which a linker would drop them.
add_library(fibsqrt_paper OBJECT)
fibsqrt_own(fibsqrt_paper COLD)
target_link_libraries(fibsqrt_paper PUBLIC fibsqrt_harness)

# The rooms, from the lowest. docs/architecture.md says what each one does.
fibsqrt_room(system)
fibsqrt_room(text)
fibsqrt_room(formula USES text PUBLIC_HEADERS fibsqrt/detail/term.hpp)
fibsqrt_room(rule USES system formula
             PUBLIC_HEADERS fibsqrt/detail/rule.hpp fibsqrt/detail/symbol.hpp fibsqrt/detail/traced.hpp)
fibsqrt_room(generators USES rule PUBLIC_HEADERS fibsqrt/generators.hpp)
fibsqrt_room(sweep USES rule)
fibsqrt_room(proof USES generators sweep)
fibsqrt_room(regress USES proof)
fibsqrt_room(cases USES rule)
fibsqrt_room(roots USES proof cases
             PUBLIC_HEADERS fibsqrt/root_contract.hpp fibsqrt/detail/root_function.hpp
                            fibsqrt/detail/written_number.hpp)
fibsqrt_room(cpp_tests USES regress roots
             PUBLIC_HEADERS fibsqrt/heuristic.hpp fibsqrt/gtest.hpp
                            fibsqrt/detail/heuristic_tests.hpp fibsqrt/detail/root_tests.hpp
                            fibsqrt/detail/test_report.hpp)
fibsqrt_room(paper IN fibsqrt_paper USES proof cases)

file(GLOB cases CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/manuscript_cases/[!.]*.toml")
fibsqrt_embed(fibsqrt_cold embedded_cases ${cases})
file(GLOB ledger CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/properties/ledger/[!.]*.toml")
fibsqrt_embed(fibsqrt_paper embedded_ledger ${ledger})
set(tactics tactics.v unit.v unit_tactics.v)
list(TRANSFORM tactics PREPEND "${PROJECT_SOURCE_DIR}/properties/coq/")
fibsqrt_embed(fibsqrt_cold embedded_tactics ${tactics})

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
