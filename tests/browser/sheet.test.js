// The flat lessons, used as a lecturer would use them.

import assert from "node:assert/strict";
import { inBrowser, native } from "./harness.js";

inBrowser("vertices are typed, dragged, added, removed and coloured, and all of it is in the link", async (lab) => {
  await lab.open("lesson=polygon-fill&size=20x20&colors=ff0000,00ff00,0000ff");
  await lab.page.getByRole("textbox", { name: "Vertices" }).fill("(2, 3) (17, 4) (9, 16)");
  await lab.page.keyboard.press("Enter");
  assert.equal(await lab.key("points"), "2,3/17,4/9,16");

  await lab.pixels();
  await lab.drag(await lab.at('[data-handle="points.1"]'), await lab.at(".pane", 0.76, 0.31));
  assert.equal(await lab.key("points"), "2,3/15,6/9,16");
  await lab.page.mouse.dblclick(...(await lab.at(".pane", 0.15, 0.6)));
  assert.equal(await lab.key("points"), "2,3/15,6/9,16/3,12");
  await lab.page.mouse.dblclick(...(await lab.at('[data-handle="points.1"]')));
  assert.deepEqual([await lab.key("points"), await lab.key("colors")], ["2,3/9,16/3,12", "ff0000,0000ff,0000ff"]);
  await lab.press("Add a vertex");
  await lab.page.locator('[data-handle="points.0"]').press("Delete");
  await lab.page.getByLabel("Colour 2").fill("#123456");
  assert.deepEqual([await lab.key("points"), await lab.key("colors")], ["6,10/9,16/3,12", "ff0000,0000ff,123456"]);
  assert.ok((await lab.pixels()).equals(native(await lab.get("state"))));

  await lab.page.getByRole("textbox", { name: "Vertices" }).fill("1, 2, 3");
  await lab.page.keyboard.press("Enter");
  assert.match(await lab.text(".messages"), /points cannot be “1, 2, 3”/);
  assert.equal(await lab.key("points"), "6,10/9,16/3,12");
});

inBrowser("a vertex stays in sight, one that is typed outside is named, and a triangle keeps three", async (lab) => {
  const vertex = lab.page.locator('[data-handle="points.1"]');
  await lab.open("lesson=line");
  await lab.drag(await lab.at('[data-handle="points.1"]'), await lab.at(".pane", 1.1, -0.1));
  for (const key of ["ArrowRight", "ArrowUp"]) await vertex.press(key);
  assert.deepEqual([await lab.key("points"), await vertex.isVisible()], ["2,4/13,13", true]);
  await lab.set("points=20,20/30,25");
  assert.match(await lab.text(".messages"), /V0 and V1 are outside the frame, which is 14x14/);

  await lab.set("lesson=color-interpolation");
  await lab.page.mouse.dblclick(...(await lab.at(".pane", 0.5, 0.5)));
  await lab.page.mouse.dblclick(...(await lab.at('[data-handle="points.1"]')));
  await vertex.press("Delete");
  assert.deepEqual([await lab.key("points"), await lab.key("colors")], [null, null]);
  assert.match(await lab.text(".messages"), /takes 3 vertices/);
});

inBrowser("a row of a table lights up with its edge, and the table is copied as text", async (lab) => {
  await lab.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await lab.open("lesson=polygon-fill&fill=solid&size=10x10&points=1,1/9,5/1,9&pixel=2,2");
  await lab.page.locator(".side .chip", { hasText: "V1–V2" }).hover();
  await lab.page.locator('.pane .mark[data-polygon="1"][data-lit]').waitFor({ state: "attached" });
  await lab.page.mouse.move(...(await lab.at(".pane", 0.5, 0.3)));
  await lab.page.locator(".side .chip[data-lit]", { hasText: "V0–V1" }).first().waitFor();

  await lab.page.getByRole("button", { name: "Copy", exact: true }).last().click();
  const copied = await lab.page.evaluate(() => navigator.clipboard.readText());
  assert.equal(copied, "edge\tminY\tmaxY\tcurrentX\txIncr\nV2–V0\t1\t8\t1\t0\nV0–V1\t1\t4\t4\t2");
});

inBrowser("on a small laptop and on a phone, both pictures of a lesson stay large", async (lab) => {
  for (const [width, height] of [
    [1366, 650],
    [1024, 768],
    [390, 844],
  ]) {
    await lab.page.setViewportSize({ width, height });
    await lab.open("lesson=lighting");
    await lab.at(".pane");
    const widths = await lab.page.locator(".pane").evaluateAll((panes) => panes.map((pane) => pane.clientWidth));
    assert.ok(widths.length === 2 && widths.every((it) => it >= 200), `${width}: ${widths}`);
  }
});
