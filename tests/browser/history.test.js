// Back and reload, while the page moves, steps or shows a dialog.

import assert from "node:assert/strict";
import { inBrowser } from "./harness.js";

inBrowser("what moves by itself makes no entry in the history, so Back gets past it", async (lab) => {
  const { page } = lab;
  await lab.open("lesson=bilinear");
  for (const [state, moved] of [
    ["lesson=playground&model=cube&size=32x18&spin=on", /eye=/],
    ["lesson=line&speed=30&autoplay=loop", /step=\d\d/],
  ]) {
    await page.evaluate((state) => (location.hash = state), state);
    await page.waitForURL(moved);
    await page.evaluate(() => history.back());
    await lab.reaches(/^lesson=bilinear$/);
  }
});

inBrowser("a reload just after many steps comes back to the last of them", async (lab) => {
  await lab.open("lesson=triangle&step=0");
  await Promise.all([
    lab.page.waitForEvent("load"),
    lab.element.evaluate((it) => {
      const scrubber = it.shadowRoot.querySelector(".scrubber");
      for (let step = 1; step <= 60; step++) {
        scrubber.value = step;
        scrubber.dispatchEvent(new Event("input", { bubbles: true }));
      }
      location.reload();
    }),
  ]);
  await lab.ready();
  assert.deepEqual([await lab.key("step"), new URL(lab.page.url()).hash], ["60", "#lesson=triangle&step=60"]);
});

inBrowser("Back closes each dialog, but for Tours when it undoes an edit there", async (lab) => {
  const { page } = lab;
  const back = async (state, dialogs) => {
    await page.evaluate(() => history.back());
    await lab.reaches(state);
    assert.equal(await page.getByRole("dialog").count(), dialogs);
  };
  await lab.open("lesson=line");
  for (const name of ["All lessons, in pictures", "Share", "Export", "Keys (?)", "Tours"]) {
    await lab.set("step=2");
    await lab.press(name);
    await back(/^lesson=line$/, 0);
  }
  await lab.press("Tours");
  await lab.press("Add this view");
  await back(/^lesson=line$/, 1);
});
