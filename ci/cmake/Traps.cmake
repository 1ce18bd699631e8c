# A compiler may assume that undefined behaviour never happens, so wrong code can pass its tests.
# These options make it trap instead. They need no runtime library.

option(FIBSQRT_TRAPS "Undefined arithmetic and indexing trap in a target that links fibsqrt::properties" ON)

function(_fibsqrt_trap_options result)
  set(checks integer-divide-by-zero,signed-integer-overflow,shift,bounds,builtin,float-cast-overflow,return)
  string(REPLACE "," "$<COMMA>" checks ${checks})
  set(options "")
  foreach(language IN ITEMS C CXX)
    set(gcc "$<COMPILE_LANG_AND_ID:${language},GNU>")
    set(clang "$<COMPILE_LANG_AND_ID:${language},Clang>")
    set(gcc_12 "$<AND:${gcc},$<VERSION_GREATER_EQUAL:$<${language}_COMPILER_VERSION>,12>>")
    list(APPEND options
         "$<$<OR:${gcc},${clang}>:-fsanitize=${checks}>"
         "$<${gcc}:-fsanitize-undefined-trap-on-error>"
         "$<${clang}:-fsanitize-trap=${checks}>"
         "$<$<OR:${gcc_12},${clang}>:-ftrivial-auto-var-init=pattern>")
  endforeach()
  # The sanitizer does not see the index of a std::array or a std::vector.
  set(${result} ${options} -D_GLIBCXX_ASSERTIONS PARENT_SCOPE)
endfunction()

# fibsqrt_add_traps(TARGET) does that for a library of the user's, whose code a test calls.
function(fibsqrt_add_traps target)
  _fibsqrt_trap_options(options)
  get_target_property(type ${target} TYPE)
  if(type STREQUAL "INTERFACE_LIBRARY")
    target_compile_options(${target} INTERFACE ${options})
  else()
    target_compile_options(${target} PRIVATE ${options})
  endif()
endfunction()
