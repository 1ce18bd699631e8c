# These claims run the whole engine ten million times, so they alone are fully optimised.
set(engine_claims "${CMAKE_CURRENT_SOURCE_DIR}/2_remainder_eq2.cpp")
add_library(fibsqrt_o2_claims OBJECT "${engine_claims}")
fibsqrt_own(fibsqrt_o2_claims)
target_link_libraries(fibsqrt_o2_claims PUBLIC fibsqrt_harness)
file(GLOB claims CONFIGURE_DEPENDS [0-9]*.cpp)
list(REMOVE_ITEM claims "${engine_claims}")
target_sources(fibsqrt_paper PRIVATE ${claims})

if(FIBSQRT_TESTS)
  add_subdirectory(heuristics)
endif()
