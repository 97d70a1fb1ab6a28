// From the text of a .y file to its syntax tree:
//
//     file:         (declaration | rule | prologue | separator | epilogue | semicolon)*
//     declaration:  directive, and then tokens and entries, as its Directive::Form says
//     entry:        SYMBOL? integer? (string | translatable_string)? pattern? (code | annotation)*
//     rule:         left_side (alternative semicolon*)+
//     left_side:    element | open element+ close
//     alternative:  (colon | bar) (element | action | annotation | restriction | condition)*
//     element:      (SYMBOL | group) label? ((question | star | plus) label?
//                                            | (star star | plus plus) element)?
//     group:        open branch (bar branch)* close
//     branch:       condition* annotation? (element | action | restriction)*
//     restriction:  bang element
//     instance:     name open_angle (element | flag) (comma (element | flag))* close_angle
//     flag:         (plus | tilde) name
//     action:       tag? code label? | predicate
//     annotation:   directive (SYMBOL* | integer | tag)
//
// A SYMBOL is a name, character, string or instance, and %same-line counts as a name. After a
// syntax error, what was being read stays unfinished, and a `malformed` node holds the tokens up to
// the next rule or declaration. It is the last child of the rule or declaration that has the error,
// or else a child of the file.
#pragma once

#include "base/diagnostic.h"
#include "grammar/syntax_tree.h"

namespace takin::front::yacc {

// An imported file may end after its declarations.
[[nodiscard]] syntax::Tree parse(Source& source, Diagnostics& diagnostics, bool is_imported);

}  // namespace takin::front::yacc
