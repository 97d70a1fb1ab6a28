// A to-do list whose structure is its indentation.
//
//     takin parse examples/outline.y examples/inputs/sample.outline

%token WORD "word" /[^\s()#,]+/
%skip /\s+/ /#.*/
%indent INDENT DEDENT NEWLINE

%%

outline: item+[items] ;

item: WORD+[title] tags?[tags] NEWLINE (INDENT item+[items] DEDENT)? ;

// These may go on over several lines, since they are in brackets.
tags: '(' WORD ++ ',' ')' ;
