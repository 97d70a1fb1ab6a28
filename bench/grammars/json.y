/* JSON, over tokens. */
%token STRING NUMBER TRUE FALSE NIL
%%
text: value ;
value: STRING | NUMBER | object | array | TRUE | FALSE | NIL ;
object: '{' members '}' | '{' '}' ;
members: members ',' member | member ;
member: STRING ':' value ;
array: '[' elements ']' | '[' ']' ;
elements: elements ',' value | value ;
