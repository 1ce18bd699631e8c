add_library(fibsqrt_engine STATIC src/decimal.cpp src/fraction.cpp src/long_root.cpp src/table.cpp)
add_library(fibsqrt::engine ALIAS fibsqrt_engine)
fibsqrt_own(fibsqrt_engine)
set_target_properties(fibsqrt_engine PROPERTIES EXPORT_NAME engine POSITION_INDEPENDENT_CODE ON)
target_include_directories(fibsqrt_engine
                           PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
target_link_libraries(fibsqrt_engine PUBLIC Boost::headers)
if(FIBSQRT_ENGINE_HAS_GMP)
  target_compile_definitions(fibsqrt_engine PRIVATE FIBSQRT_WITH_GMP)
  target_include_directories(fibsqrt_engine SYSTEM PRIVATE "${FIBSQRT_GMP_HEADERS}")
  target_link_libraries(fibsqrt_engine PRIVATE "$<BUILD_INTERFACE:${FIBSQRT_GMP}>" "$<INSTALL_INTERFACE:gmp>")
endif()

if(FIBSQRT_TESTS AND FIBSQRT_WHOLE)
  fibsqrt_tests(
    engine_tests OG
    LABEL unit
    SOURCES tests/fraction_test.cpp tests/root_test.cpp tests/table_test.cpp
    LINK fibsqrt_engine)
endif()
