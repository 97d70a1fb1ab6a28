// The whole file, with an address for each line.
import { heading, html } from "./dom.mjs";

/** @param {Model} model @param {import("./excerpts.mjs").SourceText} source @returns {View} */
export function sourceView(model, source) {
  const title = heading(model.data.name);
  const lines = source.starts.map((_, line) => source.markedLine(line, []));
  const rows = lines.map((line, i) => [source.fileHeading(i, i > 0 ? i - 1 : undefined), line]);
  const element = html("article", {}, title, html("div", { class: "listing whole" }, rows));
  return {
    element,
    show([, number]) {
      element.querySelector(".current")?.classList.remove("current");
      const line = lines[Number(number) - 1];
      line?.classList.add("current");
      return line?.querySelector("a") ?? title;
    },
  };
}
