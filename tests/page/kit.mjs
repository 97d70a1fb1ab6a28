// Running takin, and reading the data back out of its pages.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Model } from "../../src/render/page/web/model.mjs";

export const sourcePath = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const scratch = mkdtempSync(join(tmpdir(), "takin-page-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export function filesIn(folder, pattern) {
  return readdirSync(sourcePath(folder)).filter((name) => pattern.test(name)).sort()
    .map((name) => sourcePath(`${folder}/${name}`));
}

export function writeScratch(name, text, options) {
  writeFileSync(join(scratch, name), text, options);
  return join(scratch, name);
}

export function takin(words, options = {}) {
  const executable = process.env.TAKIN_EXECUTABLE ?? sourcePath("build/takin");
  const result = spawnSync(executable, words,
    { cwd: scratch, encoding: "utf8", maxBuffer: 1 << 26, ...options });
  assert.ifError(result.error);
  return result;
}

/** Returns the page's path. */
export function writePage(grammar, ...flags) {
  const page = join(scratch, `${basename(grammar)}${flags.join("")}.html`);
  const { status, stderr } = takin(["report", grammar, "-o", page, ...flags]);
  assert.equal(status, 0, stderr);
  return page;
}

export function dataIn(html) {
  return JSON.parse(/<script id="data" type="application\/json">(.*)<\/script>/.exec(html)[1]);
}

export function modelOf(grammar, ...flags) {
  const page = writePage(grammar, "--no-graphviz", "-k", "1", ...flags);
  return new Model(dataIn(readFileSync(page, "utf8")));
}
