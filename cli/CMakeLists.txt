add_executable(
  fibsqrt_program
  main.cpp
  commands/check.cpp
  commands/claims.cpp
  commands/common.cpp
  commands/fraction.cpp
  commands/prove.cpp
  commands/regress.cpp
  commands/report.cpp
  commands/root.cpp
  commands/sweep.cpp
  commands/table.cpp
  commands/test_root.cpp
  render/claims.cpp
  render/errata.cpp
  render/hints.cpp
  render/html.cpp
  render/regressions.cpp
  render/summary.cpp
  render/table.cpp
  render/terminal.cpp
  render/worked_lines.cpp
  report/cases.cpp
  report/charts.cpp
  report/lengths.cpp
  report/method.cpp
  report/verdicts.cpp
  command_line.cpp)
add_executable(fibsqrt::fibsqrt ALIAS fibsqrt_program)
fibsqrt_own(fibsqrt_program OG)
set_target_properties(fibsqrt_program PROPERTIES OUTPUT_NAME fibsqrt EXPORT_NAME fibsqrt)
# The program is compiled last, so it is cut in two: one half for each of two cores.
set_target_properties(fibsqrt_program PROPERTIES UNITY_BUILD_BATCH_SIZE 14)
target_compile_definitions(fibsqrt_program PRIVATE "FIBSQRT_VERSION=\"${PROJECT_VERSION}\"")
target_link_libraries(fibsqrt_program PRIVATE fibsqrt_o2_claims fibsqrt_paper CLI11::CLI11
                                              nlohmann_json::nlohmann_json)
set(assets report.css report.js table.css)
list(TRANSFORM assets PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/report/")
fibsqrt_embed(fibsqrt_program embedded_assets ${assets})

if(FIBSQRT_TESTS)
  fibsqrt_tests(
    cli_tests OG
    LABEL cli
    SOURCES tests/check_test.cpp tests/manual_test.cpp tests/own_files_test.cpp
            tests/paper_commands_test.cpp tests/prove_test.cpp tests/regress_test.cpp
            tests/released_test.cpp tests/source_files_test.cpp tests/source_root_test.cpp tests/source_test.cpp
            tests/sweep_test.cpp tests/test_root_test.cpp tests/tex_test.cpp
    LINK fibsqrt_o2_claims fibsqrt_paper nlohmann_json::nlohmann_json)
  target_compile_definitions(cli_tests PRIVATE "FIBSQRT_PROGRAM=\"$<TARGET_FILE:fibsqrt_program>\"")
  add_dependencies(cli_tests fibsqrt_program)

  # Only the full tier builds this program.
  add_executable(released_tests EXCLUDE_FROM_ALL tests/released/program.cpp tests/released/program_2.cpp
                                                 tests/released/program_3.cpp)
  fibsqrt_own(released_tests OG ALONE)
  target_link_libraries(released_tests PRIVATE fibsqrt::properties)
  fibsqrt_late_tests(full.released released_tests full)
  set_tests_properties(full.released PROPERTIES ENVIRONMENT FIBSQRT_SWEEP_BELOW=10^6 COST 100)
  # These programs stay as users wrote them, with their implicit conversions.
  target_compile_options(released_tests PRIVATE -Wno-conversion -Wno-sign-conversion -Wno-sign-compare)
endif()
