/* What the parsers that are generated from traced.y tell the fuzzer. */
#pragma once

#include <stddef.h>  // NOLINT(modernize-deprecated-headers): C reads this too.

#ifdef __cplusplus
extern "C" {
#endif

struct Trace;
struct Value;

/* These two make a value, which must be dropped once. `line` is that of the rule in traced.y. */
struct Value* trace_token(struct Trace* trace, const char* text, int line, int column);
struct Value* trace_reduction(struct Trace* trace, int line);
void trace_drop(struct Trace* trace, struct Value* value);
void trace_error(struct Trace* trace, const char* message, int line, int column);

int direct_parse(const char* text, size_t size, struct Trace* trace);
int tables_parse(const char* text, size_t size, struct Trace* trace);

#ifdef __cplusplus
}
#endif
