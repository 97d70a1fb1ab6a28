// A railroad diagram must spell just what its rules do.
import assert from "node:assert/strict";
import test from "node:test";
import { tracksOf } from "../../src/render/page/web/tracks.mjs";
import { modelOf, sourcePath, writeScratch } from "./kit.mjs";

const LONGEST = 7;

const distinct = (strings) => [...new Map(strings.map((one) => [one.join(), one])).values()];
const product = (heads, tails) => distinct(heads.flatMap((head) =>
  tails.filter((tail) => head.length + tail.length <= LONGEST).map((tail) => [...head, ...tail])));

function fixedPoint(grow) {
  let strings = [];
  for (let more; (more = distinct(grow(strings))).length > strings.length;) strings = more;
  return strings;
}

function pathsOf(track) {
  if ("symbol" in track) return [[track.symbol]];
  if (track.sequence) return track.sequence.map(pathsOf).reduce(product, [[]]);
  if (track.choice) return track.choice.flatMap(pathsOf);
  const once = pathsOf(track.loop);
  const again = product(track.separator ? pathsOf(track.separator) : [[]], once);
  return fixedPoint((known) => [...once, ...product(known, again)]);
}

/** The right sides, with repetitions expanded. `own` is what is known of the one being expanded. */
function sidesOf(model, rules, own = {}) {
  const expand = (symbol) => {
    if (!model.symbols[symbol].isHidden) return [[symbol]];
    return own[symbol] ??
      fixedPoint((known) => sidesOf(model, model.rulesOf(symbol), { [symbol]: known }));
  };
  return rules.flatMap((rule) => model.rules[rule].right.map(expand).reduce(product, [[]]));
}

const ebnf = writeScratch("ebnf.y", `%token a b c d
%%
options: '1' a? b? c? | '2' (a | b c) (d | a)? | '3' (a b | a c | d) b | '4' a? a? | '5' lists ;
lists: a+ | '1' b ++ ',' | '2' (a b*)+ | '3' c ++ (',' ';') | '4' d ** (',' | ';') | a ++ (b+) ;
`);

for (const grammar of [ebnf, sourcePath("examples/config.y"), sourcePath("examples/json.y")]) {
  test(`the tracks of ${grammar} spell its rules`, () => {
    const model = modelOf(grammar, "--effort", "0");
    const spelt = (strings) => distinct(strings).map((one) => model.names(one)).sort();
    for (const { rules, track } of model.data.definitions.flatMap((one) => tracksOf(model, one))) {
      assert.deepEqual(spelt(pathsOf(track)), spelt(sidesOf(model, rules)));
    }
  });
}

test("tracks have the shape that was written", () => {
  const model = modelOf(ebnf, "--effort", "0");
  const show = (track) => {
    if ("symbol" in track) return model.name(track.symbol);
    if (track.sequence) return track.sequence.map(show).join(" ");
    if (track.choice) return `(${track.choice.map(show).join("|")})`;
    return `{${show(track.loop)}${track.separator ? ` / ${show(track.separator)}` : ""}}`;
  };
  const [options, lists] = model.data.definitions
    .map((definition) => tracksOf(model, definition).map(({ track }) => show(track)));
  assert.equal(options[0], "'1' (|a) (|b) (|c)");
  assert.deepEqual(lists.slice(0, 3), ["{a}", "'1' {b / ','}", "'2' {a (|{b})}"]);
});
