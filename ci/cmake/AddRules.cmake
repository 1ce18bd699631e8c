# fibsqrt_add_rules(NAME RULES.toml [BASELINE FILE])
#
# Adds the ctest test NAME.<rule> for each rule of the file and of the baseline, with the label
# "rules". The files are read when ctest runs, so an edit needs no new build. With a baseline, the
# target NAME-update writes it.
function(fibsqrt_add_rules name rules)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" BASELINE "")
  if(arg_UNPARSED_ARGUMENTS OR arg_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "usage: fibsqrt_add_rules(NAME RULES.toml [BASELINE FILE])")
  endif()
  get_filename_component(rules "${rules}" ABSOLUTE)
  set(command "[==[$<TARGET_FILE:fibsqrt::fibsqrt>]==] regress [==[${rules}]==]")
  if(arg_BASELINE)
    get_filename_component(baseline "${arg_BASELINE}" ABSOLUTE)
    string(APPEND command " --baseline [==[${baseline}]==]")
    add_custom_target(
      ${name}-update
      COMMAND fibsqrt::fibsqrt regress "${rules}" --baseline "${baseline}" --update
      VERBATIM)
  endif()
  # The names come as JSON, because a CMake list would split one at a semicolon.
  _fibsqrt_ctest_script(
    ${name}
    "execute_process(COMMAND ${command} --list --json
                OUTPUT_VARIABLE listing RESULT_VARIABLE status ERROR_QUIET)
if(status EQUAL 0)
  string(JSON count LENGTH \"\${listing}\" names)
  foreach(position RANGE 1 \${count})
    math(EXPR index \"\${position} - 1\")
    string(JSON rule GET \"\${listing}\" names \${index})
    add_test(\"${name}.\${rule}\" ${command} \"--only=\${rule}\")
    set_tests_properties(\"${name}.\${rule}\" PROPERTIES LABELS rules)
  endforeach()
else()
  # This test fails, and says why the files could not be read.
  add_test(${name} ${command})
  set_tests_properties(${name} PROPERTIES LABELS rules)
endif()
")
endfunction()

# Has ctest run `content` to learn of more tests.
function(_fibsqrt_ctest_script name content)
  set(stem "${CMAKE_CURRENT_BINARY_DIR}/fibsqrt-${name}")
  get_property(several GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  if(several)
    file(GENERATE OUTPUT "${stem}-$<CONFIG>.cmake" CONTENT "${content}")
    file(WRITE "${stem}.cmake" "include(\"${stem}-\${CTEST_CONFIGURATION_TYPE}.cmake\")\n")
  else()
    file(GENERATE OUTPUT "${stem}.cmake" CONTENT "${content}")
  endif()
  set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES "${stem}.cmake")
endfunction()
