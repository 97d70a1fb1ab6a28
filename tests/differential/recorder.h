/* What the actions of a parser under test call. The record has these words, where N counts the
   lexer's calls so far:

     rRULE@N[yychar,YYRECOVERING(),$$]    an action
     e@N[message,place]                   yyerror
     sSTATUS@N                            the result of yyparse */
#pragma once

int next_token(void);
unsigned token_value(void);
/* Returns whether the parser seems to be going round forever. */
int record_reduction(int rule, int lookahead, int recovering, unsigned value);
void record_error(const char* message, int place);

/* Defined by the grammar's epilogue. */
int run_parser(void);
