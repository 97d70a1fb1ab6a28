// For each path on standard input, prints two digits: whether Node compiles the file as a script,
// and whether as a module. Nothing is run.
import { readFileSync } from "node:fs";
import vm from "node:vm";

function compiles(Goal, text) {
  try {
    new Goal(text);
    return 1;
  } catch (error) {
    if (error.name !== "SyntaxError") throw error;
    return 0;
  }
}

for (const path of readFileSync(0, "utf8").split("\n").filter(Boolean)) {
  const text = readFileSync(path, "utf8");
  console.log(`${compiles(vm.Script, text)}${compiles(vm.SourceTextModule, text)}`);
}
