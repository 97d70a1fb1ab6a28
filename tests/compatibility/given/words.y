// For the programs: the built-in lexer, and the class in C++.
%language "c++"
%define api.value.type variant
%define api.namespace {words}
%define api.parser.class {reader}
%locations
%code requires {
#include <iostream>
#include <string>
}
%token <std::string> WORD /\w+/ { $$.assign(yybytes, yyleng); }
%skip /\s+/
%%
all: (WORD[word] <std::string>{ $$ += $word; })+ '.' { std::cout << $1 << ' ' << @2 << '\n'; } ;
%%
void words::reader::error(const location_type& where, const std::string&) {
  std::cout << "error at " << where << '\n';
}
int main() {
  words::reader reader;
  const int good = reader.parse(std::string("a bc\nd."));
  const int bad = reader.parse("a . b c", 5);
  std::cout << good << bad << '\n';
}
