// Drawing tracks. A shape knows its size, and is entered and left on one line.
import { svg } from "./dom.mjs";
import { BOX_HEIGHT, arrowhead, box, boxWidth, figure, label, textWidth } from "./drawing.mjs";
import { address, symbolAddress } from "./links.mjs";

/**
 * @typedef {object} Shape
 * @property {number} width
 * @property {number} depth How far it reaches below its line. Above, all reach half a box.
 * @property {(x: number, y: number) => Content} draw
 */

const BEND = 8;
const ROW_GAP = BOX_HEIGHT / 2 + 8;
const WIDEST_ROW = 760;

/** @param {string} d */
const rails = (d) => svg("path", { d });
/**
 * A quarter circle, in units of BEND.
 * @param {number} dx @param {number} dy @param {boolean} isClockwise
 */
const bend = (dx, dy, isClockwise) =>
  `a${BEND} ${BEND} 0 0 ${isClockwise ? 1 : 0} ${dx * BEND} ${dy * BEND}`;

/** @param {Model} model @param {number} symbol @returns {Shape} */
function stationShape(model, symbol) {
  const width = boxWidth(model.name(symbol)) + 2 * BEND;
  const isRound = model.isTerminal(symbol);
  const href = symbolAddress(model, symbol);
  const options = { isRound, href, class: isRound ? "terminal" : "nonterminal" };
  return {
    width,
    depth: BOX_HEIGHT / 2,
    draw: (x, y) =>
      [rails(`M${x} ${y}h${width}`), box([x + width / 2, y], model.name(symbol), options)],
  };
}

/** @param {Shape[]} shapes @returns {Shape} */
function sequenceShape(shapes) {
  return {
    width: shapes.reduce((sum, { width }) => sum + width, 0),
    depth: Math.max(0, ...shapes.map(({ depth }) => depth)),
    draw: (x, y) => shapes.map((shape) => shape.draw((x += shape.width) - shape.width, y)),
  };
}

/** @param {Shape[]} shapes @returns {Shape} */
function choiceShape(shapes) {
  const inner = shapes.reduce((widest, { width }) => Math.max(widest, width), 0);
  let bottom = -ROW_GAP;
  const drops = shapes.map(({ depth }) => (bottom += ROW_GAP + depth) - depth);
  const drawBranch = (/** @type {number} */ i, /** @type {Point} */ [x, y]) => {
    const fall = drops[i] - 2 * BEND;
    const enter = i === 0 ? `h${2 * BEND}` : `${bend(1, 1, true)}v${fall}${bend(1, 1, false)}`;
    const leave = i === 0 ? `h${2 * BEND}` : `${bend(1, -1, false)}v${-fall}${bend(1, -1, true)}`;
    return [rails(`M${x} ${y}${enter}m${shapes[i].width} 0h${inner - shapes[i].width}${leave}`),
      shapes[i].draw(x + 2 * BEND, y + drops[i])];
  };
  return {
    width: inner + 4 * BEND,
    depth: bottom,
    draw: (x, y) => shapes.map((_, i) => drawBranch(i, [x, y])),
  };
}

/** @param {Shape} body @param {Shape} separator @returns {Shape} */
function loopShape(body, separator) {
  const inner = Math.max(body.width, separator.width + 3 * BEND);
  const drop = Math.max(body.depth + separator.depth + BEND, 2 * BEND);
  const side = drop - 2 * BEND;
  const back = `${bend(1, 1, true)}v${side}${bend(-1, 1, true)}h${-inner}` +
    `${bend(-1, -1, true)}v${-side}${bend(1, -1, true)}`;
  return {
    width: inner + 4 * BEND,
    depth: drop + Math.max(separator.depth, 4),
    draw: (x, y) => {
      const [left, right] = [x + 2 * BEND, x + 2 * BEND + inner];
      const bodyLeft = left + (inner - body.width) / 2;
      return [
        rails(`M${x} ${y}H${bodyLeft}m${body.width} 0H${right + 2 * BEND}`),
        svg("path", { class: "loop", d: `M${right} ${y}${back}` }),
        arrowhead([right, y + drop], [right - BEND, y + drop]),
        body.draw(bodyLeft, y),
        separator.draw(left + (inner - separator.width) / 2, y + drop),
      ];
    },
  };
}

/**
 * Lines under each other, with a carriage return between each two.
 * @param {Shape[]} lines
 * @returns {Shape}
 */
function wrappedShape(lines) {
  const width = Math.max(...lines.map((line) => line.width)) + 6 * BEND;
  let bottom = -ROW_GAP - BEND;
  const drops = lines.map(({ depth }) => (bottom += ROW_GAP + BEND + depth) - depth);
  const onward = (/** @type {number} */ i) => {
    const { width: length, depth } = lines[i];
    if (i === lines.length - 1) {
      return `h${width - 4 * BEND - length}${bend(1, -1, false)}v${2 * BEND - drops[i]}` +
        bend(1, -1, true);
    }
    return `${bend(1, 1, true)}v${depth - BEND}${bend(-1, 1, true)}h${-length}` +
      `${bend(-1, 1, false)}v${ROW_GAP - 2 * BEND}${bend(1, 1, false)}`;
  };
  return {
    width,
    depth: bottom + 2 * BEND,
    draw: (x, y) => [rails(`M${x} ${y}h${2 * BEND}`), lines.map((line, i) => [
      rails(`M${x + 2 * BEND + line.width} ${y + drops[i]}${onward(i)}`),
      line.draw(x + 2 * BEND, y + drops[i]),
    ])],
  };
}

/**
 * A sequence, in as many lines as it needs.
 * @param {Shape[]} shapes
 */
function rowShape(shapes) {
  /** @type {Shape[][]} */
  const lines = [[]];
  let width = 0;
  for (const shape of shapes) {
    if (width > 0 && width + shape.width > WIDEST_ROW) {
      lines.push([]);
      width = 0;
    }
    lines[lines.length - 1].push(shape);
    width += shape.width;
  }
  return lines.length === 1 ? sequenceShape(shapes) : wrappedShape(lines.map(sequenceShape));
}

/**
 * The shapes that a track passes, one after another.
 * @param {Model} model @param {Track} track
 * @returns {Shape[]}
 */
function shapesOf(model, track) {
  const whole = (/** @type {Track} */ part) => sequenceShape(shapesOf(model, part));
  if ("symbol" in track) return [stationShape(model, track.symbol)];
  if ("sequence" in track) return track.sequence.flatMap((part) => shapesOf(model, part));
  if ("choice" in track) return [choiceShape(track.choice.map(whole))];
  const { loop, separator } = track;
  if (!separator || "symbol" in separator) {
    return [loopShape(whole(loop), whole(separator ?? { sequence: [] }))];
  }
  // The way back runs from right to left, so it can show only one symbol without misleading.
  const more = { choice: [{ sequence: [] }, { loop: { sequence: [separator, loop] } }] };
  return shapesOf(model, { sequence: [loop, more] });
}

/**
 * A row for each alternative, with the numbers of its rules in the margin.
 * @param {Model} model @param {string} name @param {{rules: number[], track: Track}[]} rows
 * @param {number} [current] The rule to point at.
 */
export function drawRailroad(model, name, rows, current) {
  const numbersOf = (/** @type {number[]} */ rules) =>
    rules.length === 1 ? `${rules[0]}` : `${rules[0]}–${rules[rules.length - 1]}`;
  const margin = 30 + Math.max(...rows.map(({ rules }) => textWidth(numbersOf(rules))));
  const whole = choiceShape(rows.map(({ rules, track }) => {
    const { width, depth, draw } = rowShape(shapesOf(model, track));
    const isCurrent = current !== undefined && rules.includes(current);
    const link = { href: address("rule", rules[0]), "aria-label": `rule ${numbersOf(rules)}` };
    return {
      width,
      depth: Math.max(depth, BOX_HEIGHT / 2),
      draw: (x, y) => svg("g", { class: isCurrent && "current" },
        svg("a", { ...link, class: "number" },
          label([margin - 14, y], (isCurrent ? "▸" : "") + numbersOf(rules))),
        draw(x, y)),
    };
  }));
  const y = BOX_HEIGHT / 2;
  return figure("railroad", `The rules of ${name}`, [margin + whole.width, y + whole.depth],
    [rails(`M${margin} ${y - 7}v14m${whole.width} 0v-14`), whole.draw(margin, y)]);
}
