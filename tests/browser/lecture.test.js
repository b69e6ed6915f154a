// Present mode, tours and Predict mode.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { files, inBrowser, root, site } from "./harness.js";

const projector = { viewport: { width: 1024, height: 768 }, colorScheme: "dark" };
const HOSTILE = `</script><img src=x onerror="alert(1)"> & "é"`;

inBrowser("present mode fills the screen in large black on white, and a clicker steps", projector, async (lab) => {
  const { page } = lab;
  await lab.open("lesson=line&step=0");
  await lab.press("Present");
  await page.waitForFunction(() => document.fullscreenElement);
  const look = await page.locator(".sentence").evaluate((it) => {
    const { color, backgroundColor, fontSize } = getComputedStyle(it);
    return [color, backgroundColor, parseFloat(fontSize) >= 22, it.getBoundingClientRect().bottom <= innerHeight];
  });
  assert.deepEqual(look, ["rgb(0, 0, 0)", "rgb(255, 255, 255)", true, true]);
  for (const key of ["PageDown", "ArrowRight", "Space", "ArrowDown", "PageUp"]) await page.keyboard.press(key);
  await lab.reaches(/step=3&/);
  await page.keyboard.press("?");
  assert.match(await lab.text("[role=dialog]"), /Page Down/);
  await page.keyboard.press("Escape");
  await page.keyboard.press("Escape");
  await lab.reaches(/^lesson=line&step=3$/);
  await page.waitForFunction(() => !document.fullscreenElement);
});

inBrowser("two keys walk a tour through its ranges and its views, and back", async (lab) => {
  files.set("week 2.json", readFileSync(join(root, "tests/files/two-views.json")));
  await lab.open("tour=week 2.json");
  await lab.reaches(/^lesson=line&step=0&range=0,5&tour=z:/);
  assert.match(await lab.text(".tour"), /1 \/ 2[^]*A line/);
  for (let i = 0; i < 5; i++) await lab.page.keyboard.press("PageDown");
  await lab.reaches(/^lesson=line&step=5&/);
  await lab.page.keyboard.press("PageDown");
  await lab.page.keyboard.press("PageDown");
  await lab.reaches(/^lesson=playground&model=cube&.*view=2$/);
  await lab.page.keyboard.press("ArrowLeft");
  await lab.reaches(/^lesson=line&step=5&/);

  await lab.press("Leave the tour");
  await lab.press("Tours");
  await lab.press("The pipeline");
  await lab.reaches(/^lesson=transforms&step=0&.*tour=pipeline$/);
});

inBrowser("a tour is made, reordered, and kept by a reload, a file, a link and the draft", async (lab) => {
  const { page } = lab;
  const captions = () => page.locator(".views input").evaluateAll((all) => all.map((it) => it.value));
  await lab.open("lesson=line&step=4");
  await lab.press("Tours");
  await lab.press("To this step");
  await lab.press("Add this view");
  await page.keyboard.insertText(HOSTILE);
  await page.getByText("Visibility", { exact: true }).click();
  await page.getByRole("link", { name: "BSP" }).first().click();
  await lab.press("Add this view");
  await page.keyboard.type("A tree");
  await lab.press("Move view 2 up");
  assert.deepEqual(await captions(), ["A tree", HOSTILE]);
  const [path, link] = [
    await lab.download("Save as a file"),
    await page.getByText("Copy its link").getAttribute("data-text"),
  ];
  assert.deepEqual(JSON.parse(readFileSync(path, "utf8")), {
    rasterlabTour: 1,
    title: "",
    views: [
      { caption: "A tree", state: "lesson=bsp" },
      { caption: HOSTILE, state: "lesson=line&range=0,4" },
    ],
  });
  const ways = [
    () => page.reload(),
    () => lab.open(link.split("#")[1]),
    () => lab.open().then(() => lab.drop([path])),
    () => lab.open().then(() => lab.press("Tours").then(() => lab.press("Continue your draft"))),
  ];
  for (const way of ways) {
    await way();
    await lab.reaches(/^lesson=bsp&tour=z:/);
    await page.keyboard.press("]");
    await lab.reaches(/^lesson=line&step=0&range=0,4&/);
    assert.equal(await lab.text(".caption"), HOSTILE);
    assert.equal(await page.locator("img").count(), 0);
  }
});

inBrowser("a range that is chosen for a tour's view is saved in it, and in no other", async (lab) => {
  const choose = async (range) => {
    await lab.page.getByRole("dialog").getByLabel("Range").fill(range);
    await lab.page.keyboard.press("Enter");
  };
  await lab.open("lesson=line");
  await lab.press("Tours");
  await lab.press("Add this view");
  await choose("2,5");
  await lab.set("step=4");
  await lab.press("To this step");
  assert.match(await lab.text(".tours"), /steps 2–4[^]*saved in view 1/);
  await lab.set("lesson=triangle");
  await choose("0,9");
  assert.match(await lab.text(".tours"), /differs from view 1/);
  await lab.press("Add this view");
  const { views } = JSON.parse(readFileSync(await lab.download("Save as a file"), "utf8"));
  assert.deepEqual(
    views.map((view) => view.state),
    ["lesson=line&range=2,4", "lesson=triangle&range=0,9"],
  );
});

inBrowser("a damaged or newer tour gets its message, and the scene stays", { expected: /404/ }, async (lab) => {
  await lab.open("lesson=bsp&tour=z:eNqrVipKLE4tykl");
  assert.match(await lab.text(".error"), /tour cannot be opened: its link is damaged/);
  for (const [text, message] of [
    [`{"rasterlabTour": 7}`, /version 7.*newer one/],
    [`{"rasterlabTour": 1, "views": [{"sta`, /cut off/],
  ]) {
    writeFileSync(join(site.scratch, "tour.json"), text);
    await lab.drop([join(site.scratch, "tour.json")]);
    await lab.page.getByText(message).waitFor();
  }
  await assert.rejects(lab.set("tour=absent.json"), /tour cannot be opened.*404/);
  assert.equal(await lab.get("state"), "lesson=bsp");
});

inBrowser(
  "a view's model is fetched, and one that fails leaves the rest of the view",
  { expected: /404/ },
  async (lab) => {
    files.set("ell.off", readFileSync(join(root, "tests/files/ell.off")));
    const views = ["model=ell.off&fov=30", "model=absent.off&hsr=none"].map((state) => ({ state }));
    files.set("models.json", JSON.stringify({ rasterlabTour: 1, views }));
    await lab.open("tour=models.json");
    await lab.reaches(/^lesson=playground&model=ell.off&fov=30&tour/);
    await lab.page.keyboard.press("PageDown");
    await lab.page.getByText(/absent\.off.*404/).waitFor();
    await lab.reaches(/^lesson=playground&hsr=none&tour=.*view=2$/);
  },
);

inBrowser("predict mode asks before a step, and then shows why", async (lab) => {
  const { page } = lab;
  await lab.open("lesson=line");
  await lab.press("Predict");
  await lab.press("Forward (→)");
  await page.getByText("Which pixel is set next?").waitFor();
  assert.equal(await lab.key("step"), "4");
  assert.deepEqual(await page.locator(".quiz button").allTextContents(), ["1(3, 4)", "2(3, 5)"]);
  assert.ok(await page.locator(".side table").isHidden());
  await page.getByRole("button", { name: "(3, 5)" }).click(); // The line from (2, 4) has a slope of 5/9.
  await page.getByText("Right. Go diagonally").waitFor();
  await page.keyboard.press("PageDown");
  await page.getByRole("button", { name: /^[1-4] \(4, 5\)/ }).waitFor();
  const wrong = page.locator(".quiz button", { hasNotText: "(4, 5)" }).first();
  await page.keyboard.press(await wrong.locator("kbd").innerText());
  await page.getByText("No, it is “(4, 5)”. Go straight on").waitFor();

  await lab.set("lesson=playground&model=cube&predict=on&raster=edge-function");
  await page.keyboard.press("PageDown");
  await page.getByText(/Is it inside\?|depth test pass\?/).waitFor();
});
