// The parts of the benchmark. Each prints a Markdown table.
#pragma once

namespace takin::bench {

void time_parsers();
void time_generation();

}  // namespace takin::bench
