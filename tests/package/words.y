%token WORD /\p{L}+/
%skip /\s+/
%%
sentence: WORD[words] ++ ',' '.' ;
