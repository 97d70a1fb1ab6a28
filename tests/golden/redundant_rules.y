%token NAME
%%
call: NAME '(' optional_arguments ')' ending ;
optional_arguments: %empty | arguments ;
arguments: %empty | arguments NAME ;
ending: ';' | '.' | ';' ;
