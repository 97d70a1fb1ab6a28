// Rules as the tracks of a railroad diagram. This undoes the expansion of EBNF: rules that came
// from one piece of source share a track again, and repetitions are loops.
import { groupBy } from "./model.mjs";

/**
 * @typedef {{loop: Track, separator?: Track}} Loop Passed once or more.
 * @typedef {{symbol: number} | {sequence: Track[]} | {choice: Track[]} | Loop} Track
 */

/** @param {number[][]} sides */
function distinctSides(sides) {
  return [...new Map(sides.map((side) => [side.join(), side])).values()];
}

/**
 * Heads and tails such that the sides are just each head with each tail, as `a? b?` expands to.
 * @param {number[][]} sides
 */
function asProduct(sides) {
  const all = new Set(sides.map(String));
  const longest = sides.reduce((one, other) => (other.length > one.length ? other : one));
  for (let cut = 1; cut < longest.length; ++cut) {
    const [head, tail] = [longest.slice(0, cut), longest.slice(cut)];
    const heads = sides.filter((side) => String(side.slice(-tail.length)) === String(tail))
      .map((side) => side.slice(0, -tail.length));
    const tails = sides.filter((side) => String(side.slice(0, cut)) === String(head))
      .map((side) => side.slice(cut));
    const made = new Set(heads.flatMap((one) => tails.map((other) => String([...one, ...other]))));
    if (made.size === all.size && [...made].every((side) => all.has(side))) return [heads, tails];
  }
  return null;
}

/**
 * A track whose paths spell just these sides.
 * @param {Model} model @param {number[][]} sides
 * @returns {Track}
 */
function factored(model, sides) {
  sides = distinctSides(sides);
  if (sides.length === 1) return { sequence: sides[0].map((one) => symbolTrack(model, one)) };
  const parts = asProduct(sides);
  if (parts) return { sequence: parts.map((part) => factored(model, part)) };
  const filled = sides.filter((side) => side.length > 0);
  if (filled.length < sides.length) return { choice: [{ sequence: [] }, factored(model, filled)] };
  const groups = [...groupBy(sides, (side) => side[0]).values()];
  if (groups.length > 1) return { choice: groups.map((group) => factored(model, group)) };
  const rest = sides.map((side) => side.slice(1));
  return { sequence: [symbolTrack(model, sides[0][0]), factored(model, rest)] };
}

/** @param {Model} model @param {number} symbol @returns {Track} */
export function symbolTrack(model, symbol) {
  if (!model.symbols[symbol].isRepetition) return { symbol };
  const sides = model.rulesOf(symbol).map((rule) => model.rules[rule].right);
  const firsts = sides.filter((side) => side[0] !== symbol);
  const repeats = sides.filter((side) => side[0] === symbol).map((side) => side.slice(1));
  const repeatsWith = (/** @type {number[]} */ ...separator) =>
    firsts.map((side) => String([...separator, ...side])).sort().join("|") ===
    repeats.map(String).sort().join("|");
  const once = factored(model, firsts);
  if (repeatsWith()) return { loop: once };
  // The way back runs from right to left, so it can show only one symbol without misleading.
  const [[separator]] = repeats;
  if (!model.symbols[separator]?.isRepetition && repeatsWith(separator)) {
    return { loop: once, separator: { symbol: separator } };
  }
  return { sequence: [once, { choice: [{ sequence: [] }, { loop: factored(model, repeats) }] }] };
}

/**
 * A track for each alternative of the source.
 * @param {Model} model @param {Definition} definition
 */
export function tracksOf(model, { rules }) {
  const origin = (/** @type {number} */ rule) => String(model.rules[rule].span ?? rule);
  return [...groupBy(rules, origin).values()].map((group) => ({
    rules: group,
    track: factored(model, group.map((rule) => model.rules[rule].right)),
  }));
}
