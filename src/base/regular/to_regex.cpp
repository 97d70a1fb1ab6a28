#include "base/regular/to_regex.h"

#include <map>
#include <set>

namespace takin::regular {
namespace {

// Terms that share their operands, so that equal terms have equal ids.
class TermPool {
public:
  using Kind = Term::Kind;

  TermId empty() { return make({}); }
  TermId letters(std::vector<Letter> set) {
    return make({.kind = Kind::letters, .letters = std::move(set)});
  }
  TermId star(TermId term) { return is(term, Kind::empty) ? term : make({Kind::star, term}); }

  TermId sequence(TermId left, TermId right) {
    if (is(left, Kind::empty)) return right;
    if (is(right, Kind::empty)) return left;
    if (is(right, Kind::star) && terms_[right].left == left) return make({Kind::plus, left});
    return make({Kind::sequence, left, right});
  }

  TermId choice(TermId left, TermId right) {
    if (left == right) return left;
    if (is(left, Kind::empty)) std::swap(left, right);
    if (is(right, Kind::empty)) {
      return is(left, Kind::plus) ? star(terms_[left].left) : make({Kind::optional, left});
    }
    if (is(left, Kind::letters) && is(right, Kind::letters)) {
      std::vector<Letter> both = terms_[left].letters;
      both.insert(both.end(), terms_[right].letters.begin(), terms_[right].letters.end());
      sort_unique(both);
      return letters(std::move(both));
    }
    return make({Kind::choice, left, right});
  }

  [[nodiscard]] std::size_t size(TermId term) const { return sizes_[term]; }

  // Recursion is as deep as the term, whose size the caller has bounded.
  TermId copy(TermId id, Regex& tree) const {
    Term term = terms_[id];
    if (term.left != none<TermId>) term.left = copy(term.left, tree);
    if (term.right != none<TermId>) term.right = copy(term.right, tree);
    return tree.add(std::move(term));
  }

private:
  [[nodiscard]] bool is(TermId term, Kind kind) const { return terms_[term].kind == kind; }

  TermId make(Term term) {
    const auto [found, is_new] = ids_.try_emplace({term.kind, term.left, term.right, term.letters},
                                                  id_at<TermId>(terms_.size()));
    if (!is_new) return found->second;
    const auto size_of = [&](TermId operand) {
      return operand == none<TermId> ? 0 : sizes_[operand];
    };
    sizes_.add(1 + size_of(term.left) + size_of(term.right));
    return terms_.add(std::move(term));
  }

  IdVector<TermId, Term> terms_;
  IdVector<TermId, std::size_t> sizes_;
  std::map<std::tuple<Kind, TermId, TermId, std::vector<Letter>>, TermId> ids_;
};

class Eliminator {
public:
  Eliminator(const Dfa& dfa, StateId start, const IdSet<StateId>& finals)
      : entry_(id_at<StateId>(dfa.size())),
        exit_(next(entry_)),
        out_(dfa.size() + 2),
        in_(dfa.size() + 2) {
    connect(entry_, start, pool_.empty());
    for (const StateId id : dfa.ids()) {
      std::map<StateId, std::vector<Letter>> by_target;
      for (const Edge& edge : dfa[id].edges) by_target[edge.target].push_back(edge.letter);
      for (auto& [target, letters] : by_target) {
        connect(id, target, pool_.letters(std::move(letters)));
      }
      if (finals.contains(id)) connect(id, exit_, pool_.empty());
      left_.insert(id);
    }
  }

  std::optional<Regex> run(std::size_t most_terms) && {
    while (!left_.empty()) {
      // The state with the fewest paths through it copies the least.
      const StateId state = *std::ranges::min_element(left_, {}, [&](StateId id) {
        const std::size_t loop = in_[id].count(id);
        return (in_[id].size() - loop) * (out_[id].size() - loop);
      });
      if (!eliminate(state, most_terms)) return std::nullopt;
    }
    if (out_[entry_].empty()) return std::nullopt;
    Regex tree;
    pool_.copy(out_[entry_].at(exit_), tree);
    return tree;
  }

private:
  TermId connect(StateId from, StateId to, TermId term) {
    const auto [edge, is_new] = out_[from].emplace(to, term);
    in_[to].insert(from);
    return is_new ? term : edge->second = pool_.choice(edge->second, term);
  }

  bool eliminate(StateId state, std::size_t most_terms) {
    left_.erase(state);
    in_[state].erase(state);
    const auto loop = out_[state].extract(state);
    const TermId around = loop ? pool_.star(loop.mapped()) : pool_.empty();
    for (const auto& edge : out_[state]) in_[edge.first].erase(state);
    for (const StateId from : in_[state]) {
      const TermId head = pool_.sequence(out_[from].extract(state).mapped(), around);
      for (const auto& [to, tail] : out_[state]) {
        if (pool_.size(connect(from, to, pool_.sequence(head, tail))) > most_terms) return false;
      }
    }
    return true;
  }

  StateId entry_;
  StateId exit_;
  TermPool pool_;
  IdVector<StateId, std::map<StateId, TermId>> out_;
  IdVector<StateId, std::set<StateId>> in_;
  std::set<StateId> left_;
};

}  // namespace

std::optional<Regex> to_regex(const Dfa& dfa, StateId start, const IdSet<StateId>& finals,
                              std::size_t most_terms) {
  return Eliminator(dfa, start, finals).run(most_terms);
}

}  // namespace takin::regular
