%token NAME /[a-z]+/ NUMBER /\d+(\.(?!\.)\d*)?/
%token LONG /\[(=*)\[/ %until "]\1]"
%token HERE /<<([A-Z]+)\r?\n/ %until "\n\1\n"
%skip /\s+/ /--(?!\[=*\[).*/
%skip /--\[(=*)\[/ %until "]\1]"
%%
list: value* ;
value: NAME | NUMBER | LONG | HERE | '[' NUMBER ".." NAME ']' ;
