/* The callbacks and main of the programs of errors_test.cpp. Each input line is a list of token
   codes, and a token's value and location are its index. The output has a line for each, with
   "INDEX:KIND[EXPECTED]" for an error, and "(EXPECTED)" before each token that is pushed. */
static char *cursor;
static int next_index;

#define PRINT_EXPECTED(kind_type, call, brackets)                       \
  do {                                                                  \
    kind_type kinds[100];                                               \
    const int count = call;                                             \
    putchar(brackets[0]);                                               \
    for (int i = 0; i < count; ++i) printf(i ? " %d" : "%d", kinds[i]); \
    putchar(brackets[1]);                                               \
  } while (0)

#ifdef __cplusplus

static int yylex(yy::parser::value_type *value, yy::location *place) {
  const int code = (int)strtol(cursor, &cursor, 10);
  place->begin.column = value->emplace<int>(next_index++);
  return code;
}

void yy::parser::error(const location &, const std::string &) {
  abort();
}

void yy::parser::report_syntax_error(const context &error) const {
  if (error.lookahead().value.as<int>() != error.location().begin.column) abort();
  printf("%d:%d", error.location().begin.column, error.token());
  PRINT_EXPECTED(symbol_kind_type, error.expected_tokens(kinds, 100), "[]");
}

static void parse_line() {
  yy::parser().parse();
}

#elif YYPURE

static int yylex(YYSTYPE *value, YYLTYPE *place) {
  place->first_column = *value = next_index++;
  return (int)strtol(cursor, &cursor, 10);
}

static void yyerror(YYLTYPE *place, const char *message) {
  printf("%d:%s", place->first_column, message);
}

static int yyreport_syntax_error(const yypcontext_t *error) {
  printf("%d:%d", yypcontext_location(error)->first_column, yypcontext_token(error));
  PRINT_EXPECTED(yysymbol_kind_t, yypcontext_expected_tokens(error, kinds, 100), "[]");
  return 0;
}

static void parse_line(void) {
#if YYPUSH
  yypstate *const state = yypstate_new();
  YYSTYPE value;
  YYLTYPE place = {0, 0, 0, 0};
  int code;
  do {
    PRINT_EXPECTED(yysymbol_kind_t, yypstate_expected_tokens(state, kinds, 100), "()");
    code = yylex(&value, &place);
  } while (yypush_parse(state, code, &value, &place) == YYPUSH_MORE);
  yypstate_delete(state);
#else
  yyparse();
#endif
}

#else

static int yylex(void) {
  yylval = next_index++;
  return (int)strtol(cursor, &cursor, 10);
}

static void yyerror(const char *message) {
  printf("%d:%s", yylval, message);
}

static int yyreport_syntax_error(const yypcontext_t *error) {
  if (YYTRANSLATE(yychar) != yypcontext_token(error)) abort();
  printf("%d:%d", yylval, yypcontext_token(error));
  PRINT_EXPECTED(yysymbol_kind_t, yypcontext_expected_tokens(error, kinds, 100), "[]");
  return 0;
}

static void parse_line(void) {
  yyparse();
}

#endif

int main(void) {
  static char line[1 << 16];
  while ((cursor = fgets(line, sizeof line, stdin)) != NULL) {
    next_index = 0;
    parse_line();
    putchar('\n');
  }
  return 0;
}
