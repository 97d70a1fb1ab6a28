// Headless Chromium, driven through the DevTools protocol on a pair of pipes.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const FLAGS = [
  "--headless", "--remote-debugging-pipe", "--disable-gpu", "--disable-quic", "--no-first-run",
  "--disable-background-networking", "--disable-component-update", "--disable-sync",
  "--disable-extensions",
  // Chromium's sandbox refuses to start as root.
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];
const KEY_CODES = { Tab: 9, Enter: 13, End: 35, Home: 36, ArrowRight: 39, ArrowDown: 40, "/": 191 };

/** One tab. Whatever it logs, throws or asks for beyond its own file goes into `complaints`. */
export class Browser {
  static async launch() {
    const browser = new Browser();
    const { targetId } = await browser.send("Target.createTarget", { url: "about:blank" });
    const attached = await browser.send("Target.attachToTarget", { targetId, flatten: true });
    browser.sessionId = attached.sessionId;
    for (const domain of ["Page", "Runtime", "Log", "Network"]) {
      await browser.send(`${domain}.enable`);
    }
    await browser.resize(1280, 800);
    return browser;
  }

  constructor() {
    this.profile = mkdtempSync(join(tmpdir(), "takin-chromium-"));
    this.child = spawn(process.env.TAKIN_CHROMIUM ?? "chromium",
      [...FLAGS, `--user-data-dir=${this.profile}`],
      { stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] });
    this.pending = new Map();
    this.lastId = 0;
    this.complaints = [];
    let unread = "";
    this.child.stdio[4].setEncoding("utf8").on("data", (chunk) => {
      const messages = (unread + chunk).split("\0");
      unread = messages.pop();
      for (const message of messages) this.receive(JSON.parse(message));
    });
    this.child.on("exit", () => {
      for (const { reject } of this.pending.values()) reject(new Error("Chromium has exited"));
    });
  }

  send(method, params = {}) {
    const id = ++this.lastId;
    const { sessionId } = this;
    this.child.stdio[3].write(JSON.stringify({ id, method, params, sessionId }) + "\0");
    return new Promise((resolve, reject) => this.pending.set(id, { resolve, reject }));
  }

  receive({ id, result, error, method, params }) {
    if (error) this.pending.get(id).reject(new Error(error.message));
    else if (id) this.pending.get(id).resolve(result);
    this.pending.delete(id);
    if (method === "Page.loadEventFired") this.onLoad?.();
    const isStray = method === "Network.requestWillBeSent" && params.request.url !== this.url;
    if (isStray || /exceptionThrown|consoleAPICalled|Log.entryAdded|Dialog/.test(method)) {
      this.complaints.push(`${method}: ${JSON.stringify(params)}`);
    }
  }

  async close() {
    const exited = once(this.child, "exit");
    this.sessionId = undefined;
    await this.send("Browser.close").catch(() => {});
    await exited;
    rmSync(this.profile, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Loads the file afresh, and returns the milliseconds until its first view is painted. */
  async open(path, hash = "") {
    await this.navigate("about:blank");
    this.url = pathToFileURL(path).href;
    await this.navigate(this.url + hash);
    return this.painted();
  }

  async navigate(url) {
    const loaded = new Promise((resolve) => (this.onLoad = resolve));
    await this.send("Page.navigate", { url });
    await loaded;
  }

  /** Runs a function in the page. */
  async evaluate(action, ...values) {
    const expression = `(${action})(...${JSON.stringify(values)})`;
    const { result, exceptionDetails } =
      await this.send("Runtime.evaluate", { expression, awaitPromise: true, returnByValue: true });
    if (exceptionDetails) throw new Error(exceptionDetails.exception.description);
    return result.value;
  }

  /** Waits for the next frame, and returns the page's age. */
  painted() {
    return this.evaluate(() => new Promise((resolve) =>
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now())))));
  }

  async go(hash) {
    await this.evaluate((to) => void (location.hash = to), hash);
    await this.painted();
  }

  /** The text of each match, with its white space collapsed. */
  texts(selector) {
    return this.evaluate((all) => [...document.querySelectorAll(all)]
      .map((element) => element.textContent.replace(/\s+/g, " ").trim()), selector);
  }

  async text(selector) {
    return (await this.texts(selector))[0];
  }

  /** With the mouse, on the first match that has this text. */
  async click(selector, text) {
    const click = await this.evaluate((all, wanted) => {
      const element = [...document.querySelectorAll(all)]
        .find((one) => wanted === null || one.textContent.trim() === wanted);
      if (!element) throw new Error(`nothing to click: ${all}, ${wanted}`);
      element.scrollIntoView({ block: "center", inline: "center" });
      const { x, y, width, height } = element.getClientRects()[0];
      return { x: x + width / 2, y: y + height / 2, button: "left", clickCount: 1 };
    }, selector, text);
    for (const type of ["mousePressed", "mouseReleased"]) {
      await this.send("Input.dispatchMouseEvent", { type, ...click });
    }
    await this.painted();
  }

  async press(key) {
    const event = { key, windowsVirtualKeyCode: KEY_CODES[key] };
    const text = { Enter: "\r", "/": "/" }[key];
    await this.send("Input.dispatchKeyEvent", { type: "keyDown", ...event, text });
    await this.send("Input.dispatchKeyEvent", { type: "keyUp", ...event });
    await this.painted();
  }

  /** Where the focus is. */
  type(text) {
    return this.send("Input.insertText", { text });
  }

  /** In place of what the field holds. */
  async enter(selector, text) {
    await this.evaluate((field) => {
      document.querySelector(field).focus();
      document.querySelector(field).select();
    }, selector);
    await this.type(text);
  }

  resize(width, height) {
    return this.send("Emulation.setDeviceMetricsOverride",
      { width, height, deviceScaleFactor: 1, mobile: false });
  }

  prefer(scheme) {
    return this.send("Emulation.setEmulatedMedia",
      { features: [{ name: "prefers-color-scheme", value: scheme }] });
  }

  async screenshot() {
    return Buffer.from((await this.send("Page.captureScreenshot")).data, "base64");
  }
}
