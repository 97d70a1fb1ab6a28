#include <fmt/core.h>

#include "grammar/useless.h"
#include "grammar/words.h"
#include "render/tables/table_reports.h"
#include "render/text/quoting.h"

namespace takin::render {
namespace {

// Indented elements. A `tag` is a name with its attributes.
class XmlWriter {
public:
  void line(std::string_view markup) {
    if (!markup.empty()) text_.append(2 * depth_, ' ').append(markup);
    text_ += '\n';
  }
  void leaf(std::string_view tag, std::string_view content) {
    line(fmt::format("<{}>{}</{}>", tag, xml_text(content), name_in(tag)));
  }
  // Without children, it closes itself.
  template <class Children>
  void element(std::string_view tag, Children write_children) {
    line(fmt::format("<{}>", tag));
    const std::size_t size = text_.size();
    ++depth_;
    write_children();
    --depth_;
    if (text_.size() == size) {
      text_.insert(size - 2, "/");
    } else {
      line(fmt::format("</{}>", name_in(tag)));
    }
  }
  [[nodiscard]] std::string take() && { return std::move(text_); }

private:
  static std::string_view name_in(std::string_view tag) { return tag.substr(0, tag.find(' ')); }

  std::string text_;
  std::size_t depth_ = 0;
};

class XmlReport {
public:
  explicit XmlReport(const TableFacts& facts) : facts_(facts), grammar_(facts.grammar) {
    for (const SymbolId symbol : grammar_.symbols()) {
      names_.add(xml_text(display_name(grammar_, symbol)));
    }
  }

  std::string run(std::string_view grammar_name) && {
    xml_.line(R"(<?xml version="1.0"?>)");
    xml_.line("");
    xml_.element(R"(bison-xml-report version="3.8.2" generator="takin")", [&] {
      xml_.line("");
      xml_.leaf("filename", grammar_name);
      xml_.line("");
      xml_.element("grammar", [&] {
        xml_.element("rules", [&] { write_rules(); });
        xml_.element("terminals", [&] { write_terminals(); });
        xml_.element("nonterminals", [&] { write_nonterminals(); });
      });
      xml_.line("");
      xml_.element("automaton", [&] {
        for (const lr::StateId id : facts_.automaton.ids()) write_state(id);
      });
    });
    return std::move(xml_).take();
  }

private:
  void write_rule(std::size_t number, std::string_view usefulness, const Removed::Rule& rule) {
    const std::string prec =
        rule.prec == none<SymbolId> ? "" : fmt::format(R"( percent_prec="{}")", names_[rule.prec]);
    xml_.element(fmt::format(R"(rule number="{}" usefulness="{}"{})", number, usefulness, prec),
                 [&] {
                   xml_.leaf("lhs", rule.lhs);
                   xml_.element("rhs", [&] {
                     for (const std::string& symbol : rule.rhs) xml_.leaf("symbol", symbol);
                     if (rule.rhs.empty()) xml_.line("<empty/>");
                   });
                 });
  }

  void write_rules() {
    for (const RuleId id : grammar_.rules()) {
      write_rule(raw(id), facts_.is_useless_in_parser(id) ? "useless-in-parser" : "useful",
                 spell_rule(grammar_, facts_.semantics, id));
    }
    std::size_t number = grammar_.rules().size();
    for (const Removed::Rule& rule : facts_.semantics.removed.rules) {
      write_rule(number++, "useless-in-grammar", rule);
    }
  }

  void write_terminals() {
    for (const SymbolId token : facts_.tokens_by_code()) {
      const SymbolSemantics& semantics = facts_.semantics.symbols[token];
      const Precedence& precedence = grammar_[token].precedence;
      xml_.line(fmt::format(
          R"(<terminal symbol-number="{}" token-number="{}" name="{}" type="{}" usefulness="{}"{}/>)",
          raw(token), semantics.code, names_[token], xml_text(semantics.type),
          facts_.is_unused(token) ? "unused-in-grammar" : "useful",
          precedence.level == 0 ? ""
                                : fmt::format(R"( prec="{}" assoc="{}")", precedence.level,
                                              directive_name(precedence.associativity))));
    }
  }

  void write_nonterminals() {
    std::size_t number = grammar_.tokens().size();
    const auto write = [&](std::string_view name, std::string_view type, const char* usefulness) {
      xml_.line(
          fmt::format(R"(<nonterminal symbol-number="{}" name="{}" type="{}" usefulness="{}"/>)",
                      number++, xml_text(name), xml_text(type), usefulness));
    };
    for (const SymbolId symbol : grammar_.nonterminals()) {
      write(grammar_[symbol].name, facts_.semantics.symbols[symbol].type, "useful");
    }
    for (const Removed::Nonterminal& symbol : facts_.semantics.removed.nonterminals) {
      write(symbol.name, symbol.type, "useless-in-grammar");
    }
  }

  void write_item(const ListedItem& listed) {
    xml_.element(fmt::format(R"(item rule-number="{}" dot="{}")",
                             raw(grammar_.rule_of(listed.item)), grammar_.dot_of(listed.item)),
                 [&] {
                   if (listed.lookahead != nullptr) write_lookaheads(*listed.lookahead);
                 });
  }

  void write_lookaheads(const TokenSet& tokens) {
    xml_.element("lookaheads", [&] {
      for (const SymbolId token : tokens) xml_.line("<symbol>" + names_[token] + "</symbol>");
    });
  }

  void write_reduction(const ListedReduction& reduction) {
    using Fate = ListedReduction::Fate;
    xml_.line(
        fmt::format(R"(<reduction symbol="{}" rule="{}" enabled="{}"/>)",
                    reduction.token == none<SymbolId> ? "$default" : names_[reduction.token],
                    reduction.rule == accept_rule ? "accept" : std::to_string(raw(reduction.rule)),
                    reduction.fate != Fate::overruled));
  }

  void write_actions(lr::StateId id) {
    const lr::State& state = facts_.automaton[id];
    xml_.element("transitions", [&] {
      state.for_each_transition([&](const lr::Transition& transition) {
        xml_.line(fmt::format(R"(<transition type="{}" symbol="{}" state="{}"/>)",
                              grammar_.is_token(transition.symbol) ? "shift" : "goto",
                              names_[transition.symbol], raw(transition.target)));
      });
    });
    xml_.element("errors", [&] {
      for (const SymbolId token : state.errors) {
        xml_.leaf(fmt::format(R"(error symbol="{}")", names_[token]), "nonassociative");
      }
    });
    xml_.element("reductions", [&] {
      for (const ListedReduction& reduction : facts_.reductions(id)) write_reduction(reduction);
    });
    for (const ListedDecider& decider : facts_.deciders(id)) {
      xml_.leaf(fmt::format(R"(decider symbol="{}")", names_[decider.token]), decider.resolution);
    }
  }

  void write_state(lr::StateId id) {
    xml_.line("");
    xml_.element(fmt::format(R"(state number="{}")", raw(id)), [&] {
      xml_.element("itemset", [&] {
        for (const ListedItem& item : facts_.items(id, true)) write_item(item);
      });
      xml_.element("actions", [&] { write_actions(id); });
      xml_.element("solved-conflicts", [&] {
        for (const Resolution& one : facts_.resolutions(id)) {
          xml_.leaf(fmt::format(R"(resolution rule="{}" symbol="{}" type="{}")", raw(one.rule),
                                names_[one.token], one.outcome_word()),
                    one.reason);
        }
      });
    });
  }

  const TableFacts& facts_;
  const Grammar& grammar_;
  IdVector<SymbolId, std::string> names_;  // Escaped.
  XmlWriter xml_;
};

}  // namespace

std::string table_xml(const TableFacts& facts, std::string_view grammar_name) {
  return XmlReport(facts).run(grammar_name);
}

}  // namespace takin::render
