/* Markup whose closing tags must repeat their opening names, whatever those are. No context-free
   grammar says that, so most parsers leave it to code of their own.

       takin parse examples/tags.y examples/inputs/sample.tags --format none

   `takin generate examples/tags.y` writes a header that builds the tree.

   Each letter of a name is three digits, which keeps the rules that compare names few. At the end of
   an element, the last digit of the closing name becomes a marker. That travels left, to the content,
   where it must meet the last digit of the opening name. Then the next one does.                   */
%define api.tree

%token TEXT /[^<]+/
%token '<' %push tag
%token CLOSE "</" %push tag
%mode tag
%token '>' %pop
%token 'a' 'b' 'c' 'd' 'e' 'f' 'g' 'h' 'i' 'j' 'k' 'l' 'm' 'n'
%token 'o' 'p' 'q' 'r' 's' 't' 'u' 'v' 'w' 'x' 'y' 'z' '-'

%%

content: (TEXT | element)* ;

element
  : '<' body end '>'
  | '<' error '>'      // After names that differ, go on with the next element.
  ;

body: '>' content "</" | d0 body m0 | d1 body m1 | d2 body m2 ;
end: %empty ;

(m0 end): d0 end ;   (m0 d0): d0 m0 ;   (m0 d1): d1 m0 ;   (m0 d2): d2 m0 ;
(m1 end): d1 end ;   (m1 d0): d0 m1 ;   (m1 d1): d1 m1 ;   (m1 d2): d2 m1 ;
(m2 end): d2 end ;   (m2 d0): d0 m2 ;   (m2 d1): d1 m2 ;   (m2 d2): d2 m2 ;

(d0 d0 d0): 'a' ;   (d0 d0 d1): 'b' ;   (d0 d0 d2): 'c' ;
(d0 d1 d0): 'd' ;   (d0 d1 d1): 'e' ;   (d0 d1 d2): 'f' ;
(d0 d2 d0): 'g' ;   (d0 d2 d1): 'h' ;   (d0 d2 d2): 'i' ;
(d1 d0 d0): 'j' ;   (d1 d0 d1): 'k' ;   (d1 d0 d2): 'l' ;
(d1 d1 d0): 'm' ;   (d1 d1 d1): 'n' ;   (d1 d1 d2): 'o' ;
(d1 d2 d0): 'p' ;   (d1 d2 d1): 'q' ;   (d1 d2 d2): 'r' ;
(d2 d0 d0): 's' ;   (d2 d0 d1): 't' ;   (d2 d0 d2): 'u' ;
(d2 d1 d0): 'v' ;   (d2 d1 d1): 'w' ;   (d2 d1 d2): 'x' ;
(d2 d2 d0): 'y' ;   (d2 d2 d1): 'z' ;   (d2 d2 d2): '-' ;
