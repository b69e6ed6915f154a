// Every pair of the playground's choices on each renderer, and a long run of random input.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { agreement, command, inBrowser, root } from "./harness.js";
import { instruments } from "./site.js";

const { keys } = JSON.parse(command("list", "--json")).lessons[0];

/** Numbers from 0 to 1, the same for the same seed. */
function random(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** States in which each two values of two keys meet. Each new one is built to hold many pairs that are still missing. */
function allPairs(choices, next) {
  const names = Object.keys(choices);
  const pair = (a, x, b, y) => (a < b ? `${a}=${x}&${b}=${y}` : `${b}=${y}&${a}=${x}`);
  const others = (a) => names.filter((b) => b > a).flatMap((b) => choices[b].map((y) => [b, y]));
  const missing = new Set(names.flatMap((a) => choices[a].flatMap((x) => others(a).map((it) => pair(a, x, ...it)))));
  const rows = [];
  while (missing.size > 0) {
    const row = new Map(new URLSearchParams([...missing][Math.floor(next() * missing.size)]));
    for (const name of names.toSorted((a, b) => choices[b].length - choices[a].length).filter((it) => !row.has(it))) {
      const gain = (value) => [...row].filter((it) => missing.has(pair(name, value, ...it))).length + next();
      row.set(name, choices[name].map((it) => [gain(it), it]).reduce((a, b) => (a[0] > b[0] ? a : b))[1]);
    }
    for (const a of row) for (const b of row) missing.delete(pair(...a, ...b));
    rows.push(Object.fromEntries(row));
  }
  return rows;
}

/** They say how a picture is looked at. */
const LOOKS = ["renderer", "stride", "compare", "spin", "panel", "ui", "theme", "autoplay", "predict"];
const SWITCHES = Object.entries(keys).filter(
  ([name, key]) => key.accepts.match(/^one of [^:]*$/) && !key.accepts.includes("URL") && !LOOKS.includes(name),
);

/** What a renderer says that it cannot do. Paired with anything, these would test only that notice. */
const REFUSED = {
  textbook: {},
  fast: {
    hsr: keys.hsr.choices.filter((it) => it !== "zbuffer"),
    "depth-bits": ["8", "16", "24"],
    "draw-order": ["near-first", "far-first"],
    blend: ["unsorted", "sorted", "peel"],
    buffer: ["overdraw"],
    map: ["kt"],
    aa: ["msaa4"],
    clip: ["off"],
  },
  webgl2: {
    hsr: ["scanline-zbuffer", "spanning", "warnock"],
    "depth-bits": ["8"],
    ties: ["inclusive", "exclusive"],
    clip: ["off"],
  },
};
const PARITY = { fast: [2, 0.999], webgl2: [8, 0.98] };
const MODELS = ["cube", "sphere", "house", "pear", "quadric", "cylinder", "penetration"];
const SMALL = {
  size: "96x54",
  "shadow-size": 64,
  "light-samples": 2,
  tessellation: 8,
  tolerance: 0.5,
  voxels: 16,
  layers: 8,
};

for (const [renderer, refused] of Object.entries(REFUSED)) {
  inBrowser(`each pair of choices draws on ${renderer}, or says who drew it instead`, async (lab) => {
    const choices = SWITCHES.map(([name, key]) => [name, key.choices.filter((it) => !refused[name]?.includes(it))]);
    const rows = allPairs(Object.fromEntries(choices), random(7));
    const alone = Object.entries(refused).flatMap(([name, values]) => values.map((value) => ({ [name]: value })));
    const [faults, defaults] = [[], Object.fromEntries(SWITCHES.map(([name]) => [name, null]))];
    await lab.host(`<raster-lab ui="picture" size="8x8"></raster-lab>`);
    for (const [i, row] of [...rows, ...alone].entries()) {
      const texture = ["grid", "bricks", "checker", "none", "continents"][i % 5];
      await lab.set({ ...defaults, ...SMALL, model: MODELS[i % MODELS.length], texture, ...row, renderer });
      const [pixels, stats, state] = [
        await lab.pixels(),
        await lab.element.evaluate((it) => it.shadowRoot.querySelector(".messages").textContent),
        await lab.get("state"),
      ];
      const check = (isSo, fault) => isSo || faults.push(`${fault}: ${state}`);
      const isFalseColour = /buffer=/.test(state) && !stats.includes("No part of the model"); // It may well be even.
      const isClear = row.map === "kt" && texture === "none" && stats.includes("fully clear");
      const isRefused = stats.includes("software renderer drew this picture");
      check(new Set(new Uint32Array(Uint8Array.from(pixels).buffer)).size > 1 || isFalseColour || isClear, "blank");
      check(isRefused === ((await lab.get("stats")).renderer !== renderer), "silent substitution");
      check(isRefused || !alone.includes(row), "not refused");
      if (renderer === "textbook") {
        const isNaNFree = (it) =>
          typeof it === "number" ? Number.isFinite(it) : it !== null && Object.values(it).every(isNaNFree);
        const { fragments } = await lab.element.evaluate((it) => it.inspect(48, 27));
        check(
          fragments.every(({ weights, depth, uv, surface, lighting }) =>
            isNaNFree([weights, depth, uv, surface, lighting ?? 0]),
          ),
          "NaN",
        );
      } else if (!isRefused) {
        const [tolerance, least] = PARITY[renderer];
        const against = async (pixels) =>
          agreement(pixels, await lab.set("renderer=textbook").then(() => lab.pixels()), tolerance);
        // Most pixels of so small a frame are at an edge. The tolerance is stated for the default size.
        const enlarged = () => lab.set({ renderer, size: null }).then(() => lab.pixels());
        const agreeing = (await against(pixels)) >= least ? least : await against(await enlarged());
        check(agreeing >= least, `agrees on ${agreeing}`);
      }
    }
    assert.deepEqual(faults, []);
  });
}

inBrowser(
  "2,000 random clicks, drags and keys leave no error, and repeating them takes no more memory",
  async (lab) => {
    const { page } = lab;
    await page.addInitScript(instruments);
    page.on("filechooser", () => {});
    await lab.open("lesson=line");
    const sizes = [];
    for (let round = 0; round < 4; round++) {
      await lab.element.evaluate(monkey, String(random));
      sizes.push(await bytesInUse(page));
    }
    assert.ok(sizes[3] <= 1.1 * sizes[1], String(sizes));
    assert.ok(await page.locator(".pane canvas").first().isVisible());
  },
);

/**
 * The memory's size, less what the allocator can still hand out of it. The size alone is a peak, and depends on which
 * frames were quick enough for the page. wasm-bindgen numbers its exports, so its glue tells which they are.
 */
function bytesInUse(page) {
  const glue = readFileSync(join(root, "dist/rasterlab.js"), "utf8");
  const names = [/passStringToWasm0\(\w+, wasm\.(\w+)/, /wasm\.(\w+)\(deferred/].map((call) => glue.match(call)[1]);
  return page.evaluate((names) => {
    const [allocate, free] = names.map((name) => window.wasm[name]);
    const [size, block, blocks] = [window.wasmBytes(), 4096, []];
    while (window.wasmBytes() === size) blocks.push(allocate(block, 1));
    for (const address of blocks) free(address, block, 1);
    return size - block * blocks.length;
  }, names);
}

/** In the page: five hundred things that a user can do, with no regard for sense. */
async function monkey(lab, source) {
  const next = new Function(`return ${source}`)()(11);
  const pick = (items) => items[Math.floor(next() * items.length)];
  const all = (selector) => [...lab.shadowRoot.querySelectorAll(selector)].filter((it) => !it.matches(":disabled"));
  const fire = (target, Kind, type, options) =>
    target?.dispatchEvent(new Kind(type, { bubbles: true, composed: true, cancelable: true, ...options }));
  const point = (target, type) => {
    const { x, y, width, height } = (target.closest(".pane") ?? target).getBoundingClientRect();
    fire(target, PointerEvent, type, {
      clientX: x + next() * width,
      clientY: y + next() * height,
      isPrimary: true,
      pointerId: 1,
    });
  };
  const KEYS = [
    ..."ArrowRight ArrowRight ArrowLeft ArrowUp PageDown PageUp Home End Escape Delete".split(" "),
    ..." pq[]+-?wd12c",
  ];
  const SLOW =
    "[data-do=gif], [data-do=page], [data-do=present], [data-do=gallery], [data-do^=open], [data-do=check-open]";
  const actions = [
    () => pick(all(`button:not(${SLOW}), a`))?.click(),
    () => pick(all(".main button[data-key], .main button[data-do]:not([data-do=present])"))?.click(),
    () => fire(pick(all(".stage, .handle")), KeyboardEvent, "keydown", { key: pick(KEYS), shiftKey: next() < 0.2 }),
    () => {
      const target = pick(all(".pane, .handle"));
      for (const type of ["pointerdown", ...(next() < 0.6 ? ["pointermove"] : []), "pointerup"]) point(target, type);
    },
    () => point(pick(all(".pane")), pick(["pointermove", "dblclick"])),
    () => fire(pick(all(".pane")), WheelEvent, "wheel", { deltaY: 400 * next() - 200, ctrlKey: next() < 0.3 }),
    () => {
      const field = pick(all("select, [type=range], [type=text]:not([readonly])"));
      if (!field) return;
      const [min, max] = [Number(field.min), Number(field.max)];
      const typed =
        field.type === "range" ? min + next() * (max - min) : pick(["", "0", "-1", "1,2", "0,0,0", "<b>", "1e99"]);
      field.value = field.options ? pick(field.options).value : typed;
      for (const type of ["input", "change"]) fire(field, Event, type);
    },
  ];
  localStorage.clear();
  for (let i = 0; i < 500; i++) {
    if (i % 25 === 0) {
      await lab.set({ tour: "", lesson: pick(["line", "bsp"]) }).then(() => pick(all("nav a"))?.click());
      // A first frame that is cancelled would leave its lesson's textures to be made, and kept, in a later round.
      await lab.pixels();
    }
    pick(actions)();
    await new Promise((resume) => setTimeout(resume));
  }
  await lab.set({ tour: "", lesson: "bilinear" });
}
