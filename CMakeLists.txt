cmake_minimum_required(VERSION 3.22)
project(
  fibsqrt
  VERSION 1.0.0
  DESCRIPTION "Verification suite for Fibonacci's square root method"
  LANGUAGES CXX)

option(FIBSQRT_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FIBSQRT_STRICT "Strict warnings, as errors, for our own CI" OFF)
option(FIBSQRT_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})
option(FIBSQRT_ENGINE_ONLY "Build only fibsqrt::engine, which needs only Boost" OFF)
option(FIBSQRT_PORTABLE "Leave out the x86 vector extensions" OFF)
option(FIBSQRT_UNITY "Compile several files at a time, which is faster from clean" ON)
option(FIBSQRT_BENCHMARKS "Build the benchmark" OFF)
option(FIBSQRT_FUZZERS "Build the libFuzzer targets (needs Clang)" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  # -O3 takes much longer to compile, and only the sweep, which asks for it itself, gains.
  string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

include(GNUInstallDirs)
include(ci/cmake/Dependencies.cmake)
include(ci/cmake/Targets.cmake)
include(ci/cmake/AddRules.cmake)

add_subdirectory(engine)
if(FIBSQRT_WHOLE)
  add_subdirectory(properties)
  add_subdirectory(cli)
  if(FIBSQRT_TESTS)
    add_test(NAME Setup.InstallsOrNamesJustWhatIsMissing COMMAND "${PROJECT_SOURCE_DIR}/ci/tests/setup_test")
    set_tests_properties(Setup.InstallsOrNamesJustWhatIsMissing PROPERTIES LABELS unit)
  endif()
endif()
if(FIBSQRT_INSTALL)
  include(ci/cmake/Package.cmake)
endif()
