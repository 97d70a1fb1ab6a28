// The tables of a plan's deciders. queue.c.mustache and the two scan skeletons read
// them.
#pragma once

#include "backend/bison/lr/back_end.h"

namespace takin::backend {

// The most options that any decision has.
[[nodiscard]] std::size_t most_options(const tables::Deciders& deciders);

// `numbers` are those that the plan's states have on the stack.
void fill_deciders(const Job& job, const tables::ParserPlan& plan,
                   const IdVector<tables::StateId, std::uint32_t>& numbers, Holes& holes);

}  // namespace takin::backend
