// The whole course, lesson by lesson. As in every browser test, nothing may reach the console.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { command, inBrowser } from "./harness.js";

/** Every lesson, with the switches that it is about. */
const COURSE = {
  framebuffer: [],
  line: ["line"],
  fractal: ["fractal"],
  "polygon-fill": ["fill", "rule"],
  triangle: ["raster", "ties"],
  "color-interpolation": ["space"],
  bilinear: [],
  pattern: ["anchor", "tile"],
  triangulation: ["triangulate"],
  antialiasing: ["aa"],
  pipeline: [],
  transforms: ["product"],
  "scene-graph": [],
  camera: ["projection"],
  clipping: ["clip"],
  lighting: ["light", "specular", "attenuation"],
  shading: ["shading"],
  normals: ["normals", "normal-interp"],
  "shading-pitfalls": ["pitfall"],
  shadows: ["shadow"],
  transparency: ["blend"],
  "texture-coordinates": ["shape", "wrap"],
  "perspective-correct": ["interp"],
  filtering: ["filter"],
  mapping: ["mapping"],
  "material-maps": ["map"],
  bump: ["bump", "height", "self-shadow"],
  environment: ["environment"],
  procedural: ["material", "solid"],
  "image-based": ["projector"],
  stylized: ["stylize"],
  backface: ["cull"],
  "hidden-surfaces": ["hsr"],
  zbuffer: ["depth-bits"],
  "depth-sort": [],
  spanning: [],
  bsp: ["splitter"],
  warnock: [],
  "floating-horizon": ["horizon"],
  "hidden-lines": ["hidden-edges"],
};

/** What tells one choice from another: the picture, and the steps. */
async function outcome(lab) {
  const picture = createHash("sha1").update(await lab.pixels());
  const steps = await lab.get("stepCount");
  const sentences = [];
  for (const step of [1, 2, ""]) {
    await lab.set({ step });
    sentences.push(await lab.text(".sentence"));
  }
  return `${picture.digest("hex")} ${steps} ${sentences.slice(0, 2)}`;
}

inBrowser("each lesson opens from the list, and any two choices of a switch differ", async (lab) => {
  const { lessons } = JSON.parse(command("list", "--json"));
  assert.deepEqual(lessons.map(({ id }) => id).slice(1), Object.keys(COURSE));
  await lab.open();
  for (const { id, title, keys } of lessons.slice(1)) {
    await lab.page.locator("nav").getByRole("link", { name: title, exact: true }).click();
    assert.equal(await lab.get("state"), `lesson=${id}`);
    assert.ok(new Set(await lab.pixels()).size > 2 && (await lab.get("stepCount")) > 0, id);
    assert.equal(await lab.text(".messages"), "", id);
    for (const name of COURSE[id]) {
      const seen = new Set();
      for (const choice of keys[name].choices) {
        await lab.set({ [name]: choice });
        seen.add(await outcome(lab));
      }
      assert.equal(seen.size, keys[name].choices.length, `${id}: ${name}`);
      await lab.set({ [name]: keys[name].default });
    }
  }
});

inBrowser("each link under Try this resolves, and no formula is cut off", async (lab) => {
  await lab.open();
  const clipped = [];
  for (const id of ["playground", ...Object.keys(COURSE)]) {
    await lab.set(`lesson=${id}&panel=notes`);
    const isCut = (all) => all.filter((it) => it.scrollWidth > it.clientWidth + 2).map((it) => it.textContent);
    clipped.push(...(await lab.page.locator(".notes .equations math").evaluateAll(isCut)).map((it) => `${id}: ${it}`));
    const links = await lab.page.locator(".notes a").evaluateAll((all) => all.map((link) => link.hash.slice(1)));
    assert.ok(links.length >= 3, id);
    for (const link of links.filter(Boolean)) {
      await lab.set(`lesson=${id === "line" ? "fractal" : "line"}`);
      await lab.set(link.includes("lesson=") ? link : `lesson=playground&${link}`);
      assert.notEqual(await lab.text(".sentence"), "", link);
      assert.equal(await lab.page.locator(".messages .error").count(), 0, link);
    }
  }
  assert.deepEqual(clipped, []);
});
