// For everyone: axe-core on each lesson, the keyboard, and a small phone. The lessons run from the offline file.

import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { command, inBrowser, root } from "./harness.js";

const lessons = JSON.parse(command("list", "--json")).lessons.map((lesson) => lesson.id);

async function violations(lab, where) {
  if (await lab.page.evaluate(() => !window.axe)) {
    await lab.page.addScriptTag({ path: join(root, "node_modules/axe-core/axe.min.js") });
  }
  const found = await lab.page.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  return found.violations.map(({ id, nodes }) => `${where}: ${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
}

inBrowser("each lesson runs from a disk, and axe finds nothing in it", async (lab) => {
  await lab.open("", pathToFileURL(join(root, "dist/rasterlab-offline.html")).href);
  const found = [];
  for (const [i, lesson] of lessons.entries()) {
    await lab.set({ lesson, step: 3, theme: ["light", "dark"][i % 2] });
    found.push(...(await violations(lab, lesson)));
  }
  assert.deepEqual(found, []);
});

inBrowser("axe finds nothing in the panels, the dialogs and the other layouts", async (lab) => {
  await lab.open("lesson=zbuffer&pixel=7,7&step=150&tour=visibility");
  const found = [];
  for (const keys of ["panel=rust", "panel=notes", "panel=settings", "panel=pseudocode&compare=wipe&vs-hsr=none"]) {
    await lab.set(keys);
    found.push(...(await violations(lab, keys)));
  }
  for (const button of ["Check my render", "Predict", "Forward (→)", "Export", "Tours", "Share", "iframe", "Present"]) {
    await lab.press(button);
    found.push(...(await violations(lab, button)));
  }
  await lab.example("element.html");
  await lab.page.locator(".sentence").waitFor();
  await lab.page.evaluate((await import("axe-core")).default.source);
  assert.deepEqual([...found, ...(await violations(lab, "a course page"))], []);
});

inBrowser("the keyboard orbits and inspects, dialogs give the focus back, and steps are announced", async (lab) => {
  const { keyboard } = lab.page;
  await lab.open("model=cube&size=64x36");
  await keyboard.press("Shift+ArrowLeft");
  await lab.reaches(/eye=/);
  for (const key of ["d", "d", "Shift+S"]) await keyboard.press(key);
  await lab.reaches(/pixel=33,28/);
  await lab.page.getByRole("button", { name: "Export" }).press("Enter");
  await keyboard.press("Tab");
  await keyboard.press("Enter");
  assert.equal(await lab.text("button:focus"), "Export");
  await lab.set("lesson=line&step=2");
  await keyboard.press("ArrowRight");
  await lab.page.locator("[aria-live=polite]", { hasText: "Pixel (2, 4) is set." }).waitFor();
});

const phone = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
inBrowser("on a phone of 360 pixels, each dialog is reached by touch and fits", phone, async (lab) => {
  await lab.open("tour=filling&view=3");
  for (const name of [
    "On in the tour (→)",
    "All the switches",
    "More",
    "Tours",
    "Close",
    "Export",
    "Close",
    "Share",
    "iframe",
  ]) {
    await lab.page.getByRole("button", { name, exact: true }).tap();
    const overflows = (all) => all.filter((it) => it.scrollWidth > it.clientWidth + 1).length;
    assert.equal(await lab.page.locator(".app:not([data-ui=embed]), .dialog").evaluateAll(overflows), 0, name);
  }
});
