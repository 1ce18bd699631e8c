include("${PROJECT_SOURCE_DIR}/ci/cmake/Rooms.cmake")

# The rooms, from the lowest. docs/architecture.md says what each one does.
fibsqrt_room(system LINK PRIVATE Threads::Threads)
fibsqrt_room(text LINK PUBLIC fibsqrt_engine fmt::fmt PRIVATE tomlplusplus::tomlplusplus)
fibsqrt_room(formula USES text PUBLIC_HEADERS fibsqrt/detail/term.hpp)
fibsqrt_room(rule USES system formula PUBLIC_HEADERS fibsqrt/detail/rule.hpp)
fibsqrt_room(generators USES rule PUBLIC_HEADERS fibsqrt/generators.hpp LINK PUBLIC rapidcheck)
fibsqrt_room(sweep USES rule LINK PRIVATE "$<BUILD_INTERFACE:nlohmann_json::nlohmann_json>")
fibsqrt_room(proof USES generators sweep)
fibsqrt_room(regress USES proof)
fibsqrt_room(cases USES rule)
fibsqrt_room(cpp_tests USES proof cases
             PUBLIC_HEADERS fibsqrt/heuristic.hpp fibsqrt/gtest.hpp
                            fibsqrt/detail/heuristic_tests.hpp fibsqrt/detail/root_tests.hpp
                            fibsqrt/detail/test_report.hpp)
fibsqrt_room(paper USES proof cases)

# The sweep's loops are vectorised by the compiler, which GCC does in full only at -O3.
# Their division is exact only if a parent project's -ffast-math stays out.
set_source_files_properties(
  sweep/chunk.cpp sweep/native.cpp sweep/runs.cpp
  PROPERTIES COMPILE_OPTIONS "$<$<NOT:$<CONFIG:Debug>>:-O3>;-fno-fast-math"
             SKIP_UNITY_BUILD_INCLUSION ON)

file(GLOB cases CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/manuscript_cases/[!.]*.toml")
fibsqrt_embed(fibsqrt_cases embedded_cases ${cases})
file(GLOB ledger CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/properties/ledger/[!.]*.toml")
fibsqrt_embed(fibsqrt_paper embedded_ledger ${ledger})
fibsqrt_embed(fibsqrt_proof embedded_tactics "${PROJECT_SOURCE_DIR}/properties/coq/tactics.v")

if(FIBSQRT_BENCHMARKS)
  find_package(benchmark REQUIRED CONFIG)
  add_executable(fibsqrt_bench bench/bench.cpp)
  fibsqrt_own(fibsqrt_bench)
  target_link_libraries(fibsqrt_bench PRIVATE fibsqrt_cpp_tests benchmark::benchmark ${FIBSQRT_GMP})
endif()

if(FIBSQRT_FUZZERS)
  foreach(parser IN ITEMS number formula)
    add_executable(fuzz_${parser} fuzz/${parser}.cpp)
    fibsqrt_own(fuzz_${parser})
    target_link_libraries(fuzz_${parser} PRIVATE fibsqrt_sweep)
    target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
