%token NAME /[a-z]+/ NUMBER /\d+/
%skip /\s+/
%%
settings: setting* ;
setting: NAME[key] '=' NUMBER[value] ';' ;
