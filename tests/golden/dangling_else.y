%token IF THEN ELSE TEST CALL
%expect 1

%%
statement
  : IF TEST THEN statement                 { note(); }
  | IF TEST THEN statement ELSE statement
  | CALL
  ;
