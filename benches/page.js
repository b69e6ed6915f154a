// In the page: how quickly it steps, how it scales, what memory it keeps, and the longest that it is ever busy.

import { element, pause, rasterlab, summary, time } from "./race.js";
import * as scenes from "./scenes.js";

/** What `instruments` and Chromium's flags add to the window. */
const instruments = /** @type {{ wasmBytes(): number, gc(): void }} */ (/** @type {unknown} */ (window));

const rest = () => new Promise((resume) => setTimeout(resume, 600));

export async function lessons() {
  const links = (await element()).shadowRoot?.querySelectorAll("nav a") ?? [];
  return [...links].map((link) => link.getAttribute("href")?.split("lesson=")[1]);
}

/**
 * At places all over the trace, in no order: a seek, then a press of → and one of ←.
 * @param {string} lesson
 */
export async function stepping(lesson) {
  const lab = await element();
  await lab.set({ lesson });
  await rest();
  const stage = lab.shadowRoot?.querySelector(".stage");
  const press = (/** @type {string} */ key) => {
    stage?.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    return lab.set({});
  };
  const [steps, times] = [lab.stepCount, /** @type {number[][]} */ ([[], [], []])];
  for (let i = 0; i < 48; i++) {
    const step = Math.floor(((i * 0.618) % 1) * steps);
    for (const [kind, move] of [
      () => lab.set({ step }),
      () => press("ArrowRight"),
      () => press("ArrowLeft"),
    ].entries()) {
      await pause();
      times[kind].push(await time(move));
    }
  }
  const all = times.flat().sort((a, b) => a - b);
  return { steps, moves: times.map(summary), most: all[Math.floor(0.95 * all.length)] };
}

/**
 * The torus with this many facets and pixels. The time is the engine's own. There are no workers, so all the memory is in the page's module.
 * @param {string} renderer
 * @param {number} columns
 * @param {number} rows
 * @param {number} width
 * @param {number} height
 */
export async function scale(renderer, columns, rows, width, height) {
  const scene = scenes.torus(columns, rows);
  window.Worker = /** @type {any} */ (undefined);
  const { lab, draw } = await rasterlab({ scene, width, height, filter: "bilinear" }, renderer);
  const times = [];
  for (let frame = 0; frame < 10; frame++) {
    await pause();
    await draw(scenes.eyeAt(scene, frame));
    times.push(Number(lab.stats?.ms));
  }
  return { ...summary(times), stats: lab.stats, bytes: instruments.wasmBytes() };
}

/** @param {"eye" | "step"} key */
export async function memory(key) {
  const lab = await element();
  const measures = [];
  await rest();
  for (let frame = 1; frame <= 1000; frame++) {
    const eye = [2.8 * Math.sin(frame), 1.1, 2.8 * Math.cos(frame)];
    await lab.set(key === "eye" ? { eye } : { step: Math.floor(((frame * 0.618) % 1) * lab.stepCount) });
    if (frame !== 10 && frame !== 1000) continue;
    await rest();
    instruments.gc();
    measures.push({ wasm: instruments.wasmBytes(), script: /** @type {any} */ (performance).memory.usedJSHeapSize });
  }
  return measures;
}

/** `model=big` has ten times the torus's triangles, and `texture=big` is 8192 texels a side. */
export function hardStates() {
  return [
    "size=4096x4096",
    "size=4096x4096&renderer=textbook&pixel=2048,1500&step=50000000",
    "size=4096x4096&compare=diff&vs-hsr=painter",
    "size=4096x4096&compare=side&vs-filter=nearest",
    "size=4096x4096&renderer=webgl2",
    "size=2048x2048&compare=diff&vs-interp=subdivide&subdivisions=6",
    "lesson=triangle&size=4096x4096&v0=0,0&v1=4096,0&v2=0,4096&v3=4096,4096",
    "lesson=perspective-correct&size=4096x2048&step=2",
    "model=big&mapping=spherical&hsr=painter",
    "model=big&renderer=webgl2&hsr=painter",
    "texture=big&shading=wireframe&vs-shading=phong&compare=wipe&size=2560x1440",
    "texture=big&renderer=webgl2",
  ];
}

/** @param {string} state */
export async function stalls(state) {
  const files = [];
  if (state.includes("model=big")) files.push(new File([scenes.obj(scenes.torus(810, 405))], "big.obj"));
  if (state.includes("texture=big")) {
    const canvas = new OffscreenCanvas(8192, 8192);
    canvas.getContext("2d")?.fillRect(0, 0, 4096, 4096);
    files.push(new File([await canvas.convertToBlob()], "big.png"));
  }
  instruments.gc();
  await rest();
  let longest = 0;
  const note = (/** @type {PerformanceEntry} */ task) => (longest = Math.max(longest, task.duration));
  new PerformanceObserver((tasks) => tasks.getEntries().forEach(note)).observe({ type: "longtask" });
  await pause();
  const lab = await element();
  await lab.load(files);
  const total = await time(() => lab.set(state.replace(/(model|texture)=big&/, "")));
  await lab.pixels();
  await rest();
  return { total, longest };
}

/**
 * The whole `set` call at 640×360: for the first frame, which builds any tree, and for later ones.
 * @param {string} state
 * @param {"spot" | "bunny"} model
 * @param {number} frames
 */
export async function method(state, model, frames) {
  const lab = await element();
  const text = model === "spot" ? await (await fetch("spot.obj")).text() : scenes.obj(await scenes.bunny());
  await lab.set({ renderer: "textbook", size: "8x8" });
  await lab.load([new File([text], "model.obj")]);
  await rest();
  let showedProgress = false;
  const watch = new MutationObserver(() => (showedProgress ||= !!lab.shadowRoot?.querySelector("progress[value]")));
  watch.observe(lab.shadowRoot ?? lab, { childList: true, subtree: true });
  const view = "model=local:model.obj&texture=grid&fit=on&size=640x360&fov=45&target=0,0,0&eye=1.8,0.8,-1.6";
  const first = await time(() => lab.set(`${state}&${view}`));
  const times = [];
  for (let frame = 1; frame <= frames; frame++) {
    await pause();
    times.push(await time(() => lab.set({ eye: [2.4 * Math.sin(frame), 0.8, 2.4 * Math.cos(frame)] })));
  }
  return { first, ...summary(times), showedProgress, stats: lab.stats };
}

/**
 * A drag across the lesson's default view, with a move for each of the display's frames. `null` if it has no camera.
 * @param {string} lesson
 */
export async function orbit(lesson) {
  const lab = await element();
  await lab.set({ lesson });
  await rest();
  const [pane, { width }] = [lab.shadowRoot?.querySelector(".pane"), await lab.pixels()];
  const [canvas, { left, top } = new DOMRect()] = [pane?.querySelector("canvas"), pane?.getBoundingClientRect()];
  const point = (/** @type {string} */ type, /** @type {number} */ x) => {
    const at = { clientX: left + 9 + x, clientY: top + 9, isPrimary: true, buttons: 1, bubbles: true };
    pane?.dispatchEvent(new PointerEvent(type, at));
  };
  const widths = /** @type {number[]} */ ([]);
  const { putImageData } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.putImageData = function (/** @type {ImageData} */ image) {
    if (this.canvas === canvas) widths.push(image.width);
    Reflect.apply(putImageData, this, [image, 0, 0]);
  };
  point("pointerdown", 0);
  const start = performance.now();
  let shown = 0;
  for (let x = 5; performance.now() - start < 3000; x += 2) {
    const before = widths.length;
    point("pointermove", x);
    await new Promise(requestAnimationFrame);
    shown += Number(widths.length > before);
  }
  const rate = (1000 * shown) / (performance.now() - start);
  return lab.state.includes("eye=") ? { rate, least: Math.min(...widths), width } : null;
}

/**
 * Drops the Stanford bunny's own text file, or one with its vertices and faces so many times over.
 * @param {number} copies
 */
export async function opening(copies) {
  const [header, body] = (await (await fetch("bunny.ply")).text()).split("end_header\n");
  const [lines, count] = [body.trim().split("\n"), Number(header.match(/element vertex (\d+)/)?.[1])];
  const repeated = (
    /** @type {string[]} */ part,
    /** @type {(x: number, column: number, copy: number) => number} */ move,
  ) =>
    Array.from({ length: copies }, (_, copy) =>
      part
        .map(
          (line) =>
            line
              .trim()
              .split(" ")
              .map((x, column) => move(Number(x), column, copy))
              .join(" ") + "\n",
        )
        .join(""),
    );
  const file = new File(
    [
      `${header.replace(/(?<=element \w+ )\d+/g, (n) => String(Number(n) * copies))}end_header\n`,
      ...repeated(lines.slice(0, count), (x, column, copy) => (column === 2 ? Number((x + copy / 8).toFixed(7)) : x)),
      ...repeated(lines.slice(count), (x, column, copy) => (column > 0 ? x + copy * count : x)),
    ],
    "bunny.ply",
  );
  const [lab, times] = [await element(), /** @type {number[]} */ ([])];
  let showedProgress = false;
  const watch = new MutationObserver(() => (showedProgress ||= !!lab.shadowRoot?.querySelector("progress[value]")));
  watch.observe(lab.shadowRoot ?? lab, { childList: true, subtree: true });
  while (times.length < (copies > 1 ? 2 : 7)) {
    await rest();
    times.push(await time(() => lab.load([file])));
  }
  return { bytes: file.size, triangles: lab.stats?.triangles, ...summary(times), showedProgress };
}
