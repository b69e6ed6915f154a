// Getting the wasm, from servers and caches that fail.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inBrowser, root } from "./harness.js";

const LINE = `<raster-lab lesson="line" ui="picture">A line</raster-lab>`;
const WASM = /rasterlab_bg\.wasm/;

/** The wasm ends with the name of its build. */
function anotherBuild() {
  const bytes = readFileSync(join(root, "dist/rasterlab_bg.wasm"));
  bytes.write("-another", bytes.length - 8);
  return bytes;
}

inBrowser("a browser with no SIMD is told so", { expected: /SIMD/ }, async (lab) => {
  await lab.page.addInitScript(() => (WebAssembly.validate = () => false));
  await assert.rejects(lab.open(), /no WebAssembly SIMD/);
  await lab.page.getByText(/could not start.*SIMD.*Firefox/).waitFor();
});

inBrowser(
  "after a failed fetch, one more try starts all the elements",
  { expected: /ERR_FAILED|503|wasm/ },
  async (lab) => {
    const { page } = lab;
    await page.setViewportSize({ width: 400, height: 900 });
    await page.route(WASM, (route) => route.abort());
    await assert.rejects(lab.host(LINE + LINE), /could not be fetched\. The network/);
    await page.getByRole("alert").nth(1).waitFor();
    assert.ok(await page.getByText("A line").first().isVisible());
    await page.route(WASM, (route) => route.fulfill({ status: 503 }));
    await assert.rejects(lab.ready(), /answered 503/);
    await page.unroute(WASM);
    await lab.press("Try again");
    await lab.reaches(/lesson=line/);
    await lab.reaches(/lesson=line/, page.locator("raster-lab").last());
  },
);

inBrowser("a cached wasm of another build is replaced, or else reported", { expected: /versions/ }, async (lab) => {
  const serveAnother = (route) => route.fulfill({ body: anotherBuild() });
  await lab.page.route(/rasterlab_bg\.wasm$/, serveAnother);
  const [request] = await Promise.all([lab.page.waitForRequest(/wasm\?build=/), lab.host(LINE)]);
  assert.equal((await request.response()).status(), 200);
  assert.equal(await lab.get("state"), "lesson=line&ui=picture");

  await lab.page.route(WASM, serveAnother);
  await assert.rejects(lab.host(LINE), /different versions\. Reload the page/);
});
