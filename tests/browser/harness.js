// Tests that drive dist/ in Chromium. A test fails if anything reaches the console.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { PNG } from "pngjs";
import { PLAIN_PAGE, hostPage, launch, models, root, serve } from "./site.js";

export { models, root };
export const noModels = !existsSync(models) && "../shared/models is not here";

/** Further files of the site, by name: their content, or a promise of it. */
export const files = new Map();
export const site = { url: "", scratch: "" };
let server, browser;

before(async () => {
  ({ server, url: site.url } = await serve(files));
  site.scratch = mkdtempSync(join(tmpdir(), "rasterlab-"));
  browser = await launch(PLAIN_PAGE);
});

after(async () => {
  await browser.close();
  server.close();
  rmSync(site.scratch, { recursive: true });
});

/** A test with a fresh page. `options` go to the browser context, but for `skip`, and `expected` console messages. */
export function inBrowser(name, ...rest) {
  const body = rest.pop();
  const { skip, expected, ...options } = rest[0] ?? {};
  test(name, { skip }, async () => {
    const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
    const complaints = [];
    context.on("weberror", (error) => expected?.test(error.error()) || complaints.push(String(error.error())));
    context.on("console", (message) => {
      const isAdvice = /GPU stall due to ReadPixels/.test(message.text()); // Reading the picture back is the design.
      if (["error", "warning"].includes(message.type()) && !isAdvice && !expected?.test(message.text())) {
        complaints.push(message.text());
      }
    });
    try {
      await body(new Lab(await context.newPage()));
      assert.deepEqual(complaints, []);
    } finally {
      await context.close();
    }
  });
}

export class Lab {
  constructor(page) {
    this.page = page;
    this.element = page.locator("raster-lab").first();
  }

  async open(state = "", address = site.url) {
    await this.page.goto("about:blank");
    await this.page.goto(`${address}#${state}`);
    await this.ready();
  }

  /** Opens a course page with this in its body. */
  async host(body) {
    files.set("host.html", hostPage(body));
    await this.page.goto(`${site.url}host.html`);
    await this.ready();
  }

  /** Opens one of the project's example pages. */
  example(name) {
    return this.page.goto(new URL(`/project/examples/${name}`, site.url).href);
  }

  /** Waits until the state matches. */
  async reaches(pattern, element = this.element) {
    let state;
    for (const end = Date.now() + 20_000; Date.now() < end; await this.page.waitForTimeout(20)) {
      state = await element.evaluate((lab) => lab.state);
      if (pattern.test(state)) return element.evaluate((lab) => lab.pixels().then(() => {}));
    }
    assert.match(state, pattern);
  }

  /** Presses a button, and returns the path of the file that the browser then saves. */
  async download(label) {
    const [download] = await Promise.all([this.page.waitForEvent("download", { timeout: 90_000 }), this.press(label)]);
    const path = join(mkdtempSync(join(site.scratch, "saved-")), download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  ready() {
    return this.element.evaluate((lab) => lab.ready);
  }

  set(keys) {
    return this.element.evaluate((lab, keys) => lab.set(keys), keys);
  }

  get(member) {
    return this.element.evaluate((lab, member) => lab[member], member);
  }

  async key(name) {
    return new URLSearchParams(await this.get("state")).get(name);
  }

  async pixels() {
    const text = await this.element.evaluate(async (lab) => {
      const { data } = await lab.pixels();
      let text = "";
      for (let i = 0; i < data.length; i += 8192) text += String.fromCharCode(...data.subarray(i, i + 8192));
      return btoa(text);
    });
    return Buffer.from(text, "base64");
  }

  press(label) {
    return this.page.getByRole("button", { name: label, exact: true }).first().click();
  }

  text(selector) {
    return this.page.locator(selector).first().innerText();
  }

  /** The point of the window at these fractions of an element. */
  async at(selector, x = 0.5, y = 0.5) {
    await this.page.evaluate(() => new Promise((laidOut) => requestAnimationFrame(() => setTimeout(laidOut))));
    const box = await this.page.locator(selector).first().boundingBox();
    return [box.x + x * box.width, box.y + y * box.height];
  }

  /** Drops files from disk, as the system's file manager would. */
  async drop(paths) {
    const devtools = await this.page.context().newCDPSession(this.page);
    const [x, y] = await this.at(".pane");
    const data = { items: [], files: paths, dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await devtools.send("Input.dispatchDragEvent", { type, x, y, data });
    }
  }

  async drag(from, to) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(...to, { steps: 4 });
    await this.page.mouse.up();
  }
}

export function command(...args) {
  return execFileSync(join(root, "target/debug/rasterlab"), args, {
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 1e8,
  });
}

/** The bytes that the native command draws. */
export function native(state) {
  const path = join(site.scratch, "native.png");
  command("render", state, "-o", path);
  return PNG.sync.read(readFileSync(path)).data;
}

/** The share of pixels in which no channel differs by more than `tolerance`. */
export function agreement(a, b, tolerance = 0) {
  assert.equal(a.length, b.length);
  let agreeing = 0;
  for (let i = 0; i < a.length; i += 4) {
    agreeing += [0, 1, 2, 3].every((channel) => Math.abs(a[i + channel] - b[i + channel]) <= tolerance);
  }
  return agreeing / (a.length / 4);
}
