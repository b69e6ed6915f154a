// The texture lessons, used as a student would use them.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { inBrowser, native, site } from "./harness.js";

const SECOND_PANE = '.pane[data-side="2"]';

/** Writes an image of upright bands, and returns its path. */
function bands(name, width, height) {
  const image = new PNG({ width, height });
  image.data.forEach((_, i) => (image.data[i] = i % 4 === 3 ? 255 : (((i >> 2) % width) * (9 + (i % 4))) % 256));
  writeFileSync(join(site.scratch, name), PNG.sync.write(image));
  return join(site.scratch, name);
}

inBrowser("pointing shows a pixel's footprint and changes no key, and a click keeps it", async (lab) => {
  await lab.open("lesson=filtering");
  const resting = await lab.text(".sentence");
  await lab.page.mouse.move(...(await lab.at(".pane", 0.5, 0.95)));
  await lab.page.locator(".sentence", { hasText: /Pixel \(\d+, 34\d\) covers 0\./ }).waitFor();
  assert.deepEqual(await lab.page.locator(SECOND_PANE).getByText("level").allTextContents(), ["level 0"]);
  assert.equal(await lab.get("state"), "lesson=filtering");

  await lab.page.mouse.move(...(await lab.at(SECOND_PANE)));
  await lab.page.locator(".sentence", { hasText: resting }).waitFor();
  await lab.page.mouse.click(...(await lab.at(SECOND_PANE)));
  assert.equal(await lab.key("pixel"), null, "the second picture has no pixels of the frame");

  assert.equal(await lab.get("stepCount"), 13);
  await lab.page.mouse.click(...(await lab.at(".pane", 0.5, 0.95)));
  await lab.page.getByText("all 7 steps").waitFor(); // One level, where the resting pixel read two.
  await lab.set({ step: 5 });
  assert.equal(await lab.page.locator(SECOND_PANE).getByText("%").count(), 2);
});

inBrowser("the slow orbit moves the eye until it is switched off", async (lab) => {
  await lab.open("lesson=filtering&filter=nearest");
  const before = await lab.pixels();
  const orbit = lab.page.getByRole("group", { name: "Slow orbit" });
  await orbit.getByText("On").click();
  await lab.page.waitForURL(/eye=0\.5[1-9]/);
  await orbit.getByText("Off").click();
  const [after, state] = [await lab.pixels(), await lab.get("state")];
  await lab.page.waitForTimeout(200);
  assert.equal(await lab.get("state"), state);
  assert.ok(!before.equals(after) && after.equals(native(state)));
});

inBrowser("corners are dragged on the screen and in the texture", async (lab) => {
  await lab.open("lesson=texture-coordinates");
  await lab.drag(await lab.at('[data-handle="p2"]'), await lab.at(".pane", 0.5, 0.5));
  await lab.drag(await lab.at('[data-handle="t2"]'), await lab.at(SECOND_PANE, 0.5, 196 / 360));
  assert.match(await lab.key("p2"), /^(199|200),(179|180)$/); // The mouse goes by whole CSS pixels.
  assert.equal(await lab.key("t2"), "0.5,0.5");
});

inBrowser("an image of one's own stands in for a height map, a sphere map, a ramp and a photograph", async (lab) => {
  const path = bands("bands.png", 53, 31);
  for (const [state, key] of [
    ["lesson=bump", "height-map"],
    ["lesson=bump&bump=normal-map", "height-map"],
    ["lesson=environment", "sphere-map"],
    ["lesson=stylized", "ramp"],
    ["lesson=image-based", undefined],
  ]) {
    await lab.open(state);
    const before = await lab.pixels();
    await lab.page.locator(key ? `input[type=file][data-key=${key}]` : "header input[multiple]").setInputFiles(path);
    await lab.page.waitForURL(new RegExp(`${key ?? "texture"}=local:bands.png`));
    const after = await lab.pixels();
    assert.ok(!before.equals(after) && after.equals(native(`${state}&${key ?? "texture"}=${path}`)), state);
  }
});

inBrowser("a worker makes a displaced mesh from a dropped height map, and the GPU draws it", async (lab) => {
  const path = bands("ridges.png", 40, 40);
  await lab.open("lesson=bump&bump=displace&size=200x180");
  await lab.page.locator("input[type=file][data-key=height-map]").setInputFiles(path);
  await lab.page.waitForURL(/height-map=local:ridges.png/);
  assert.ok((await lab.pixels()).equals(native(`lesson=bump&bump=displace&size=200x180&height-map=${path}`)));
  await lab.set({ renderer: "webgl2" });
  assert.equal(await lab.text(".messages"), "");
});

inBrowser("each lesson's GLSL tab begins with its own shader", async (lab) => {
  await lab.open();
  for (const [lesson, shader] of Object.entries({
    "texture-coordinates": "patch",
    filtering: "filter",
    "material-maps": "maps",
    bump: "bump",
    environment: "environment",
    procedural: "procedural",
    "image-based": "slide",
    stylized: "stylized",
  })) {
    await lab.set({ lesson, panel: "glsl" });
    assert.equal(await lab.text(".source h3"), `assets/shaders/${shader}.glsl`);
  }
});
