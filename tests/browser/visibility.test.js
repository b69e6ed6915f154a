// The visibility lessons, as a class uses them.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { command, inBrowser, native, site } from "./harness.js";

const LESSONS = [
  "backface",
  "hidden-surfaces",
  "zbuffer",
  "depth-sort",
  "spanning",
  "bsp",
  "warnock",
  "floating-horizon",
  "hidden-lines",
];

const all = (lab, selector) => lab.page.locator(selector).allTextContents();

inBrowser("each draws the command's bytes, finished and midway, and steps there and back", async (lab) => {
  await lab.open("lesson=triangle");
  for (const lesson of LESSONS) {
    await lab.set({ lesson });
    assert.ok((await lab.pixels()).equals(native(`lesson=${lesson}`)), lesson);
    const step = Math.floor(0.7 * (await lab.get("stepCount")));
    await lab.set({ step, stride: "line" });
    await lab.at(".pane"); // Until it is laid out.
    const [pixels, text] = [await lab.pixels(), await lab.text("main")];
    assert.ok(pixels.equals(native(`lesson=${lesson}&step=${step}`)), lesson);
    for (const key of ["ArrowRight", "ArrowLeft"]) {
      await lab.page.keyboard.press(key);
      await lab.pixels();
    }
    assert.equal(await lab.text("main"), text);
  }
});

inBrowser("a polygon lights up in the picture and the diagrams, from whichever the pointer is on", async (lab) => {
  const lit = (where) =>
    lab.page.locator(`${where} [data-lit]`).evaluateAll((all) => [...new Set(all.map((it) => it.dataset.polygon))]);
  await lab.open("lesson=bsp");
  await lab.page.locator(".below figure text", { hasText: /^E$/ }).hover();
  assert.deepEqual([await lit(".pane"), await lit(".side")], [["4"], ["4"]]);

  await lab.open("lesson=spanning");
  await lab.page.mouse.move(...(await lab.at(".pane", 0.78, 0.6)));
  assert.deepEqual([await lit(".side"), await lit(".below figure")], [["1"], ["1"]]);
  await lab.page.mouse.move(...(await lab.at(".pane", 0.02, 0.02)));
  assert.deepEqual(await lit(".lesson"), []);
});

inBrowser("an orbit changes a BSP tree's order and not the tree, and a dragged wall changes the tree", async (lab) => {
  await lab.open("lesson=bsp");
  const seen = async () => (
    await lab.pixels(),
    [await all(lab, `.below figure [data-pen="solid"]`), await lab.text(".sentence")]
  );
  const [tree, order] = await seen();
  const corner = await lab.at(".pane", 0.05, 0.9);
  await lab.drag(corner, [corner[0] + 300, corner[1]]);
  assert.deepEqual((await seen())[0], tree);
  assert.notEqual((await seen())[1], order);

  await lab.open("lesson=bsp");
  await lab.drag(await lab.at(`[data-handle="move-e"]`), await lab.at(".pane", 0.62, 0.45));
  assert.notDeepEqual((await seen())[0], tree);
  assert.match(await lab.key("move-e"), /^[\d.]+,0,-[\d.]+$/);
});

inBrowser("the depth buffer's numbers are the inspector's, and fill in as the steps go", async (lab) => {
  await lab.open("lesson=zbuffer");
  const { fragments } = await lab.element.evaluate((lab) => lab.inspect(8, 6));
  const depth = fragments.find((fragment) => fragment.verdict === "visible").depth;
  assert.equal((await all(lab, ".numbers text"))[6 * 14 + 8], String(Math.round(255 * depth)));
  await lab.page.mouse.click(...(await lab.at(`.pane[data-side="2"]`, 8.5 / 14, 6.5 / 13)));
  assert.equal(await lab.key("pixel"), "8,6");
  await lab.set("step=1");
  assert.deepEqual(new Set(await all(lab, ".numbers text")), new Set(["255"]));
});

inBrowser("the chart has a curve for each method that does that kind of work", async (lab) => {
  await lab.open("lesson=hidden-surfaces");
  await lab.press("Splits");
  await lab.pixels();
  const names = (await all(lab, ".side text")).filter((text) => /^[A-Z]/.test(text));
  assert.deepEqual(names.sort(), ["BSP", "Depth sort", "Spanning", "Warnock"]);
});

inBrowser("hidden lines are saved as an SVG file that the browser reads, the same as the command's", async (lab) => {
  const state = "lesson=hidden-lines&model=cube&eye=3,4,5&fov=40";
  await lab.open(state);
  const [download] = await Promise.all([lab.page.waitForEvent("download"), lab.press("Save as SVG")]);
  const svg = readFileSync(await download.path(), "utf8");
  const counts = await lab.page.evaluate((svg) => {
    const drawing = new DOMParser().parseFromString(svg, "image/svg+xml");
    return [".visible line", ".hidden[stroke-dasharray] line"].map((lines) => drawing.querySelectorAll(lines).length);
  }, svg);
  assert.deepEqual([download.suggestedFilename(), ...counts], ["hidden-lines.svg", 9, 3]);
  command("render", state, "-o", join(site.scratch, "lines.svg"));
  assert.equal(readFileSync(join(site.scratch, "lines.svg"), "utf8"), svg);
  assert.throws(() => command("render", "lesson=bsp", "-o", join(site.scratch, "no.svg")), /only lesson=hidden-lines/);
});
