cmake_minimum_required(VERSION 3.22)
project(my_heuristic LANGUAGES CXX)

# An opaque heuristic is called 2^32 times, so it must be optimised.
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

# -DFIBSQRT_GIT=URL fetches fibsqrt. Otherwise it must be installed.
if(FIBSQRT_GIT)
  set(FIBSQRT_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")
  include(FetchContent)
  FetchContent_Declare(fibsqrt GIT_REPOSITORY "${FIBSQRT_GIT}" GIT_TAG "${FIBSQRT_GIT_TAG}")
  FetchContent_MakeAvailable(fibsqrt)
else()
  find_package(fibsqrt 1.0 REQUIRED COMPONENTS properties)
endif()

enable_testing()
include(GoogleTest)

add_executable(heuristic_test heuristic_test.cpp)
target_link_libraries(heuristic_test PRIVATE fibsqrt::properties)
gtest_discover_tests(heuristic_test)

fibsqrt_add_rules(rules rules.toml)

# The target `report` has the C++ rule written as a rules file, stores its baseline and draws it.
add_custom_target(
  report
  COMMAND "${CMAKE_COMMAND}" -E env FIBSQRT_RULES_DIR=. $<TARGET_FILE:heuristic_test> --gtest_filter=*.Proof
  COMMAND fibsqrt::fibsqrt regress MiddleDivisor.toml --baseline baseline.toml --update
  COMMAND fibsqrt::fibsqrt report -o report.html --rules MiddleDivisor.toml
  DEPENDS heuristic_test
  VERBATIM)
