%token NAME
%%
statement
  : type '[' ']' NAME ';'
  | place '[' NAME ']' '=' NAME ';'
  ;
type: NAME  { expect_declarator(); } ;
place: NAME { $$ = look_up($1); } ;
