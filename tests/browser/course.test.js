// The whole course, lesson by lesson. As in every browser test, nothing may reach the console.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { command, inBrowser } from "./harness.js";
import { root } from "./site.js";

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

async function picture(lab) {
  return createHash("sha1")
    .update(await lab.pixels())
    .digest("hex");
}

/** What tells two choices apart that draw the same picture. */
async function steps(lab) {
  const parts = [await lab.get("stepCount")];
  for (const step of [1, 2]) {
    await lab.set({ step });
    parts.push(await lab.text(".sentence"));
  }
  await lab.set({ step: null });
  return String(parts);
}

inBrowser("each lesson opens, and any two choices of a switch differ", async (lab) => {
  const { lessons } = JSON.parse(command("list", "--json"));
  assert.deepEqual(lessons.map(({ id }) => id).slice(1), Object.keys(COURSE));
  await lab.open();
  for (const { id, keys } of lessons.slice(1)) {
    await lab.set({ lesson: id });
    assert.ok(new Set(await lab.pixels()).size > 2 && (await lab.get("stepCount")) > 0, id);
    assert.equal(await lab.text(".messages"), "", id);
    for (const name of COURSE[id]) {
      const outcomes = new Map(keys[name].choices.map((choice) => [choice, ""]));
      const areDistinct = () => new Set(outcomes.values()).size === outcomes.size;
      for (const look of [picture, steps]) {
        for (const [choice, known] of areDistinct() ? [] : [...outcomes]) {
          await lab.set({ [name]: choice });
          outcomes.set(choice, known + (await look(lab)));
        }
      }
      assert.ok(areDistinct(), `${id}: ${name}`);
      await lab.set({ [name]: keys[name].default });
    }
  }
});

/** Links whose point is a limit, which the page names. */
const WITH_NOTICE = ["Up along the view", "Two layers"];

inBrowser("each lesson is found, opens its tabs with no formula cut off, and each link resolves", async (lab) => {
  await lab.open();
  for (const { id, title } of JSON.parse(command("list", "--json")).lessons) {
    await lab.page.getByLabel("Find a lesson").fill(title.toUpperCase());
    await lab.page.locator("nav").getByRole("link", { name: title, exact: true }).click();
    assert.equal(await lab.get("state"), `lesson=${id}`);
    const tabs = { Rust: ".source", GLSL: ".source", Settings: ".settings", Notes: "math" };
    for (const [tab, part] of Object.entries(tabs)) {
      await lab.set({ panel: tab });
      assert.ok(await lab.page.locator(part).first().isVisible(), `${id}: ${tab}`);
    }
    const cut = (all) => all.filter((it) => it.scrollWidth > it.clientWidth + 2).map((it) => it.textContent);
    assert.deepEqual(await lab.page.locator(".equations math").evaluateAll(cut), [], id);

    const states = new Set();
    for (const link of await lab.page.locator(".experiments a").all()) {
      const text = await link.innerText();
      await link.dispatchEvent("click");
      await lab.element.evaluate((lab) => lab.pixels().then(() => {}));
      assert.equal((await lab.text(".messages")) !== "", WITH_NOTICE.includes(text), `${id}: ${text}`);
      states.add(await lab.get("state"));
    }
    assert.equal(states.size, readFileSync(join(root, `assets/lessons/${id}.md`), "utf8").match(/^- \[/gm).length);
  }
});

inBrowser("the front door leads to a gallery that the engine draws, and search knows a course's words", async (lab) => {
  const { page } = lab;
  await lab.open();
  for (const label of ["Interpolation", "Sampling", "Hidden surfaces", "Mapping"]) {
    assert.ok((await page.locator(".switches").getByLabel(label, { exact: true }).boundingBox()).y < 300, label);
  }
  await lab.press("See the 40 lessons");
  await page.locator(".cards [data-drawn]").nth(40).waitFor({ timeout: 90_000 });
  const pictures = await page.locator(".cards canvas").evaluateAll((all) => all.map((it) => it.toDataURL()));
  assert.equal(new Set(pictures).size, 41);
  for (const [words, title] of [
    ["Bresenham's algorithm", "Lines"],
    ["Pineda", "Triangles"],
    ["mipmaps", "Filtering"],
    ["zbuffer", "z-buffer"],
    ["painter", "Depth sort"],
  ]) {
    await page.locator(".gallery input").fill(words);
    const found = await page.locator(".cards strong").allInnerTexts();
    assert.ok(
      found.length < 5 && found.some((it) => it.toLowerCase().includes(title.toLowerCase())),
      `${words}: ${found}`,
    );
  }
  await page.locator(".cards a", { hasText: "Depth sort" }).click();
  assert.deepEqual([await lab.get("state"), await page.locator(".dialog").count()], ["lesson=depth-sort", 0]);
});

inBrowser("a chosen model is brought into view, and a switch that changes no pixel says so", async (lab) => {
  await lab.open("lesson=zbuffer");
  await lab.page.getByLabel("Model", { exact: true }).selectOption("floor");
  await lab.reaches(/model=floor.*eye=/);
  const pixels = new Uint32Array(Uint8Array.from(await lab.pixels()).buffer);
  assert.ok(pixels.filter((it) => it !== pixels[0]).length > pixels.length / 5, "The floor is still edge-on.");

  await lab.open("lesson=triangle&v0=1.1,1.2&v1=20.3,2.1&v2=5.2,15.3&second=off");
  await lab.press("E ≥ 0");
  await lab.page.getByText("the picture looks the same with E ≥ 0 as with Top-left").waitFor();
});

inBrowser("lists have commas, and the history names a polygon and its depth as the step does", async (lab) => {
  await lab.open("lesson=scene-graph&step=29");
  assert.match(await lab.text(".values"), /room, base, upper arm/);
  await lab.open("lesson=zbuffer&model=blocks&eye=2.2,1.4,4&pixel=7,6");
  await lab.page.locator(".inspector li button").first().click();
  await lab.reaches(/step=/);
  const [, letter, z] = (await lab.text(".inspector li button")).match(/Polygon (\w)\s+z = (\d+)/);
  assert.match(await lab.text(".sentence"), new RegExp(`its depth ${z}\\.`));
  assert.match(await lab.text(".values"), new RegExp(`polygon\\s+${letter}`));
});

inBrowser("a control that has no effect is disabled, and says why", async (lab) => {
  await lab.open("model=cube&size=64x36&ui=embed&controls=interp,subdivisions");
  const control = lab.page.getByLabel("Subdivisions", { exact: true });
  assert.ok(await control.isDisabled());
  await lab.press("Subdivisions matters only when the interpolation is Subdivide.");
  assert.match(await lab.text(".notice"), /only when the interpolation/);
  await lab.press("Subdivide");
  assert.ok(await control.isEnabled());
});
