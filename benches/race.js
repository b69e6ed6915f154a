// In the page: four renderers take turns at the same frames, so that a busy moment slows them alike.

import { euc, swiftShader } from "./rivals.js";
import * as scenes from "./scenes.js";

/**
 * @typedef {import("../www/element.js").RasterLab} Lab
 * @typedef {{ best: number, median: number, agreement: number }} Result
 */

const [WARM_UP, FRAMES] = [8, 64];

/** textbook and euc draw only one frame in this many. */
const SLOW_EVERY = 8;

export const pause = () => new Promise((resume) => setTimeout(resume, 40));

/** @param {number[]} times */
export function summary(times) {
  const sorted = [...times].sort((a, b) => a - b);
  return { best: sorted[0], median: sorted[sorted.length >> 1], worst: sorted[sorted.length - 1] };
}

/** @param {() => unknown} action */
export async function time(action) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

/** An element alone on the page, with the whole of its interface. */
export async function element() {
  const lab = /** @type {Lab} */ (document.createElement("raster-lab"));
  lab.style.height = "100vh";
  document.body.prepend(lab);
  await lab.ready;
  return lab;
}

/**
 * @param {import("./rivals.js").Task} task
 * @param {string} renderer
 */
export async function rasterlab({ scene, width, height, filter }, renderer) {
  const [lab, side] = [await element(), scenes.TEXTURE_SIDE];
  const [canvas, texels] = [new OffscreenCanvas(side, side), scenes.texture()];
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d"));
  for (let y = 0; y < side; y++) {
    const row = new Uint8ClampedArray(texels.subarray(4 * side * y, 4 * side * (y + 1)));
    context.putImageData(new ImageData(row, side), 0, side - 1 - y);
  }
  await lab.load([new File([scenes.obj(scene)], "scene.obj"), new File([await canvas.convertToBlob()], "scene.png")]);
  const shading = scene.lit ? "phong" : "unlit";
  await lab.set({ renderer, filter, shading, size: `${width}x${height}`, fit: false, background: "000000" });
  return {
    lab,
    engineMs: () => Number(lab.stats?.ms),
    draw: (/** @type {number[]} */ eye) => lab.set({ eye }),
    async pixels() {
      if (lab.stats?.renderer !== renderer) throw new Error(`${lab.stats?.renderer} drew in place of ${renderer}`);
      return (await lab.pixels().finally(() => lab.remove())).data;
    },
  };
}

/**
 * The share of pixels within `tolerance` in every channel.
 * @param {ArrayLike<number>} a
 * @param {ArrayLike<number>} b
 * @param {number} tolerance
 */
function agreement(a, b, tolerance) {
  let agreeing = 0;
  for (let i = 0; i < a.length; i += 4) {
    agreeing += Number([i, i + 1, i + 2].every((k) => Math.abs(a[k] - b[k]) <= tolerance));
  }
  return (4 * agreeing) / a.length;
}

/**
 * @param {"floor" | "layers" | "torus" | "bunny"} name
 * @param {{ width: number, height: number, filter: string }} options
 * @returns {Promise<{ coverage: number, engine: number, results: Record<string, Result> }>}
 */
export async function race(name, options) {
  const task = { ...options, scene: await scenes[name]() };
  /** @type {Record<string, import("./rivals.js").Contestant>} */
  const field = { textbook: await rasterlab(task, "textbook"), swiftShader: await swiftShader(task) };
  if (task.filter === "bilinear") field.euc = await euc(task);
  const fast = (field.fast = await rasterlab(task, "fast"));
  let engine = Infinity;

  const times = Object.fromEntries(Object.keys(field).map((name) => [name, /** @type {number[]} */ ([])]));
  for (let frame = 0; frame < WARM_UP + FRAMES; frame++) {
    for (const [name, { draw }] of Object.entries(field)) {
      const isSlow = name === "textbook" || name === "euc";
      if (isSlow && (WARM_UP + FRAMES - 1 - frame) % SLOW_EVERY !== 0) continue;
      await pause();
      const ms = await time(() => draw(scenes.eyeAt(task.scene, frame)));
      if (frame >= WARM_UP) times[name].push(ms);
    }
    engine = Math.min(engine, fast.engineMs());
  }

  const reference = await field.textbook.pixels();
  const results = /** @type {Record<string, Result>} */ ({});
  for (const [name, { pixels }] of Object.entries(field)) {
    const picture = name === "textbook" ? reference : await pixels();
    results[name] = { ...summary(times[name]), agreement: agreement(picture, reference, name === "fast" ? 2 : 8) };
  }
  return { coverage: 1 - agreement(reference, new Uint8Array(reference.length), 0), engine, results };
}
