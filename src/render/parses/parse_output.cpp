#include "render/parses/parse_output.h"

#include <fmt/core.h>

#include "base/text.h"
#include "grammar/words.h"
#include "render/findings/unrestricted.h"
#include "render/text/quoting.h"

namespace takin::render {
namespace {

using parsing::Move;
using parsing::NodeId;

std::string name_in_input(const Grammar& grammar, SymbolId token) {
  return token == end_token ? "end of input" : display_name(grammar, token);
}

bool has_joined_nodes(const Grammar& grammar, const parsing::Tree::Node& node) {
  return node.rule != none<RuleId> && !grammar[node.rule].lhs_rest.empty();
}

// What ties the symbols of an unrestricted left side together.
std::string graph_remark(const Grammar& grammar, const parsing::Tree& tree, NodeId id) {
  const parsing::Tree::Node& node = tree.nodes[id];
  if (node.joins != none<NodeId>)
    return fmt::format("  (in step {})", tree.nodes[node.joins].position);
  if (!has_joined_nodes(grammar, node)) return "";
  return fmt::format("  (step {}, with {})", node.position,
                     show_words(grammar, grammar[node.rule].lhs_rest));
}

class TracePrinter {
public:
  TracePrinter(const Grammar& grammar, std::span<const SymbolId> input)
      : grammar_(grammar), input_(input) {}

  void print(std::ostream& out, const parsing::Run& run) {
    constexpr std::string_view layout = "{:<36} {:>28}  {}\n";
    out << fmt::format(layout, "Stack", "Input", "Action");
    for (const Move& move : run.moves) {
      const std::string stack = show_stack();
      const std::string input = show_input();
      out << fmt::format(layout, stack, input, apply(move));
    }
  }

private:
  static constexpr std::size_t most_shown = 8;

  [[nodiscard]] std::string show_stack() const {
    std::string text = stack_.size() > most_shown ? "…" : "0";
    for (const auto& [symbol, state] :
         std::span(stack_).last(std::min(most_shown, stack_.size()))) {
      text += fmt::format(" {} {}", grammar_[symbol].word, raw(state));
    }
    return text;
  }

  [[nodiscard]] std::string show_input() const {
    if (input_.size() > most_shown) return show_words(grammar_, input_.first(most_shown)) + " …";
    return input_.empty() ? "$" : show_words(grammar_, input_) + " $";
  }

  SymbolId take_token() {
    if (input_.empty()) return end_token;
    return std::exchange(input_, input_.subspan(1)).front();
  }

  // Returns the move's description.
  std::string apply(const Move& move) {
    switch (move.kind) {
      case Move::Kind::shift:
        stack_.emplace_back(take_token(), move.state);
        return fmt::format("shift {}", raw(move.state));
      case Move::Kind::reduce:
        stack_.resize(stack_.size() - grammar_[move.rule].rhs.size());
        stack_.emplace_back(grammar_[move.rule].lhs, move.state);
        return fmt::format("reduce {} ({})", raw(move.rule), show_rule(grammar_, move.rule));
      case Move::Kind::shift_error:
        stack_.emplace_back(error_token, move.state);
        return fmt::format("shift error {}", raw(move.state));
      case Move::Kind::pop: stack_.pop_back(); return "pop";
      case Move::Kind::discard: return "discard " + grammar_[take_token()].word;
      case Move::Kind::reject: return "error";
      case Move::Kind::accept: break;
    }
    return "accept";
  }

  const Grammar& grammar_;
  std::span<const SymbolId> input_;
  std::vector<std::pair<SymbolId, tables::StateId>> stack_;
};

}  // namespace

void print_tree(std::ostream& out, const Grammar& grammar, const parsing::Tree& tree) {
  // Past this, a line gives its depth as a number.
  constexpr std::size_t deepest_indent = 40;
  const auto enter = [&](NodeId id, std::size_t depth) {
    const std::string word = grammar[tree.nodes[id].symbol].word + graph_remark(grammar, tree, id);
    if (depth > deepest_indent) {
      out << fmt::format("{:{}}[{}] {}\n", "", 2 * deepest_indent, depth, word);
    } else {
      out << fmt::format("{:{}}{}\n", "", 2 * depth, word);
    }
  };
  tree.walk(enter, [](NodeId) {});
}

void print_tree_json(std::ostream& out, const Grammar& grammar, const parsing::Tree& tree) {
  bool needs_comma = false;
  const auto enter = [&](NodeId id, std::size_t) {
    const parsing::Tree::Node& node = tree.nodes[id];
    out << (std::exchange(needs_comma, false) ? "," : "")
        << "{\"symbol\":" << json_string(grammar[node.symbol].word);
    if (node.joins != none<NodeId>) {
      out << ",\"joins\":" << tree.nodes[node.joins].position << ",\"place\":" << node.position;
    } else if (node.rule == none<RuleId>) {
      out << ",\"index\":" << node.position;
    } else {
      if (!grammar.is_context_free()) out << ",\"step\":" << node.position;
      out << ",\"rule\":" << raw(node.rule) << ",\"children\":[";
    }
  };
  tree.walk(enter, [&](NodeId id) {
    out << (tree.nodes[id].rule == none<RuleId> ? "}" : "]}");
    needs_comma = true;
  });
  out << '\n';
}

void print_tree_dot(std::ostream& out, const Grammar& grammar, const parsing::Tree& tree) {
  out << "digraph parse {\n  ordering=out;\n";
  const auto enter = [&](NodeId id, std::size_t) {
    const parsing::Tree::Node& node = tree.nodes[id];
    out << fmt::format(
        "  n{} [label={}{}];\n", raw(id), dot_string(grammar[node.symbol].word),
        node.rule == none<RuleId> && node.joins == none<NodeId> ? ", shape=box" : "");
    // An unrestricted rule is a node of its own, between its two sides.
    const bool has_rule_node = has_joined_nodes(grammar, node);
    if (has_rule_node) {
      out << fmt::format("  r{0} [label={1}, shape=diamond];\n  n{0} -> r{0};\n", raw(id),
                         raw(node.rule));
    }
    if (node.joins != none<NodeId>) out << fmt::format("  n{} -> r{};\n", raw(id), raw(node.joins));
    for (const NodeId child : tree.children[id]) {
      out << fmt::format("  {}{} -> n{};\n", has_rule_node ? 'r' : 'n', raw(id), raw(child));
    }
  };
  tree.walk(enter, [](NodeId) {});
  out << "}\n";
}

void print_rules(std::ostream& out, std::span<const RuleId> rules) {
  for (std::size_t i = 0; i < rules.size(); ++i) out << (i > 0 ? " " : "") << raw(rules[i]);
  out << '\n';
}

void print_trace(std::ostream& out, const Grammar& grammar, std::span<const SymbolId> input,
                 const parsing::Run& run) {
  TracePrinter(grammar, input).print(out, run);
}

void explain_rejection(const Grammar& grammar, const parsing::TokenInput& input,
                       const parsing::Run& run, Diagnostics& diagnostics) {
  constexpr std::size_t most_listed = 10;
  for (const parsing::SyntaxError& error : run.errors) {
    if (diagnostics.overflowing()) return;
    std::vector<std::string> expected;
    for (const SymbolId token : error.expected) expected.push_back(name_in_input(grammar, token));
    if (expected.size() > most_listed) {
      expected.resize(most_listed);
      expected.back() = fmt::format("{} others", error.expected.size() - most_listed + 1);
    }
    const SymbolId found =
        error.position < input.tokens.size() ? input.tokens[error.position] : end_token;
    Diagnostic& found_error = diagnostics.error(
        input.spans[error.position],
        fmt::format("syntax error: unexpected {}{}{}", name_in_input(grammar, found),
                    expected.empty() ? "" : ", expected ", listed(expected, "or")));
    if (const std::size_t last = std::min(error.tokens_read, input.spans.size()) - 1;
        error.tokens_read > error.position + 1 && last > error.position) {
      found_error.note(input.spans[last],
                       "lookahead had read this far, so the mistake may be anywhere up to here");
    }
  }
  if (run.outcome == parsing::Run::Outcome::looping) {
    diagnostics.error(input.spans[run.position], "the parser loops here and would never finish")
        .help("`takin check` shows the conflicts whose resolution causes this");
  }
}

void explain_rejection(const Grammar& grammar, const parsing::TokenInput& input,
                       const parsing::Rewriting& run, Diagnostics& diagnostics) {
  using Outcome = parsing::Rewriting::Outcome;
  const Span span = input.spans[run.position];
  if (run.outcome == Outcome::looping) {
    diagnostics.error(span, "syntax error: the parser loops here, so the input is no sentence");
  } else if (run.outcome == Outcome::out_of_steps) {
    diagnostics.error(span, "the parser reached its step limit here, and gave up")
        .help("the input may yet be a sentence; --max-steps raises the limit");
  } else if (run.expected) {
    explain_rejection(
        grammar, input,
        parsing::Run{.moves = {}, .errors = {{run.position, run.position, *run.expected}}},
        diagnostics);
  } else if (run.outcome == Outcome::rejected) {
    diagnostics.error(span, "syntax error: the parts of the input up to here do not fit together");
  }
}

}  // namespace takin::render
