// The main flows in WebKitGTK, which has Safari's engine. It is driven by plain WebDriver, on a screen of its own.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { agreement, native, root, site } from "./harness.js";

const skip = !process.env.WEBKIT_DRIVER && "WebKitGTK is not installed";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((closed) => server.close(closed));
  return port;
}

/** Calls `body` with a function that sends a command to a new browser. */
async function inWebKit(body) {
  const port = await freePort();
  const command = ["--auto-servernum", process.env.WEBKIT_DRIVER, `--port=${port}`];
  const driver = spawn("xvfb-run", command, { detached: true, stdio: "ignore" });
  const send = async (path, data, method = "POST") => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(data) });
    const { value } = await response.json();
    assert.ok(response.ok, value?.message);
    return value;
  };
  try {
    while (!(await send("/status", undefined, "GET").catch(() => false))) {
      assert.equal(driver.exitCode, null, "WebKit's driver has ended");
      await setTimeout(100);
    }
    const { sessionId } = await send("/session", { capabilities: { alwaysMatch: { timeouts: { script: 300_000 } } } });
    await body((path, data) => send(`/session/${sessionId}/${path}`, data));
    await send(`/session/${sessionId}`, undefined, "DELETE");
  } finally {
    if (driver.exitCode === null) process.kill(-driver.pid);
  }
}

test("in WebKit it draws the same bytes, has WebGL2, and opens files from a disk", { skip }, () =>
  inWebKit(async (send) => {
    const inLab = (action, ...args) =>
      send("execute/sync", { script: `return (${action})(document.querySelector("raster-lab"), ...arguments)`, args });
    const open = (url) => send("url", { url }).then(() => inLab((lab) => lab.ready));
    const pixels = async () => Buffer.from(await inLab(async (lab) => [...(await lab.pixels()).data]));

    const state = "model=cube&size=96x54&renderer=textbook";
    await open(`${site.url}#${state}`);
    assert.ok((await pixels()).equals(native(state)));
    assert.equal(
      await inLab((lab) => getComputedStyle(lab.shadowRoot.querySelector(".pane")).webkitUserSelect),
      "none",
    );
    assert.equal(await inLab((lab) => lab.set("renderer=webgl2").then(() => lab.stats.renderer)), "webgl2");
    assert.ok(agreement(await pixels(), native(state), 8) >= 0.98);

    await open(`${pathToFileURL(join(root, "dist/rasterlab-offline.html"))}#size=96x54&renderer=textbook`);
    const zip = join(root, "tests/files/ell.zip");
    await inLab((lab, bytes) => lab.load(new File([new Uint8Array(bytes)], "ell.zip")), [...readFileSync(zip)]);
    assert.ok((await pixels()).equals(native(`size=96x54&renderer=textbook&model=${zip}`)));
  }),
);
