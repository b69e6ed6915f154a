// The page, with real clicks, drags and keys.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { agreement, command, inBrowser, models, native, noModels, root, site } from "./harness.js";

const distance = (eye) => Math.hypot(...eye.split(",").map(Number));

inBrowser("a dropped model orbits, and each switch changes it", { skip: noModels }, async (lab) => {
  await lab.open();
  await lab.drop(["spot_triangulated.obj", "spot_texture.png"].map((name) => join(models, "obj/spot", name)));
  await lab.page.waitForURL(/spot_triangulated.*spot_texture/);
  assert.equal((await lab.get("stats")).triangles, 5856);
  let before = await lab.pixels();
  const expectNew = async (what) => {
    const pixels = await lab.pixels();
    assert.ok(!before.equals(pixels), what);
    before = pixels;
  };
  await lab.drag(await lab.at(".pane"), await lab.at(".pane", 0.2, 0.5));
  await expectNew("orbit");
  for (const label of ["Affine", "Nearest", "None", "Painter", "Planar", "WebGL2"]) {
    const list = lab.page.locator(".switches select", { hasText: label }).first();
    await ((await list.count()) ? list.selectOption({ label }) : lab.press(label));
    await expectNew(label);
  }
  await lab.page.reload();
  assert.match(await lab.text(".error"), /spot_triangulated\.obj.*Drop it here again/);
});

inBrowser("the picker and a drop open files, and a bad one leaves the scene", async (lab) => {
  const [good, bad] = ["good.obj", "bad.obj"].map((name) => join(site.scratch, name));
  writeFileSync(good, "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 1\nf 1/1 2/1 3/2 4/2");
  writeFileSync(bad, "v 0 0 0\nf 1 2 3");
  await lab.open("lesson=triangle");
  const [chooser] = await Promise.all([lab.page.waitForEvent("filechooser"), lab.press("Open file")]);
  await chooser.setFiles([good, join(root, "tests/files/quadrants.jpg")]);
  await lab.page.waitForURL(/lesson=playground&model=local:good\.obj&texture=local:quadrants\.jpg/);
  const before = await lab.pixels();
  await lab.drop([bad]);
  assert.match(await lab.text(".error"), /bad\.obj.*line 2/);
  assert.ok((await lab.pixels()).equals(before));
});

inBrowser(
  "the canvas shows the frame buffer, pixel for pixel, on a dense screen",
  { deviceScaleFactor: 2 },
  async (lab) => {
    for (const state of ["lesson=triangle", "model=cube&size=300x150"]) {
      await lab.open(state);
      await lab.element.evaluate((lab) =>
        lab.shadowRoot.querySelectorAll(".pane svg, .handle, .magnifier").forEach((mark) => (mark.style.opacity = 0)),
      );
      const shot = PNG.sync.read(await lab.page.locator(".pane").screenshot());
      const [pixels, width] = [
        await lab.pixels(),
        await lab.element.evaluate(async (lab) => (await lab.pixels()).width),
      ];
      const shown = pixels.map((_, i) => {
        const [x, y] = [(i >> 2) % width, Math.floor((i >> 2) / width)].map((n) =>
          Math.floor(((n + 0.5) * shot.width) / width),
        );
        return shot.data[4 * (y * shot.width + x) + (i % 4)];
      });
      assert.ok(agreement(shown, pixels) > 0.999, state); // All but the rounded corners.
    }
  },
);

inBrowser("buttons, keys and the scrubber step, with the line lit in pseudocode and in Rust", async (lab) => {
  const trace = command("trace", "lesson=triangle").trim().split("\n").map(JSON.parse);
  const expectStep = async (number) => {
    await lab.reaches(new RegExp(`step=${number}(&|$)`));
    assert.equal(await lab.text(".pseudocode [aria-current]"), trace[number - 1].line);
    assert.equal(await lab.text(".sentence"), trace[number - 1].sentence);
    assert.ok((await lab.pixels()).equals(native(`lesson=triangle&step=${number}`)));
  };
  await lab.open("lesson=triangle");
  await lab.page.getByLabel("Stride").selectOption("polygon");
  await lab.press("Forward (→)");
  const end = trace.findLastIndex((step) => step.values.triangle === 0) + 1;
  await expectStep(end);
  await lab.page.getByLabel("Stride").selectOption("line");
  await lab.press("Back (←)");
  for (const key of ["ArrowLeft", "ArrowLeft", "ArrowRight"]) await lab.page.keyboard.press(key);
  await expectStep(end - 2);

  await lab.page.mouse.click(...(await lab.at(".scrubber", 0.3)));
  const step = Number(await lab.key("step"));
  assert.ok(Math.abs(step / trace.length - 0.3) < 0.05);
  await expectStep(step);
  await lab.press("Rust");
  assert.ok((await lab.text(".source [aria-current]")).includes(trace[step - 1].line));
  await lab.page.keyboard.press("Home");
  await lab.reaches(/step=0&/);
  await lab.page.keyboard.press("End");
  await lab.reaches(/^(?!.*step=)/);
});

inBrowser("play advances until it is paused, and stops by itself at the end", async (lab) => {
  await lab.open("lesson=triangle");
  await lab.press("Play");
  await lab.page.waitForURL(/step=\d\d/);
  await lab.press("Pause");
  const paused = await lab.key("step");
  await lab.page.waitForTimeout(300);
  assert.equal(await lab.key("step"), paused);
  await lab.page.getByLabel("Speed").selectOption("1000");
  await lab.page.locator(".stage").focus();
  await lab.page.keyboard.press("Space");
  await lab.page.waitForFunction(() => !document.querySelector("raster-lab").state.includes("step"));
  await lab.page.getByRole("button", { name: "Play", exact: true }).waitFor();
});

inBrowser("a click lists a pixel's fragments, and an entry jumps to its step", async (lab) => {
  await lab.open("model=cube&size=64x36");
  await lab.page.mouse.click(...(await lab.at(".pane", 30.5 / 64, 20.5 / 36)));
  assert.equal(await lab.key("pixel"), "30,20");
  const { fragments } = JSON.parse(command("inspect", "model=cube&size=64x36", "30", "20"));
  assert.equal(await lab.page.locator(".inspector li").count(), 2);
  assert.match(await lab.text(".inspector"), /weights[^]*depth test[^]*u, v[^]*mip level[^]*texel[^]*diffuse/);
  await lab.page.locator(".inspector li > button").last().click();
  assert.equal(await lab.key("step"), String(fragments[1].step));
  assert.match(await lab.text(".sentence"), /\(30, 20\)/);
});

inBrowser("a corner follows the mouse and the arrows, and Back undoes a whole drag", async (lab) => {
  await lab.open("lesson=triangle");
  await lab.press("Tiles");
  await lab.drag(await lab.at("[data-handle=v0]"), await lab.at(".pane", 20 / 28, 12 / 18));
  await lab.page.locator("[data-handle=v0]").press("ArrowUp");
  await lab.page.waitForURL(/v0=20,11&raster=tiled$/);
  await lab.page.reload();
  await lab.ready();
  assert.equal(await lab.key("v0"), "20,11");
  for (const [move, state] of [
    ["goBack", "lesson=triangle&raster=tiled"],
    ["goBack", "lesson=triangle"],
    ["goForward", "lesson=triangle&raster=tiled"],
  ]) {
    await lab.page[move]();
    await lab.page.waitForFunction((state) => document.querySelector("raster-lab").state === state, state);
  }
});

inBrowser("the wheel moves the eye, and a magnified picture has a grid and pans", async (lab) => {
  await lab.open("model=cube&eye=0,0,3&size=160x90");
  await lab.page.mouse.move(...(await lab.at(".pane")));
  await lab.page.mouse.wheel(0, -100);
  await lab.page.waitForURL((url) => !url.hash.includes("eye=0,0,3"));
  const eye = await lab.key("eye");
  assert.ok(distance(eye) < 2.9 && (await lab.page.locator(".samples").count()) === 0);
  await lab.press("Magnify the pixels (+)");
  await lab.press("Magnify the pixels (+)");
  await lab.drag(await lab.at(".pane"), await lab.at(".pane", 0.25, 0.5));
  await lab.page.mouse.click(...(await lab.at(".pane", 0.51, 0.51)));
  assert.deepEqual([await lab.key("pixel"), await lab.key("eye")], ["90,45", eye]);
  assert.equal(await lab.page.locator(".samples").count(), 1);
});

const phone = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };
inBrowser("on a phone one finger orbits, two zoom, and nothing sticks out", phone, async (lab) => {
  await lab.open("model=cube&eye=0,0,3");
  await lab.page.locator(".pane").scrollIntoViewIfNeeded();
  const [devtools, [x, y]] = [await lab.page.context().newCDPSession(lab.page), await lab.at(".pane")];
  const swipe = async (from, to) => {
    for (const [type, fingers] of Object.entries({ touchStart: from, touchMove: to, touchEnd: [] })) {
      await devtools.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: fingers.map((dx, id) => ({ x: x + dx, y, id })),
      });
    }
  };
  await swipe([0], [-60]);
  assert.match(await lab.key("eye"), /^1\.\d+,0,2\.\d+$/);
  await swipe([-30, 30], [-60, 60]);
  assert.ok(Math.abs(distance(await lab.key("eye")) - 1.5) < 0.01);
  assert.equal(await lab.page.locator(".app").evaluate((app) => app.scrollWidth), 390);
});

inBrowser("a comparison counts the differing pixels, and each side has its own switches", async (lab) => {
  await lab.open("lesson=triangle");
  await lab.press("Compare");
  assert.match(await lab.text(".comparison output"), /^12 of 504 pixels differ/);
  assert.equal(await lab.page.locator("canvas").count(), 2);
  await lab.press("Top-left");
  await lab.press("Scanline");
  assert.equal(await lab.text(".comparison output"), "No pixel differs.");
  await lab.press("Left");
  await lab.press("E > 0");
  await lab.press("Wipe");
  await lab.drag(await lab.at(".divider"), await lab.at(".pane", 0.25));
  assert.equal(
    await lab.get("state"),
    "lesson=triangle&ties=exclusive&compare=wipe&wipe=0.25&vs-raster=scanline&vs-ties=top-left",
  );
  await lab.press("Compare");
  assert.equal(await lab.get("state"), "lesson=triangle&ties=exclusive");
});

inBrowser(
  "the shared link reopens the same step",
  { permissions: ["clipboard-read", "clipboard-write"] },
  async (lab) => {
    await lab.open("model=torus&hsr=painter");
    await lab.page.mouse.click(...(await lab.at(".scrubber", 0.6)));
    const before = [await lab.get("state"), await lab.pixels(), await lab.text(".sentence")];
    await lab.press("Share");
    await lab.page.getByText("Copied.").waitFor();
    await lab.open(...(await lab.page.evaluate(() => navigator.clipboard.readText())).split("#").reverse());
    assert.deepEqual([await lab.get("state"), await lab.pixels(), await lab.text(".sentence")], before);
  },
);

inBrowser("a bad link shows its messages as text, and draws the rest", { expected: /404/ }, async (lab) => {
  await lab.open("filter=<b>cubic</b>&model=absent.obj&eye=0,0,0&hsr=none");
  assert.match(await lab.text(".messages"), /filter.*<b>cubic<\/b>.*nearest[^]*eye and target[^]*absent\.obj.*404/);
  assert.ok((await lab.pixels()).equals(native("hsr=none")));
  await lab.press("Settings");
  await lab.page.getByLabel("Size", { exact: true }).fill("huge");
  await lab.page.keyboard.press("Enter");
  assert.match(await lab.text(".messages"), /size.*huge/);
});

inBrowser("the theme follows the system until one is chosen", { colorScheme: "dark" }, async (lab) => {
  const paper = () => lab.page.locator("header").evaluate((header) => getComputedStyle(header).backgroundColor);
  await lab.open("lesson=triangle");
  assert.equal(await paper(), "rgb(22, 27, 38)");
  await lab.page.getByLabel("Theme").selectOption("light");
  assert.equal(await paper(), "rgb(255, 255, 255)");
});
