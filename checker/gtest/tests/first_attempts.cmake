# Compiles each natural first attempt at a C++ rule or a whole root that cannot work. The compiler must refuse it
# with a short message that names the way out. Run with COMPILER, INCLUDES and FOLDER.

set(source [[
#include <cmath>
#include <fibsqrt/detail/root_tests.hpp>
#include <fibsqrt/heuristic.hpp>
using fibsqrt::Heuristic;
using fibsqrt::detail::root_function;
template <int line> int next() { static_assert(line < 0, "NEXT ATTEMPT"); return 0; }
]])

# Most of the time goes into the headers, so the attempts share a file. Templates are instantiated in
# order, so the error in next() parts their messages.
function(expect_advice name advice attempt)
  set(names ${names} ${name} PARENT_SCOPE)
  set(advice_${name} "${advice}" PARENT_SCOPE)
  set(source "${source}int before_${name} = next<__LINE__>();\nconst auto try_${name} = ${attempt};\n"
      PARENT_SCOPE)
endfunction()

set(generic "Heuristic::generic([](const auto& s)")
expect_advice(min_of_9 "generic_in_its_integer_type_or_else_opaque" "${generic} { return std::min(s.c / (20 * s.a), 9); })")
expect_advice(sqrt "error[^\n]*Heuristic::opaque" "${generic} { return std::sqrt(s.c); })")
expect_advice(double "error[^\n]*Heuristic::opaque" "${generic} { return s.c / (20.0 * s.a); })")
expect_advice(one_type "error[^\n]*Heuristic::opaque"
              "Heuristic::generic([](const fibsqrt::Step<long>& s) { return s.r; })")
expect_advice(mutable "error[^\n]*an opaque rule[^\n]*not mutable"
              "Heuristic::opaque([n = 0](const fibsqrt::Step<long>& s) mutable { return s.r + ++n; })")
expect_advice(any_x "error[^\n]*wrap anything else in a lambda" "root_function([](auto x) { return x; })")
expect_advice(two_values "error[^\n]*wrap anything else" "root_function([](int x, int y) { return x + y; })")
expect_advice(of_double "error[^\n]*the x of FIBSQRT_TEST_ROOT" "root_function([](double x) { return int(x); })")
expect_advice(gives_double "error[^\n]*convert the result" "root_function([](int x) { return std::sqrt(x); })")
expect_advice(gives_text "error[^\n]*convert the result" "root_function([](int x) { return std::to_string(x); })")

file(WRITE "${FOLDER}/first_attempts.cpp" "${source}")
list(TRANSFORM INCLUDES PREPEND -I OUTPUT_VARIABLE flags)
if(COMPILER MATCHES clang)
  list(APPEND flags -ferror-limit=0)
endif()
execute_process(COMMAND "${COMPILER}" -std=c++20 -fsyntax-only ${flags} "${FOLDER}/first_attempts.cpp"
                ERROR_VARIABLE text)
# Compilers differ in how often they quote the source under a message, so those lines do not count.
string(REGEX REPLACE "\n *[0-9]* \\|[^\n]*|\ntemplate <int line[^\n]*|[][;]" "" text "${text}")
string(REPLACE "NEXT ATTEMPT" ";" parts "${text}")
list(POP_FRONT parts)
foreach(name part IN ZIP_LISTS names parts)
  string(REGEX REPLACE "[^\n]" "" line_ends "${part}")
  string(LENGTH "${line_ends}" lines)
  if(lines GREATER 50 OR NOT part MATCHES "${advice_${name}}")
    message(SEND_ERROR "${name}: expected at most 50 lines with '${advice_${name}}', and got ${lines}:\n${part}")
  endif()
  message(STATUS "${name}: ${lines} lines")
endforeach()
