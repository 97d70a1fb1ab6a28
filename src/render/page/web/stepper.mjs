// Going through a run move by move: what the parser did, its stacks, and the tree so far.
import { button, facts, fill, html, separated } from "./dom.mjs";
import { buildForest, foldChains, spliceOut } from "./forest.mjs";
import { ruleLink, ruleText, stateLink, symbolLink } from "./links.mjs";
import { END_TOKEN, range } from "./model.mjs";
import { statesOn } from "./runtime.mjs";
import { actionText, stackText } from "./state_view.mjs";
import { drawForest } from "./tree_drawing.mjs";

/**
 * @typedef {object} Trial A run, with its input.
 * @property {import("./runtime.mjs").Run} run
 * @property {Runtime} runtime
 * @property {number[]} tokens
 * @property {(position: number) => string} textOf What stands for a token.
 * @typedef {import("./runtime.mjs").Move} Move
 * @typedef {import("./runtime.mjs").Letter} Letter
 */

const MOST_MOVES_DRAWN = 6000;

/** @param {Model} model @param {Trial} trial @param {Letter} letter */
function letterText(model, { tokens }, { begin, end, isGroup, openedIn }) {
  const name = model.name(tokens[begin] ?? END_TOKEN);
  return [
    html("code", {}, isGroup ? `${name}…${model.name(tokens[end - 1])}` : name),
    openedIn !== undefined && [" (opened in ", stateLink(openedIn), ")"],
  ];
}

/** @param {Model} model @param {Move} move @returns {Content} */
function moveText(model, { shift, reduce, forkedTo, outcome, stack }) {
  const verb = (/** @type {string} */ text) => html("b", {}, text);
  if (shift !== undefined) {
    return [verb("Shift "), symbolLink(model, shift), ", and go to ", stateLink(stack.state)];
  }
  if (reduce !== undefined) {
    const rest = model.names(model.rules[reduce].left.slice(1));
    return [verb("Reduce"), " by ", ruleLink(reduce), ": ", ruleText(model, reduce),
      rest && [", which puts ", html("code", {}, rest), " back on the input"]];
  }
  if (forkedTo !== undefined) {
    return [verb("Fork"), ", try every action, and go on to ", actionText(model, forkedTo)];
  }
  const endings = {
    accepted: "Accept", rejected: "Reject", loops: "Loop",
    "gave up": "Give up", overflows: "Give up",
  };
  return [verb(outcome ? endings[outcome] : "Start"), " in ", stateLink(stack.state)];
}

/** @param {Model} model @param {Trial} trial @param {Move} move @param {number} markedEnd */
function unreadText(model, { tokens, textOf }, { pushed, position }, markedEnd) {
  const mostShown = 40;
  const cells = [];
  for (; pushed && cells.length < mostShown; pushed = pushed.below) {
    cells.push(html("li", { class: "pushed" }, model.name(pushed.symbol)));
  }
  const end = Math.min(tokens.length + 1, position + mostShown - cells.length);
  for (const at of range(Math.min(position, end), end)) {
    const text = at < tokens.length ? textOf(at) : model.name(END_TOKEN);
    cells.push(html("li", {}, at < markedEnd ? html("mark", {}, text) : text));
  }
  if (cells.length === 0) cells.push(html("li", { class: "faint" }, "nothing"));
  return html("ol", { class: "strip unread" }, cells, end <= tokens.length && html("li", {}, "…"));
}

/** @param {Model} model @param {Trial} trial @param {number} index */
function moveDetail(model, trial, index) {
  const move = trial.run.moves[index];
  let text = moveText(model, move);
  let markedEnd = 0;
  if (move.decide !== undefined) {
    const letters = trial.runtime.scan(trial.tokens, move);
    markedEnd = letters[letters.length - 1]?.end ?? Infinity;
    const read = letters.slice(0, 24).map((letter) => letterText(model, trial, letter));
    const way = read.length > 0
      ? [" ahead over ", separated(read), letters.length > read.length && " …"]
      : " back from the end of the input";
    text = [html("b", {}, "Scan"), way, ", and decide to ", actionText(model, move.picked ?? 0)];
  }
  return facts([
    ["Move", html("span", { class: "move" }, text)],
    ["Stack", stackText(model, statesOn(move.stack))],
    ["Unread", unreadText(model, trial, move, markedEnd)],
  ]);
}

/** @param {Model} model @param {Trial} trial @param {boolean} foldsChains */
function drawRun(model, { run, tokens, textOf }, foldsChains) {
  let forest = buildForest(model, run.moves);
  forest = spliceOut(forest, ({ symbol }) =>
    symbol === END_TOKEN || Boolean(model.symbols[symbol].isHidden));
  if (foldsChains) forest = foldChains(forest);
  return drawForest(model, forest, {
    textOf: (node) => (node.rule === undefined && !node.head && node.begin < tokens.length
      ? textOf(node.begin)
      : model.name(node.symbol)),
  });
}

/**
 * Scrolls only the figure, and never the page.
 * @param {HTMLElement} frame @param {Element} target
 */
function centreIn(frame, target) {
  const [outer, inner] = [frame.getBoundingClientRect(), target.getBoundingClientRect()];
  const isOffSide = inner.left < outer.left || inner.right > outer.right;
  const isOffEnd = inner.top < outer.top || inner.bottom > outer.bottom;
  frame.scrollBy(isOffSide ? inner.left + inner.width / 2 - outer.left - outer.width / 2 : 0,
    isOffEnd ? inner.top - outer.top - outer.height / 2 : 0);
}

export class Stepper {
  /** @param {Model} model @param {(move: number) => string} addressOf */
  constructor(model, addressOf) {
    this.model = model;
    this.addressOf = addressOf;
    /** @type {Trial | null} */
    this.trial = null;
    /** @type {ReturnType<typeof drawRun> | null} */
    this.drawn = null;

    this.slider = html("input", { type: "range", min: 0, "aria-label": "Move" });
    this.slider.addEventListener("input", () => this.goTo(this.slider.valueAsNumber));
    this.folds = html("input", { type: "checkbox" });
    this.folds.addEventListener("change", () => this.trial && this.load(this.trial, this.move));
    this.nextScan = button("Next scan", () => this.goToNextScan());
    this.counter = html("a", { class: "counter", title: "A link to this move" });
    this.detail = html("div", { class: "configuration", "aria-live": "polite" });
    this.tree = html("div");
    this.element = html("div", {},
      html("div", { class: "controls" },
        button("First", () => this.goTo(0)),
        button("Back", () => this.goTo(this.move - 1)),
        button("Step", () => this.goTo(this.move + 1)),
        button("Last", () => this.goTo(Infinity)),
        this.nextScan, this.slider, this.counter,
        model.grammar.isContextFree && html("label", {}, this.folds, " Fold chains")),
      this.detail, this.tree);
  }

  get move() {
    return this.slider.valueAsNumber;
  }

  /** @param {Trial} trial @param {number} move */
  load(trial, move) {
    const { moves } = trial.run;
    this.trial = trial;
    this.slider.max = String(moves.length - 1);
    this.nextScan.hidden = moves.every(({ decide }) => decide === undefined);
    const isTooLarge = moves.length > MOST_MOVES_DRAWN;
    this.drawn = isTooLarge ? null : drawRun(this.model, trial, this.folds.checked);
    fill(this.tree, this.drawn
      ? this.drawn.groups.size > 0 && this.drawn.element
      : html("p", { class: "faint" }, "The tree is too large to draw."));
    this.goTo(move);
  }

  /** @param {number} move */
  goTo(move) {
    if (!this.trial) return;
    const last = this.trial.run.moves.length - 1;
    move = Math.max(0, Math.min(move, last));
    this.slider.value = String(move);
    this.counter.textContent = `${move} of ${last}`;
    this.counter.href = this.addressOf(move);
    fill(this.detail, moveDetail(this.model, this.trial, move));
    if (!this.drawn) return;
    let newest = null;
    for (const [node, group] of this.drawn.groups) {
      group.classList.toggle("unbuilt", node.step > move);
      group.classList.toggle("current", node.step === move);
      if (node.step <= move) newest = group.querySelector(".box");
    }
    if (newest) centreIn(this.drawn.element, newest);
  }

  /** After the last one comes the first. */
  goToNextScan() {
    const scans = (this.trial?.run.moves ?? [])
      .flatMap(({ decide }, i) => (decide === undefined ? [] : [i]));
    this.goTo(scans.find((scan) => scan > this.move) ?? scans[0]);
  }
}
