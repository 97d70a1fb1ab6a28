// Drawing parse trees, and the derivation graphs of unrestricted grammars.
import { svg } from "./dom.mjs";
import { BOX_HEIGHT, box, boxWidth, figure, label } from "./drawing.mjs";
import { address } from "./links.mjs";

/**
 * @typedef {import("./forest.mjs").Forest} Forest
 * @typedef {import("./forest.mjs").TreeNode} TreeNode
 * @typedef {{x: number, level: number}} Place The middle of a node's box. Level 0 is the top.
 * @typedef {(node: TreeNode) => number} Widths
 */

const LEVEL_HEIGHT = 44;
const SIBLING_GAP = 10;

/**
 * Each subtree gets a strip of its own, wide enough for its root and for its children.
 * @param {Forest} forest @param {Widths} widthOf
 */
function placeTrees({ roots, nodes }, widthOf) {
  /** @type {Map<TreeNode, Place & {left: number, strip: number}>} */
  const places = new Map();
  const at = (/** @type {TreeNode} */ node) =>
    /** @type {Place & {left: number, strip: number}} */ (places.get(node));
  const total = (/** @type {TreeNode[]} */ row) => row.reduce((sum, one) => sum + at(one).strip, 0);
  const lineUp = (/** @type {TreeNode[]} */ row, left = 0, level = 0) => {
    for (const node of row) left += Object.assign(at(node), { left, level }).strip;
  };
  for (const node of nodes) {
    const strip = Math.max(widthOf(node) + SIBLING_GAP, total(node.children));
    places.set(node, { x: 0, level: 0, left: 0, strip });
  }
  lineUp(roots);
  for (const node of [...nodes].reverse()) {
    const { left, strip, level } = at(node);
    lineUp(node.children, left + (strip - total(node.children)) / 2, level + 1);
  }
  for (const node of nodes) {
    const { left, strip } = at(node);
    const xs = node.children.map((child) => at(child).x);
    const wanted = xs.length > 0 ? (xs[0] + xs[xs.length - 1]) / 2 : left + strip / 2;
    const reach = (widthOf(node) + SIBLING_GAP) / 2;
    at(node).x = Math.min(Math.max(wanted, left + reach), left + strip - reach);
  }
  return places;
}

/**
 * From the sentence upwards: each left side goes over the middle of its right side, on the lowest
 * level where it meets no other.
 * @param {Forest} forest @param {Widths} widthOf
 */
function placeGraph({ nodes }, widthOf) {
  /** @type {Map<TreeNode, Place>} */
  const places = new Map();
  /** @type {[number, number][][]} The stretches that are taken on each level. */
  const taken = [];
  let end = 0;
  for (const node of nodes) {
    const side = [node, ...(node.joined ?? [])];
    const width = side.reduce((sum, one) => sum + widthOf(one), 0);
    const below = node.children.map((child) => /** @type {Place} */ (places.get(child)));
    let left = end;
    if (below.length === 0) end += width + 3 * SIBLING_GAP;
    else left = Math.max(0, (below[0].x + below[below.length - 1].x - width) / 2);
    let height = Math.max(node.rule === undefined ? 0 : 1, ...below.map(({ level }) => 1 - level));
    const meets = (/** @type {number[]} */ [from, to]) =>
      from < left + width + SIBLING_GAP && left < to + SIBLING_GAP;
    while (taken[height]?.some(meets)) ++height;
    taken[height] = [...(taken[height] ?? []), [left, left + width]];
    for (const one of side) {
      places.set(one, { x: left + widthOf(one) / 2, level: -height });
      left += widthOf(one);
    }
  }
  for (const place of places.values()) place.level += taken.length - 1;
  return places;
}

/**
 * The trees in brackets, for those who cannot see them.
 * @param {Model} model @param {Forest} forest
 */
function describeForest(model, { roots, nodes }) {
  if (nodes.length > 200 || !model.grammar.isContextFree) return `${nodes.length} nodes`;
  const texts = new Map();
  const spell = (/** @type {TreeNode[]} */ row) => row.map((node) => texts.get(node)).join(" ");
  for (const node of nodes) {
    const name = model.name(node.symbol);
    texts.set(node, node.rule === undefined ? name : `[${name}: ${spell(node.children)}]`);
  }
  return spell(roots);
}

/**
 * Gives the figure, and for each node a group with its boxes and the lines to its children.
 * @param {Model} model @param {Forest} forest
 * @param {object} options
 * @param {boolean} [options.alignsLeaves] So that the sentence reads along the bottom.
 * @param {(node: TreeNode) => string} options.textOf
 */
export function drawForest(model, forest, { alignsLeaves, textOf }) {
  const widthOf = (/** @type {TreeNode} */ node) => boxWidth(textOf(node));
  /** @type {Map<TreeNode, Place>} */
  const places = (model.grammar.isContextFree ? placeTrees : placeGraph)(forest, widthOf);
  const isEmpty = (/** @type {TreeNode} */ node) =>
    node.rule !== undefined && node.children.length === 0;
  let width = 0;
  let lowest = 0;
  for (const [node, { x, level }] of places) {
    width = Math.max(width, x + widthOf(node) / 2);
    lowest = Math.max(lowest, level + (isEmpty(node) ? 1 : 0));
  }
  const yOf = (/** @type {number} */ level) => level * LEVEL_HEIGHT + BOX_HEIGHT / 2;
  const placeOf = (/** @type {TreeNode} */ node) => /** @type {Place} */ (places.get(node));
  const levelOf = (/** @type {TreeNode} */ node) =>
    alignsLeaves && node.rule === undefined && !node.head ? lowest : placeOf(node).level;

  const drawNode = (/** @type {TreeNode} */ node) => {
    const side = [node, ...(node.joined ?? [])];
    const x = (placeOf(node).x + placeOf(side[side.length - 1]).x) / 2;
    const level = levelOf(node);
    // Square corners keep the lines of a wide, flat tree apart.
    const ends = node.children.map((child) => [placeOf(child).x, levelOf(child)]);
    if (isEmpty(node)) ends.push([x, level + 1]);
    const bar = yOf(level + 0.5);
    const xs = [x, ...ends.map(([endX]) => endX)];
    const lines = `M${x} ${yOf(level) + BOX_HEIGHT / 2}V${bar}` +
      `M${Math.min(...xs)} ${bar}H${Math.max(...xs)}` +
      ends.map(([endX, endLevel]) => `M${endX} ${bar}V${yOf(endLevel) - BOX_HEIGHT / 2}`).join("");
    return svg("g", { class: node.isFolded ? "node folded" : "node" },
      node.rule !== undefined && svg("title", {}, `rule ${node.rule}`),
      ends.length > 0 && svg("path", { d: lines }),
      isEmpty(node) && label([x, yOf(level + 1)], "ε"),
      side.map((one) => box([placeOf(one).x, yOf(level)], textOf(one), {
        isRound: model.isTerminal(one.symbol) && side.length === 1,
        class: model.isTerminal(one.symbol) ? "terminal" : "nonterminal",
        href: node.rule === undefined ? undefined : address("rule", node.rule),
        tabindex: node.rule === undefined ? undefined : -1,
      })));
  };
  const groups = new Map(forest.nodes.map((node) => [node, drawNode(node)]));
  // Parents first, so that their lines pass behind the boxes below.
  const element = figure("tree", `Parse tree: ${describeForest(model, forest)}`,
    [width, yOf(lowest) + BOX_HEIGHT / 2], [...groups.values()].reverse());
  return { element, groups, width };
}
