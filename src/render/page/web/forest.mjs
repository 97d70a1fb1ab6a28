// The trees that a list of moves builds. An unrestricted rule joins several nodes over one right
// side, which makes a graph. Nothing here recurses, since trees can be as deep as input is long.

/**
 * @typedef {object} TreeNode
 * @property {number} symbol
 * @property {number} step The index of the move that made it.
 * @property {number} begin The first leaf under it.
 * @property {number} end
 * @property {TreeNode[]} children
 * @property {number} [rule]
 * @property {TreeNode[]} [joined] The rest of an unrestricted left side.
 * @property {TreeNode} [head] Of a joined node: the first of its left side.
 * @property {boolean} [isFolded] A chain of unit rules is left out below it.
 * @typedef {{roots: TreeNode[], nodes: TreeNode[]}} Forest Children come before their parents.
 */

/** @param {Model} model @param {Step[]} steps @returns {Forest} */
export function buildForest(model, steps) {
  /** @type {TreeNode[]} */
  const nodes = [];
  /** @type {TreeNode[]} */
  const stack = [];
  /** @type {TreeNode[]} */
  const pushed = [];
  let leaves = 0;
  steps.forEach(({ shift, reduce: rule }, step) => {
    if (shift !== undefined) {
      if (pushed.length === 0) {
        nodes.push({ symbol: shift, step, begin: leaves, end: ++leaves, children: [] });
      }
      stack.push(pushed.pop() ?? nodes[nodes.length - 1]);
    } else if (rule !== undefined) {
      const { left, right } = model.rules[rule];
      const children = stack.splice(stack.length - right.length);
      const place = { step, begin: children[0]?.begin ?? leaves, end: leaves };
      /** @type {TreeNode} */
      const head = { ...place, symbol: left[0], rule, children };
      head.joined = left.slice(1).map((symbol) => ({ ...place, symbol, children: [], head }));
      nodes.push(head);
      stack.push(head);
      pushed.push(...[...head.joined].reverse());
    }
  });
  return { roots: [...stack, ...pushed.reverse()], nodes };
}

/**
 * Takes nodes out of a forest of trees, and puts their children in their place.
 * @param {Forest} forest @param {(node: TreeNode) => boolean} isHidden @returns {Forest}
 */
export function spliceOut({ roots, nodes }, isHidden) {
  const hidden = new Set(nodes.filter(isHidden));
  const shown = (/** @type {TreeNode[]} */ list) =>
    list.flatMap((node) => (hidden.has(node) ? node.children : [node]));
  for (const node of nodes) node.children = shown(node.children);
  return { roots: shown(roots), nodes: nodes.filter((node) => !hidden.has(node)) };
}

/**
 * Keeps only the ends of each chain of unit rules.
 * @param {Forest} forest
 */
export function foldChains(forest) {
  const isUnit = (/** @type {TreeNode} */ node) =>
    node.children.length === 1 && node.children[0].rule !== undefined;
  const inner = new Set();
  for (const node of forest.nodes) {
    node.isFolded = isUnit(node) && isUnit(node.children[0]);
    if (node.isFolded) inner.add(node.children[0]);
  }
  return spliceOut(forest, (node) => inner.has(node));
}

/**
 * The nodes that `other` has no equal of, by rule and extent.
 * @param {Forest[]} forests
 */
export function differingNodes([one, other]) {
  const keyOf = (/** @type {TreeNode} */ node) => `${node.rule} ${node.begin} ${node.end}`;
  const unmatched = other.nodes.map(keyOf);
  return new Set(one.nodes.filter((node) => {
    const twin = unmatched.indexOf(keyOf(node));
    if (twin >= 0) unmatched.splice(twin, 1);
    return twin < 0;
  }));
}
