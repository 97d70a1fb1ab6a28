/* The lexer and main of the random GLR parsers of forks_test.cpp. Each input line is a list of token
   codes, and each output line what the parser did with it.

   Readings that merge share values, so actions may take one many times. A destructor must be the
   only one to see it, and none may be left unseen. */
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum { most_values = 1 << 20 };
static enum { unseen, taken, destroyed } fates[most_values];
static unsigned long hashes[most_values], counts[most_values];
static int made, turns, column;
static char *cursor;

static int make(unsigned long hash, unsigned long count) {
  if (++made == most_values) abort();
  fates[made] = unseen;
  hashes[made] = hash;
  counts[made] = count;
  return made;
}

static int take(int id) {
  if (id <= 0 || id > made || fates[id] == destroyed) abort();
  fates[id] = taken;
  return id;
}

static void destroy(int id, int is_start) {
  if (id <= 0 || id > made || fates[id] != unseen) abort();
  fates[id] = destroyed;
  if (is_start) printf("start=%lx count=%lu ", hashes[id], counts[id]);
}

static int turn(int period) {
  return ++turns % period == 0 || turns > 5000;
}

/* The list ends in 0. Hashes multiply here and add in merges, so it is all one where readings meet. */
static int reduce(int rule, const YYLTYPE *place, const int *ids) {
  unsigned long hash = (unsigned long)(rule * 10000 + place->first_column * 100 + place->last_column);
  unsigned long count = 1;
  hash = (hash * 2654435761u ^ hash >> 3) | 1;
  for (; *ids != 0; ++ids) {
    hash *= hashes[take(*ids)];
    count *= counts[*ids];
  }
  if (!MERGES) printf("r%d ", rule);
  return make(hash, count);
}

static int merge(YYSTYPE one, YYSTYPE other) {
  return make(hashes[take(one.n)] + hashes[take(other.n)], counts[one.n] + counts[other.n]);
}

static int yylex(YYSTYPE *value, YYLTYPE *place) {
  const int code = (int)strtol(cursor, &cursor, 10);
  place->first_column = ++column;
  place->last_column = column + 1;
  if (code > 0 && code != YYerror && code != YYUNDEF) value->n = make(2 * (unsigned long)column + 1, 1);
  return code;
}

static void yyerror(YYLTYPE *place, const char *message) {
  printf("%s at %d; ", message, place->first_column);
}

static void parse_line(void) {
  int status, leaked = 0;
  made = turns = column = 0;
  status = yyparse();
  for (; made > 0; --made) leaked += fates[made] == unseen;
  printf("status %d, %d leaked\n", status, leaked);
  fflush(stdout);
}

int main(void) {
  static char line[1 << 16], buffer[1 << 20];
  (void)turn;
  (void)merge;
  setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
  while ((cursor = fgets(line, sizeof line, stdin)) != NULL) {
#ifdef YYTAKIN
    parse_line();
#else
    /* The yardstick can loop or crash where the grammar has empty rules or cycles. */
    const struct itimerval patience = {{0, 0}, {0, 10000}};
    int status;
    if (fork() == 0) {
      setitimer(ITIMER_VIRTUAL, &patience, NULL);
      parse_line();
      _exit(0);
    }
    wait(&status);
    if (status != 0) puts("status 2");
    fflush(stdout);
#endif
  }
  return 0;
}
