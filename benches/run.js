// Opens a fresh page for each measurement, and prints the results as Markdown. It fails if pictures disagree.

import { existsSync, readFileSync, readdirSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { PLAIN_PAGE, hostPage, instruments, launch, models, root, serve } from "../tests/browser/site.js";

const BUNNY = join(models, "ply/stanford_bunny.ply");
const SPOT = join(models, "obj/spot/spot_triangulated.obj");
const LEAST_AGREEMENT = { fast: 0.999, swiftShader: 0.98, euc: 0.98 };

const files = new Map([
  ["bench.html", hostPage(`<body style="margin: 0">`)],
  ["euc_rival.wasm", readFileSync(join(root, "target/wasm32-unknown-unknown/release/examples/euc_rival.wasm"))],
]);
for (const name of readdirSync(join(root, "benches"))) files.set(name, readFileSync(join(root, "benches", name)));
if (existsSync(SPOT)) files.set("spot.obj", readFileSync(SPOT));
if (existsSync(BUNNY)) files.set("bunny.ply", readFileSync(BUNNY));

// An isolated page gets a clock that is exact to 5 µs.
const isolation = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
const { server, url } = await serve(files, isolation);
let browser = await launch(["--js-flags=--expose-gc", "--enable-precise-memory-info"]);

/**
 * Calls a function that a module of this folder exports, in a page of its own.
 * @param {string} file
 * @param {string} name
 * @param {...unknown} args
 * @returns {Promise<any>}
 */
async function inPage(file, name, ...args) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.addInitScript(instruments);
  await page.goto(`${url}bench.html`);
  const call = async (/** @type {any[]} */ [file, name, args]) => (await import(file))[name](...args);
  return page.evaluate(call, [url + file, name, args]).finally(() => page.close());
}

/** @param {...unknown} cells */
function row(...cells) {
  console.log(`| ${cells.join(" | ")} |`);
}

/** @param {...string} columns */
function heading(...columns) {
  console.log();
  row(...columns);
  row(...columns.map(() => "---"));
}

const ms = (/** @type {number} */ time) => time.toFixed(time < 100 ? 1 : 0);
const megabytes = (/** @type {number} */ bytes) => (bytes / 1e6).toFixed(1);

/** @param {[scene: string, filter?: string, width?: number, height?: number][]} tasks */
async function races(tasks) {
  heading(
    "Scene",
    "Covers",
    "fast",
    "textbook",
    "SwiftShader",
    "euc",
    "Against SwiftShader",
    "Against euc",
    "fast's drawing alone",
  );
  for (const [scene, filter = "bilinear", width = 1280, height = 720] of tasks) {
    const { coverage, engine, results } = await inPage("race.js", "race", scene, { filter, width, height });
    const { fast, textbook, swiftShader, euc } = results;
    const times = [fast, textbook, swiftShader, euc].map((its) => (its ? `${ms(its.best)} (${ms(its.median)})` : ""));
    const ratios = [swiftShader, euc].map((its) => (its ? `${(its.best / fast.best).toFixed(1)}×` : ""));
    const title = [scene, filter !== "bilinear" && filter, width !== 1280 && `${width}×${height}`].filter(Boolean);
    row(title.join(", "), `${Math.round(100 * coverage)}%`, ...times, ...ratios, ms(engine));
    for (const [name, least] of Object.entries(LEAST_AGREEMENT).filter(([name]) => results[name])) {
      if (results[name].agreement >= least) continue;
      console.error(`error: ${name} agrees with textbook on only ${100 * results[name].agreement}% of the pixels`);
      process.exitCode = 1;
    }
  }
}

const SCENES = ["floor", "layers", "torus"];

/** @type {Record<string, () => Promise<void>>} */
const TABLES = {
  race: () => races(SCENES.map((scene) => [scene])),
  async more() {
    if (!files.has("bunny.ply")) console.log("\nThe bunny is left out: ../shared/models is not here.");
    await races([
      ...(files.has("bunny.ply") ? [/** @type {[string]} */ (["bunny"])] : []),
      ...SCENES.map((scene) => /** @type {[string, string]} */ ([scene, "trilinear"])),
      ...SCENES.map((scene) => /** @type {[string, string, number, number]} */ ([scene, "bilinear", 1920, 1080])),
    ]);
  },
  async visibility() {
    if (!files.has("spot.obj")) return console.log("\nVisibility is left out: ../shared/models is not here.");
    heading("Method", "Spot, first frame", "Spot, new eye", "Bunny, first frame", "Bunny, new eye", "Bunny's splits");
    const methods = ["painter", "depth-sort", "zbuffer", "scanline-zbuffer", "spanning", "warnock", "bsp"];
    for (const state of [...methods.map((hsr) => `hsr=${hsr}`), "hsr=bsp&splitter=first", "lesson=hidden-lines"]) {
      const spot = await inPage("page.js", "method", state, "spot", 8);
      const bunny = await inPage("page.js", "method", state, "bunny", 2);
      if (bunny.first > 1000 && !bunny.showedProgress) throw new Error(`${state} showed no progress`);
      const times = [spot, bunny].flatMap((its) => [ms(its.first), `${ms(its.best)} (${ms(its.median)})`]);
      row(`\`${state}\``, ...times, `${bunny.stats.splits}${bunny.stats.unresolved ? ", the limit" : ""}`);
    }
  },
  async orbit() {
    heading("Lesson", "Frames a second", "Narrowest frame");
    const usual = browser;
    browser = await launch(PLAIN_PAGE);
    for (const lesson of await inPage("page.js", "lessons")) {
      const its = await inPage("page.js", "orbit", lesson);
      if (its) row(lesson, Math.round(its.rate), `${its.least} of ${its.width}`);
    }
    await browser.close();
    browser = usual;
  },
  async seek() {
    heading("Lesson", "Steps", "Seek", "Forward", "Back", "95% are under");
    for (const lesson of await inPage("page.js", "lessons")) {
      const { steps, moves, most } = await inPage("page.js", "stepping", lesson);
      row(lesson, steps, ...moves.map((/** @type {any} */ move) => `${ms(move.best)} (${ms(move.median)})`), ms(most));
    }
  },
  async scale() {
    heading("Renderer", "Triangles", "Pixels", "Fragments", "Best ms", "Memory, MB");
    for (const renderer of ["fast", "textbook"]) {
      for (const [columns, rows, width, height] of [
        [256, 128, 1280, 720],
        [810, 405, 1280, 720],
        [256, 128, 4048, 2277],
      ]) {
        const { best, bytes, stats } = await inPage("page.js", "scale", renderer, columns, rows, width, height);
        row(renderer, stats.triangles, width * height, stats.fragments, ms(best), megabytes(bytes));
      }
    }
  },
  async files() {
    if (!files.has("bunny.ply")) return console.log("\nFiles are left out: ../shared/models is not here.");
    heading("File", "MB", "Triangles", "Opened and drawn in, ms", "Showed progress");
    for (const copies of [1, 10, 28]) {
      const { bytes, triangles, best, median, showedProgress } = await inPage("page.js", "opening", copies);
      const name = copies > 1 ? `${copies} bunnies in one file` : "The bunny";
      row(name, megabytes(bytes), triangles, `${ms(best)} (${ms(median)})`, showedProgress ? "yes" : "no");
    }
  },
  async load() {
    heading("First load", "kB", "Gzipped", "First picture, ms");
    const parts = ["index.html", "rasterlab.js", "rasterlab_bg.wasm"].map((it) => readFileSync(join(root, "dist", it)));
    const kB = (/** @type {Buffer[]} */ all) => Math.round(Buffer.concat(all).length / 1000);
    const fresh = await launch(PLAIN_PAGE);
    for (const state of ["lesson=playground", "lesson=triangle"]) {
      const times = [];
      while (times.length < 7) {
        const page = await fresh.newPage();
        await page.goto(`${url}#${state}`);
        times.push(await page.$eval("raster-lab", (lab) => lab.ready.then(() => performance.now())));
        await page.close();
      }
      times.sort((a, b) => a - b);
      row(`\`${state}\``, kB(parts), kB(parts.map((part) => gzipSync(part))), `${ms(times[0])} (${ms(times[3])})`);
    }
    await fresh.close();
  },
  async memory() {
    heading("Changing", "wasm MB after 10", "after 1,000", "JavaScript MB after 10", "after 1,000");
    for (const key of ["eye", "step"]) {
      const [early, late] = await inPage("page.js", "memory", key);
      row(key, ...[early.wasm, late.wasm, early.script, late.script].map(megabytes));
    }
  },
  async stalls() {
    heading("State", "Drawn in, ms", "Longest task, ms");
    for (const state of await inPage("page.js", "hardStates")) {
      const { total, longest } = await inPage("page.js", "stalls", state);
      row(`\`${state}\``, ms(total), longest ? longest : "under 50");
    }
  },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TABLES);
try {
  const unknown = chosen.find((name) => !(name in TABLES));
  if (unknown) throw new Error(`There is no table "${unknown}". The tables are ${Object.keys(TABLES).join(", ")}.`);
  console.log(`\nChromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}. Times are best (median) ms.`);
  for (const name of chosen) await TABLES[name]();
} finally {
  await browser.close();
  server.close();
}
