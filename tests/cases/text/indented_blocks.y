%token NAME /[a-z]+/
%skip /\s+/ /#.*/
%skip /\\\n/ %join
%indent INDENT DEDENT NEWLINE
%%
file: statement* ;
statement: call NEWLINE | "if" call ':' NEWLINE INDENT statement+ DEDENT ;
call: NAME | NAME '(' call ** ',' ')' ;
