#include <nlohmann/json.hpp>

#include "report/findings.h"

namespace takin::report {
namespace {

using Json = nlohmann::ordered_json;
using analysis::Verdict;

Json rule_numbers(std::span<const RuleId> rules) {
  Json numbers = Json::array();
  for (const RuleId rule : rules) numbers.push_back(raw(rule));
  return numbers;
}

const char* name_of(Verdict verdict, const char* when_deterministic) {
  if (verdict == Verdict::deterministic) return when_deterministic;
  return verdict == Verdict::ambiguous ? "ambiguous" : "unknown";
}

Json to_json(lr::ConflictCounts counts, Json object = Json::object()) {
  object["shift_reduce"] = counts.shift_reduce;
  object["reduce_reduce"] = counts.reduce_reduce;
  return object;
}

Json to_json(const Grammar& grammar, const analysis::ConflictFinding& conflict) {
  Json json{{"state", raw(conflict.cell.state)},
            {"token", grammar[conflict.cell.token].word},
            {"rules", rule_numbers(conflict.cell.rules)},
            {"outcome", name_of(conflict.outcome, "decided")}};
  if (conflict.outcome == Verdict::deterministic) json["method"] = conflict.method;
  return json;
}

}  // namespace

std::string findings_json(const Grammar& grammar, const analysis::Findings& findings) {
  Json json{
      {"verdict", name_of(findings.verdict, "deterministic")},
      {"method", findings.verdict == Verdict::deterministic ? Json(findings.method) : Json()},
      {"rules", grammar.rules().size() - 1},
      {"lalr", to_json(lr::count_conflicts(findings.lalr.conflicts),
                       {{"states", findings.lalr.automaton.size()}})},
      {"states", findings.table().automaton.size()},
      {"remaining", to_json(lr::count_conflicts(findings.table().conflicts))},
      {"conflicts", Json::array()},
  };
  for (const auto& conflict : findings.conflicts)
    json["conflicts"].push_back(to_json(grammar, conflict));
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace takin::report
