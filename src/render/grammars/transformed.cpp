#include "render/grammars/transformed.h"

#include <fmt/format.h>

#include <map>

#include "base/text.h"
#include "front/lowering/token_regex.h"
#include "render/text/quoting.h"

namespace takin::render {
namespace {

using Texts = std::vector<std::string>;

std::string labelled_json(const Grammar& original, const covers::LabelledGrammar& labelled) {
  Texts tokens;
  for (const SymbolId token : labelled.cover.grammar.terminals()) {
    const auto& [base, labels] = labelled.tokens[token];
    for (const regular::StateId label : labels) {
      tokens.push_back(fmt::format(
          R"({{"terminal": {}, "token": {}, "label": {}}})",
          json_string(labelled.cover.grammar[token].word),
          base == none<SymbolId> ? "null" : json_string(original[base].word), raw(label)));
    }
  }
  Texts states;
  for (const regular::State& state : labelled.prescan) {
    Texts edges;
    for (const SymbolId token : original.terminals()) {
      // A move that no sentence makes can go anywhere.
      const regular::StateId target = state.after(raw(token));
      edges.push_back(fmt::format("{}: {}", json_string(original[token].word),
                                  target == none<regular::StateId> ? 0 : raw(target)));
    }
    states.push_back(fmt::format("{{{}}}", fmt::join(edges, ", ")));
  }
  return write_cover(labelled.cover, GrammarFormat::json,
                     fmt::format(",\n \"labels\": [\n  {}],\n \"prescan\": [\n  {}]",
                                 fmt::join(tokens, ",\n  "), fmt::join(states, ",\n  ")));
}

// "t_0 in 0 2, t_1 in 1; go to 3 from 0, 2 from 1 2". What is the same in all states is said once.
std::string describe_labelling(const covers::LabelledGrammar& labelled, SymbolId token) {
  using States = std::vector<std::uint32_t>;
  std::map<std::string, States> names;
  std::map<std::string, States> moves;
  for (const SymbolId copy : labelled.cover.grammar.terminals()) {
    if (labelled.tokens[copy].original != token) continue;
    for (const regular::StateId label : labelled.tokens[copy].labels) {
      names[labelled.cover.grammar[copy].word].push_back(raw(label));
      if (token == none<SymbolId>) continue;
      moves[std::to_string(raw(labelled.prescan[label].after(raw(token))))].push_back(raw(label));
    }
  }
  const auto show_cases = [](const std::map<std::string, States>& cases, std::string_view word) {
    Texts parts;
    for (auto [outcome, states] : cases) {
      std::ranges::sort(states);
      parts.push_back(cases.size() == 1
                          ? outcome
                          : fmt::format("{} {} {}", outcome, word, fmt::join(states, " ")));
    }
    return fmt::format("{}", fmt::join(parts, ", "));
  };
  return names.empty() ? ""
                       : "write " + show_cases(names, "in") +
                             (moves.empty() ? "" : "; go to " + show_cases(moves, "from"));
}

}  // namespace

std::string write_labelled(const Grammar& original, const covers::LabelledGrammar& labelled,
                           GrammarFormat format) {
  if (format == GrammarFormat::json) return labelled_json(original, labelled);
  const std::string_view comment = format == GrammarFormat::bison ? "//" : "#";
  std::string text = fmt::format(
      "{0} An LR(0) grammar over labelled tokens. A machine of {1} labels the input.\n"
      "{0} It starts at the end, in state 0, and goes left.\n{0}\n",
      comment, counted(labelled.prescan.size(), "state"));
  for (const SymbolId token : original.terminals()) {
    const std::string steps = describe_labelling(labelled, token);
    if (!steps.empty())
      text += fmt::format("{} For {}, {}\n", comment, original[token].word, steps);
  }
  text += fmt::format("{} In front, {}\n", comment, describe_labelling(labelled, none<SymbolId>));
  return text + '\n' + write_cover(labelled.cover, format);
}

std::string write_partition(const Grammar& grammar, std::span<const regular::Regex> blocks,
                            GrammarFormat format) {
  Texts lines;
  for (const regular::Regex& block : blocks) {
    const std::string regex =
        show(block, [&](auto tokens) { return front::show_token_set(grammar, tokens); });
    if (format == GrammarFormat::json) {
      lines.push_back(json_string(regex));
    } else {
      lines.push_back(format == GrammarFormat::bison ? "%partition { " + regex + " }\n"
                                                     : "%partition " + regex + '\n');
    }
  }
  return format == GrammarFormat::json
             ? fmt::format("{{\"partition\": [{}]}}\n", fmt::join(lines, ", "))
             : fmt::format("{}", fmt::join(lines, ""));
}

}  // namespace takin::render
