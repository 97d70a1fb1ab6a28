// Where the parts of a fix go in a .y file, and what they are called.
#pragma once

#include "tools/fixes/problems.h"

namespace takin::fixes {

class Editor {
public:
  // Declarations go into the file that holds `rule`, so that an imported one stays whole.
  Editor(const Subject& subject, RuleId rule);

  // The declarations of precedence in that file, loosest first.
  [[nodiscard]] std::vector<syntax::Node> precedence_declarations() const;

  // These add a line.
  [[nodiscard]] Edit declare_before(std::uint32_t place, const std::string& line) const;
  [[nodiscard]] Edit declare_last(const std::string& line) const;
  [[nodiscard]] Edit declare_loosest(const std::string& line) const;

  // Adds words to an alternative, before its action.
  [[nodiscard]] Edit append(RuleId rule, const std::string& words) const;

  [[nodiscard]] std::string name_of(SymbolId token) const;
  // As `wanted`, in capitals, but new to the grammar.
  [[nodiscard]] std::string new_name(const std::string& wanted) const;
  // Nothing for a rule that is not written as an alternative, such as that of a repetition.
  [[nodiscard]] std::optional<syntax::Node> alternative_of(RuleId rule) const;
  // Whether it has a %dprec, a %merge or a predicate.
  [[nodiscard]] bool takes_part_in_forks(RuleId rule) const;

private:
  [[nodiscard]] std::uint32_t end_of_declarations() const;

  const Source& source_;
  const Grammar& grammar_;
  const Semantics& semantics_;
  std::size_t file_;
};

}  // namespace takin::fixes
