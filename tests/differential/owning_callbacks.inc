/* What the parsers of owning.h call. */
#if LOCATIONS
#define IF_LOCATIONS(...) __VA_ARGS__
#else
#define IF_LOCATIONS(...)
#endif

#ifdef __cplusplus
#define TOKEN(name) yy::parser::token::name
#define SAY_PLACE(place) (std::cerr << (place) << ' ')
#if CONSTRUCTOR
static yy::parser::symbol_type yylex();
#else
static int yylex(yy::parser::value_type *value IF_LOCATIONS(, yy::location *place));
#endif
#else
#define TOKEN(name) name
#define SAY_PLACE(place) fprintf(stderr, "%d-%d ", (place).first_column, (place).last_column)
#if PURE
static int yylex(YYSTYPE *value IF_LOCATIONS(, YYLTYPE *place));
static void yyerror(IF_LOCATIONS(YYLTYPE *place, ) int *tally, const char *message);
#else
static int yylex(void);
static void yyerror(int *tally, const char *message);
#endif
#endif
