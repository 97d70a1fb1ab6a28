// Starting the page: the address picks the view, which is made when it is first needed.
import { conflictView } from "./conflict_view.mjs";
import { fill } from "./dom.mjs";
import { SourceText } from "./excerpts.mjs";
import { grammarView } from "./grammar_view.mjs";
import { Model } from "./model.mjs";
import { overviewView } from "./overview_view.mjs";
import { sourceView } from "./source_view.mjs";
import { stateView } from "./state_view.mjs";
import { tryView } from "./try_view.mjs";

/** The first of a part's routes is that of its link in the header. */
const PARTS = [
  { routes: ["overview"], make: overviewView },
  { routes: ["conflicts", "conflict"], make: conflictView },
  { routes: ["grammar", "symbol", "rule"], make: grammarView },
  { routes: ["states", "state"], make: stateView },
  { routes: ["try"], make: tryView },
  { routes: ["source"], make: sourceView },
];

/**
 * An element of index.html.
 * @param {string} selector
 */
function fixture(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}

function currentRoute() {
  try {
    return location.hash.slice(1).split("/").map(decodeURIComponent);
  } catch {
    return [];
  }
}

/** @param {Model} model */
function followAddress(model) {
  const source = new SourceText(model.data.source, model.data.pieces);
  /** @type {Map<object, View>} */
  const views = new Map();
  const show = () => {
    const route = currentRoute();
    const part = PARTS.find(({ routes }) => routes.includes(route[0])) ?? PARTS[0];
    const view = views.get(part) ?? part.make(model, source);
    views.set(part, view);
    if (!view.element.isConnected) fill(fixture("main"), view.element);
    for (const link of fixture("nav").querySelectorAll("a")) {
      link.setAttribute("aria-current", link.hash === `#${part.routes[0]}` ? "page" : "false");
    }
    const target = view.show(route);
    scrollTo(0, 0);
    target?.focus({ preventScroll: true });
    if (target?.tagName === "A") target.scrollIntoView({ block: "center" });
  };
  addEventListener("hashchange", show);
  show();
}

/** The theme is the system's until the button is pressed. */
function offerThemes() {
  let isDark = matchMedia("(prefers-color-scheme: dark)").matches;
  const toggle = fixture("#theme");
  const nameOther = () => (toggle.textContent = isDark ? "Light theme" : "Dark theme");
  toggle.addEventListener("click", () => {
    isDark = !isDark;
    document.documentElement.style.colorScheme = isDark ? "dark" : "light";
    nameOther();
  });
  nameOther();
}

/** @param {KeyboardEvent} event */
function focusFieldOnSlash(event) {
  const field = document.querySelector("input[type=search], textarea");
  if (event.key !== "/" || !(field instanceof HTMLElement) || field === event.target) return;
  event.preventDefault();
  field.focus();
}

function start() {
  const model = new Model(JSON.parse(fixture("#data").textContent ?? ""));
  fixture("#name").textContent = model.data.name;
  offerThemes();
  addEventListener("keydown", focusFieldOnSlash);
  followAddress(model);
}

start();
