/* The peer of `test-root --source`: the loop that a root's maintainer would write. It calls ROOT at
   every x below its argument, and compares the result with that of sqrt. */

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

#include "kinds.c"

int main(int count, char** arguments) {
  const uint64_t end = count > 1 ? strtoull(arguments[1], NULL, 10) : 0;
  for (uint64_t x = 0; x < end; ++x) {
    if (ROOT((uint32_t)x) != (uint32_t)sqrt((double)x)) return 1;
  }
  return 0;
}
