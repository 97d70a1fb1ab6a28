// The claims about partitions, and about the lookahead that decides a grammar.
#include <regex>

#include "conformance/claims.h"
#include "kit/runs.h"
#include "tools/sampling/sampler.h"

namespace takin::conformance {
namespace {

// Partitions by std::regex, with a character for each word. It shares nothing with takin's.
class Blocks {
public:
  // If it `skips_groups`, a balanced group is one word, such as `()`.
  Blocks(const std::vector<std::string>& patterns, bool skips_groups)
      : skips_groups_(skips_groups) {
    const std::regex part(R"('([^']+)'|(\w+)|\S)");
    for (const std::string& pattern : patterns) {
      std::string regex;
      for (std::sregex_iterator at(pattern.begin(), pattern.end(), part), end; at != end; ++at) {
        const std::string word = at->str(1) + at->str(2);
        regex += word.empty() ? at->str().front() : letter(word);
      }
      regexes_.emplace_back(regex);
    }
  }

  std::size_t of(const Grammar& grammar, std::span<const SymbolId> input) {
    std::string text;
    std::vector<std::pair<std::size_t, std::string>> openers;
    for (const SymbolId token : input) {
      std::string word = grammar[token].word;
      if (skips_groups_ && (word == "(" || word == "[" || word == "{")) {
        openers.emplace_back(text.size(), word);
      } else if (!openers.empty() && (word == ")" || word == "]" || word == "}")) {
        text.resize(openers.back().first);
        word.insert(0, openers.back().second);
        openers.pop_back();
      }
      text += letter(word);
    }
    const auto matches = [&](const std::regex& regex) { return std::regex_match(text, regex); };
    return static_cast<std::size_t>(std::ranges::find_if(regexes_, matches) - regexes_.begin());
  }

private:
  char letter(const std::string& word) {
    constexpr std::string_view alphabet = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    return alphabet.at(letters_.try_emplace(word, letters_.size()).first->second);
  }

  bool skips_groups_;
  std::map<std::string, std::size_t> letters_;
  std::vector<std::regex> regexes_;
};

// Whether, in the parses of many sentences, the stack and the block of the unread input always tell
// the move.
bool decides_samples(const Case& subject, Blocks blocks, bool sees_next_token) {
  const Grammar& grammar = subject.grammar();
  const tables::RuntimeTables tables(grammar, subject.plan);
  Sampler sampler(grammar, 1);
  std::map<std::tuple<Sentence, std::size_t, SymbolId>, RuleId> moves;
  for (std::size_t i = 0; i < 400; ++i) {
    const Sentence sentence = sampler.sample(i % 16);
    std::span unread(sentence);
    Sentence stack;
    for (const kit::Move& move : kit::run(tables, sentence).moves) {
      const SymbolId token = unread.empty() ? end_token : unread.front();
      const std::tuple seen(stack, blocks.of(grammar, unread), sees_next_token ? token : end_token);
      if (moves.try_emplace(seen, move.rule).first->second != move.rule) return false;
      if (move.kind == kit::Move::Kind::reduce) {
        stack.resize(stack.size() - grammar[move.rule].rhs.size());
        stack.push_back(grammar[move.rule].lhs);
      } else {
        stack.push_back(token);
        unread = unread.subspan(unread.empty() ? 0 : 1);
      }
    }
  }
  return true;
}

std::vector<std::string> partition_patterns(const std::string& path) {
  constexpr std::string_view directive = "%partition";
  std::vector<std::string> patterns;
  std::istringstream lines(kit::read_file(path));
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(directive)) patterns.push_back(line.substr(directive.size()));
  }
  return patterns;
}

// A part is a text, or a text and how often it repeats: "n" or "2n".
std::string pumped(const Json& parts, std::size_t n) {
  std::string words;
  for (const Json& part : parts) {
    const std::size_t count = part.is_string() ? 1 : (part[1] == "2n" ? 2 * n : n);
    for (std::size_t i = 0; i < count; ++i) {
      words += (part.is_string() ? part : part[0]).get<std::string>() + ' ';
    }
  }
  return words;
}

// Whether repeating some letter takes a state round a cycle of more than one.
bool counts_modulo(const regular::Dfa& machine) {
  for (const regular::StateId first : machine.ids()) {
    for (const regular::Edge& edge : machine[first].edges) {
      regular::StateId state = edge.target;
      for (std::size_t i = 0; i < machine.size() && state != none<regular::StateId>; ++i) {
        state = machine[state].after(edge.letter);
        if (state == first && edge.target != first) return true;
      }
    }
  }
  return false;
}

}  // namespace

void Claims::expect_partition() const {
  EXPECT_EQ(found.value("partition_ok", Json()), expected["partition_ok_with_next_token"]);
  if (!found.contains("partition_ok")) return;
  // What fails with the next token in sight fails without it too.
  EXPECT_EQ(found["partition_ok"] == true &&
                decides_samples(subject, Blocks(partition_patterns(path), false), false),
            expected["partition_ok"]);
  std::set<Json> competing;
  for (const Json& fault : found.value("partition_faults", Json()))
    competing.insert(fault["actions"]);
  EXPECT_EQ(competing, std::set<Json>(expected["conflicts"].begin(), expected["conflicts"].end()));
}

void Claims::expect_lookahead_to_decide() const {
  if (!expected.has("lookahead")) return;
  const auto pattern = expected["lookahead"].get<std::string>();
  const bool is_nested = found["method"] == "LR-nested";
  EXPECT_TRUE(decides_samples(subject, Blocks({pattern}, is_nested), true));
  EXPECT_FALSE(decides_samples(subject, Blocks({}, is_nested), true));
  if (is_nested) return;
  write("lookahead.bnf", kit::read_file(path) + "%partition " + pattern + '\n');
  EXPECT_EQ(check("lookahead.bnf")["partition_ok"], true);
}

void Claims::expect_no_regular_lookahead() const {
  if (!expected.has("not_regular")) return;
  const Json& argument = expected["not_regular"];
  const tables::RuntimeTables tables(subject.grammar(), subject.plan);
  for (std::size_t n = 1; n <= 4; ++n) {
    const std::string prefix = pumped(argument["prefix"], n);
    const auto moves_on_prefix = [&](const Json& rest) {
      const kit::Run run = kit::run(tables, subject.tokens(prefix + pumped(rest, n)));
      EXPECT_TRUE(run.is_sentence());
      std::vector<RuleId> moves;
      std::size_t shifts_left = words_in(prefix).size();
      for (const kit::Move& move : run.moves) {
        if (move.kind == kit::Move::Kind::shift && shifts_left-- == 0) break;
        moves.push_back(move.rule);
      }
      return moves;
    };
    EXPECT_NE(moves_on_prefix(argument["one"]), moves_on_prefix(argument["other"]));
  }
}

void Claims::expect_deciders() const {
  if (expected.has("not_lr_k")) {
    EXPECT_EQ(is_in(path, "LR", expected["not_lr_k"]), false);
  }
  const tables::Deciders& deciders = subject.plan.deciders;
  std::vector<Json> skipped;
  for (const auto& [opener, closer] : deciders.brackets) {
    skipped.push_back(
        Json::array({subject.grammar()[opener].word, subject.grammar()[closer].word}));
  }
  for (const Json& pair : expected["brackets"]) EXPECT_THAT(skipped, testing::Contains(pair));
  const std::map<Json, bool> uses{{"opener state", deciders.asks_context},
                                  {"state splitting", found["states"] > found["lalr"]["states"]},
                                  {"modulus", counts_modulo(deciders.machine)}};
  for (const Json& need : expected["needs"]) EXPECT_TRUE(uses.at(need)) << need;
}

void Claims::expect_written_lookahead() const {
  if (found["verdict"] != "deterministic") return;
  const kit::Result partition = takin({"transform", path, "--to", "partition"});
  ASSERT_EQ(partition.status, subject.plan.deciders.is_finite() ? 0 : 1) << partition.err;
  if (partition.status != 0) return;
  expect_lr0_grammar();
  if (partition.out.empty() || found.contains("partition_ok")) return;
  write("given.bnf", kit::read_file(path) + partition.out);
  EXPECT_EQ(check("given.bnf")["partition_ok"], true) << partition.out;
  expect_parses("given.bnf", {});
}

// Labels each sentence as the machine says, parses it with the LR(0) grammar, and reads the
// markers.
void Claims::expect_lr0_grammar() const {
  const Json cover = Json::parse(takin({"transform", path, "--to", "lr0", "--format", "json"}).out);
  ASSERT_EQ(takin({"transform", path, "--to", "lr0", "-o", "lr0.bnf"}).status, 0);
  EXPECT_EQ(check("lr0.bnf")["method"], "LR(0)");
  std::map<std::pair<Json, Json>, std::string> terminals;
  for (const Json& one : cover["labels"]) {
    terminals[{one["token"], one["label"]}] = one["terminal"];
  }
  for (const Json& sentence : expected["accept"]) {
    const std::vector<std::string> tokens = words_in(sentence["input"].get<std::string>());
    std::string labelled;
    std::size_t label = 0;
    for (auto token = tokens.rbegin(); token != tokens.rend();
         label = cover["prescan"][label][*token++]) {
      labelled.insert(0, ' ' + terminals.at({*token, label}));
    }
    std::istringstream rules(
        takin({"parse", "lr0.bnf", "--format", "rules"}, terminals.at({nullptr, label}) + labelled)
            .out);
    Json markers = Json::array();
    for (std::size_t rule = 0; rules >> rule;) {
      if (const Json& last = cover["rules"][rule - 1]["rhs"].back(); last.is_number()) {
        markers.push_back(last);
      }
    }
    EXPECT_EQ(markers, sentence["rules"]);
  }
}

}  // namespace takin::conformance
