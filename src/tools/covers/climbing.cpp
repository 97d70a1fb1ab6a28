#include "tools/covers/climbing.h"

#include <map>

#include "base/text.h"

namespace takin::covers {
namespace {

using Role = Choice::Role;

// The tokens on which a loop goes on.
TokenSet operators_of(const Choice& loop) {
  TokenSet tokens = loop.tokens();
  for (const Choice::Branch& branch : loop.branches) {
    if (branch.steps.empty()) tokens.subtract(branch.tokens);
  }
  return tokens;
}

// Whether it goes on only for the tokens that it names.
bool is_plain_loop(const Choice& loop) {
  return !loop.recovery && !operators_of(loop).contains(undefined_token);
}

// Whether `outer` makes the same round on each token on which `inner` makes one.
bool includes_rounds(const Choice& outer, const Choice& inner) {
  return std::ranges::all_of(inner.branches, [&](const Choice::Branch& own) {
    return own.steps.empty() ||
           std::ranges::all_of(outer.branches, [&](const Choice::Branch& other) {
             return !own.tokens.meets(other.tokens) ||
                    (!other.steps.empty() &&
                     std::equal(own.steps.begin(), own.steps.end() - 1, other.steps.begin(),
                                other.steps.end() - 1));
           });
  });
}

class Climber {
public:
  Climber(const Grammar& grammar, const Choices& choices)
      : grammar_(grammar), choices_(choices), calls_(choices.size()) {}

  Procedures run() && {
    procedures_.resize(choices_.size());
    for (const ChoiceId id : choices_.ids()) calls_[id] = Step::call(id);
    find_chains();
    find_wholes();
    for (const ChoiceId id : choices_.ids()) {
      if (calls_[id] == Step::call(id)) write(id);
    }
    for (const auto& [pair, id] : wholes_) {
      const auto [start, loop] = pair;
      const ProcedureId first{raw(start)};
      procedures_[id] = {.name = grammar_[choices_[start].symbol].name,
                         .is_whole = true,
                         .otherwise = {Step::call(start), Step::call(loop, Step::own_level)},
                         .levels = levels_of(loop)};
      procedures_[first].name = procedures_[id].name + "_start";
      procedures_[first].is_whole = false;
    }
    return simplify(std::move(procedures_));
  }

private:
  struct Chain {
    std::vector<ChoiceId> loops;   // By level.
    bool has_empty_level = false;  // Above those, where no operator is taken.
  };

  void find_chains() {
    std::vector<std::pair<std::size_t, ChoiceId>> loops;
    for (const ChoiceId id : choices_.ids()) {
      if (choices_[id].role == Role::loop)
        loops.emplace_back(grammar_.tokens().size() - operators_of(choices_[id]).size(), id);
    }
    std::ranges::sort(loops);
    std::map<SymbolId, std::vector<ChoiceId>> heads;
    for (const auto& [missing, id] : loops) {
      const Choice& loop = choices_[id];
      std::vector<ChoiceId>& kin = heads[loop.symbol];
      const auto found = std::ranges::find_if(kin, [&](ChoiceId head) {
        return is_plain_loop(loop) && is_plain_loop(choices_[head]) &&
               includes_rounds(choices_[chains_[head].loops.back()], loop);
      });
      const ChoiceId head = found == kin.end() ? kin.emplace_back(id) : *found;
      calls_[id] = Step::call(head, static_cast<std::uint32_t>(chains_[head].loops.size()));
      chains_[head].loops.push_back(id);
    }
  }

  [[nodiscard]] std::uint32_t levels_of(ChoiceId head) const {
    const Chain& chain = chains_.at(head);
    return static_cast<std::uint32_t>(chain.loops.size()) + (chain.has_empty_level ? 1 : 0);
  }

  [[nodiscard]] bool calls(Step step, Role role) const {
    return step.is_call() && choices_[ChoiceId{step.id}].role == role;
  }

  // A whole nonterminal and the loop after it make one procedure.
  [[nodiscard]] bool is_whole_with_loop(const Steps& steps) const {
    return steps.size() > 1 && calls(steps[0], Role::whole) && calls(steps[1], Role::loop) &&
           choices_[ChoiceId{steps[0].id}].symbol == choices_[ChoiceId{steps[1].id}].symbol;
  }

  void find_wholes() {
    std::vector<ChoiceId> without_loop;
    for (const Choice& choice : choices_) {
      for (const auto& [tokens, steps] : choice.branches) {
        if (steps.empty() || !calls(steps[0], Role::whole)) continue;
        if (!is_whole_with_loop(steps)) {
          without_loop.push_back(ChoiceId{steps[0].id});
          continue;
        }
        const auto [found, is_new] = wholes_.try_emplace(
            {ChoiceId{steps[0].id}, ChoiceId{calls_[ChoiceId{steps[1].id}].id}});
        if (is_new) found->second = procedures_.add({});
      }
    }
    for (const ChoiceId start : without_loop) {
      const auto found = wholes_.lower_bound({start, ChoiceId{0}});
      if (found == wholes_.end() || found->first.first != start) continue;
      const ChoiceId head = found->first.second;
      if (!is_plain_loop(choices_[head])) continue;
      chains_[head].has_empty_level = true;
      without_operators_[start] = Step::call(found->second, levels_of(head) - 1);
    }
  }

  [[nodiscard]] Steps translated(ChoiceId caller, const Steps& steps) const {
    Steps result;
    for (const Step step : steps)
      result.push_back(step.is_call() ? calls_[ChoiceId{step.id}] : step);
    if (choices_[caller].role == Role::loop && !steps.empty())
      result.back().level = Step::own_level;
    if (is_whole_with_loop(steps)) {
      result[1].id = raw(wholes_.at({ChoiceId{result[0].id}, ChoiceId{result[1].id}}));
      result.erase(result.begin());
    } else if (!steps.empty() && calls(steps[0], Role::whole)) {
      const auto found = without_operators_.find(ChoiceId{steps[0].id});
      if (found != without_operators_.end()) result[0] = found->second;
    }
    return result;
  }

  [[nodiscard]] std::string name_of(const Choice& choice) const {
    if (choice.symbol == grammar_[accept_rule].lhs) return "all";
    const std::string& name = grammar_[choice.symbol].name;
    if (choice.role == Role::whole) return name;
    const std::string& last = grammar_[choice.last].name;
    return choice.role == Role::rest && is_c_identifier(last) ? name + "_after_" + last
                                                              : name + "_rest";
  }

  // The highest level at which the chain takes each token.
  [[nodiscard]] IdVector<SymbolId, std::uint32_t> token_levels(ChoiceId id) const {
    IdVector<SymbolId, std::uint32_t> levels(grammar_.tokens().size(), 0);
    if (choices_[id].role != Role::loop) return levels;
    for (const ChoiceId loop : chains_.at(id).loops) {
      for (const SymbolId token : operators_of(choices_[loop])) levels[token] = calls_[loop].level;
    }
    return levels;
  }

  void write(ChoiceId id) {
    const Choice& choice = choices_[id];
    Procedure& procedure = procedures_[ProcedureId{raw(id)}];
    procedure.name = name_of(choice);
    // A mid-rule action is no nonterminal to the reader.
    procedure.is_whole =
        choice.role == Role::whole && procedure.name.find('@') == std::string::npos;
    procedure.otherwise = rejection();
    if (choice.role == Role::loop) procedure.levels = levels_of(id);
    if (choice.recovery) procedure.recovery = translated(id, *choice.recovery);
    if (choice.acceptable)
      procedure.acceptable.assign(choice.acceptable->begin(), choice.acceptable->end());
    const auto levels = token_levels(id);
    for (const auto& [tokens, steps] : choice.branches) {
      if (tokens.contains(undefined_token) || choice.branches.size() == 1) {
        procedure.otherwise = translated(id, steps);
        continue;
      }
      std::map<std::uint32_t, std::vector<Sentence>> by_level;
      for (const SymbolId token : tokens) by_level[levels[token]].push_back({token});
      for (auto& [level, lookaheads] : by_level)
        procedure.cases.push_back({std::move(lookaheads), translated(id, steps), level});
    }
    std::ranges::stable_sort(procedure.cases, {}, &Procedure::Case::level);
  }

  const Grammar& grammar_;
  const Choices& choices_;
  IdVector<ChoiceId, Step> calls_;  // A loop's goes to the head of its chain.
  std::map<ChoiceId, Chain> chains_;
  std::map<std::pair<ChoiceId, ChoiceId>, ProcedureId> wholes_;  // For a start and a chain.
  std::map<ChoiceId, Step> without_operators_;
  Procedures procedures_;  // They have the numbers of the choices, and the wholes follow.
};

}  // namespace

Procedures to_procedures(const Grammar& grammar, const Choices& choices) {
  return Climber(grammar, choices).run();
}

}  // namespace takin::covers
