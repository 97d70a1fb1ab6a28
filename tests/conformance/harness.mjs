// Runs inputs on the runtime in pages of `takin report`, and prints the answers that engines.cpp
// reads.
import { readFileSync } from "node:fs";
import { Runtime } from "../../src/render/page/web/runtime.mjs";
import { dataIn } from "../page/kit.mjs";

const OUTCOMES = ["accepted", "rejected", "loops", "gave up"];

for (const { page, patience, inputs } of JSON.parse(readFileSync(0, "utf8"))) {
  const runtime = new Runtime(dataIn(readFileSync(page, "utf8")));
  for (const tokens of inputs) {
    const { moves, outcome, mistake } = runtime.parse(tokens, { patience, findsMistake: true });
    const { position = 0, expected = [] } = mistake ?? {};
    const reductions = moves.flatMap(({ reduce }) => reduce ?? []);
    console.log(JSON.stringify([reductions, OUTCOMES.indexOf(outcome), position, expected]));
  }
}
