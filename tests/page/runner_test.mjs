// The page's parser against `takin parse`, and what the page claims against its parser.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import test from "node:test";
import { buildForest, differingNodes } from "../../src/render/page/web/forest.mjs";
import { END_TOKEN, range } from "../../src/render/page/web/model.mjs";
import { approachFinder } from "../../src/render/page/web/reach.mjs";
import { firstMistake, runParser, statesOn } from "../../src/render/page/web/runner.mjs";
import { TextNotation } from "../../src/render/page/web/text_notation.mjs";
import { WordNotation } from "../../src/render/page/web/word_notation.mjs";
import { filesIn, modelOf, sourcePath, takin, writeScratch } from "./kit.mjs";

// takin builds its parser anew for each input, so it gets only this many of each kind.
const TRIALS = Number(process.env.TAKIN_TRIALS ?? 1);

const reductionsOf = (moves) => moves.flatMap(({ reduce }) => reduce ?? []);

/** As the trace of `takin parse` ends its lines. */
function traceOf({ moves }) {
  return moves.flatMap(({ shift, reduce, outcome, stack }) => {
    if (shift !== undefined) return `shift ${stack.state}`;
    if (reduce !== undefined) return `reduce ${reduce}`;
    return outcome ? { accepted: "accept", rejected: "error" }[outcome] : [];
  });
}

function expectationOf(model, tokens, run) {
  const nameOf = (token) => (token === END_TOKEN ? "end of input" : model.name(token));
  const { position, expected } = firstMistake(model, tokens, run);
  const names = expected.map(nameOf);
  if (names.length > 10) names.splice(9, Infinity, `${names.length - 9} others`);
  const listed = [names.slice(0, -1).join(", "), names[names.length - 1]].filter(Boolean);
  const found = nameOf(tokens[position] ?? END_TOKEN);
  return `unexpected ${found}${names.length > 0 ? ", expected " : ""}${listed.join(" or ")}`;
}

function assertRunsLikeTakin(grammar, model, input, notation = new WordNotation(model)) {
  const { tokens, fault } = notation.read(input);
  const run = runParser(model, tokens);
  const format = model.grammar.isContextFree ? "trace" : "rules";
  const flags = notation instanceof WordNotation ? ["--tokens"] : [];
  const { status, stdout, stderr } =
    takin(["parse", grammar, "-Wnone", "--format", format, ...flags], { input });
  assert.equal(status, run.outcome === "accepted" && !fault ? 0 : 1, input);
  if (fault) return assert.equal(stdout, "", input);
  if (run.outcome === "gave up") return assert.match(stderr, /loops here|step limit/, input);
  if (format === "trace") {
    const moves = [...stdout.matchAll(/ {2}(shift \d+|reduce \d+|accept|error)(?: \(.*)?$/gm)];
    // Only takin recovers from an error.
    const ours = traceOf(run);
    assert.deepEqual(ours, moves.slice(0, ours.length).map((match) => match[1]), input);
  } else if (status === 0) {
    assert.equal(reductionsOf(run.moves).join(" "), stdout.trim(), input);
  }
  const complaint = /syntax error: (unexpected .*)/.exec(stderr);
  // A trace lists only what fits the action that a decider picked.
  const isExact = run.moves.every(({ decide }) => decide === undefined);
  if (complaint && isExact) assert.equal(expectationOf(model, tokens, run), complaint[1], input);
}

/** The tests of the commands hold `takin parse` to the same record. */
function assertMeetsRecord(model, accept, reject) {
  const notation = new WordNotation(model);
  for (const { input, rules } of accept) {
    const { outcome, moves } = runParser(model, notation.read(input).tokens);
    assert.deepEqual([outcome, reductionsOf(moves)], ["accepted", rules], input);
  }
  for (const input of reject) {
    const { tokens, fault } = notation.read(input);
    assert.ok(fault || runParser(model, tokens).outcome !== "accepted", input);
  }
}

/** Each example of a decided conflict makes the parser take its action at the dot. */
function assertExamplesHold(model) {
  const { problems, summary } = model.data;
  for (const { state, choices } of problems.flatMap(({ resolutions = [] }) => resolutions)) {
    assert.ok(choices.length > 0);
    for (const { rule, example } of choices) {
      assert.ok(example, `state ${state} lacks an example`);
      if (summary.verdict !== "deterministic" || summary.isExpected) continue;
      const { moves, outcome } = runParser(model, [...example.before, ...example.after]);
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
    const { stack } = runParser(model, [...before, ...after]).moves[move];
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
    const { accept = [], reject = [], loops = [] } = cases.includes(grammar)
      ? JSON.parse(readFileSync(grammar.replace(/bnf$/, "json"), "utf8"))
      : {};
    // With a conflict left, yacc's defaults lose sentences.
    const isComplete = model.data.summary.verdict === "deterministic";
    assertMeetsRecord(model, isComplete ? accept : [], [...reject, ...loops]);
    const sample = model.data.samples[0] ?? [];
    const damaged = sample.filter((_, i) => i !== sample.length >> 1);
    const accepted = [model.words(sample), ...accept.map(({ input }) => input)];
    const rejected = [model.words(damaged), ...reject];
    for (const input of [accepted, rejected, loops].flatMap((inputs) => inputs.slice(-TRIALS))) {
      assertRunsLikeTakin(grammar, model, input);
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
  script: ["script", "(a, 1) => `a${ [] }`;"],
};

for (const [name, [extension, ...inputs]] of Object.entries(texts)) {
  test(`text for ${name}.y`, () => {
    const grammar = sourcePath(`examples/${name}.y`);
    const model = modelOf(grammar);
    const notation = new TextNotation(model.data.lexicon);
    const sample = readFileSync(sourcePath(`examples/inputs/sample.${extension}`), "utf8");
    const spelt = model.data.samples.map((tokens) => notation.spell(tokens))
      .filter((text) => text !== null);
    assert.ok(spelt.length > 0);
    for (const text of spelt) {
      assert.equal(runParser(model, notation.read(text).tokens).outcome, "accepted", text);
    }
    for (const input of [sample, spelt[0], ...inputs]) {
      assertRunsLikeTakin(grammar, model, input, notation);
    }
  });
}

test("what is expected after a scan fits any reading, as in takin's errors on text", () => {
  const grammar = sourcePath("examples/script.y");
  const model = modelOf(grammar);
  for (const input of ["(a, b) x", "(a, b = 1 x", "(a, 1) => a;"]) {
    const { tokens, spans } = new TextNotation(model.data.lexicon).read(input);
    const { position, expected } = firstMistake(model, tokens, runParser(model, tokens));
    const { stderr } = takin(["parse", grammar, "--format", "none"], { input });
    const [, column, list] = /:1:(\d+): error: .*, expected (.*)/.exec(stderr);
    const unquoted = (name) => name.replace(/"/g, "");
    assert.equal(spans[position][0] + 1, Number(column), input);
    assert.deepEqual(expected.map((token) => unquoted(model.name(token))),
      list.split(/, | or /).map(unquoted), input);
  }
});

test("the spans of tokens count UTF-16 units", () => {
  const text = "\ufeff[\"é😀\", 12]";
  const { lexicon } = modelOf(sourcePath("examples/json.y")).data;
  assert.deepEqual(new TextNotation(lexicon).read(text).spans.map((span) => text.slice(...span)),
    ["[", "\"é😀\"", ",", "12", "]"]);
});

test("a parser that loops is given up on", () => {
  const grammar = writeScratch("loop.y", "%%\ns: a 'x' ;\nb: %empty ;\na: b a | %empty ;\n");
  const model = modelOf(grammar);
  assert.equal(runParser(model, new WordNotation(model).read("x").tokens).outcome, "gave up");
  assertRunsLikeTakin(grammar, model, "x");
});
