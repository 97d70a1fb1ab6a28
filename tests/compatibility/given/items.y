// For the programs: a tree header.
%define api.namespace {list}
%token NAME /[a-z]+/ LE "<="
%skip /\s+/
%%
items: '[' item[items] ** ',' ']' ;
item: "let" NAME[key] "<=" NAME[value] | items ;
