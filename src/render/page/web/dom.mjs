// Making elements. Strings only ever become text nodes and attribute values, never markup.

/** @param {Content} content @returns {(Node | string)[]} */
function flattened(content) {
  if (Array.isArray(content)) return content.flatMap(flattened);
  if (content === null || content === undefined || content === false) return [];
  return [typeof content === "number" ? String(content) : content];
}

/** @param {Element} element @param {Content[]} content */
export function fill(element, ...content) {
  element.replaceChildren();
  for (const child of flattened(content)) element.append(child);
}

/**
 * @template {Element} T
 * @param {T} element @param {Attributes} attributes @param {Content} content
 */
function furnished(element, attributes, content) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === null || value === undefined || value === false) continue;
    element.setAttribute(name, value === true ? "" : String(value));
  }
  fill(element, content);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Attributes} attributes @param {Content[]} content
 */
export function html(tag, attributes = {}, ...content) {
  return furnished(document.createElement(tag), attributes, content);
}

/**
 * @param {keyof SVGElementTagNameMap} tag @param {Attributes} attributes @param {Content[]} content
 */
export function svg(tag, attributes = {}, ...content) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return furnished(element, attributes, content);
}

/** @param {string} label @param {() => void} act @param {Attributes} attributes */
export function button(label, act, attributes = {}) {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", act);
  return element;
}

/**
 * The main heading of a view, which takes the focus when the view opens.
 * @param {Content[]} text
 */
export function heading(...text) {
  return html("h2", { tabindex: -1 }, text);
}

/** @param {Content[]} items @param {string} separator @returns {Content[]} */
export function separated(items, separator = " ") {
  return items.flatMap((item, i) => (i === 0 ? [item] : [separator, item]));
}

/**
 * "1 rule", "2,000 rules".
 * @param {number} count @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} text */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * A list of terms, without those that have no content.
 * @param {[string, Content][]} entries
 */
export function facts(entries) {
  return html("dl", {}, entries.map(([term, content]) =>
    flattened(content).length > 0 && [html("dt", {}, term), html("dd", {}, content)]));
}

/**
 * Renders the first `size` items into `container`, and follows it by a button for more.
 * @template T
 * @param {HTMLElement} container @param {T[]} items @param {number} size
 * @param {(item: T) => Content} render @param {HTMLElement} outer What holds the container.
 */
export function paged(container, items, size, render, outer = container) {
  let shown = 0;
  const showMore = () => {
    // Doubling brings the end of any list within a few presses.
    const batch = items.slice(shown, shown + Math.max(size, shown));
    container.append(...flattened(batch.map(render)));
    shown += batch.length;
    more.textContent = `${(items.length - shown).toLocaleString("en")} more…`;
    more.hidden = shown === items.length;
  };
  const more = button("", () => {
    const last = container.lastElementChild;
    showMore();
    const first = last?.nextElementSibling;
    (first?.closest("a") ?? first?.querySelector("a"))?.focus({ preventScroll: true });
  }, { class: "more" });
  showMore();
  return [outer, shown < items.length && more];
}

/**
 * @template T
 * @param {string[]} columns @param {T[]} items @param {(item: T) => Content[]} cellsOf
 */
export function table(columns, items, cellsOf) {
  const body = html("tbody");
  const head = html("tr", {}, columns.map((column) => html("th", { scope: "col" }, column)));
  const row = (/** @type {T} */ item) =>
    html("tr", {}, cellsOf(item).map((cell) => html("td", {}, cell)));
  return paged(body, items, 30, row, html("table", {}, html("thead", {}, head), body));
}
