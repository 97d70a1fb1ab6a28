#include <takin.h>

#include <iostream>

int main() {
  const auto grammar = takin::api::Grammar::from_file("settings.y");
  for (const auto& diagnostic : grammar.diagnostics()) std::cerr << diagnostic.text;
  if (!grammar.can_parse()) return 2;

  const takin::api::Result result = grammar.parse("width = 80; depth = 3;");
  for (const auto& error : result.diagnostics) std::cerr << error.text;
  for (const takin::api::Node setting : result.tree.root().children()) {
    std::cout << setting["key"].text() << " is " << setting["value"].text() << '\n';
  }
  return result ? 0 : 1;
}
