%token NAME /[a-z]+/
%skip /\s+/
%insert ';' %after NAME ')' %before ')'
%%
list: (sum ';')* ;
sum: term ++ '+' ;
term: NAME | '(' list ')' ;
