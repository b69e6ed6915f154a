// The main flows in Firefox.

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { launch } from "puppeteer-core";
import { native, root, site } from "./harness.js";

const skip = !process.env.FIREFOX && "Firefox is not installed";

test("in Firefox it draws the same bytes, walks a tour, opens files, embeds and runs offline", { skip }, async () => {
  const browser = await launch({ browser: "firefox", executablePath: process.env.FIREFOX });
  try {
    const [page, errors] = [await browser.newPage(), []];
    page.on("pageerror", (error) => errors.push(String(error)));
    await page.setViewport({ width: 1440, height: 900 });
    const inLab = (action, ...args) => page.$eval("raster-lab", action, ...args);
    const open = (url) => page.goto(url).then(() => inLab((lab) => lab.ready));
    const reaches = (text) =>
      page.waitForFunction((it) => document.querySelector("raster-lab").state.includes(it), {}, text);
    const assertDraws = async (state) => {
      const hash = await inLab(async (lab) => [
        ...new Uint8Array(await crypto.subtle.digest("SHA-1", (await lab.pixels()).data)),
      ]);
      assert.deepEqual(Buffer.from(hash), createHash("sha1").update(native(state)).digest(), state);
    };

    await open(`${site.url}#renderer=textbook&size=160x90`);
    await assertDraws("renderer=textbook&size=160x90");
    const zip = join(root, "tests/files/ell.zip");
    await inLab((lab, bytes) => lab.load(new File([new Uint8Array(bytes)], "ell.zip")), [...readFileSync(zip)]);
    await assertDraws(`renderer=textbook&size=160x90&model=${zip}`);

    await inLab((lab) => lab.set("tour=filling&view=3&ui=present"));
    await page.keyboard.press("PageDown");
    await page.waitForSelector("raster-lab >>> .quiz button");
    await page.keyboard.press("]");
    await reaches("lesson=polygon-fill");
    await inLab((lab) => lab.set("ui=full"));
    await page.click("raster-lab >>> [data-do=share]");
    await page.waitForSelector("raster-lab >>> .qr");

    await open(new URL("/project/examples/reveal.html#/1", site.url).href);
    await page.evaluate(() => window.Reveal.slide(1));
    await page.keyboard.press("PageDown");
    await reaches("step=1&");
    await page.goto(new URL("/project/examples/iframe.html", site.url).href);
    await page.waitForFunction(() => document.querySelector("iframe").height > 500);

    await open(`${pathToFileURL(join(root, "dist/rasterlab-offline.html"))}#lesson=warnock&step=90`);
    await assertDraws("lesson=warnock&step=90");
    assert.deepEqual(errors, []);
  } finally {
    await browser.close();
  }
});
