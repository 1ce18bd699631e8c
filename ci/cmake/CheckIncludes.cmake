# Run by fibsqrt_module() with MODULE, FILES, ALLOWED (folders and headers) and ENGINE.

cmake_minimum_required(VERSION 3.22)

foreach(file IN LISTS FILES)
  file(STRINGS "${file}" lines ENCODING UTF-8 REGEX "^ *# *include *(\"|<(fibsqrt|checker)/)")
  foreach(line IN LISTS lines)
    string(REGEX REPLACE "^[^\"<]*[\"<]([^\">]*).*" "\\1" header "${line}")
    cmake_path(NORMAL_PATH header)
    cmake_path(GET header PARENT_PATH folder)
    if(NOT header IN_LIST ALLOWED AND NOT "${folder}/" IN_LIST ALLOWED
       AND NOT (header MATCHES "^fibsqrt/" AND EXISTS "${ENGINE}/${header}"))
      message(SEND_ERROR "${file} includes ${header}, which the module '${MODULE}' does not use. "
                         "checker/CMakeLists.txt has the order of the modules.")
    endif()
  endforeach()
endforeach()
