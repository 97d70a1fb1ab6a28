%define lex.contextual
%token NAME /[a-z]+/ REGEX /\/[^*\/\n][^\/\n]*\//
%skip /\s+/ /\/\*(.|\n)*?\*\//
%insert END
%%
script: statement* ;
statement: sum stop | "return" (%same-line sum)? stop | '{' statement* '}' ;
stop: ';' | END ;
sum: term | sum '/' term ;
term: call | call %same-line "++" | "++" call ;
call: NAME | REGEX | call '(' sum ')' | '(' sum ')' | '(' target ++ ',' ')' "=>" NAME ;
target: NAME | REGEX '=' NAME ;
