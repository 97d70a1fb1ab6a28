// The rows of a railroad diagram: one for each alternative of the source.
import { groupBy } from "./model.mjs";

/**
 * Rules that came from one piece of EBNF share its track.
 * @param {Model} model @param {Definition} definition
 * @returns {{rules: number[], track: Track}[]}
 */
export function tracksOf(model, { rules }) {
  const origin = (/** @type {number} */ rule) => model.rules[rule].track ?? -1 - rule;
  return [...groupBy(rules, origin).values()].map((group) => {
    const { track, right } = model.rules[group[0]];
    return {
      rules: group,
      track: track === undefined
        ? { sequence: right.map((symbol) => ({ symbol })) }
        : model.grammar.tracks[track],
    };
  });
}
