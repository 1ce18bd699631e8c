add_subdirectory(harness)

# These claims run the whole engine ten million times, so they alone are fully optimised.
set(engine_claims "${CMAKE_CURRENT_SOURCE_DIR}/2_remainder_eq2.cpp")
add_library(fibsqrt_o2_claims OBJECT "${engine_claims}")
fibsqrt_own(fibsqrt_o2_claims)
target_link_libraries(fibsqrt_o2_claims PUBLIC fibsqrt_harness)
file(GLOB claims CONFIGURE_DEPENDS [0-9]*.cpp)
list(REMOVE_ITEM claims "${engine_claims}")
target_sources(fibsqrt_paper PRIVATE ${claims})

add_library(fibsqrt_properties INTERFACE)
add_library(fibsqrt::properties ALIAS fibsqrt_properties)
set_target_properties(fibsqrt_properties PROPERTIES EXPORT_NAME properties)
target_link_libraries(fibsqrt_properties INTERFACE fibsqrt_harness GTest::gtest_main)
if(FIBSQRT_TRAPS)
  # An installed package adds these itself, since the option is then the using project's.
  _fibsqrt_trap_options(traps)
  target_compile_options(fibsqrt_properties INTERFACE "$<BUILD_INTERFACE:${traps}>")
endif()

if(FIBSQRT_TESTS)
  add_subdirectory(heuristics)
  add_subdirectory(harness/tests)
endif()
