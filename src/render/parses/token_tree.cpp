#include "render/parses/token_tree.h"

#include <fmt/core.h>

#include "grammar/words.h"
#include "render/text/quoting.h"

namespace takin::render {
namespace {

using parsing::NodeId;

bool has_joined_nodes(const Grammar& grammar, const parsing::DerivationGraph::Node& node) {
  return node.rule != none<RuleId> && !grammar[node.rule].lhs_rest.empty();
}

// What ties the symbols of an unrestricted left side together.
std::string graph_remark(const Grammar& grammar, const parsing::DerivationGraph& tree, NodeId id) {
  const parsing::DerivationGraph::Node& node = tree.nodes[id];
  if (node.joins != none<NodeId>)
    return fmt::format("  (in step {})", tree.nodes[node.joins].position);
  if (!has_joined_nodes(grammar, node)) return "";
  return fmt::format("  (step {}, with {})", node.position,
                     show_words(grammar, grammar[node.rule].lhs_rest));
}

}  // namespace

void print_tree(std::ostream& out, const Grammar& grammar, const parsing::DerivationGraph& tree) {
  // Past this, a line gives its depth as a number.
  constexpr std::size_t deepest_indent = 40;
  const auto enter = [&](NodeId id, std::size_t depth) {
    const std::string word =
        tree_word(grammar, tree.nodes[id].symbol) + graph_remark(grammar, tree, id);
    if (depth > deepest_indent) {
      out << fmt::format("{:{}}[{}] {}\n", "", 2 * deepest_indent, depth, word);
    } else {
      out << fmt::format("{:{}}{}\n", "", 2 * depth, word);
    }
  };
  tree.walk(enter, [](NodeId) {});
}

void print_tree_json(std::ostream& out, const Grammar& grammar,
                     const parsing::DerivationGraph& tree) {
  bool needs_comma = false;
  const auto enter = [&](NodeId id, std::size_t) {
    const parsing::DerivationGraph::Node& node = tree.nodes[id];
    out << (std::exchange(needs_comma, false) ? "," : "")
        << "{\"symbol\":" << json_string(tree_word(grammar, node.symbol));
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

void print_tree_dot(std::ostream& out, const Grammar& grammar,
                    const parsing::DerivationGraph& tree) {
  out << "digraph parse {\n  ordering=out;\n";
  const auto enter = [&](NodeId id, std::size_t) {
    const parsing::DerivationGraph::Node& node = tree.nodes[id];
    out << fmt::format(
        "  n{} [label={}{}];\n", raw(id), dot_string(tree_word(grammar, node.symbol)),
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

}  // namespace takin::render
