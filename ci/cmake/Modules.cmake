# The checker is cut into modules: folders with one job.

add_custom_target(fibsqrt_includes)

# fibsqrt_module(NAME [IN TARGET] [USES MODULES...] [PUBLIC_HEADERS FILES...])
#
# Compiles the folder NAME into TARGET, by default fibsqrt_og, but for the files that another
# target has taken. They may include the engine, their module's own headers, and those of the modules
# that it uses, directly or not. Any other include is an error. PUBLIC_HEADERS are its files under
# checker/include/.
function(fibsqrt_module name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" IN "USES;PUBLIC_HEADERS")
  if(NOT arg_IN)
    set(arg_IN fibsqrt_og)
  endif()
  file(GLOB files CONFIGURE_DEPENDS "${name}/[!.]*pp")
  set(sources ${files})
  get_directory_property(targets BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_property(taken TARGET ${target} PROPERTY SOURCES)
    list(TRANSFORM taken PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/")
    list(REMOVE_ITEM sources ${taken})
  endforeach()
  target_sources(${arg_IN} PRIVATE ${sources})

  set(allowed "checker/${name}/" ${arg_PUBLIC_HEADERS})
  foreach(module IN LISTS arg_USES)
    if(NOT DEFINED may_include_${module})
      message(FATAL_ERROR "The module '${name}' can use only modules that stand before it, not '${module}'.")
    endif()
    list(APPEND allowed ${may_include_${module}})
  endforeach()
  list(REMOVE_DUPLICATES allowed)
  set(may_include_${name} ${allowed} PARENT_SCOPE)
  if(NOT PROJECT_IS_TOP_LEVEL)
    return()
  endif()

  list(TRANSFORM arg_PUBLIC_HEADERS PREPEND "${PROJECT_SOURCE_DIR}/checker/include/")
  list(APPEND files ${arg_PUBLIC_HEADERS})
  string(REPLACE / - stamp ${name}.checked)
  set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/CheckIncludes.cmake")
  add_custom_command(
    OUTPUT ${stamp}
    COMMAND "${CMAKE_COMMAND}" "-DMODULE=${name}" "-DFILES=${files}" "-DALLOWED=${allowed}"
            "-DENGINE=${PROJECT_SOURCE_DIR}/engine/include" -P "${script}"
    COMMAND "${CMAKE_COMMAND}" -E touch ${stamp}
    DEPENDS ${files} "${script}"
    COMMENT "Checking what ${name} includes"
    VERBATIM)
  target_sources(fibsqrt_includes PRIVATE ${stamp})
  add_dependencies(${arg_IN} fibsqrt_includes)
endfunction()
