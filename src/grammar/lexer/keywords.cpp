#include "grammar/lexer/keywords.h"

#include <bit>
#include <map>

#include "base/regular/subsets.h"
#include "base/text.h"
#include "grammar/lexer/characters.h"
#include "grammar/lexer/pattern.h"
#include "runtime/keywords.h"

namespace takin::lexer {
namespace {

struct Shape {
  bool has_letter = false;
  bool is_name = true;
  bool has_case_beyond_ascii = false;
};

Shape shape_of(std::string_view text) {
  Shape shape;
  for (std::size_t at = 0; at < text.size(); at += character_at(text, at).size()) {
    const char32_t character = code_point(character_at(text, at));
    shape.has_letter = shape.has_letter || can_start_name(character);
    shape.is_name = shape.is_name && can_continue_name(character);
    if (!is_ascii(text[at]) && has_other_case(character)) shape.has_case_beyond_ascii = true;
    if (is_space(text[at])) return {};
  }
  return shape;
}

class KeywordFinder {
public:
  KeywordFinder(const Lexicon& lexicon, std::span<const std::size_t> members, Budget& budget)
      : lexicon_(lexicon), members_(members), budget_(budget), subsets_(budget) {
    std::vector<std::uint32_t> regexes;
    for (const std::size_t member : members) {
      const Pattern& pattern = lexicon.patterns[member];
      if (pattern.is_literal && !pattern.until) continue;
      regexes.push_back(subsets_.add(pattern.regex, pattern.until.has_value()));
      patterns_.push_back(member);
      can_be_word_.push_back(!pattern.until &&
                             !(lexicon.is_contextual && can_match_space(pattern.regex)));
    }
    start_ = subsets_.start(regexes);
  }

  std::vector<KeywordRole> run() && {
    std::vector<KeywordRole> keywords;
    for (const std::size_t member : members_) {
      const Pattern& literal = lexicon_.patterns[member];
      if (!literal.is_literal || literal.until) continue;
      const Shape shape = shape_of(literal.text);
      if (!shape.has_letter) continue;
      KeywordRole role = match(member);
      if (role.word == 0 && !shape.is_name) continue;
      if (lexicon_.is_case_insensitive && shape.has_case_beyond_ascii) role.is_looked_up = false;
      keywords.push_back(std::move(role));
    }
    keep_entangled_in_dfa(keywords);
    return keywords;
  }

private:
  // All the states that the spellings of the text lead to.
  std::vector<regular::StateId> states_after(std::string_view text) {
    std::vector<regular::StateId> states{start_};
    for (const char byte : text) {
      std::vector<regular::StateId> targets;
      for (const char spelling : spellings_of(byte, lexicon_.is_case_insensitive)) {
        for (const regular::StateId state : states) targets.push_back(after(state, spelling));
      }
      if (budget_.is_spent()) return {};
      sort_unique(targets);
      states = std::move(targets);
    }
    return states;
  }

  regular::StateId after(regular::StateId state, char byte) {
    const regular::Letter letter = static_cast<unsigned char>(byte);
    budget_.spend(1);
    const auto [known, is_new] = moves_.try_emplace(pair_key(raw(state), letter));
    if (is_new) known.value() = subsets_.after(state, letter);
    return known->second;
  }

  KeywordRole match(std::size_t literal) {
    const auto states = states_after(keyword_text(lexicon_, lexicon_.patterns[literal]));
    std::map<std::uint32_t, std::size_t> sure_matches;  // By regex, in how many of the states.
    for (const regular::StateId state : states) {
      for (const auto& [regex, condition] : subsets_.matches(state))
        sure_matches[regex] += condition == regular::always ? 1 : 0;
    }
    KeywordRole role{literal, 0, false};
    for (const auto& [regex, count] : sure_matches) {
      role.matched_by.push_back(patterns_[regex]);
      if (!can_be_word_[regex] || role.is_looked_up) continue;
      role.is_looked_up = count == states.size();
      if (role.word == 0 || role.is_looked_up)
        role.word = static_cast<std::uint32_t>(patterns_[regex] + 1);
    }
    return role;
  }

  // A look-up gives one keyword, and only where its word pattern matches no more. But 'a' and "a"
  // are both candidates, and a keyword rules out a shorter one even if it is then ruled out itself.
  void keep_entangled_in_dfa(std::vector<KeywordRole>& keywords) const {
    std::multimap<std::string, const KeywordRole*, std::less<>> by_text;
    for (const KeywordRole& one : keywords)
      by_text.emplace(keyword_text(lexicon_, lexicon_.patterns[one.literal]), &one);
    for (KeywordRole& one : keywords) {
      const std::string text = keyword_text(lexicon_, lexicon_.patterns[one.literal]);
      if (by_text.count(text) > 1) one.is_looked_up = false;
      for (std::size_t length = 1; lexicon_.is_contextual && length < text.size(); ++length) {
        const auto prefix = by_text.find(std::string_view(text).substr(0, length));
        if (prefix != by_text.end() && prefix->second->word != one.word) one.is_looked_up = false;
      }
    }
  }

  const Lexicon& lexicon_;
  std::span<const std::size_t> members_;
  Budget& budget_;
  regular::Subsets subsets_;
  regular::StateId start_;
  PairMap<regular::StateId> moves_;
  std::vector<std::size_t> patterns_;  // By regex.
  std::vector<bool> can_be_word_;
};

}  // namespace

std::vector<KeywordRole> find_keywords(const Lexicon& lexicon, std::span<const std::size_t> members,
                                       Budget& budget) {
  return KeywordFinder(lexicon, members, budget).run();
}

std::string keyword_text(const Lexicon& lexicon, const Pattern& literal) {
  return lexicon.is_case_insensitive ? to_lower(literal.text) : literal.text;
}

std::string spellings_of(char byte, bool folds_case) {
  const std::string own(1, byte);
  return folds_case && to_upper(own) != own ? own + to_upper(own) : own;
}

KeywordHash hash_keywords(const LexerTables& tables) {
  namespace rt = runtime::detail;
  KeywordHash hash;
  if (tables.keywords.empty()) return hash;
  hash.slots.resize(std::bit_ceil(4 * tables.keywords.size()));
  hash.lengths.resize(tables.classes.size());
  for (const LexerTables::Keyword& keyword : tables.keywords) {
    const std::string& text = keyword.text;
    hash.places.push_back(rt::narrow(hash.spellings.size()));
    hash.spellings.insert(hash.spellings.end(), text.begin(), text.end());
    hash.longest = std::max(hash.longest, rt::narrow(text.size()));
    for (const char first : spellings_of(text[0], tables.folds_case))
      hash.lengths[static_cast<unsigned char>(first)] |= rt::length_bit(text.size());
    std::size_t slot = rt::keyword_hash(text);
    while (hash.slots[slot % hash.slots.size()] != 0) ++slot;
    hash.slots[slot % hash.slots.size()] = rt::narrow(hash.places.size());
  }
  return hash;
}

}  // namespace takin::lexer
