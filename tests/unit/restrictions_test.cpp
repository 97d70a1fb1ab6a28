// Restrictions, against a count of the derivations that obey them.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "analysis/lr/construction.h"
#include "kit/grammars.h"
#include "reference/sentences.h"

namespace takin::restrictions {
namespace {

// Tokens are a to c, and nonterminals are A to C.
struct Part {
  char symbol;  // '!' for a restriction.
  std::vector<std::string> forbidden = {};
};

struct Alternative {
  char lhs;
  std::vector<Part> parts = {};
};

using Alternatives = std::vector<Alternative>;

char random_letter(Random& random, char first) {
  return static_cast<char>(first + static_cast<char>(random.below(3)));
}

Part random_restriction(Random& random) {
  Part part{'!'};
  part.forbidden.resize(1 + random.below(2));
  for (std::string& sequence : part.forbidden) {
    do {
      sequence += random_letter(random, 'a');
    } while (sequence.size() < 3 && random.below(3) == 0);
  }
  return part;
}

Alternatives random_alternatives(Random& random) {
  Alternatives all;
  for (const char lhs : {'A', 'B', 'C'}) {
    for (std::size_t count = 2 + random.below(2); count > 0; --count) {
      Alternative& one = all.emplace_back(Alternative{lhs});
      for (std::size_t length = random.below(4);; --length) {
        if (random.below(7) == 0) one.parts.push_back(random_restriction(random));
        if (length == 0) break;
        one.parts.push_back({random_letter(random, random.below(5) < 3 ? 'a' : 'A')});
      }
    }
  }
  return all;
}

// Each on a line of its own.
std::string write_alternatives(const Alternatives& all, bool has_restrictions) {
  std::string text = "%token a b c %%";
  for (const auto& [lhs, parts] : all) {
    text += fmt::format("\n{}:", lhs);
    for (const Part& part : parts) {
      if (part.symbol != '!') text += fmt::format(" {}", part.symbol);
      if (part.symbol != '!' || !has_restrictions) continue;
      const char* before = " !(";
      for (const std::string& sequence : part.forbidden) {
        text += std::exchange(before, " |");
        for (const char token : sequence) text += fmt::format(" {}", token);
      }
      text += ')';
    }
  }
  return text;
}

// Of one text, by every nonterminal and stretch. Two stands for more as well.
class DerivationCounts {
public:
  DerivationCounts(const Alternatives& all, std::string text) : text_(std::move(text)) {
    for (bool grows = true; grows;) {
      Counts fresh{};
      for (const auto& [lhs, parts] : all) {
        for (std::size_t begin = 0; begin <= text_.size(); ++begin) {
          for (std::size_t end = begin; end <= text_.size(); ++end) {
            int& sum = fresh[index_of(lhs)][begin][end];
            sum = std::min(2, sum + count(parts, begin, end));
          }
        }
      }
      grows = std::exchange(counts_, fresh) != fresh;
    }
  }

  [[nodiscard]] int whole() const { return counts_[0][0][text_.size()]; }

  static constexpr std::size_t longest = 4;

private:
  using Counts = std::array<std::array<std::array<int, longest + 1>, longest + 1>, 3>;

  static std::size_t index_of(char nonterminal) {
    return static_cast<std::size_t>(nonterminal - 'A');
  }

  [[nodiscard]] int count(std::span<const Part> parts, std::size_t begin, std::size_t end) const {
    if (parts.empty()) return begin == end ? 1 : 0;
    const Part& first = parts[0];
    if (first.symbol == '!') {
      const auto comes_next = [&](const std::string& sequence) {
        return text_.substr(begin).starts_with(sequence);
      };
      return std::ranges::any_of(first.forbidden, comes_next) ? 0
                                                              : count(parts.subspan(1), begin, end);
    }
    if (first.symbol >= 'a')
      return begin < end && text_[begin] == first.symbol ? count(parts.subspan(1), begin + 1, end)
                                                         : 0;
    int sum = 0;
    for (std::size_t middle = begin; middle <= end; ++middle) {
      const int ways = counts_[index_of(first.symbol)][begin][middle];
      if (ways > 0) sum += ways * count(parts.subspan(1), middle, end);
    }
    return sum;
  }

  std::string text_;
  Counts counts_{};
};

std::optional<Grammar> grammar_if_any(const std::string& text) {
  try {
    return kit::grammar_from(text);
  } catch (const std::exception& fault) {
    EXPECT_THAT(fault.what(), testing::AnyOf(testing::HasSubstr("does not derive"),
                                             testing::HasSubstr("every sentence")))
        << text;
    return std::nullopt;
  }
}

TEST(Restrictions, LeaveJustTheDerivationsThatObeyThem) {
  Random random(15);
  const Grammar letters = kit::grammar_from("%token a b c %% s: a b c;");
  std::size_t restricted = 0;
  for (std::size_t trial = 0; trial < kit::trials(600); ++trial) {
    const Alternatives all = random_alternatives(random);
    const std::string text = write_alternatives(all, true);
    const std::optional<Grammar> grammar = grammar_if_any(text);
    std::map<Sentence, std::set<reference::Parse>> parses;
    if (grammar) parses = reference::short_sentences(*grammar, DerivationCounts::longest);
    const std::optional<Grammar> plain = grammar_if_any(write_alternatives(all, false));
    if (grammar && grammar->rules().size() != plain->rules().size()) ++restricted;
    for (const Sentence& sentence : reference::all_strings(letters, DerivationCounts::longest)) {
      std::string input;
      for (const SymbolId token : sentence) input += letters[token].name;
      ASSERT_EQ(parses[sentence].size(), DerivationCounts(all, input).whole()) << input << " in\n"
                                                                               << text;
    }
  }
  EXPECT_GE(restricted, kit::quota(200));
}

// Inlining takes restrictions through EBNF's groups. It may merge two derivations into one.
TEST(Restrictions, MeanTheSameWhereTheyAreInlined) {
  Random random(17);
  const auto sentences = [](const std::string& text) {
    std::set<Sentence> all;
    if (const std::optional<Grammar> grammar = grammar_if_any(text)) {
      for (const auto& parsed : reference::short_sentences(*grammar, 4)) all.insert(parsed.first);
    }
    return all;
  };
  for (std::size_t trial = 0; trial < kit::trials(300); ++trial) {
    Alternatives all = random_alternatives(random);
    for (Alternative& one : all) {
      std::erase_if(one.parts, [&](const Part& part) {
        return one.lhs != 'A' && (part.symbol == 'B' || part.symbol == one.lhs);
      });
    }
    const std::string text = write_alternatives(all, true);
    ASSERT_EQ(sentences("%inline B C " + text), sentences(text)) << text;
  }
}

// Each as its token, and the line of each rule that it reduces by, or 0 for a shift.
std::set<std::pair<SymbolId, std::multiset<std::ptrdiff_t>>> conflicts_by_line(
    const Grammar& grammar, std::string_view text) {
  std::set<std::pair<SymbolId, std::multiset<std::ptrdiff_t>>> all;
  for (const lr::Cell& cell :
       lr::find_conflicts(lr::construct(grammar, lr::Construction::canonical_lr1))) {
    std::multiset<std::ptrdiff_t> lines;
    if (cell.shifts) lines.insert(0);
    for (const RuleId rule : cell.rules) {
      lines.insert(std::ranges::count(text.substr(0, grammar[rule].span.begin), '\n'));
    }
    all.emplace(cell.token, lines);
  }
  return all;
}

TEST(Restrictions, AddNoConflict) {
  Random random(16);
  std::size_t removed = 0;
  for (std::size_t trial = 0; trial < kit::trials(2000); ++trial) {
    const Alternatives all = random_alternatives(random);
    const std::string text = write_alternatives(all, true);
    const std::string plain = write_alternatives(all, false);
    const std::optional<Grammar> grammar = grammar_if_any(text);
    if (!grammar) continue;
    const auto before = conflicts_by_line(kit::grammar_from(plain), plain);
    const auto after = conflicts_by_line(*grammar, text);
    if (after.size() < before.size()) ++removed;
    for (const auto& conflict : after) {
      const auto holds_it = [&](const auto& old) {
        // Where the start symbol derives itself, to accept or not is a choice between two copies.
        const bool accepts = old.first == end_token && old.second.contains(0);
        return old.first == conflict.first &&
               (accepts || std::ranges::includes(old.second, conflict.second));
      };
      ASSERT_TRUE(std::ranges::any_of(before, holds_it)) << text;
    }
  }
  EXPECT_GE(removed, kit::quota(200));
}

TEST(Restrictions, CopyAChainOfOperatorsOnceForEachPlace) {
  std::string chain;
  for (int level = 0; level < 20; ++level)
    chain += fmt::format("e{0}: e{1} | e{0} \"op{0}\" e{1};\n", level, level + 1);
  chain += "e20: 'n' | '{' '}' | '(' e0 ')' | \"let\" | e20 '[' e0 ']';";
  const auto states = [&](const std::string& restriction) {
    const Grammar grammar =
        kit::grammar_from("%%\ns: " + restriction + " e0 ';' | 'r' e0 ';';\n" + chain);
    const lr::Table table = lr::resolve(grammar, lr::construct(grammar, lr::Construction::lalr));
    EXPECT_TRUE(table.conflicts.empty());
    return table.automaton.size();
  };
  EXPECT_LE(states("!('{' | \"let\" '[')"), 2 * states("") + 10);
}

}  // namespace
}  // namespace takin::restrictions
