// A state between those that lead to it and those that it leads to. Three columns need no Graphviz.
import { svg } from "./dom.mjs";
import { arrowhead, box, boxWidth, figure, label, textWidth } from "./drawing.mjs";
import { address } from "./links.mjs";

const MOST_NEIGHBOURS = 9;
const NEIGHBOUR_SPACING = 34;
const FAN_WIDTH = 56;

/** @param {Point} from @param {Point} to */
function fanCurve([x1, y1], [x2, y2]) {
  const middle = (x1 + x2) / 2;
  return `M${x1} ${y1}C${middle} ${y1} ${middle} ${y2} ${x2} ${y2}`;
}

/** @param {Model} model @param {number} state @param {number[]} sources */
export function drawNeighbours(model, state, sources) {
  const targets = model.successors(state);
  const width = boxWidth(String(model.plan.states.length)) + 8;
  const rowsOf = (/** @type {number[]} */ states) => Math.min(states.length, MOST_NEIGHBOURS + 1);
  const height = NEIGHBOUR_SPACING * Math.max(1, rowsOf(sources), rowsOf(targets));
  const middle = height / 2;
  const nameOf = (/** @type {number} */ one) => model.name(model.symbolOf(one));
  const railFor = (/** @type {number[]} */ states) =>
    Math.max(0, ...states.slice(0, rowsOf(states)).map((one) => textWidth(nameOf(one)))) + 28;

  const stateBox = (/** @type {number} */ one, /** @type {Point} */ centre, kind = "state") =>
    box(centre, String(one), {
      isRound: true,
      size: [width, 26],
      class: kind,
      href: kind === "state" ? address("state", one) : undefined,
    });
  /** @param {number} one The state that it leads into. @param {Point} tip @param {number} length */
  const rail = (one, [x, y], length) => [
    svg("path", { d: `M${x} ${y}h${-length}` }),
    arrowhead([x - 1, y], [x, y]),
    label([x - length / 2 - 4, y - 10], nameOf(one)),
  ];
  /**
   * @param {number[]} states @param {number} x @param {(one: number, y: number) => Content} join
   */
  const column = (states, x, join) => states.slice(0, rowsOf(states)).map((one, i) => {
    const y = middle + NEIGHBOUR_SPACING * (i - (rowsOf(states) - 1) / 2);
    const standsForRest = i === MOST_NEIGHBOURS && states.length > i + 1;
    if (standsForRest) return label([x, y], `+${states.length - i}`, "faint");
    return [join(one, y), stateBox(one, [x, y])];
  });

  const inRail = railFor([state]);
  const left = sources.length > 0 ? width + FAN_WIDTH + inRail : 0;
  const right = left + width + (targets.length > 0 ? FAN_WIDTH + railFor(targets) : 0);
  return figure("neighbours", `The neighbours of state ${state}`, [right + width, height], [
    column(sources, width / 2, (_, y) =>
      svg("path", { d: fanCurve([width, y], [left - inRail, middle]) })),
    sources.length > 0 && rail(state, [left, middle], inRail),
    column(targets, right + width / 2, (one, y) => [
      svg("path", { d: fanCurve([left + width, middle], [left + width + FAN_WIDTH, y]) }),
      rail(one, [right, y], railFor(targets)),
    ]),
    stateBox(state, [left + width / 2, middle], "state current"),
  ]);
}
