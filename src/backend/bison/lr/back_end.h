// The two ways to turn a plan into the states of a bottom-up parser. Both fill holes of the same
// skeletons, which own everything that they share: the stacks, reading, error recovery and the
// exits.
#pragma once

#include "backend/bison/shared/job.h"
#include "tables/plan.h"

namespace takin::backend {

// Whether the parser keeps a history, to find the first bad token and all that could stand there,
// whatever its deciders have picked. It does if it has deciders, and its user could tell.
[[nodiscard]] bool replays_errors(const Job& job, const tables::ParserPlan& plan);

// Whether it runs a graph of stacks, to replay errors, to fork or to answer its lexer.
[[nodiscard]] bool has_graph(const Job& job, const tables::ParserPlan& plan);

// Code for each state, with a switch on the token. Fastest, but the C compiler's time grows faster
// than the number of states.
void fill_direct_code(const Job& job, const tables::ParserPlan& whole, Holes& holes);

// A loop over packed tables.
void fill_tables(const Job& job, const tables::ParserPlan& whole, Holes& holes);

// The same tables for direct code with a graph of stacks. Returns the numbers that they give the
// states.
[[nodiscard]] IdVector<tables::StateId, std::uint32_t> fill_graph_tables(
    const Job& job, const tables::ParserPlan& plan, Holes& holes);

// Fills what the skeletons need to know of the states of `plan`, which is collapsed from `whole`,
// given the number that each has on the stack.
void fill_states(const Job& job, const tables::ParserPlan& whole, const tables::ParserPlan& plan,
                 const IdVector<tables::StateId, std::uint32_t>& numbers, Holes& holes);

}  // namespace takin::backend
