/* The lexer and main of the programs of owning.h. Each input line is a list of symbol numbers. */
static char *cursor;

/* Returns the symbol's number. The end, the lexer's error and the invalid token have no value. */
static int next_symbol(int *code) {
  static const int codes[] = {0, TOKEN(YYerror), TOKEN(YYUNDEF) CODES};
  const int symbol = (int)strtol(cursor, &cursor, 10);
  *code = codes[symbol];
  fprintf(stderr, "lex ");
  return symbol;
}

#ifdef __cplusplus

#if CONSTRUCTOR
IF_LOCATIONS(static yy::location last_place;)
static yy::parser::symbol_type yylex() {
  int code;
  const bool has_value = next_symbol(&code) > 2;
  IF_LOCATIONS(last_place.step(); last_place.columns(2);)
  if (has_value) return yy::parser::symbol_type(code, make() IF_LOCATIONS(, last_place));
  return yy::parser::symbol_type(code IF_LOCATIONS(, last_place));
}
#else
static int yylex(yy::parser::value_type *value IF_LOCATIONS(, yy::location *place)) {
  int code;
  const int symbol = next_symbol(&code);
  IF_LOCATIONS(place->step(); place->columns(2);)
  if (symbol == 2 && turn(2)) throw yy::parser::syntax_error(IF_LOCATIONS(*place, ) "from the lexer");
  if (symbol == 2 && turn(3)) throw 2;
#if VARIANTS
  if (symbol > 2) value->emplace<Value>(make());
#else
  if (symbol > 2) value->n = make();
#endif
  return code;
}
#endif

void yy::parser::error(IF_LOCATIONS(const location &place, ) const std::string &message) {
  IF_LOCATIONS(SAY_PLACE(place);)
  std::cerr << message << '\n';
}

#if CUSTOM
void yy::parser::report_syntax_error(const context &circumstances) const {
  symbol_kind_type expected[3];
  const int count = circumstances.expected_tokens(expected, 3);
  IF_LOCATIONS(SAY_PLACE(circumstances.location());)
  std::cerr << circumstances.token() << " of " << circumstances.expected_tokens(nullptr, 0);
  for (int i = 0; i < count; ++i) std::cerr << ' ' << symbol_name(expected[i]);
  std::cerr << '\n';
}
#endif

static int parse_line(int *tally) {
  yy::parser parser(tally);
#if YYDEBUG
  parser.set_debug_level(1);
#endif
  try {
    return parser();
  } catch (int thrown) {
    return 10 + thrown;
  }
}

#else

#if PURE
static int yylex(YYSTYPE *value IF_LOCATIONS(, YYLTYPE *place)) {
#else
static int yylex(void) {
  YYSTYPE *const value = &yylval;
  IF_LOCATIONS(YYLTYPE *const place = &yylloc;)
#endif
  int code;
  if (next_symbol(&code) > 2) value->n = make();
  IF_LOCATIONS(place->first_column = place->last_column; place->last_column += 2;)
  return code;
}

#if PURE
static void yyerror(IF_LOCATIONS(YYLTYPE *place, ) int *tally, const char *message) {
  IF_LOCATIONS(SAY_PLACE(*place);)
#else
static void yyerror(int *tally, const char *message) {
  IF_LOCATIONS(SAY_PLACE(yylloc);)
#endif
  say(message, *tally);
}

#if CUSTOM
static int yyreport_syntax_error(const yypcontext_t *circumstances, int *tally) {
  yysymbol_kind_t expected[3];
  const int count = yypcontext_expected_tokens(circumstances, expected, 3);
  int i;
  IF_LOCATIONS(SAY_PLACE(*yypcontext_location(circumstances));)
  fprintf(stderr, "%d of %d", yypcontext_token(circumstances), yypcontext_expected_tokens(circumstances, NULL, 0));
  for (i = 0; i < count; ++i) fprintf(stderr, " %s", yysymbol_name(expected[i]));
  say(",", *tally);
  return 0;
}
#endif

static int parse_line(int *tally) {
#if PUSH_ONLY
  yypstate *const state = yypstate_new();
  int status;
#if PURE
  YYSTYPE value = {0};
  IF_LOCATIONS(YYLTYPE place = {1, 1, 1, 1};)
#endif
#endif
#if YYDEBUG
  yydebug = 1;
#endif
#if PUSH_ONLY
  do {
#if PURE
    status = yypush_parse(state, yylex(&value IF_LOCATIONS(, &place)), &value, IF_LOCATIONS(&place, ) tally);
#else
    yychar = yylex();
    status = yypush_parse(state, tally);
#endif
  } while (status == YYPUSH_MORE);
  yypstate_delete(state);
  return status;
#else
  return yyparse(tally);
#endif
}

#endif

int main(void) {
  static char line[1 << 16];
  setvbuf(stderr, NULL, _IOFBF, 1 << 16);
  (void)say;
  while ((cursor = fgets(line, sizeof line, stdin)) != NULL) {
    int tally = 0;
    int status;
    for (; made > 0; --made) is_alive[made] = 0;
    alive = turns = 0;
    status = parse_line(&tally);
    fprintf(stderr, "status %d, %d leaked\n", status, alive);
  }
  return 0;
}
