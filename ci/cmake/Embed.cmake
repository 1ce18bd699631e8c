# Run by fibsqrt_embed() with FUNCTION, LIST and OUTPUT.

file(READ "${LIST}" files)
set(arrays "")
set(entries "")
set(index 0)
foreach(file IN LISTS files)
  file(READ "${file}" bytes HEX)
  string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${bytes}")
  get_filename_component(name "${file}" NAME)
  string(APPEND arrays "  static const char file${index}[] = {${bytes}0};\n")
  string(APPEND entries "      {R\"name(${name})name\", {file${index}, sizeof file${index} - 1}},\n")
  math(EXPR index "${index} + 1")
endforeach()

file(
  WRITE "${OUTPUT}"
  "#include <vector>\n#include \"harness/text/embedded.hpp\"\n"
  "namespace fibsqrt::detail {\nstd::vector<EmbeddedFile> ${FUNCTION}() {\n"
  "${arrays}  return {\n${entries}  };\n}\n}\n")
