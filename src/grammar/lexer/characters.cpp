#include "grammar/lexer/characters.h"

#include <unicase.h>
#include <unictype.h>
#include <unistr.h>

#include <array>
#include <map>

namespace takin::lexer {
namespace {

using Ranges = std::vector<Characters::Range>;
using regular::Term;
using regular::TermId;

template <class Test>
Characters characters_where(Test belongs) {
  // Above these, only the plane of tags and those for private use hold anything.
  constexpr char32_t busy_end = 0x40000;
  constexpr char32_t tags = 0xe0000;
  Ranges ranges;
  for (char32_t c = 0; c <= last_character; ++c) {
    const char32_t first = c;
    if (c == busy_end) c = tags - 1;
    if (!belongs(c)) continue;
    if (ranges.empty() || ranges.back().last + 1 != first) ranges.push_back({first, c});
    ranges.back().last = c;
  }
  return Characters(std::move(ranges));
}

// UTF-8 as a trie, in which the bytes that have the same continuations share one branch.
class Utf8Trie {
public:
  Utf8Trie(const Ranges& ranges, regular::Regex& regex) : ranges_(ranges), regex_(regex) {}

  TermId add() {
    struct Form {
      regular::Letter lead;
      char32_t first;
      char32_t last;
    };
    constexpr std::array<Form, 4> forms{{
        {0, 0, 0x7f},
        {0xc0, 0x80, 0x7ff},
        {0xe0, 0x800, 0xffff},
        {0xf0, 0x10000, last_character},
    }};
    TermId all = none<TermId>;
    for (unsigned more = 0; more < forms.size(); ++more) {
      const Form& form = forms[more];
      all = either(all, branches(part(ranges_, form.first, form.last, 0), form.lead, more));
    }
    return all == none<TermId> ? regex_.add({.kind = Term::Kind::letters}) : all;
  }

private:
  static constexpr unsigned bits_per_byte = 6;
  using Key = std::vector<std::pair<char32_t, char32_t>>;

  static Ranges part(const Ranges& ranges, char32_t first, char32_t last, char32_t origin) {
    Ranges inside;
    auto range = std::ranges::lower_bound(ranges, first, {}, &Characters::Range::last);
    for (; range != ranges.end() && range->first <= last; ++range) {
      inside.push_back(
          {std::max(range->first, first) - origin, std::min(range->last, last) - origin});
    }
    return inside;
  }

  TermId either(TermId left, TermId right) {
    if (left == none<TermId>) return right;
    return right == none<TermId> ? left : regex_.add({Term::Kind::choice, left, right});
  }

  // The numbers in `ranges`, as one byte that counts from `lead`, and then `more` bytes.
  TermId branches(const Ranges& ranges, regular::Letter lead, unsigned more) {
    if (ranges.empty()) return none<TermId>;
    const unsigned shift = bits_per_byte * more;
    std::map<Key, std::pair<Ranges, std::vector<regular::Letter>>> by_continuation;
    for (char32_t digit = 0; digit <= ranges.back().last >> shift; ++digit) {
      Ranges rest = part(ranges, digit << shift, ((digit + 1) << shift) - 1, digit << shift);
      if (rest.empty()) continue;
      Key key(rest.size());
      for (std::size_t i = 0; i < rest.size(); ++i) key[i] = {rest[i].first, rest[i].last};
      auto& branch = by_continuation[key];
      branch.first = std::move(rest);
      branch.second.push_back(lead + digit);
    }
    TermId all = none<TermId>;
    for (const auto& [key, branch] : by_continuation) {
      TermId term = regex_.add({.kind = Term::Kind::letters, .letters = branch.second});
      if (more > 0) {
        const TermId rest = branches(branch.first, 0x80, more - 1);
        term = regex_.add({Term::Kind::sequence, term, rest});
      }
      all = either(all, term);
    }
    return all;
  }

  const Ranges& ranges_;
  regular::Regex& regex_;
};

}  // namespace

Characters::Characters(std::vector<Range> ranges) {
  std::ranges::sort(ranges, {}, &Range::first);
  for (const Range range : ranges) {
    if (ranges_.empty() || ranges_.back().last + 1 < range.first) ranges_.push_back(range);
    ranges_.back().last = std::max(ranges_.back().last, range.last);
  }
}

std::optional<Characters> Characters::named(const std::string& name) {
  if (const uc_general_category_t category = uc_general_category_byname(name.c_str());
      category.bitmask != 0) {
    return characters_where([&](char32_t c) { return uc_is_general_category(c, category); });
  }
  if (const uc_property_t property = uc_property_byname(name.c_str());
      uc_property_is_valid(property)) {
    return characters_where([&](char32_t c) { return uc_is_property(c, property); });
  }
  if (const uc_script_t* script = uc_script_byname(name.c_str())) {
    return characters_where([&](char32_t c) { return uc_is_script(c, script); });
  }
  return std::nullopt;
}

bool Characters::contains(char32_t character) const {
  const auto range = std::ranges::lower_bound(ranges_, character, {}, &Range::last);
  return range != ranges_.end() && range->first <= character;
}

bool Characters::holds_all_beyond_ascii() const {
  return !ranges_.empty() && ranges_.back().first <= 0x80 && ranges_.back().last == last_character;
}

Characters Characters::joined(const Characters& other) const {
  Ranges all = ranges_;
  all.insert(all.end(), other.ranges_.begin(), other.ranges_.end());
  return Characters(std::move(all));
}

Characters Characters::complement() const {
  Ranges gaps;
  char32_t first = 1;
  for (const Range range : ranges_) {
    if (first < range.first) gaps.push_back({first, range.first - 1});
    first = range.last + 1;
  }
  if (first <= last_character) gaps.push_back({first, last_character});
  return Characters(std::move(gaps));
}

Characters Characters::in_either_case() const {
  constexpr char32_t last_cased = 0x1ffff;
  Ranges all = ranges_;
  for (const Range range : ranges_) {
    for (char32_t c = range.first; c <= std::min(range.last, last_cased); ++c) {
      for (const char32_t other : {uc_tolower(c), uc_toupper(c)}) {
        if (other != c) all.push_back({other, other});
      }
    }
  }
  return Characters(std::move(all));
}

TermId Characters::add_to(regular::Regex& regex) const {
  constexpr Range surrogates{0xd800, 0xdfff};
  Ranges encodable;
  for (const Range range : ranges_) {
    if (range.first < surrogates.first) {
      encodable.push_back({range.first, std::min<char32_t>(range.last, surrogates.first - 1)});
    }
    if (range.last > surrogates.last) {
      encodable.push_back({std::max<char32_t>(range.first, surrogates.last + 1), range.last});
    }
  }
  return Utf8Trie(encodable, regex).add();
}

bool can_start_name(char32_t character) {
  return character == '_' || uc_is_property_xid_start(character);
}

bool can_continue_name(char32_t character) {
  return uc_is_property_xid_continue(character);
}

bool has_other_case(char32_t character) {
  return uc_tolower(character) != character || uc_toupper(character) != character;
}

char32_t code_point(std::string_view character) {
  ucs4_t decoded = 0;
  u8_mbtouc(&decoded, reinterpret_cast<const std::uint8_t*>(character.data()), character.size());
  return decoded;
}

}  // namespace takin::lexer
