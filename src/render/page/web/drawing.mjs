// What all drawings share. Their font is monospaced, so nothing has to be measured.
import { html, svg } from "./dom.mjs";

export const BOX_HEIGHT = 24;
/** Where the style lets a drawing shrink to fit, it scrolls rather than go below this. */
export const LEAST_SCALE = 0.7;

/**
 * In pixels. East Asian characters and emoji take two cells.
 * @param {string} text
 */
export function textWidth(text) {
  return 8 * [...text].reduce((cells, character) => cells + (character < "\u2e80" ? 1 : 2), 0);
}

/** @param {string} text */
export function boxWidth(text) {
  return textWidth(text) + 16;
}

/**
 * Centred on the point.
 * @param {Point} point @param {Content} text @param {string} [kind]
 */
export function label([x, y], text, kind) {
  return svg("text", { x, y, class: kind }, text);
}

/**
 * Text in a box: rounded for a terminal or a state, and square for the rest.
 * @param {Point} centre @param {string} text
 * @param {{isRound?: boolean, size?: Point} & Record<string, unknown>} options
 *   The others are attributes. With an `href`, it is a link.
 */
export function box([x, y], text, { isRound, size = [boxWidth(text), BOX_HEIGHT], ...others }) {
  const [width, height] = size;
  const rx = isRound ? height / 2 : 3;
  return svg(others.href ? "a" : "g", { ...others, class: `box ${others.class ?? ""}` },
    svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx }), label([x, y], text));
}

/**
 * An arrowhead at `tip`, coming from `from`.
 * @param {Point} from @param {Point} tip
 */
export function arrowhead(from, [x, y]) {
  const degrees = Math.round((Math.atan2(y - from[1], x - from[0]) * 180) / Math.PI);
  const transform = `translate(${x} ${y}) rotate(${degrees})`;
  return svg("path", { class: "arrowhead", d: "M0 0L-8 -3.5V3.5Z", transform });
}

/**
 * A drawing in a frame that scrolls, also by keyboard.
 * @param {string} kind @param {string} description @param {Point} size @param {Content} content
 */
export function figure(kind, description, [width, height], content) {
  const margin = 6;
  const outer = { width: Math.ceil(width + 2 * margin), height: Math.ceil(height + 2 * margin) };
  const viewBox = `${-margin} ${-margin} ${outer.width} ${outer.height}`;
  const frame = { class: `figure ${kind}`, role: "group", "aria-label": description, tabindex: 0 };
  const style = `min-width: ${Math.round(LEAST_SCALE * outer.width)}px`;
  return html("div", frame, svg("svg", { ...outer, viewBox, style }, content));
}
