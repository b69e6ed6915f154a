// What leaves the page: pictures, snippets and the page itself. And a student's picture, which comes in.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import jsQR from "jsqr";
import { PNG } from "pngjs";
import { files, inBrowser, native, root, site } from "./harness.js";
import { serve } from "./site.js";

const fixture = (name) => join(root, "tests/files", name);

inBrowser("the PNG is the stage with its marks, at a slide's size", async (lab) => {
  await lab.open("lesson=triangle&step=1&size=32x18&v0=28,3&v1=4,3&v2=4,15&second=off");
  await lab.press("Export");
  const { data, width, height } = PNG.sync.read(readFileSync(await lab.download("PNG")));
  assert.deepEqual([width, height], [1920, 1080]);
  const at = (x, y) => data.toString("hex", 4 * 60 * (1920 * y + x), 4 * 60 * (1920 * y + x) + 3);
  // No pixel is drawn yet. Each corner has the colour of the edge that faces it.
  const colors = ["c4510a", "0b7f5b", "2b55c7"];
  assert.deepEqual([at(28, 3), at(4, 3), at(4, 15)], colors);
  assert.deepEqual([at(4, 6), at(22, 6), at(10, 3), at(30.25, 16.25)], [...colors, "ffffff"]);
});

inBrowser("the GIF has a frame for each stride of the range, and the step comes back", async (lab) => {
  await lab.open("lesson=framebuffer&step=7&range=3,11");
  await lab.press("Export");
  const bytes = readFileSync(await lab.download("Animated GIF"));
  const frames = await lab.page.evaluate(async (text) => {
    const data = Uint8Array.from(atob(text), (c) => c.charCodeAt(0));
    const [decoder, all] = [new ImageDecoder({ data, type: "image/gif" }), []];
    await Promise.all([decoder.tracks.ready, decoder.completed]);
    for (let frameIndex = 0; frameIndex < decoder.tracks.selectedTrack.frameCount; frameIndex++) {
      const { image } = await decoder.decode({ frameIndex });
      const canvas = new OffscreenCanvas(image.displayWidth, image.displayHeight);
      canvas.getContext("2d").drawImage(image, 0, 0);
      image.close();
      all.push(await crypto.subtle.digest("SHA-1", await (await canvas.convertToBlob()).arrayBuffer()));
    }
    return all.map((hash) => String(new Uint8Array(hash)));
  }, bytes.toString("base64"));
  assert.deepEqual([frames.length, new Set(frames).size], [5, 5]); // A pixel takes two steps.
  await lab.reaches(/step=7&/);
});

inBrowser("check my render names a flip and a shift, and a click shows both colours", async (lab) => {
  const reference = native("lesson=triangle");
  const drop = (name, source, [width, height] = [28, 18]) => {
    const png = new PNG({ width, height });
    for (let i = 0; i < width * height; i++) {
      const [x, y] = source(i % width, Math.floor(i / width));
      reference.copy(png.data, 4 * i, 4 * (28 * y + x), 4 * (28 * y + x + 1));
    }
    writeFileSync(join(site.scratch, name), PNG.sync.write(png));
    return lab.drop([join(site.scratch, name)]);
  };
  await lab.open("lesson=triangle&step=9");
  await lab.press("Check my render");
  for (const [name, source, message, size] of [
    ["<b>same.png", (x, y) => [x, y], "<b>same.png: No pixel differs"],
    ["small.png", (x, y) => [x, y], "is 9x9, and the reference is 28x18", [9, 9]],
    ["shifted.png", (x, y) => [Math.max(x - 1, 0), y], "shifted one pixel right"],
    ["flipped.png", (x, y) => [x, 17 - y], "upside down"],
  ]) {
    await drop(name, source, size);
    await lab.page.getByText(message).waitFor();
  }
  assert.ok((await lab.pixels()).equals(reference));
  await lab.page.mouse.click(...(await lab.at(".pane", 10.5 / 28, 4.5 / 18)));
  const color = (y) => `rgb\\(${reference.subarray(4 * (28 * y + 10), 4 * (28 * y + 10) + 3).join(", ")}\\)`;
  await lab.page.locator(".inspector").waitFor();
  assert.match(await lab.text(".inspector"), new RegExp(`yours\\s+${color(13)}\\s+the reference\\s+${color(4)}`));
  await lab.page.getByLabel("Tolerance").fill("255");
  await lab.page.getByText("within the tolerance").waitFor();
  await lab.set("step=9");
  assert.match(await lab.text(".check p"), /^The reference is not finished/);
  await lab.set({ step: null });
  await lab.page.getByText("within the tolerance").waitFor();
});

inBrowser("Share's QR code holds the link, and its snippets show what its preview shows", async (lab) => {
  const name = `a"><b &amp;.off`;
  files.set(name, readFileSync(fixture("ell.off")));
  await lab.open();
  await lab.set({ model: name, hsr: "painter", size: "64x36" });
  await lab.press("Share");
  const { data, width, height } = PNG.sync.read(await lab.page.locator(".qr").screenshot());
  assert.equal(jsQR(data, width, height).data, await lab.page.getByLabel("Link", { exact: true }).inputValue());

  await lab.press("iframe");
  await lab.press("Picture");
  await lab.page.locator(".embedding [aria-label=Controls] button").first().click();
  const preview = lab.page.locator(".preview raster-lab");
  await lab.reaches(/ui=picture&controls=[a-z-]+$/, preview);
  const [expected, iframe] = [await preview.evaluate((it) => it.state), await lab.page.getByLabel("HTML").inputValue()];
  await lab.press("Element");
  files.set("pasted.html", `<link rel="icon" href="data:,">${await lab.page.getByLabel("HTML").inputValue()}${iframe}`);
  await lab.page.goto(`${site.url}pasted.html`);
  for (const element of [lab.element, lab.page.frameLocator("iframe").locator("raster-lab")]) {
    await lab.page.waitForFunction(() => customElements.get("raster-lab"));
    assert.equal(await element.evaluate((it) => it.ready.then(() => it.state)), expected);
  }
  assert.equal(await lab.page.locator("body > *").count(), 2);
});

inBrowser("Share's element shows a link where its script is refused", { expected: /CORS|ERR_FAILED/ }, async (lab) => {
  await lab.open("lesson=line&step=3");
  await lab.press("Share");
  await lab.press("Element");
  assert.match(await lab.text(".share"), /CORS/);
  const html = `<link rel="icon" href="data:,">${await lab.page.getByLabel("HTML").inputValue()}`;
  const other = await serve(new Map([["course.html", html]]));
  try {
    await lab.page.goto(`${other.url}course.html`);
    await lab.page.getByRole("link", { name: /^Rasterlab: / }).click();
    await lab.reaches(/^lesson=line&step=3$/);
  } finally {
    other.server.close();
  }
});

inBrowser(
  "each Copy says that it has copied, or else selects its text",
  { permissions: ["clipboard-read", "clipboard-write"] },
  async (lab) => {
    const { page } = lab;
    const tryAll = async (sign, taken) => {
      await page.locator("table .copy").first().click();
      await page.locator(".messages").getByText(sign).waitFor();
      assert.match(await taken(), /minY|V0/);
      for (const [dialog, button, link] of [
        ["Share", "Copy", /#lesson=polygon-fill/],
        ["Tours", "Copy its link", /#tour=z:/],
      ]) {
        await lab.press(dialog);
        await page.getByRole("dialog").getByRole("button", { name: button, exact: true }).click();
        await page.getByRole("dialog").getByText(sign).waitFor();
        assert.match(await taken(), link);
        assert.match(await lab.text("[role=dialog]"), /cannot hold the files that you opened/);
        await lab.press("Close");
      }
    };
    await lab.open("size=32x18");
    await lab.element.evaluate((it) => it.load(new File(["v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3"], "a.obj")));
    for (const name of ["Tours", "Add this view", "Close"]) await lab.press(name);
    await lab.set("lesson=polygon-fill&step=9");
    await tryAll(/copied\./i, () => page.evaluate(() => navigator.clipboard.readText()));
    await page.evaluate(() => delete Navigator.prototype.clipboard);
    await tryAll("does not let this page copy", () => page.evaluate(() => String(getSelection())));
  },
);

inBrowser("each download has its MIME type", async (lab) => {
  await lab.open("lesson=hidden-lines&size=64x36&range=0,1");
  await lab.page.evaluate(() => {
    const { createObjectURL } = URL;
    window.types = new Set();
    URL.createObjectURL = (blob) => (window.types.add(blob.type), createObjectURL(blob));
  });
  await lab.download("Save as SVG");
  await lab.press("Export");
  for (const name of ["PNG", "Animated GIF", "Download this page"]) await lab.download(name);
  await lab.press("Tours");
  await lab.press("Add this view");
  await lab.download("Save as a file");
  const types = await lab.page.evaluate(() => [...window.types]);
  assert.deepEqual(types, ["image/svg+xml", "image/png", "image/gif", "text/html", "application/json"]);
});

inBrowser("a downloaded page holds its state, its tour and its files, and can be downloaded again", async (lab) => {
  const caption = "</script><script>alert(1)</script><!--";
  const views = [
    { caption, state: "model=local:ell.obj&size=64x48" },
    { state: "texture=local:quadrants.bmp&size=64x48" },
  ];
  writeFileSync(join(site.scratch, "t.json"), JSON.stringify({ rasterlabTour: 1, views }));
  writeFileSync(join(site.scratch, "diary.txt"), "Not for the class.");
  await lab.open();
  for (const [paths, result] of [
    [[fixture("quadrants.tga")], /quadrants.tga/],
    [[fixture("quadrants.bmp")], /quadrants.bmp/],
    [[...["ell.obj", "ell.mtl", "quadrants.png"].map(fixture), join(site.scratch, "diary.txt")], /ell.obj/],
    [[join(site.scratch, "t.json")], /tour=/],
  ]) {
    await lab.drop(paths);
    await lab.reaches(result);
  }
  const [state, first] = [await lab.get("state"), await lab.pixels()];
  await lab.set("view=2");
  const second = await lab.pixels();
  await lab.set("view=1");
  const requests = [];
  for (let generation = 0; generation < 2; generation++) {
    await lab.press("Export");
    const path = await lab.download("Download this page");
    assert.doesNotMatch(readFileSync(path, "utf8"), /diary\.txt|quadrants\.tga/);
    lab.page.on("request", (request) => request.url().startsWith("http") && requests.push(request.url()));
    await lab.open("", pathToFileURL(path).href);
    assert.deepEqual([await lab.get("state"), await lab.text(".caption")], [state, caption]);
    assert.ok((await lab.pixels()).equals(first));
    await lab.set("view=2");
    assert.ok((await lab.pixels()).equals(second));
    await lab.set("view=1");
  }
  assert.deepEqual(requests, []);
});
