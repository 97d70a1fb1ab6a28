// The arrays and numbers that make up Tables, for writing them out and reading them back.
#pragma once

#include "runtime/tables.h"

namespace takin::runtime::detail {

// Calls `visit(name, field)`, where the name is the field's path in Tables.
template <class AnyTables, class Visit>
void for_each_field(AnyTables& tables, Visit visit) {
#define TAKIN_FIELD(path) visit(#path, tables.path)
  TAKIN_FIELD(lexer.classes);
  TAKIN_FIELD(lexer.class_count);
  TAKIN_FIELD(lexer.moves);
  TAKIN_FIELD(lexer.matches);
  TAKIN_FIELD(lexer.nearest);
  TAKIN_FIELD(lexer.starts);
  TAKIN_FIELD(lexer.first_endings);
  TAKIN_FIELD(lexer.endings);
  TAKIN_FIELD(lexer.patterns);
  TAKIN_FIELD(lexer.matches_nul);
  TAKIN_FIELD(lexer.conditions.moves);
  TAKIN_FIELD(lexer.conditions.outputs);
  TAKIN_FIELD(lexer.groups.moves);
  TAKIN_FIELD(lexer.groups.outputs);
  TAKIN_FIELD(lexer.closings);
  TAKIN_FIELD(lexer.keywords);
  TAKIN_FIELD(lexer.keyword_slots);
  TAKIN_FIELD(lexer.keyword_lengths);
  TAKIN_FIELD(lexer.spellings);
  TAKIN_FIELD(lexer.longest_keyword);
  TAKIN_FIELD(lexer.folds_case);
  TAKIN_FIELD(layout.roles);
  TAKIN_FIELD(layout.joins_lines);
  TAKIN_FIELD(layout.indent);
  TAKIN_FIELD(layout.dedent);
  TAKIN_FIELD(layout.newline);
  TAKIN_FIELD(layout.inserted);
  TAKIN_FIELD(layout.same_line);
  TAKIN_FIELD(layout.inserts_at_any_line_end);
  TAKIN_FIELD(deciders.edges.slots);
  TAKIN_FIELD(deciders.edges.bases);
  TAKIN_FIELD(deciders.states);
  TAKIN_FIELD(deciders.contexts);
  TAKIN_FIELD(deciders.brackets);
  TAKIN_FIELD(deciders.counters);
  TAKIN_FIELD(deciders.roles);
  TAKIN_FIELD(deciders.reverse_moves);
  TAKIN_FIELD(deciders.reverse_answers);
  TAKIN_FIELD(mirror.moves.slots);
  TAKIN_FIELD(mirror.moves.bases);
  TAKIN_FIELD(mirror.defaults);
  TAKIN_FIELD(mirror.is_scripted);
  TAKIN_FIELD(shapes.rules);
  TAKIN_FIELD(shapes.parts);
  TAKIN_FIELD(shapes.labels);
  TAKIN_FIELD(shapes.kinds);
  TAKIN_FIELD(shapes.chains.slots);
  TAKIN_FIELD(shapes.chains.bases);
  TAKIN_FIELD(shapes.leafless_token);
  TAKIN_FIELD(actions.slots);
  TAKIN_FIELD(actions.bases);
  TAKIN_FIELD(gotos.slots);
  TAKIN_FIELD(gotos.bases);
  TAKIN_FIELD(states);
  TAKIN_FIELD(starts);
  TAKIN_FIELD(rules);
  TAKIN_FIELD(decisions);
  TAKIN_FIELD(options);
  TAKIN_FIELD(numbers);
  TAKIN_FIELD(partners);
  TAKIN_FIELD(soft_as);
  TAKIN_FIELD(preferences);
  TAKIN_FIELD(state_symbols);
  TAKIN_FIELD(names.bytes);
  TAKIN_FIELD(names.starts);
  TAKIN_FIELD(labels.bytes);
  TAKIN_FIELD(labels.starts);
  TAKIN_FIELD(terminal_end);
  TAKIN_FIELD(token_count);
  TAKIN_FIELD(start_symbol);
  TAKIN_FIELD(is_contextual);
  TAKIN_FIELD(start_state);
  TAKIN_FIELD(prefers_first);
  TAKIN_FIELD(is_unrestricted);
  TAKIN_FIELD(most_steps);
#undef TAKIN_FIELD
}

}  // namespace takin::runtime::detail
