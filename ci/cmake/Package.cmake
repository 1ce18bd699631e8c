# The install rules, the relocatable CMake package and the .deb.

include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/fibsqrt")

install(TARGETS fibsqrt_engine EXPORT fibsqrtEngine INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(EXPORT fibsqrtEngine NAMESPACE fibsqrt:: DESTINATION "${package_dir}")
install(DIRECTORY engine/include/ TYPE INCLUDE)

if(FIBSQRT_WHOLE)
  install(TARGETS fibsqrt_program EXPORT fibsqrtProgram)
  install(EXPORT fibsqrtProgram NAMESPACE fibsqrt:: DESTINATION "${package_dir}")
  install(TARGETS fibsqrt_properties fibsqrt_harness EXPORT fibsqrtProperties)
  install(EXPORT fibsqrtProperties NAMESPACE fibsqrt:: DESTINATION "${package_dir}")
  install(DIRECTORY checker/include/ TYPE INCLUDE)
  install(FILES ci/cmake/AddRules.cmake ci/cmake/Traps.cmake DESTINATION "${package_dir}")
  install(FILES README.md TYPE DOC)
  install(DIRECTORY docs TYPE DOC PATTERN "build*" EXCLUDE)
  install(FILES properties/heuristics/rules.toml properties/heuristics/c_rules.toml properties/heuristics/sqrt.c TYPE DOC)
  install(FILES manuscript_cases/README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}/manuscript_cases")
  install(FILES properties/README.md DESTINATION "${CMAKE_INSTALL_DOCDIR}/properties")
endif()

configure_package_config_file(ci/cmake/fibsqrtConfig.cmake.in fibsqrtConfig.cmake
                              INSTALL_DESTINATION "${package_dir}")
# The program serves a project of any architecture, so only the libraries check that.
write_basic_package_version_file(fibsqrtConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES "${PROJECT_BINARY_DIR}/fibsqrtConfig.cmake"
              "${PROJECT_BINARY_DIR}/fibsqrtConfigVersion.cmake" DESTINATION "${package_dir}")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The fibsqrt maintainers")
  set(CPACK_PACKAGE_DESCRIPTION
      "Computes square roots digit by digit, checks the claims of arXiv:2401.12016,\nand proves or refutes rules for the next digit.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  # dpkg-shlibdeps adds the shared libraries. The -dev packages are for the CMake package.
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
      "z3 | cvc5, libboost${Boost_VERSION_MAJOR}.${Boost_VERSION_MINOR}-dev, libfmt-dev, libgmp-dev, libgtest-dev, libicu-dev, librapidcheck-dev, libtomlplusplus-dev")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "z3, cvc5")
  include(CPack)
endif()
