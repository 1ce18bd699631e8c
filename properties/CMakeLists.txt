add_subdirectory(harness)

# The claims register themselves, so they are objects: a linker would drop them from an archive.
file(GLOB specification CONFIGURE_DEPENDS [0-9]*.cpp)
add_library(fibsqrt_specification OBJECT ${specification})
fibsqrt_own(fibsqrt_specification)
target_link_libraries(fibsqrt_specification PUBLIC fibsqrt_paper)

add_library(fibsqrt_properties INTERFACE)
add_library(fibsqrt::properties ALIAS fibsqrt_properties)
set_target_properties(fibsqrt_properties PROPERTIES EXPORT_NAME properties)
target_link_libraries(fibsqrt_properties INTERFACE fibsqrt_cpp_tests GTest::gtest_main)

if(FIBSQRT_TESTS)
  add_subdirectory(heuristics)
  add_subdirectory(harness/tests)
endif()
