/* Times five parsers on one file, taking turns, and prints the best time of each in seconds. Fails
   if their checksums differ. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int flex_run(char* text, size_t size);
int flex_fast_run(char* text, size_t size);
int re2c_run(char* text, size_t size);
int takin_run(char* text, size_t size);
int located_run(char* text, size_t size);

unsigned long checksum;

int main(int argc, char** argv) {
  enum { count = 5, rounds = 7 };
  int (*const runs[count])(char*, size_t) = {flex_run, flex_fast_run, re2c_run, takin_run,
                                             located_run};
  double best[count] = {0};
  unsigned long agreed = 0;
  FILE* file = argc == 2 ? fopen(argv[1], "rb") : NULL;
  if (file == NULL || fseek(file, 0, SEEK_END) != 0) return 1;
  const size_t size = (size_t)ftell(file);
  /* Flex and re2c want NUL bytes after it. */
  char* text = calloc(size + 2, 1);
  rewind(file);
  if (text == NULL || fread(text, 1, size, file) != size) return 1;

  for (int turn = 0; turn < rounds * count; ++turn) {
    const clock_t start = clock();
    checksum = 0;
    if (runs[turn % count](text, size) != 0 || (turn > 0 && checksum != agreed)) return 1;
    const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    if (turn < count || seconds < best[turn % count]) best[turn % count] = seconds;
    agreed = checksum;
  }
  for (int i = 0; i < count; ++i) printf("%f\n", best[i]);
  return 0;
}
