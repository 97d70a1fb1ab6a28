%token NAME
%%
words: word | words word ;
word: NAME | '-' NAME | NAME '-' NAME | NAME '-' ;
