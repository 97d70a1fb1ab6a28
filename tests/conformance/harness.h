/* What the generated parsers call. A token's position counts from 0. */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

int next_code(int* position);
void note_reduction(int rule);
void note_bad_token(int position);
void note_expected(int kind);
void note_failure(const char* message);

#ifdef __cplusplus
}
#endif
