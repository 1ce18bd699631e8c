# What every target of ours shares. Nothing here reaches a project that links to us.

function(fibsqrt_own target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  if(NOT target MATCHES engine)
    target_include_directories(${target} PRIVATE "${PROJECT_SOURCE_DIR}/properties")
  endif()
  # A failed RC_ASSERT names its file, and the program must not refer to the checkout.
  target_compile_options(${target} PRIVATE "-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=")
  # Most of a file's compile time goes into Boost's templates, which a unity build shares.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FIBSQRT_UNITY} UNITY_BUILD_BATCH_SIZE 10)
  # A project that fetches us may have no build type, and a sweep must still be quick.
  if(NOT PROJECT_IS_TOP_LEVEL)
    target_compile_options(${target} PRIVATE -O3)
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

# fibsqrt_embed(TARGET FUNCTION FILES...) compiles the files into TARGET, behind
# std::vector<EmbeddedFile> FUNCTION().
function(fibsqrt_embed target function)
  set(output "${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp")
  set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/Embed.cmake")
  # The list is a file of its own, so that removing an input rebuilds the output too.
  set(list "${CMAKE_CURRENT_BINARY_DIR}/${function}.list")
  file(GENERATE OUTPUT "${list}" CONTENT "${ARGN}")
  add_custom_command(
    OUTPUT "${output}"
    COMMAND "${CMAKE_COMMAND}" "-DFUNCTION=${function}" "-DLIST=${list}" "-DOUTPUT=${output}" -P
            "${script}"
    DEPENDS ${ARGN} "${list}" "${script}"
    VERBATIM)
  target_sources(${target} PRIVATE "${output}")
endfunction()

# fibsqrt_tests(TARGET LABEL LABEL SOURCES... LINK LIBRARIES... [DISCOVER OPTIONS...]) adds a
# GoogleTest program. The options go to gtest_discover_tests.
function(fibsqrt_tests target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" LABEL "SOURCES;LINK;DISCOVER")
  add_executable(${target} ${arg_SOURCES})
  fibsqrt_own(${target})
  target_link_libraries(${target} PRIVATE ${arg_LINK} GTest::gtest_main)
  target_compile_definitions(${target} PRIVATE "FIBSQRT_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES LABELS ${arg_LABEL} TIMEOUT 900 ${arg_DISCOVER})
endfunction()
