# The harness is cut into rooms: folders with one job, each a library of its own.

# fibsqrt_room(NAME [USES ROOMS...] [PUBLIC_HEADERS FILES...] [LINK ...])
#
# Makes the library fibsqrt_NAME from the folder NAME. Its files may include the engine, its own
# headers, and those of the rooms that it uses, directly or not. Any other include is an
# error. PUBLIC_HEADERS are its files under properties/include/, and LINK is passed on to
# target_link_libraries.
function(fibsqrt_room name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "USES;PUBLIC_HEADERS;LINK")
  set(target fibsqrt_${name})
  file(GLOB files CONFIGURE_DEPENDS "${name}/[!.]*pp")
  add_library(${target} STATIC ${files})
  fibsqrt_own(${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME detail_${name})
  target_include_directories(
    ${target} PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/properties/include>")
  if(arg_LINK)
    target_link_libraries(${target} ${arg_LINK})
  endif()

  set(allowed "harness/${name}/" ${arg_PUBLIC_HEADERS})
  foreach(room IN LISTS arg_USES)
    # This fails for a room that is declared later, so rooms cannot use each other in a circle.
    get_target_property(theirs fibsqrt_${room} FIBSQRT_MAY_INCLUDE)
    list(APPEND allowed ${theirs})
    target_link_libraries(${target} PUBLIC fibsqrt_${room})
  endforeach()
  list(REMOVE_DUPLICATES allowed)
  set_target_properties(${target} PROPERTIES FIBSQRT_MAY_INCLUDE "${allowed}")
  if(NOT PROJECT_IS_TOP_LEVEL)
    return()
  endif()

  list(TRANSFORM arg_PUBLIC_HEADERS PREPEND "${PROJECT_SOURCE_DIR}/properties/include/")
  list(APPEND files ${arg_PUBLIC_HEADERS})
  set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/CheckIncludes.cmake")
  add_custom_command(
    OUTPUT ${name}.checked
    COMMAND "${CMAKE_COMMAND}" "-DROOM=${name}" "-DFILES=${files}" "-DALLOWED=${allowed}"
            "-DENGINE=${PROJECT_SOURCE_DIR}/engine/include" -P "${script}"
    COMMAND "${CMAKE_COMMAND}" -E touch ${name}.checked
    DEPENDS ${files} "${script}"
    COMMENT "Checking what ${name} includes"
    VERBATIM)
  target_sources(${target} PRIVATE ${name}.checked)
endfunction()
