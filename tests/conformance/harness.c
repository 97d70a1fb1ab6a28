/* The lexer and main of many generated parsers. An input line has the number of a parser, whether
   it is context-free, a count, and as many token codes. For each, this prints the answer that
   engines.cpp reads. */
#include "harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "parsers.h"

#define DECLARE(parse) int parse(void);
#define LIST(parse) parse,
PARSERS(DECLARE)
static int (*const parsers[])(void) = {PARSERS(LIST)};

enum { accepted, rejected, looping, out_of_steps, other_failure };

static struct Parse {
  char* cursor;
  int is_context_free;
  int length;
  int tokens_read;
  int reductions;
  int outcome;
  int bad_token;
  int expected[256];
  int expected_count;
} now;

static int next_number(void) {
  return (int)strtol(now.cursor, &now.cursor, 10);
}

static int last_position(void) {
  return now.tokens_read <= now.length ? now.tokens_read - 1 : now.length;
}

int next_code(int* position) {
  ++now.tokens_read;
  *position = last_position();
  return next_number();
}

void note_reduction(int rule) {
  printf(now.reductions++ == 0 ? "%d" : ",%d", rule);
}

void note_bad_token(int position) {
  now.outcome = rejected;
  /* An unrestricted parser can stop on a symbol that it has pushed back, and gives its location. */
  now.bad_token = now.is_context_free ? position : last_position();
}

void note_expected(int kind) {
  now.expected[now.expected_count++] = kind;
}

void note_failure(const char* message) {
  now.outcome = other_failure;
  if (strstr(message, "loops") != NULL) now.outcome = looping;
  if (strstr(message, "step limit") != NULL) now.outcome = out_of_steps;
}

int main(void) {
  static char line[1 << 16];
  while (fgets(line, sizeof line, stdin) != NULL) {
    now = (struct Parse){.cursor = line};
    const int parser = next_number();
    now.is_context_free = next_number();
    now.length = next_number();
    printf("[[");
    if ((parsers[parser]() == 0) != (now.outcome == accepted)) now.outcome = other_failure;
    printf("],%d,%d,[", now.outcome, now.bad_token);
    for (int i = 0; i < now.expected_count; ++i) printf(i == 0 ? "%d" : ",%d", now.expected[i]);
    printf("]]\n");
  }
  return 0;
}
