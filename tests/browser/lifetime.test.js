// A newer state ends all that an older one began, and what nothing needs is freed.

import assert from "node:assert/strict";
import { createServer } from "node:http";
import { agreement, files, inBrowser, native, site } from "./harness.js";
import { instruments } from "./site.js";

const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
const TOUR = JSON.stringify({ rasterlabTour: 1, views: [{ caption: "A line.", state: "lesson=line" }] });

/**
 * Puts a file on the site that is not sent until the result is called.
 * @param {string} name
 * @param {string} content
 */
function withhold(name, content) {
  let send;
  files.set(name, new Promise((resolve) => (send = () => resolve(content))));
  return send;
}

/**
 * Waits until the browser has given up its request for a file.
 * @param {import("./harness.js").Lab} lab
 * @param {string} name
 */
const abandonment = (lab, name) => lab.page.waitForEvent("requestfailed", (request) => request.url().endsWith(name));

inBrowser("an element that is removed before its first frame ends its worker and its download", async (lab) => {
  const { page } = lab;
  const send = withhold("late.obj", TRIANGLE);
  await page.addInitScript(instruments);
  await lab.host(`<raster-lab size="8x8"></raster-lab>`);
  await page.evaluate(() => {
    document.body.replaceChildren();
    window.labs = ["size=4096x4096&aa=ssaa16&renderer=textbook", "size=8x8&model=late.obj"].map((state) => {
      const lab = document.body.appendChild(document.createElement("raster-lab"));
      new URLSearchParams(state).forEach((value, key) => lab.setAttribute(key, value));
      return lab;
    });
    window.outcomes = Promise.allSettled([window.labs[0].pixels(), window.labs[1].ready]);
  });
  await page.getByText("Loading late.obj").waitFor();
  await page.waitForFunction(() => window.workers.size > 0);
  await Promise.all([abandonment(lab, "late.obj"), page.evaluate(() => document.body.replaceChildren())]);
  const [pixels, ready] = await page.evaluate(async () => (await window.outcomes).map((it) => it.reason?.message));
  assert.deepEqual([pixels, ready], ["The element has been removed from its page.", undefined]);
  assert.equal(await page.evaluate(() => window.workers.size), 0);

  send();
  await page.evaluate(() => document.body.append(window.labs[1]));
  await lab.reaches(/model=late.obj/);
});

inBrowser("a slow tour leaves no blank page, and gives way to a newer picture but not to a theme", async (lab) => {
  const send = withhold("week.json", TOUR);
  const visit = async () => {
    await lab.page.goto("about:blank");
    await lab.page.goto(`${site.url}#tour=week.json`);
    await lab.page.getByText("Loading week.json").waitFor();
  };
  await visit();
  await Promise.all([abandonment(lab, "week.json"), lab.set("lesson=triangle")]);
  await lab.ready();
  assert.deepEqual([await lab.get("state"), await lab.text(".messages")], ["lesson=triangle", ""]);

  await visit();
  await lab.set("theme=dark");
  send();
  await lab.reaches(/^lesson=line&theme=dark&tour=z:/);
});

inBrowser("a download ends with its notice when nothing waits for it, and is shared while two do", async (lab) => {
  const [, send] = ["never.obj", "twice.obj"].map((name) => withhold(name, TRIANGLE));
  const requested = [];
  lab.page.on("request", (request) => requested.push(request.url().split("/").at(-1)));
  await lab.open("size=8x8");
  const never = lab.set("model=never.obj");
  await lab.page.locator(".progress").waitFor();
  await Promise.all([abandonment(lab, "never.obj"), lab.set("model=cube"), never]);
  assert.deepEqual([await lab.text(".messages"), await lab.page.locator(".progress").count()], ["", 0]);

  const both = lab.element.evaluate((lab) => Promise.all([lab.set("model=twice.obj"), lab.set("model=twice.obj")]));
  await lab.page.getByText("Loading twice.obj").waitFor();
  send();
  await both;
  assert.deepEqual([await lab.key("model"), requested.filter((it) => it === "twice.obj").length], ["twice.obj", 1]);
});

inBrowser("a connection that is cut is not blamed on CORS", { expected: /ERR_/ }, async (lab) => {
  const server = createServer((_, response) => {
    response.writeHead(200, { "content-length": 999, "access-control-allow-origin": "*" });
    response.write(TRIANGLE, () => response.socket.end());
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  try {
    await lab.open("size=8x8");
    await assert.rejects(lab.set(`model=http://127.0.0.1:${server.address().port}/cut.obj`), /connection was cut/);
    await lab.page.route("**/own.obj", (route) => route.abort("connectionreset"));
    await assert.rejects(lab.set("model=own.obj"), /could not be fetched\. Check the connection/);
  } finally {
    server.close();
  }
});

inBrowser("a large texture is freed when it is replaced, and Back reads it again", async (lab) => {
  await lab.page.addInitScript(instruments);
  await lab.open("size=32x18&model=cube&shading=unlit");
  /** A grey PGM, whose pyramid takes 69 MB. */
  const load = (grey) =>
    lab.element.evaluate(async (lab, grey) => {
      await lab.load(new File(["P5 3600 3600 255\n", new Uint8Array(3600 * 3600).fill(grey)], `${grey}.pgm`));
      return window.wasmBytes();
    }, grey);
  const sizes = [];
  for (const grey of [10, 20, 30, 40]) sizes.push(await load(grey));
  assert.ok(sizes[3] - sizes[1] < 3600 * 3600 * 4, String(sizes));
  assert.equal(await lab.page.locator("select[data-key=texture] option[value^=local]").count(), 4);
  await lab.page.goBack();
  await lab.reaches(/texture=local:30.pgm/);
  assert.equal((await lab.pixels())[4 * (32 * 9 + 16)], 30);
});

inBrowser("a newer state ends a file's reading, and an image that fails is called a texture", async (lab) => {
  await lab.open("size=8x8");
  await lab.element.evaluate(
    (lab, obj) => Promise.all([lab.load(new File([obj], "slow.obj")), lab.set("model=cube")]),
    TRIANGLE,
  );
  assert.equal(await lab.key("model"), "cube");
  const failing = lab.element.evaluate((lab) => {
    // The worker starts, and fails at its errand.
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message) {
      if (Array.isArray(message)) this.dispatchEvent(new ErrorEvent("error"));
      else postMessage.call(this, message);
    };
    return lab.load(new File(["P5 1 1 255\n0"], "wall.png"));
  });
  await assert.rejects(failing, /The texture “wall.png” cannot be opened: it needs more memory/);
});

inBrowser("WebGL2 begins no further pass of a picture that a newer state has replaced", async (lab) => {
  await lab.host(`<raster-lab size="32x18" model="cube" renderer="webgl2" ui="picture"></raster-lab>`);
  for (const [keys, call] of [
    [{ aa: "ssaa16" }, "readPixels"],
    [{ blend: "peel" }, "beginQuery"],
    [{ size: "2048x2048" }, "scissor"],
    [{ shadow: "soft", light: "spot", "light-samples": 2, "shadow-size": 1024 }, "framebufferTextureLayer"],
  ]) {
    const calls = await lab.element.evaluate(
      async (lab, [keys, call]) => {
        const { prototype } = WebGL2RenderingContext;
        const [real, undone] = [prototype[call], Object.fromEntries(Object.keys(keys).map((key) => [key, null]))];
        let calls = 0;
        prototype[call] = function (...args) {
          if (++calls === 1) queueMicrotask(() => lab.set({ ...undone, size: "32x18", renderer: "fast" }));
          return real.apply(this, args);
        };
        await lab.set(keys);
        // This picture waits until the GPU is free.
        await lab.set({ renderer: "webgl2" });
        prototype[call] = real;
        return calls;
      },
      [keys, call],
    );
    assert.equal(calls, ["readPixels", "scissor"].includes(call) ? 2 : 1, call);
  }
});

inBrowser("a frame that WebGL2 draws in two bands has no seam", async (lab) => {
  // The bands meet at row 256, and the cube fills that row from side to side.
  const view = "model=cube&texture=none&shading=flat&size=4096x280&fov=1";
  await lab.open(`${view}&size=8x8&renderer=webgl2`);
  for (const effect of ["blend=off", "blend=peel"]) {
    await lab.set(`${view}&${effect}`);
    const bands = [await lab.pixels(), native(`${view}&${effect}`)].map((it) => it.subarray(4 * 4096 * 250));
    assert.equal((await lab.get("stats")).renderer, "webgl2");
    assert.ok(agreement(...bands, 8) > 0.995, effect);
  }
});
