// The page's runs against `takin parse`, and what the page claims against its runs. What the cases
// say of parses is held against the page in tests/conformance.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import test from "node:test";
import { buildForest, differingNodes } from "../../src/render/page/web/forest.mjs";
import { END_TOKEN, range } from "../../src/render/page/web/model.mjs";
import { approachFinder } from "../../src/render/page/web/reach.mjs";
import { statesOn } from "../../src/render/page/web/runtime.mjs";
import { TextNotation } from "../../src/render/page/web/text_notation.mjs";
import { WordNotation } from "../../src/render/page/web/word_notation.mjs";
import { filesIn, modelOf, sourcePath, takin, writeScratch } from "./kit.mjs";

const textOf = (model) => new TextNotation(model.runtime, model.data.lexicon);
const runWords = (model, input) => model.runtime.parse(new WordNotation(model).read(input).tokens);
const reductionsOf = (moves) => moves.flatMap(({ reduce }) => reduce ?? []);

/** As the trace of `takin parse` ends its lines. */
function traceOf({ moves }) {
  return moves.flatMap(({ shift, reduce, outcome, stack }) => {
    if (shift !== undefined) return `shift ${stack.state}`;
    if (reduce !== undefined) return `reduce ${reduce}`;
    return outcome ? { accepted: "accept", rejected: "error" }[outcome] : [];
  });
}

/** A message may leave the last `others` of the expected tokens unnamed. */
function expectationOf(model, tokens, { position, expected }, others) {
  const { "names.bytes": bytes, "names.starts": starts } = model.data.tables;
  const nameOf = (token) => String(Buffer.from(bytes.slice(starts[token], starts[token + 1] - 1)));
  const names = expected.map(nameOf);
  if (others) names.splice(-others, Infinity, `${others} others`);
  const listed = [names.slice(0, -1).join(", "), names[names.length - 1]].filter(Boolean);
  const found = nameOf(tokens[position] ?? END_TOKEN);
  return `unexpected ${found}${names.length > 0 ? ", expected " : ""}${listed.join(" or ")}`;
}

function assertRunsLikeTakin(grammar, model, input, notation = new WordNotation(model)) {
  const { tokens, fault } = notation.read(input);
  const run = model.runtime.parse(tokens, { findsMistake: true });
  const format = model.grammar.isContextFree ? "trace" : "rules";
  const flags = notation instanceof WordNotation ? ["--tokens"] : [];
  const { status, stdout, stderr } =
    takin(["parse", grammar, "-Wnone", "--format", format, ...flags], { input });
  assert.equal(status, run.outcome === "accepted" && !fault ? 0 : 1, input);
  if (fault) return assert.ok(stdout === "" && stderr.includes(fault.detail ?? ""), input);
  if (run.outcome === "loops") return assert.match(stderr, /loops here/, input);
  if (format === "trace") {
    const moves = [...stdout.matchAll(/ {2}(shift \d+|reduce \d+|accept|error)(?: \(.*)?$/gm)];
    // Only takin recovers from an error.
    const ours = traceOf(run);
    assert.deepEqual(ours, moves.slice(0, ours.length).map((match) => match[1]), input);
  } else if (status === 0) {
    assert.equal(reductionsOf(run.moves).join(" "), stdout.trim(), input);
  }
  if (run.outcome === "accepted") return;
  if (run.moves[run.moves.length - 1].pushed) return assert.match(stderr, /do not fit together/);
  const [, complaint, others] = /syntax error: (.*?(?:(\d+) others)?)$/m.exec(stderr);
  assert.equal(expectationOf(model, tokens, run.mistake, others), complaint, input);
}

/** Each example of a decided conflict makes the parser take its action at the dot. */
function assertExamplesHold(model) {
  const { problems, summary } = model.data;
  for (const { state, choices } of problems.flatMap(({ resolutions = [] }) => resolutions)) {
    assert.ok(choices.length > 0);
    for (const { rule, example } of choices) {
      assert.ok(example, `state ${state} lacks an example`);
      if (summary.verdict !== "deterministic" || summary.isExpected) continue;
      const { moves, outcome } = model.runtime.parse([...example.before, ...example.after]);
      assert.equal(outcome, "accepted");
      assert.ok(moves.some(({ stack, position }, i) => stack.state === state &&
        position === example.before.length && moves[i + 1].decide === undefined &&
        (moves[i + 1].reduce ?? null) === rule));
    }
  }
}

function assertReadingsDiffer(model) {
  for (const { readings } of model.data.problems.filter(({ outcome }) => outcome === "ambiguous")) {
    const forests = readings.map(({ steps }) => buildForest(model, steps));
    const [leaves, otherLeaves] = forests.map(({ nodes }) =>
      nodes.filter(({ rule }) => rule === undefined).map(({ symbol }) => symbol));
    assert.deepEqual(leaves, otherLeaves);
    assert.equal(forests[0].roots[0].symbol, forests[1].roots[0].symbol);
    assert.ok(differingNodes(forests).size + differingNodes([...forests].reverse()).size > 0);
  }
}

function assertStatesAreReached(model) {
  const findApproach = approachFinder(model);
  const mustReachAll = model.grammar.isContextFree && model.data.automaton.open.length === 0 &&
    model.symbols.every(({ precedence }) => !precedence);
  for (const state of range(0, model.plan.states.length)) {
    const { states, before, after, move = null } = findApproach(state) ?? {};
    assert.ok(move !== null || !mustReachAll, `state ${state} is not reached`);
    if (move === null) continue;
    const { stack } = model.runtime.parse([...before, ...after]).moves[move];
    assert.equal(stack.state, state);
    assert.deepEqual(statesOn(stack), states);
  }
}

const cases = filesIn("tests/cases", /^[^.]*$/)
  .flatMap((folder) => filesIn(`tests/cases/${basename(folder)}`, /\.bnf$/));
const others = [...filesIn("tests/golden", /\.(y|bnf)$/), ...filesIn("examples", /\.y$/)];

for (const grammar of [...cases, ...others]) {
  test(grammar.slice(sourcePath("").length), () => {
    const model = modelOf(grammar);
    if (others.includes(grammar)) {
      const sample = model.data.samples[0][0] ?? [];
      const damaged = sample.filter((_, i) => i !== sample.length >> 1);
      for (const tokens of [sample, damaged]) {
        assertRunsLikeTakin(grammar, model, model.words(tokens));
      }
    }
    assertExamplesHold(model);
    assertReadingsDiffer(model);
    assertStatesAreReached(model);
  });
}

const texts = {
  json: ["json", "\ufeff[\"é😀\", 1]", "[1, \"open", "[1 2]", "[tru]", ""],
  calc: ["calc", "1 + 2\r\n", "1 +\n"],
  config: ["conf", "a = TRUE; /* x /* y */ */", "a = 1; /* /* */", "a = \"${b}\"; }", "a = \"${b"],
  outline: ["outline", "a\n    b\n  c", " a", "a (b\nc"],
  script: ["script", "(a, 1) => `a${ [] }`;", "(a, b) x", "(a, b = 1 x"],
};

for (const [name, [extension, ...inputs]] of Object.entries(texts)) {
  test(`text for ${name}.y`, () => {
    const grammar = sourcePath(`examples/${name}.y`);
    const model = modelOf(grammar);
    const notation = textOf(model);
    const sample = readFileSync(sourcePath(`examples/inputs/sample.${extension}`), "utf8");
    const spelt = model.data.samples[0].map((tokens) => notation.spell(tokens))
      .filter((text) => text !== null);
    assert.ok(spelt.length > 0);
    for (const text of spelt) {
      assert.equal(model.runtime.parse(notation.read(text).tokens).outcome, "accepted", text);
    }
    for (const input of [sample, spelt[0], ...inputs]) {
      assertRunsLikeTakin(grammar, model, input, notation);
    }
  });
}

test("the spans of tokens and errors count UTF-16 units", () => {
  const text = "\ufeff[\"é😀\", 12, \"😀\t\"]";
  const { spans, fault } = textOf(modelOf(sourcePath("examples/json.y"))).read(text);
  assert.deepEqual([...spans, fault.span].map((span) => text.slice(...span)),
    ["[", "\"é😀\"", ",", "12", ",", "\"😀\t\""]);
  assert.match(fault.detail, /^unexpected character U\+0009 in /);
});

test("tokens are spelt in the mode and the block that they stand in", () => {
  for (const [name, extension] of
    [["config", "conf"], ["script", "script"], ["outline", "outline"]]) {
    const notation = textOf(modelOf(sourcePath(`examples/${name}.y`)));
    const { tokens } =
      notation.read(readFileSync(sourcePath(`examples/inputs/sample.${extension}`), "utf8"));
    assert.deepEqual(notation.read(notation.spell(tokens)).tokens, tokens);
  }
});

test("a scan is shown whole, even where the parse had an earlier one's result", () => {
  const model = modelOf(writeScratch("rescan.bnf",
    "S -> As x | Bs y\nAs -> A | As A\nBs -> B | Bs B\nA -> c\nB -> c\n"));
  const { tokens } = new WordNotation(model).read("c c c c y");
  const scans = model.runtime.parse(tokens).moves.filter(({ decide }) => decide !== undefined);
  assert.ok(scans.length > 0);
  for (const move of scans) {
    assert.deepEqual(model.runtime.scan(tokens, move).map(({ begin }) => begin),
      range(move.position, tokens.length));
  }
});

test("a parser that loops is stopped, and a slow one is given up on", () => {
  const grammar = writeScratch("loop.y", "%%\ns: a 'x' ;\nb: %empty ;\na: b a | %empty ;\n");
  const model = modelOf(grammar);
  assert.equal(runWords(model, "x").outcome, "loops");
  assertRunsLikeTakin(grammar, model, "x");

  const doubling = range(0, 40).map((i) => `e${i}: e${i + 1} e${i + 1} ;`).join("\n");
  const slow = modelOf(writeScratch("slow.y", `%%\ns: 'y' | 'x' e0 ;\n${doubling}\ne40: ;\n`));
  assert.deepEqual(["x", "y"].map((input) => runWords(slow, input).outcome),
    ["gave up", "accepted"]);
});

test("a long input grows the module's memory, and the module imports nothing", () => {
  const model = modelOf(sourcePath("examples/json.y"));
  const { tokens } = textOf(model).read("[".repeat(50000) + "]".repeat(50000));
  assert.equal(model.runtime.parse(tokens).outcome, "accepted");
  const module = new WebAssembly.Module(Buffer.from(model.data.runtime, "base64"));
  assert.deepEqual(WebAssembly.Module.imports(module), []);
});
