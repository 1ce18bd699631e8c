# Compiles each natural first attempt at a C++ rule that cannot work. The compiler must refuse it
# with a short message that names the way out. Run with COMPILER, INCLUDES and FOLDER.

# Most of the time goes into the headers, so they are compiled once.
list(TRANSFORM INCLUDES PREPEND -I OUTPUT_VARIABLE flags)
set(header "${FOLDER}/first_attempts.hpp")
file(WRITE "${header}" "#include <cmath>\n#include <fibsqrt/heuristic.hpp>\nusing fibsqrt::Heuristic;\n")
execute_process(COMMAND "${COMPILER}" -std=c++20 ${flags} -x c++-header "${header}" -o "${header}.gch"
                COMMAND_ERROR_IS_FATAL ANY)

function(expect_advice name advice heuristic)
  set(source "${FOLDER}/first_attempt_${name}.cpp")
  file(WRITE "${source}" "const auto rule = ${heuristic};\n")
  execute_process(COMMAND "${COMPILER}" -std=c++20 -fsyntax-only ${flags} -include "${header}" "${source}"
                  RESULT_VARIABLE status ERROR_VARIABLE text)
  # Compilers differ in how often they quote the source under a message, so those lines do not count.
  string(REGEX REPLACE "\n *[0-9]* \\|[^\n]*" "" messages "${text}")
  string(REGEX REPLACE "[^\n]" "" line_ends "${messages}")
  string(LENGTH "${line_ends}" lines)
  if(status EQUAL 0 OR lines GREATER 50 OR NOT text MATCHES "${advice}")
    message(SEND_ERROR "${name}: expected at most 50 lines with '${advice}', and got ${lines}:\n${text}")
  endif()
  message(STATUS "${name}: ${lines} lines")
endfunction()

set(generic "Heuristic::generic([](const auto& s)")
expect_advice(if "error[^\n]*fibsqrt::choose" "${generic} { if (s.a < 4) return s.r; return s.c / (20 * s.a); })")
expect_advice(min "error[^\n]*fibsqrt::min" "${generic} { return std::min(s.c / (20 * s.a), s.r); })")
expect_advice(min_of_9 "choose_for_if_or_else_opaque" "${generic} { return std::min(s.c / (20 * s.a), 9); })")
expect_advice(sqrt "error[^\n]*Heuristic::opaque" "${generic} { return std::sqrt(s.c); })")
expect_advice(double "error[^\n]*Heuristic::opaque" "${generic} { return s.c / (20.0 * s.a); })")
expect_advice(one_type "error[^\n]*Heuristic::opaque"
              "Heuristic::generic([](const fibsqrt::Step<long>& s) { return s.r; })")
expect_advice(mutable "error[^\n]*an opaque rule[^\n]*not mutable"
              "Heuristic::opaque([n = 0](const fibsqrt::Step<long>& s) mutable { return s.r + ++n; })")
file(REMOVE "${header}.gch")
