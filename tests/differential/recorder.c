/* The lexer and main of a parser under test. Each input line is a list of token codes. For each,
   this prints a line with all that user code could see: see recorder.h. */
#include "recorder.h"

#include <stdio.h>
#include <stdlib.h>

static char* cursor;
static int lexer_calls;
static int events;

int next_token(void) {
  ++lexer_calls;
  return (int)strtol(cursor, &cursor, 10);
}

unsigned token_value(void) {
  return (unsigned)lexer_calls;
}

int record_reduction(int rule, int lookahead, int recovering, unsigned value) {
  printf("r%d@%d[%d,%d,%u] ", rule, lexer_calls, lookahead, recovering, value);
  return ++events > 3000;
}

void record_error(const char* message, int place) {
  printf("e@%d[%s,%d] ", lexer_calls, message, place);
}

int main(void) {
  static char line[1 << 16];
  while ((cursor = fgets(line, sizeof line, stdin)) != NULL) {
    lexer_calls = events = 0;
    const int status = run_parser();
    printf("s%d@%d\n", status, lexer_calls);
  }
  return 0;
}
