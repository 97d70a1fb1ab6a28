/* Times several parsers on the same tokens, taking turns, and prints for each its best time per
   token in nanoseconds, its checksum and its largest allocation. The parsers are in other
   translation units.

   contestants.h defines CONTESTANTS(X) as X(name) for each. Parser NAME is NAME_parse, which calls
   NAME_lex, and reads the codes in NAME.tokens: sentences, each ending in a 0. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier): POSIX has programs define it. */
#define _POSIX_C_SOURCE 200809L
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "contestants.h"

/* A short input gets more rounds, so that a few milliseconds' noise cannot count. */
enum { fewest_rounds = 9, more_tokens = 5000000 };

unsigned long checksum;
static const int* next_token;

void note_reduction(unsigned rule) {
  checksum = checksum * 31 + rule;
}

static size_t largest_allocation;

void* noted_malloc(size_t size) {
  if (size > largest_allocation) largest_allocation = size;
  return malloc(size);
}

#define DEFINE_CALLBACKS(name)                \
  int name##_parse(void);                     \
  int name##_lex(void) {                      \
    return *next_token++;                     \
  }                                           \
  void name##_error(const char* message) {    \
    fprintf(stderr, #name ": %s\n", message); \
    exit(1);                                  \
  }
CONTESTANTS(DEFINE_CALLBACKS)

struct Contestant {
  int (*parse)(void);
  const char* file;
  int* tokens;
  size_t count;
  double best;
  unsigned long checksum;
  size_t largest_allocation;
};

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return (double)time.tv_sec * 1e9 + (double)time.tv_nsec;
}

static void load(struct Contestant* contestant) {
  FILE* file = fopen(contestant->file, "rb");
  if (file == NULL || fseek(file, 0, SEEK_END) != 0) exit(1);
  contestant->count = (size_t)ftell(file) / sizeof(int);
  contestant->tokens = malloc(contestant->count * sizeof(int));
  rewind(file);
  if (fread(contestant->tokens, sizeof(int), contestant->count, file) != contestant->count) exit(1);
  fclose(file);
}

static void race(struct Contestant* contestant) {
  const int* const end = contestant->tokens + contestant->count;
  const double start = now();
  checksum = largest_allocation = 0;
  for (next_token = contestant->tokens; next_token < end;) {
    if (contestant->parse() != 0) exit(1);
  }
  const double time = (now() - start) / (double)contestant->count;
  if (contestant->best == 0 || time < contestant->best) contestant->best = time;
  contestant->checksum = checksum;
  contestant->largest_allocation = largest_allocation;
}

int main(void) {
#define ENTER(name) {name##_parse, #name ".tokens", NULL, 0, 0, 0, 0},
  struct Contestant all[] = {CONTESTANTS(ENTER)};
  const size_t count = sizeof all / sizeof all[0];
  /* Otherwise malloc gives back large blocks but not small ones, and only large inputs would pay
     the kernel for fresh pages in every round. */
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  for (size_t i = 0; i < count; ++i) load(&all[i]);
  const size_t rounds = fewest_rounds + more_tokens / all[0].count;
  for (size_t turn = 0; turn < rounds * count; ++turn) race(&all[turn % count]);
  for (size_t i = 0; i < count; ++i) {
    printf("%f %lu %zu\n", all[i].best, all[i].checksum, all[i].largest_allocation);
  }
  return 0;
}
