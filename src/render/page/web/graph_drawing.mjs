// A graph as Graphviz has laid it out, and as a table.
import { html, paged, svg, table } from "./dom.mjs";
import { arrowhead, box, figure, label } from "./drawing.mjs";

/** @typedef {(node: number) => string | undefined} Addresses */

/** @param {Drawing["edges"][number]} edge */
function drawEdge({ points, labelCentre: [x, y], label: lines }) {
  const tip = points[points.length - 1];
  // The last control points can lie on the tip, and then give no direction.
  const from = [...points].reverse().find(([px, py]) => Math.hypot(px - tip[0], py - tip[1]) > 5);
  return [
    svg("path", { d: `M${points[0]}C${points.slice(1).join(" ")}` }),
    arrowhead(from ?? points[0], tip),
    lines.map((line, i) => label([x, y + 16 * (i - (lines.length - 1) / 2)], line)),
  ];
}

/**
 * Null if it has no layout.
 * @param {Graph} graph @param {string} description @param {Addresses} [addressOf]
 */
export function drawGraph({ nodes, drawing }, description, addressOf) {
  if (!drawing) return null;
  const entry = 24;
  const { centre: [startX, startY], size: [startWidth] } = drawing.nodes[0];
  /** @type {Point} */
  const door = [startX - startWidth / 2, startY];
  return figure("graph", description, [drawing.size[0] + entry, drawing.size[1]],
    svg("g", { transform: `translate(${entry} 0)` },
      svg("path", { d: `M${door}h${-entry}` }), arrowhead([door[0] - entry, startY], door),
      drawing.edges.map(drawEdge),
      drawing.nodes.map(({ centre, size }, i) => box(centre, nodes[i].label, {
        size,
        isRound: !nodes[i].isOutcome,
        class: nodes[i].isOutcome ? "outcome" : "state",
        href: addressOf?.(i),
      }))));
}

/** @param {Graph} graph */
export function graphTable({ nodes, edges }) {
  const then = (/** @type {Graph["nodes"][number]} */ node) =>
    node.isOutcome ? html("b", {}, node.label) : `go to ${node.label}`;
  return html("div", { class: "transitions" }, table(["In", "On", "Then"], edges, (edge) => [
    nodes[edge.from].label + (edge.from === 0 ? " (start)" : ""),
    paged(html("code"), edge.letters, 12, (letter) => letter + " "),
    then(nodes[edge.to]),
  ]));
}
