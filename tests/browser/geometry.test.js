// The lessons on geometry and light, used as a student would use them.

import assert from "node:assert/strict";
import { inBrowser, native } from "./harness.js";

const OBSERVER = '.pane[data-side="2"]';

async function dragBy(lab, selector, [right, down], where = [0.5, 0.5]) {
  const [x, y] = await lab.at(selector, ...where);
  await lab.drag([x, y], [x + right, y + down]);
}

inBrowser("the observer orbits and leaves the camera alone, and the camera is dragged in its view", async (lab) => {
  await lab.open("lesson=camera");
  const before = await lab.pixels();
  await dragBy(lab, OBSERVER, [-60, 10], [0.5, 0.92]);
  assert.ok((await lab.key("observer")) && !(await lab.key("eye")) && before.equals(await lab.pixels()));

  await dragBy(lab, '[data-handle="eye"]', [10, -40]);
  const after = await lab.pixels();
  assert.ok(Number((await lab.key("eye")).split(",")[1]) > 2);
  assert.ok(!after.equals(before) && after.equals(native(await lab.get("state"))));
});

inBrowser("a step of the pipeline glides to the next space, unless motion is unwanted", async (lab) => {
  await lab.open("lesson=pipeline&step=4");
  await lab.page.keyboard.press("ArrowRight");
  await lab.page.getByText("From clip space to NDC").waitFor();
  assert.equal(await lab.get("state"), "lesson=pipeline&step=5");
  await lab.page.getByText("In NDC space").waitFor();

  await lab.page.emulateMedia({ reducedMotion: "reduce" });
  await lab.set({ step: 3 });
  assert.equal(await lab.text(".captions span"), "In view space");
  assert.equal(await lab.page.locator(".formula .matrix span").count(), 4 + 16 + 4);
});

inBrowser("each light is dragged in the scene, and the equation follows", async (lab) => {
  await lab.open("lesson=lighting&light=several&light3-pos=-1,0,1.5");
  for (const key of ["light-pos", "light2-pos", "light3-pos", "light-target"]) {
    const [pixels, equation] = [await lab.pixels(), await lab.text(".formula")];
    await dragBy(lab, `[data-handle="${key}"]`, [25, -25]);
    assert.ok((await lab.key(key)) && !pixels.equals(await lab.pixels()), key);
    assert.notEqual(await lab.text(".formula"), equation, key);
  }
});

inBrowser("the page names what only the textbook renderer can do", async (lab) => {
  await lab.open();
  for (const [state, notice] of [
    ["lesson=clipping&clip=off&renderer=webgl2", "A GPU always clips"],
    ["renderer=fast", "The fast renderer always clips"],
    ["lesson=shading-pitfalls&renderer=webgl2", "cannot scan-convert a quad whole"],
    ["lesson=transparency&renderer=fast", "The fast renderer does not blend"],
  ]) {
    await lab.set(state);
    assert.match(await lab.text(".messages"), new RegExp(`${notice}, so the textbook software renderer drew`));
  }
});
