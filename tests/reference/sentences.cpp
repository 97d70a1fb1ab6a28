#include "reference/sentences.h"

#include <algorithm>

namespace takin::reference {
namespace {

using Language = std::map<Sentence, std::set<Parse>>;

template <class T>
std::vector<T> joined(std::vector<T> left, const std::vector<T>& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

bool add_parse(Language& language, const Sentence& sentence, Parse parse) {
  std::set<Parse>& parses = language[sentence];
  return parses.size() < 2 && parses.insert(std::move(parse)).second;
}

Language concatenate(const Language& left, const Language& right, std::size_t length) {
  Language both;
  for (const auto& [head, head_parses] : left) {
    for (const auto& [tail, tail_parses] : right) {
      if (head.size() + tail.size() > length) continue;
      for (const Parse& first : head_parses) {
        for (const Parse& second : tail_parses) {
          add_parse(both, joined(head, tail), joined(first, second));
        }
      }
    }
  }
  return both;
}

}  // namespace

Language short_sentences(const Grammar& grammar, std::size_t length) {
  IdVector<SymbolId, Language> languages(grammar.symbols().size());
  for (const SymbolId token : grammar.tokens()) languages[token][{token}] = {Parse()};
  for (bool grew = true; std::exchange(grew, false);) {
    for (const RuleId rule : IdRange<RuleId>(1, grammar.rules().size())) {
      Language derived{{Sentence(), {Parse()}}};
      for (const SymbolId symbol : grammar[rule].rhs) {
        derived = concatenate(derived, languages[symbol], length);
      }
      for (const auto& [sentence, parses] : derived) {
        for (const Parse& parse : parses) {
          if (add_parse(languages[grammar[rule].lhs], sentence, joined(parse, {rule}))) grew = true;
        }
      }
    }
  }
  return languages[grammar.start()];
}

std::vector<Sentence> all_strings(const Grammar& grammar, std::size_t length) {
  std::vector<Sentence> strings(1);
  for (std::size_t i = 0; i < strings.size() && strings[i].size() < length; ++i) {
    for (const SymbolId token : IdRange<SymbolId>(built_in_token_count, grammar.tokens().size())) {
      strings.push_back(joined(strings[i], {token}));
    }
  }
  return strings;
}

bool derives(const Grammar& grammar, const Parse& parse, const Sentence& sentence) {
  Sentence form{grammar.start()};
  for (auto rule = parse.rbegin(); rule != parse.rend(); ++rule) {
    const auto last = std::find_if(form.rbegin(), form.rend(),
                                   [&](SymbolId symbol) { return !grammar.is_token(symbol); });
    if (last == form.rend() || *last != grammar[*rule].lhs) return false;
    form.insert(form.erase(last.base() - 1), grammar[*rule].rhs.begin(), grammar[*rule].rhs.end());
  }
  return form == sentence;
}

}  // namespace takin::reference
