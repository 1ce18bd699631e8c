add_library(
  fibsqrt_cases STATIC
  input/fields.cpp
  input/file.cpp
  input/number.cpp
  input/text.cpp
  src/case.cpp
  src/grid.cpp
  src/replay.cpp)
fibsqrt_own(fibsqrt_cases)
set_target_properties(fibsqrt_cases PROPERTIES EXPORT_NAME detail_cases)
target_link_libraries(
  fibsqrt_cases
  PUBLIC fibsqrt_engine fmt::fmt
  PRIVATE tomlplusplus::tomlplusplus)

file(GLOB cases CONFIGURE_DEPENDS [!.]*.toml)
fibsqrt_embed(fibsqrt_cases embedded_cases ${cases})

if(FIBSQRT_TESTS)
  fibsqrt_tests(
    cases_tests
    LABEL unit
    SOURCES tests/case_test.cpp tests/input_test.cpp
    LINK fibsqrt_cases)
endif()
