// What the fast path asks of a compiler. In so large a function, it would inline nothing by itself.
#pragma once

#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define TAKIN_INLINE [[gnu::always_inline]] inline
#define TAKIN_NOINLINE [[gnu::noinline]] inline
#define TAKIN_LIKELY(condition) (__builtin_expect(static_cast<long>(condition), 1) != 0)
#else
#define TAKIN_LIKELY(condition) (condition)
#define TAKIN_INLINE inline
#define TAKIN_NOINLINE inline
#endif
