# What every target of ours shares. Nothing here reaches a project that links to us.

# The compiler's options for a target at one level of optimisation: O3, O2 or OG.
function(_fibsqrt_optimise target level)
  string(REPLACE G g option -${level})
  # A project that fetches us may have any build type or none, and a sweep must still be quick.
  set(debugged "$<AND:$<BOOL:${PROJECT_IS_TOP_LEVEL}>,$<CONFIG:Debug>>")
  target_compile_options(${target} PRIVATE "$<$<NOT:${debugged}>:${option}>")
  if(level STREQUAL "OG")
    # The sanitizers' preset optimises a little, which here would take longer than it saves.
    target_compile_options(${target} PRIVATE "$<${debugged}:-O0>")
  endif()
  if(level STREQUAL "O3")
    # GCC vectorises floor() only if it need not trap. Division is exact only if a parent project's
    # -ffast-math stays out.
    target_compile_options(${target} PRIVATE -fno-fast-math -fno-trapping-math)
  endif()
  if(NOT level STREQUAL "O2")
    # Otherwise each use of a BigInt is a copy of Boost's code for it.
    target_compile_definitions(${target} PRIVATE BOOST_FORCEINLINE=inline)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC collects its own garbage from 1 GB on, and not from 128 MB.
    target_compile_options(${target} PRIVATE --param=ggc-min-heapsize=1000000)
  endif()
endfunction()

# fibsqrt_own(TARGET [O3 | OG] [ALONE]). O3 is for the sweep's loops, and OG for code in which
# little time is spent. OG targets share one precompiled header, unless they are ALONE.
function(fibsqrt_own target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "O3;OG;ALONE" "" "")
  target_compile_features(${target} PUBLIC cxx_std_20)
  if(NOT target MATCHES engine)
    target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}")
  endif()
  # A failed RC_ASSERT names its file, and the program must not refer to the checkout.
  target_compile_options(${target} PRIVATE "-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")
  # Most of a file's compile time goes into Boost's templates, which a unity build shares.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FIBSQRT_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  if(arg_O3)
    _fibsqrt_optimise(${target} O3)
  elseif(arg_OG)
    _fibsqrt_optimise(${target} OG)
  else()
    _fibsqrt_optimise(${target} O2)
  endif()
  if(arg_OG AND NOT arg_ALONE AND TARGET fibsqrt_headers)
    target_precompile_headers(${target} REUSE_FROM fibsqrt_headers)
  endif()
  # Of the copies of a template, the linker keeps the first. So the optimised ones go in front.
  get_target_property(type ${target} TYPE)
  if(arg_OG AND type STREQUAL "EXECUTABLE")
    target_link_options(${target} PRIVATE $<TARGET_OBJECTS:fibsqrt_engine> $<TARGET_OBJECTS:fibsqrt_o2>)
    target_link_libraries(${target} PRIVATE fibsqrt_harness)
  endif()
  if(FIBSQRT_PORTABLE)
    target_compile_definitions(${target} PRIVATE FIBSQRT_PORTABLE)
  endif()
  if(FIBSQRT_STRICT)
    # A struct's later members are often left to their defaults.
    target_compile_options(
      ${target} PRIVATE -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow
                        -Wold-style-cast -Wno-missing-field-initializers -Werror)
    # GCC 12 raises these inside std::string and cpp_int once it has inlined them.
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
      target_compile_options(${target} PRIVATE -Wno-array-bounds -Wno-maybe-uninitialized -Wno-restrict
                                               -Wno-stringop-overflow -Wno-stringop-overread)
    endif()
  endif()
endfunction()

# A compiler cache does not store what is compiled with such a header, and it saves more. With
# position-independent code, libraries and programs get different flags, and cannot share one.
if(FIBSQRT_WHOLE AND NOT CMAKE_CXX_COMPILER_LAUNCHER AND NOT CMAKE_POSITION_INDEPENDENT_CODE)
  file(CONFIGURE OUTPUT headers.cpp CONTENT "")
  add_library(fibsqrt_headers OBJECT "${CMAKE_CURRENT_BINARY_DIR}/headers.cpp")
  fibsqrt_own(fibsqrt_headers OG ALONE)
  target_link_libraries(fibsqrt_headers PRIVATE Boost::headers fmt::fmt nlohmann_json::nlohmann_json rapidcheck)
  target_precompile_headers(
    fibsqrt_headers PRIVATE <boost/multiprecision/cpp_int.hpp> <fmt/format.h> <fmt/ranges.h>
    <nlohmann/json.hpp> <rapidcheck.h> <chrono> <filesystem> <fstream> <functional> <map> <random> <set>)
endif()

# fibsqrt_embed(TARGET FUNCTION FILES...) compiles the files into TARGET, behind
# std::vector<EmbeddedFile> FUNCTION(). It is done here and not by a build step, since such a step
# would keep TARGET from being compiled until the libraries that it needs are linked.
function(fibsqrt_embed target function)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  set(arrays "")
  set(entries "")
  set(index 0)
  foreach(file IN LISTS ARGN)
    file(READ "${file}" bytes HEX)
    string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${bytes}")
    get_filename_component(name "${file}" NAME)
    string(APPEND arrays "  static const char file${index}[] = {${bytes}0};\n")
    string(APPEND entries "      {R\"name(${name})name\", {file${index}, sizeof file${index} - 1}},\n")
    math(EXPR index "${index} + 1")
  endforeach()
  set(output "${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp")
  file(CONFIGURE OUTPUT "${output}" @ONLY CONTENT [[
#include <vector>
#include "checker/io/file.hpp"
namespace fibsqrt::detail {
std::vector<EmbeddedFile> @function@() {
@arrays@  return {
@entries@  };
}
}
]])
  target_sources(${target} PRIVATE "${output}")
endfunction()

# fibsqrt_tests(TARGET [OG] LABEL LABEL SOURCES... LINK LIBRARIES... [ENVIRONMENT VARIABLE=VALUE]
#               [PREFIX PREFIX] [EXCEPT FILTER]) adds a GoogleTest program.
#
# A test whose name ends in InFull runs only under `ctest -C full`. Unless the program has an
# ENVIRONMENT of its own, a test gets a second solver's opinion only if it asks for one.
function(fibsqrt_tests target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "LABEL;ENVIRONMENT;PREFIX;EXCEPT" "SOURCES;LINK")
  add_executable(${target} ${arg_SOURCES})
  fibsqrt_own(${target} ${arg_UNPARSED_ARGUMENTS})
  target_link_libraries(${target} PRIVATE ${arg_LINK} GTest::gtest_main)
  target_compile_definitions(${target} PRIVATE "FIBSQRT_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")
  if(NOT arg_ENVIRONMENT)
    set(arg_ENVIRONMENT FIBSQRT_SECOND_SOLVER=0)
  endif()
  set(options TEST_PREFIX "${arg_PREFIX}" DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
              PROPERTIES TIMEOUT 900 ENVIRONMENT ${arg_ENVIRONMENT})
  gtest_discover_tests(${target} TEST_FILTER "-*InFull:${arg_EXCEPT}" ${options} LABELS ${arg_LABEL})
  gtest_discover_tests(${target} TEST_FILTER *InFull ${options} LABELS full)
  get_directory_property(scripts TEST_INCLUDE_FILES)
  list(POP_BACK scripts full)
  set_directory_properties(PROPERTIES TEST_INCLUDE_FILES "${scripts}")
  _fibsqrt_ctest_script(${target}-full "if(CTEST_CONFIGURATION_TYPE STREQUAL full)\ninclude([==[${full}]==])\nendif()\n")
endfunction()

# fibsqrt_late_tests(NAME TARGET TIER) has `ctest -C TIER` build a program of tests, and run it.
function(fibsqrt_late_tests name target tier)
  add_test(NAME ${name}-build CONFIGURATIONS ${tier}
           COMMAND "${CMAKE_COMMAND}" --build "${CMAKE_BINARY_DIR}" --target ${target})
  add_test(NAME ${name} CONFIGURATIONS ${tier} COMMAND ${target})
  set_tests_properties(${name}-build PROPERTIES LABELS ${tier} RUN_SERIAL ON FIXTURES_SETUP ${target})
  set_tests_properties(${name} PROPERTIES LABELS ${tier} TIMEOUT 7200 FIXTURES_REQUIRED ${target})
endfunction()
