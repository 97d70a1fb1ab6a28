#include "words.hpp"

int main() {
  const words::Result result = words::parse("one, two, three.");
  return result && result.tree.root().children(words::Label::words).size() == 3 ? 0 : 1;
}
