// `takin report` as a command: its files, its statuses, and its dealings with Graphviz.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { dataIn, scratch, sourcePath, takin, writeScratch } from "./kit.mjs";

const modifiers = sourcePath("tests/golden/member_modifiers.bnf");
const read = (name) => readFileSync(join(scratch, name), "utf8");

/** Runs with only this script on PATH, as `dot`. */
function reportWithDot(folder, script, grammar = modifiers) {
  mkdirSync(join(scratch, folder));
  if (script) {
    writeScratch(`${folder}/dot`, `#!/bin/sh\nPATH='${process.env.PATH}'\n${script}\n`,
      { mode: 0o755 });
  }
  return takin(["report", grammar, "-o", "-"], { env: { PATH: join(scratch, folder) } });
}

test("the page is named after the grammar, and tells nothing of its folder", () => {
  assert.equal(takin(["report", modifiers]).status, 0);
  assert.equal(dataIn(read("member_modifiers.html")).name, "member_modifiers.bnf");
  assert.ok(!read("member_modifiers.html").includes(sourcePath("tests")));
});

test("a grammar on standard input gives a page on standard output, ambiguous or not", () => {
  const { status, stdout } = takin(["report", "-"], { input: "E -> E '+' E | n\n" });
  assert.equal(status, 0);
  assert.equal(dataIn(stdout).summary.verdict, "ambiguous");
});

test("the same grammar gives the same bytes, on any number of threads", () => {
  const [one, other] = ["1", "4"].map((threads) =>
    takin(["report", modifiers, "-o-"], { env: { ...process.env, TAKIN_THREADS: threads } }));
  assert.ok(dataIn(one.stdout).graphs.some(({ drawing }) => drawing));
  assert.ok(one.stdout === other.stdout);
});

test("the summary agrees with check and classify", () => {
  for (const flags of [[], ["--lr-type", "lalr"]]) {
    const { stdout } = takin(["report", modifiers, "-o", "-", ...flags]);
    const { summary, problems, plan } = dataIn(stdout);
    const checked = JSON.parse(takin(["check", "--json", modifiers, ...flags]).stdout);
    assert.deepEqual(
      [summary.verdict, summary.method || null, plan.states.length, summary.lalr.reduceReduce],
      [checked.verdict, checked.method, checked.states, checked.lalr.reduce_reduce]);
    assert.deepEqual(problems.map(({ cells }) => cells.length),
      checked.problems.map(({ conflicts }) => conflicts.length));
    assert.deepEqual(Object.fromEntries(summary.classes.map(({ name, holds }) => [name, holds])),
      JSON.parse(takin(["classify", "--json", modifiers, ...flags]).stdout));
  }
});

test("a failure writes nothing", () => {
  writeScratch("bad.y", "%%\ns: missing ;\n");
  assert.equal(takin(["report", "bad.y"]).status, 2);
  assert.ok(!existsSync(join(scratch, "bad.html")));
  assert.equal(takin(["report", modifiers, "-o", "no/such/folder.html"]).status, 2);

  writeScratch("own.bnf", "S -> a\n");
  assert.match(takin(["report", "own.bnf", "-o", "./own.bnf"]).stderr, /overwrite the grammar/);
  assert.equal(read("own.bnf"), "S -> a\n");
});

test("Graphviz gets none of the grammar's text", () => {
  const grammar = writeScratch("quoted.bnf", "S -> 'secret\"];' secretToo\n");
  const { stdout } = reportWithDot("spy", "tee ./seen.dot | dot \"$@\"", grammar);
  assert.ok(dataIn(stdout).graphs[0].drawing);
  assert.match(read("seen.dot"), /^digraph/);
  assert.doesNotMatch(read("seen.dot"), /secret/);
});

const troubles = {
  missing: [null, /^$/],
  failing: ["exit 3", /warning: Graphviz's dot failed/],
  slow: ["exec sleep 60", /warning: Graphviz's dot took too long/],
  babbling: ["yes 'edge 0 1 99999999999 nonsense' | head -n 9; echo stop", /^$/],
  truncated: ["dot \"$@\" | head -n 3", /^$/],
};
for (const [name, [script, message]] of Object.entries(troubles)) {
  test(`a ${name} dot gives the page without Graphviz`, () => {
    const { status, stdout, stderr } = reportWithDot(name, script);
    assert.equal(status, 0);
    assert.match(stderr, message);
    assert.ok(stdout === takin(["report", modifiers, "-o", "-", "--no-graphviz"]).stdout);
  });
}
