#include "kit/pushdown_grammars.h"

#include <array>

#include "kit/grammars.h"

namespace takin::kit {
namespace {

// A rule with one of the `bases` and one or two of the `steps`.
template <class Bases, class Steps>
std::string random_rule(Random& random, const std::string& lhs, const Bases& bases,
                        const Steps& steps) {
  std::string rule = lhs + ": " + random.pick(bases) + " | " + random.pick(steps);
  if (random.one_in(2)) rule += std::string(" | ") + random.pick(steps);
  return rule + " ;\n";
}

}  // namespace

std::string random_counting_grammar(Random& random) {
  static constexpr std::array frames{
      "Z: P T 'x' | Q U ;",
      "Z: P T T | Q U | Z ';' Z2 ;\nZ2: P T 'x' | Q U ;",
      "Z: P T | Q '<' U ;",
      "Z: U | Z '<' U | Z '>' U ;\nU: 'c' | 'c' T 'x' | '(' Z ')' ;",
      "Z: U | U '<' Z | U K Z ;\nU: 'c' | 'c' T 'x' ;",
      "Z: P '<' T K 'x' | Q '<' U ;",
  };
  static constexpr std::array bases{"'a'", "'<' '>'", "'<' 'a' K", "'<' 'c' '>'", "%empty"};
  static constexpr std::array paired{"'<' T '>'",      "'<' T K",  "'<' T ',' T '>'",
                                     "O T '>'",        "'a' T",    "'<' '(' Z ')' K",
                                     "'<' 'c' T '>' ", "'[' T ']'"};
  static constexpr std::array lone{
      "'<' U",     "U '>'", "U '<' 'a'", "U K 'a'", "'<' U '>' '>'", "'<' T",        "U ',' T",
      "'(' U ')'", "T '>'", "O U",       "U T 'x'", "'<' U '>'",     "'[' U ']' 'x'"};
  std::string text = random.one_in(6) ? "%left '<' '>'\n%%\n" : "%%\n";
  text += random.pick(frames);
  text += "\nP: 'c' ;\nQ: 'c' ;\n";
  text += random.one_in(2) ? "K: '>' | 'k' ;\n" : "K: '>' ;\n";
  text += random.one_in(2) ? "O: '<' | 'o' ;\n" : "O: '<' ;\n";
  text += random_rule(random, "T", bases, paired);
  return text.find("\nU:") == std::string::npos ? text + random_rule(random, "U", bases, lone)
                                                : text;
}

std::string random_mirror_grammar(Random& random) {
  static constexpr std::array frames{"Z: P T | Q U T ;", "Z: U T | T ;",
                                     "Z: 'x' 'y' P T | 'y' 'y' Q T | 'x' 'y' Q U T ;",
                                     "Z: U T | Z ';' U T ;", "Z: E Z 'x' | F Z 'y' | T ;"};
  static constexpr std::array bases{"'c'", "'a' 'c'", "'c' E"};
  static constexpr std::array nested{"'a' T 'a'", "'b' T 'b'",     "'a' T 'b'",
                                     "E T 'b'",   "'a' 'b' T 'a'", "'b' F T 'a' 'b'"};
  static constexpr std::array prefixes{"'a'", "'b'", "'a' 'b'", "%empty"};
  static constexpr std::array lists{"'a' U", "'b' U", "U 'a'", "U 'b'", "U 'a' 'b'"};
  std::string text = "%%\n";
  text += random.pick(frames);
  text += "\nP: 'd' ;\nQ: 'd' ;\nE: %empty ;\nF: %empty ;\n";
  text += random_rule(random, "T", bases, nested);
  return text + random_rule(random, "U", prefixes, lists);
}

std::string random_shared_closer_grammar(Random& random) {
  const std::string twins = random_twin_grammar(random, {.nonterminals = 2, .has_brackets = true});
  return twins + (random.one_in(2) ? "A: '$' Z ')' ;\nN: '$' Z ')' ;\n"
                                   : "A: '$' A ')' 'a' ;\nN: '$' A ')' 'a' ;\n");
}

}  // namespace takin::kit
