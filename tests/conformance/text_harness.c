/* Runs generated parsers of text. The input has, for each text, a line with its parser's number and
   its size, and then its bytes. The status of each parse follows its trace. */
#include <stdio.h>
#include <stdlib.h>

#include "parsers.h"

#define DECLARE(name) int name(const char* text, size_t size);
#define LIST(name) name,
PARSERS(DECLARE)

int main(void) {
  static int (*const parsers[])(const char*, size_t) = {PARSERS(LIST)};
  static char buffer[1 << 16];
  size_t parser = 0;
  size_t size = 0;
  setvbuf(stderr, buffer, _IOFBF, sizeof buffer);
  while (scanf("%zu %zu", &parser, &size) == 2 && getchar() == '\n') {
    char* const text = malloc(size + 1);
    if (fread(text, 1, size, stdin) != size) return 1;
    fprintf(stderr, "Status %d\n", parsers[parser](text, size));
    free(text);
  }
  return 0;
}
