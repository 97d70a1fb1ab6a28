// Repetitions within repetitions, the same one in several rules, and one that needs a decider.
%token NAME /[a-z]+/
%skip /\s+/
%%
file: (block | call ';')+ ;
block: '{' (NAME+ ':' (call ';'?)*  '.')* '}' | '@' NAME+ '.' ;
call: left '!'+ '?' | right '!'+ '#' | '(' NAME* ')' ;
left: '^' ;
right: '^' ;
