// The frame of a view that has a searchable list beside the thing that is open.
import { counted, fill, heading, html, paged } from "./dom.mjs";

/**
 * @typedef {object} Entry
 * @property {string} href
 * @property {string} key A search for just this puts it first.
 * @property {() => string} text What a search looks in.
 * @property {() => Content} label
 */

/** @param {Entry[]} entries @param {string} query */
function matchingEntries(entries, query) {
  const terms = query.toLowerCase().split(/\s+/).filter(Boolean);
  if (terms.length === 0) return entries;
  const phrase = terms.join(" ");
  const rankOf = (/** @type {Entry} */ entry) => {
    if (entry.key.toLowerCase() === phrase) return 0;
    const text = entry.text().toLowerCase();
    if (` ${text} `.includes(` ${phrase} `)) return 1;
    return terms.every((term) => text.includes(term)) ? 2 : -1;
  };
  const ranks = entries.map(rankOf);
  return [0, 1, 2].flatMap((rank) => entries.filter((_, i) => ranks[i] === rank));
}

/** @param {string} what */
export function notFound(what) {
  return [heading("Not found"), html("p", {}, `This report has no ${what}.`)];
}

/**
 * @param {string} noun @param {string} hint What can be searched for.
 * @param {Entry[]} entries @param {(route: string[]) => Content} render
 * @returns {View}
 */
export function explorer(noun, hint, entries, render) {
  const search = html("input", {
    type: "search",
    placeholder: `${hint}  ( / )`,
    "aria-label": `Search the ${noun}s`,
    spellcheck: "false",
  });
  const count = html("p", { class: "faint", role: "status" });
  const results = html("div", { class: "results" });
  const side = html("aside", {}, search, count, results);
  const detail = html("article");

  const markCurrent = () => {
    for (const link of results.querySelectorAll("a")) {
      link.setAttribute("aria-current", String(link.hash === location.hash));
    }
  };
  const list = () => {
    const found = matchingEntries(entries, search.value);
    count.textContent = counted(found.length, noun);
    fill(results, paged(html("ul"), found, 100, ({ href, label }) =>
      html("li", {}, html("a", { href }, label()))));
    markCurrent();
  };
  search.addEventListener("input", list);
  side.addEventListener("keydown", (event) => {
    const stops = [search, ...results.querySelectorAll("a")];
    const at = stops.findIndex((stop) => stop === event.target);
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Enter" && at === 0) stops[1]?.click();
    if (!step || at < 0) return;
    event.preventDefault();
    stops[at + step]?.focus();
  });
  list();

  return {
    element: html("div", { class: "explorer" }, side, detail),
    show(route) {
      fill(detail, render(route));
      markCurrent();
      // Someone who is going through the list keeps their place in it.
      return side.contains(document.activeElement) ? null : detail.querySelector("h2");
    },
  };
}
