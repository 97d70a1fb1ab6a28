/* The values of the programs of owning.h. Each has a number, and must be dropped exactly once. */
#include <stdio.h>
#include <stdlib.h>

static char is_alive[1 << 16];
static int made, alive, turns;

static void say(const char *what, int number) {
  fprintf(stderr, "%s %d\n", what, number);
}

static int turn(int period) {
  return ++turns % period == 0 || turns > 20000;
}

static int make_number(void) {
  is_alive[++made] = 1;
  ++alive;
  return made;
}

static void drop_number(int id) {
  if (!is_alive[id]) {
    say("dropped twice:", id);
    abort();
  }
  is_alive[id] = 0;
  --alive;
}

#if VARIANTS
struct Value {
  explicit Value(int number = 0) : id(number) {}
  Value(Value &&other) noexcept : id(other.id) { other.id = 0; }
  Value &operator=(Value &&other) noexcept {
    if (id != 0) drop_number(id);
    id = other.id;
    other.id = 0;
    return *this;
  }
  ~Value() {
    if (id != 0) drop_number(id);
  }
  int id;
};
#define make() Value(make_number())
inline void drop(Value value) {
  fprintf(stderr, "(%d) ", value.id);
}
#else
#define make() make_number()
static void drop(int id) {
  fprintf(stderr, "(%d) ", id);
  drop_number(id);
}
#endif
