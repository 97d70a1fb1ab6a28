/* JSON, as RFC 8259 defines it.

     takin parse examples/json.y examples/inputs/sample.json  */

%token STRING "string" /"([^"\\\x00-\x1f]|\\["\\\/bfnrt]|\\u[0-9a-fA-F]{4})*"/
%token NUMBER "number" /-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/
%skip /[ \t\r\n]+/

%%

value: object | array | STRING | NUMBER | "true" | "false" | "null" ;
object: '{' member[members] ** ',' '}' ;
member: STRING[key] ':' value[value] ;
array: '[' value[items] ** ',' ']' ;
