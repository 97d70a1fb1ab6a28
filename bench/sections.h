// The parts of the benchmark. Each prints a Markdown table.
#pragma once

namespace takin::bench {

void time_parsers();
void time_interfaces();
void time_unrestricted();
void time_text();
void time_real_text();
void time_recovery();
void time_ambiguous_texts();
void time_generation();
void time_lookahead();
void time_forks();
void time_conflicts();
void time_report();
// Bison takes minutes, so this runs only when it is named.
void time_counterexamples();

}  // namespace takin::bench
