// A cover under construction, over the original's tokens.
#pragma once

#include <map>
#include <set>

#include "tools/covers/cover.h"

namespace takin::covers {

class DraftCover {
public:
  // The original's names stay reserved, for the symbols that are given them with `keep`.
  explicit DraftCover(const Grammar& original);

  SymbolId keep(SymbolId original);
  // Named `stem`, or else `stem_2`, `stem_3` and so on. It has the span of `original`.
  SymbolId add_nonterminal(SymbolId original, const std::string& stem);
  RuleId add_rule(Rule rule, std::vector<Marker> markers);

  [[nodiscard]] Cover finish(SymbolId start) &&;

private:
  const Grammar* original_;
  IdVector<SymbolId, Symbol> symbols_;
  IdVector<RuleId, Rule> rules_;
  IdVector<RuleId, std::vector<Marker>> markers_;
  std::set<std::string> names_;
  std::map<std::string, std::size_t> last_numbers_;
};

}  // namespace takin::covers
