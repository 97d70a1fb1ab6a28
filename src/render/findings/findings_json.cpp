#include <nlohmann/json.hpp>

#include "render/findings/conditions.h"
#include "render/findings/explanations.h"
#include "render/findings/overlaps.h"
#include "render/findings/remedies.h"

namespace takin::render {
namespace {

using Json = nlohmann::ordered_json;

class JsonWriter {
public:
  explicit JsonWriter(const Checked& checked)
      : checked_(checked), grammar_(checked.specification.grammar), findings_(checked.findings) {}

  [[nodiscard]] Json whole() const {
    Json json{
        {"verdict", name_of(findings_.verdict, "deterministic")},
        {"method",
         findings_.verdict == analysis::Verdict::deterministic ? Json(findings_.method) : Json()},
        {"rules", grammar_.written_rule_count()},
        {"lalr", with_counts({{"states", findings_.lalr_states}}, findings_.lalr_counts)},
        {"states", findings_.parser.table.automaton.size()},
        {"remaining",
         with_counts(Json::object(), lr::count_conflicts(findings_.parser.open_conflicts))},
    };
    if (findings_.partition_faults) {
      json["partition_ok"] = findings_.partition_faults->empty();
      json["partition_faults"] = each(*findings_.partition_faults, &JsonWriter::fault);
    }
    if (const auto& validation = checked_.validation) {
      json["validation"] = {{"fault", validation->fault.empty() ? Json() : Json(validation->fault)},
                            {"incomplete_cells", validation->incomplete_cells},
                            {"unchecked_deciders", validation->unchecked_decisions}};
    }
    if (checked_.effort.is_interrupted()) json["interrupted"] = true;
    json["conflicts"] = each(findings_.conflicts, &JsonWriter::conflict);
    json["problems"] = each(checked_.problems, &JsonWriter::problem);
    if (checked_.overlaps != nullptr) add_overlaps(json, grammar_, *checked_.overlaps);
    return json;
  }

private:
  template <class Range, class Write>
  [[nodiscard]] Json each(const Range& range, Write write) const {
    Json list = Json::array();
    for (const auto& item : range) list.push_back((this->*write)(item));
    return list;
  }

  static const char* name_of(analysis::Verdict verdict, const char* when_deterministic) {
    if (verdict == analysis::Verdict::deterministic) return when_deterministic;
    return verdict == analysis::Verdict::ambiguous ? "ambiguous" : "unknown";
  }
  static Json with_counts(Json object, lr::ConflictCounts counts) {
    object["shift_reduce"] = counts.shift_reduce;
    object["reduce_reduce"] = counts.reduce_reduce;
    return object;
  }
  [[nodiscard]] Json numbers(std::span<const RuleId> rules) const {
    Json list = Json::array();
    for (const RuleId rule : rules) {
      if (!grammar_.is_entry_rule(rule)) list.push_back(raw(rule));
    }
    return list;
  }
  [[nodiscard]] Json action(const lr::Cell& cell, std::size_t index) const {
    const RuleId rule = cell.rule_at(index);
    return rule == none<RuleId> || grammar_.is_entry_rule(rule) ? Json("shift") : Json(raw(rule));
  }
  [[nodiscard]] Json word(SymbolId symbol) const { return grammar_[symbol].word; }
  [[nodiscard]] Json words(std::span<const SymbolId> symbols) const {
    return each(grammar_.unmarked(symbols), &JsonWriter::word);
  }
  // Of several start symbols, names the one that an example is of.
  [[nodiscard]] Json with_start(Json object, std::span<const SymbolId> example) const {
    const SymbolId start = grammar_.marked_start(example);
    if (start != none<SymbolId>) object["start"] = word(start);
    return object;
  }
  [[nodiscard]] Json resolution(const analysis::Resolution& one) const {
    return describe_resolution(grammar_, one, findings_.brackets);
  }

  [[nodiscard]] Json conflict(const analysis::ConflictFinding& one) const {
    Json json{{"state", raw(one.cell.state)},
              {"token", word(one.cell.token)},
              {"rules", numbers(one.cell.rules)},
              {"outcome", name_of(one.outcome, "decided")}};
    if (one.outcome == analysis::Verdict::deterministic) {
      json["method"] = one.reach.method();
      json["how"] = each(one.resolutions, &JsonWriter::resolution);
    } else if (const auto& witness = one.attempts.witness) {
      json = with_start(std::move(json), witness->sentence());
      json["sentence"] = words(witness->sentence());
      json["parses"] = Json::array({numbers(reduced_rules(witness->readings[0].parse)),
                                    numbers(reduced_rules(witness->readings[1].parse))});
      json["form"] = words(shifted_symbols(witness->readings[0].form));
    } else {
      json["examples"] = Json::array();
      for (std::size_t i = 0; i < one.examples.size(); ++i) {
        if (!one.examples[i]) continue;
        json["examples"].push_back(with_start({{"action", action(one.attempts.cell, i)},
                                               {"before", words(one.examples[i]->before)},
                                               {"after", words(one.examples[i]->after)}},
                                              one.examples[i]->before));
      }
    }
    return json;
  }

  [[nodiscard]] Json fault(const lookahead::PartitionFault& one) const {
    return {{"state", raw(one.cell.state)},
            {"token", word(one.cell.token)},
            {"block", one.block + 1},
            {"stack", words(one.stack)},
            {"actions", Json::array({action(one.cell, one.first.action),
                                     action(one.cell, one.second.action)})},
            {"inputs", Json::array({words(one.first.rest), words(one.second.rest)})}};
  }

  [[nodiscard]] Json edit(const fixes::Edit& one) const {
    const Position at = checked_.source.position(one.span.begin);
    const auto [file, span] = checked_.source.origin(one.span);
    return {{"file", checked_.source.files()[file].name()},
            {"line", at.line},
            {"column", at.column},
            {"offset", span.begin},
            {"length", span.end - span.begin},
            {"text", one.text}};
  }

  [[nodiscard]] Json fix(const fixes::Fix& one) const {
    Json edits = each(one.edits, &JsonWriter::edit);
    if (one.expect_edit) edits.push_back(edit(*one.expect_edit));
    return {{"description", describe(one)},
            {"keeps_behaviour", one.keeps_behaviour == true},
            {"effects", describe_effects(grammar_, findings_, one)},
            {"lost_sentence", one.lost_sentence ? words(*one.lost_sentence) : Json()},
            {"edits", std::move(edits)}};
  }

  [[nodiscard]] Json problem(const fixes::Problem& one) const {
    Json json{{"conflicts", one.conflicts}, {"fixes", each(one.fixes, &JsonWriter::fix)}};
    if (one.has_untried_fixes) json["fixes_untried"] = true;
    return json;
  }

  const Checked& checked_;
  const Grammar& grammar_;
  const analysis::Findings& findings_;
};

}  // namespace

std::string findings_json(const Checked& checked) {
  return JsonWriter(checked).whole().dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace takin::render
