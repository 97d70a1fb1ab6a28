// The tables of a plan's deciders. skeletons/lr/queue.c.mustache and the two scan skeletons read
// them.
#pragma once

#include "emit/back_end.h"

namespace takin::emit {

// The most options that any decision has.
[[nodiscard]] std::size_t most_options(const plan::Deciders& deciders);

// `numbers` are those that the plan's states have on the stack.
void fill_deciders(const Job& job, const plan::ParserPlan& plan,
                   const IdVector<plan::StateId, std::uint32_t>& numbers, Holes& holes);

}  // namespace takin::emit
