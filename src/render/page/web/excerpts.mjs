// Showing the grammar's file: marked lines, and the changes that a fix makes.
import { html } from "./dom.mjs";
import { address } from "./links.mjs";
import { range } from "./model.mjs";

/** @param {string} kind @param {Content} margin @param {Content} text */
function sourceLine(kind, margin, text) {
  return html("div", { class: `line ${kind}` }, html("span", { class: "margin" }, margin),
    html("span", {}, text));
}

/** @param {Content} lines */
function listing(lines) {
  return html("div", { class: "listing" }, lines);
}

/** Lines count from 0 here, and from 1 on the page. */
export class SourceText {
  /** @param {string} text @param {PageData["pieces"]} pieces */
  constructor(text, pieces) {
    this.text = text;
    this.starts = [0, ...[...text.matchAll(/\n(?!$)/g)].map(({ index = 0 }) => index + 1)];
    let next = 0;
    let origin = { file: "", line: 0 };
    /** The file of each line, and its number there. Without imports, the file has no name. */
    this.origins = this.starts.map((_, line) => {
      origin = { file: origin.file, line: origin.line + 1 };
      while (pieces[next]?.begin < this.endOf(line)) origin = pieces[next++];
      return origin;
    });
  }

  /**
   * The name of the line's file, unless the line that is shown before it has the same.
   * @param {number} line @param {number | undefined} before
   */
  fileHeading(line, before) {
    const { file } = this.origins[line];
    return file !== (before === undefined ? "" : this.origins[before].file) &&
      sourceLine("file", "", html("b", {}, file));
  }

  /** @param {number} offset */
  lineAt(offset) {
    const next = this.starts.findIndex((start) => start > offset);
    return (next < 0 ? this.starts.length : next) - 1;
  }

  /**
   * Past the end of the line, and of its line break.
   * @param {number} line
   */
  endOf(line) {
    return this.starts[line + 1] ?? this.text.length;
  }

  /** @param {number} line @param {Span[]} marks In order. */
  markedLine(line, marks) {
    let at = this.starts[line];
    const end = at + this.text.slice(at, this.endOf(line)).trimEnd().length;
    const upTo = (/** @type {number} */ offset) =>
      this.text.slice(at, (at = Math.max(at, Math.min(offset, end))));
    const parts = marks.filter((mark) => mark[0] < end && mark[1] > at)
      .map((mark) => mark[1] > at && [upTo(mark[0]), html("mark", {}, upTo(mark[1]))]);
    const number = html("a", { href: address("source", line + 1) }, this.origins[line].line);
    return sourceLine("", number, [parts, upTo(end)]);
  }

  /**
   * The lines that the spans touch, and those of their `context`, which is not marked.
   * @param {(Span | null)[]} spans @param {(Span | null)[]} context
   */
  excerpt(spans, context = []) {
    const mostLinesOfOne = 4;
    const known = (/** @type {(Span | null)[]} */ some) =>
      some.flatMap((span) => (span ? [span] : [])).sort((one, other) => one[0] - other[0]);
    const linesOf = (/** @type {Span} */ [begin, end]) =>
      range(this.lineAt(begin), this.lineAt(Math.max(begin, end - 1)) + 1).slice(0, mostLinesOfOne);
    const lines = [...new Set(known([...spans, ...context]).flatMap(linesOf))];
    return lines.length > 0 && listing(lines.map((line, i) => [
      i > 0 && line > lines[i - 1] + 1 && sourceLine("gap", "⋮", ""),
      this.fileHeading(line, lines[i - 1]),
      this.markedLine(line, known(spans)),
    ]));
  }

  /** @param {Grammar["rules"]} rules */
  excerptOfRules(rules) {
    const shown = rules.slice(0, 8);
    return this.excerpt(shown.map(({ span }) => span), shown.map(({ head }) => head));
  }

  /**
   * The lines that go and come.
   * @param {Fix["edits"]} edits
   */
  changes(edits) {
    /** @type {{first: number, last: number, edits: Fix["edits"]}[]} */
    const hunks = [];
    for (const edit of edits) {
      const first = this.lineAt(edit.span[0]);
      const last = this.lineAt(Math.max(edit.span[0], edit.span[1] - 1));
      const previous = hunks[hunks.length - 1];
      if (previous?.last === first) Object.assign(previous, { last }).edits.push(edit);
      else hunks.push({ first, last, edits: [edit] });
    }
    return listing(hunks.map((hunk, i) => [
      i > 0 && hunk.first > hunks[i - 1].last + 1 && sourceLine("gap", "⋮", ""),
      this.fileHeading(hunk.first, hunks[i - 1]?.last),
      this.hunk(hunk),
    ]));
  }

  /** @param {{first: number, last: number, edits: Fix["edits"]}} hunk */
  hunk({ first, last, edits }) {
    let at = this.starts[first];
    let edited = "";
    for (const { span, text } of edits) {
      edited += this.text.slice(at, span[0]) + text;
      at = span[1];
    }
    edited += this.text.slice(at, this.endOf(last));
    const linesOf = (/** @type {string} */ text) =>
      (text.trim() ? text.trimEnd().split(/\r?\n/) : []);
    const old = linesOf(this.text.slice(this.starts[first], this.endOf(last)));
    const now = linesOf(edited);
    // New lines go before one that stays, which shows where.
    const kept = old.length > 0 && old[old.length - 1] === now[now.length - 1] ? 1 : 0;
    return [
      old.slice(0, old.length - kept).map((text, i) =>
        sourceLine("removed", `${this.origins[first + i].line} −`, html("del", {}, text))),
      now.slice(0, now.length - kept).map((text) =>
        sourceLine("added", "+", html("ins", {}, text))),
      (kept > 0 || old.length === 0) && this.markedLine(last, []),
    ];
  }
}
