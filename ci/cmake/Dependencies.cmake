# Finds the libraries, and sets FIBSQRT_WHOLE if more than the engine is to be built.

find_package(Boost 1.74 REQUIRED CONFIG)

find_library(FIBSQRT_GMP gmp)
find_path(FIBSQRT_GMP_HEADERS gmp.h)
set(FIBSQRT_ENGINE_HAS_GMP OFF)
if(FIBSQRT_WITH_GMP AND FIBSQRT_GMP AND FIBSQRT_GMP_HEADERS)
  set(FIBSQRT_ENGINE_HAS_GMP ON)
endif()

set(FIBSQRT_WHOLE OFF)
if(FIBSQRT_ENGINE_ONLY)
  return()
endif()

set(missing "")
foreach(
  entry IN
  ITEMS fmt=libfmt-dev=fmt::fmt
        tomlplusplus=libtomlplusplus-dev=tomlplusplus::tomlplusplus
        nlohmann_json=nlohmann-json3-dev=nlohmann_json::nlohmann_json
        rapidcheck=librapidcheck-dev=rapidcheck
        GTest=libgtest-dev=GTest::gtest_main
        CLI11=libcli11-dev=CLI11::CLI11)
  string(REPLACE "=" ";" entry "${entry}")
  list(POP_FRONT entry package debian target)
  # A project that fetches us may have fetched the library too.
  if(TARGET ${target})
    continue()
  endif()
  find_package(${package} QUIET CONFIG)
  if(NOT ${package}_FOUND)
    string(APPEND missing " ${debian}")
  endif()
endforeach()

find_package(ICU QUIET COMPONENTS uc)
if(NOT ICU_FOUND)
  string(APPEND missing " libicu-dev")
endif()
# The tests and the benchmark hold the engine to GMP's own root.
if((FIBSQRT_TESTS OR FIBSQRT_BENCHMARKS) AND NOT FIBSQRT_GMP)
  string(APPEND missing " libgmp-dev")
endif()

if(missing AND PROJECT_IS_TOP_LEVEL)
  message(FATAL_ERROR "Missing Debian packages:${missing}. ci/setup installs them.")
elseif(missing)
  message(STATUS "fibsqrt: only fibsqrt::engine is available. The rest needs:${missing}")
  return()
endif()

find_package(Threads REQUIRED)
set(FIBSQRT_WHOLE ON)

if(FIBSQRT_TESTS)
  enable_testing()
  include(GoogleTest)
endif()
