// The fast renderer in wasm, and how the page deals with slow frames. Times belong to the benchmark, not here.

import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { agreement, command, files, inBrowser, native, root, site } from "./harness.js";
import { hostPage, instruments } from "./site.js";

/** It would take minutes: 16 million pixels, each shaded once for every layer of the knot. */
const ENDLESS = "size=4096x4096&renderer=textbook&interp=subdivide&subdivisions=6&hsr=none&fov=10";
/** A frame this large always goes to a worker. */
const HUGE = "lesson=playground&model=cube&size=2100x2000&renderer=textbook&fov=120";

/** The page's clock runs 10,000 times too fast, so that whatever can be stopped is too slow for it. */
function hurry() {
  const now = performance.now.bind(performance);
  performance.now = () => 1e4 * now();
}

const workers = (lab) => lab.page.evaluate(() => window.workers.size);
const frames = (lab, count) =>
  lab.page.evaluate(async (count) => {
    for (let i = 0; i < count; i++) await new Promise(window.realFrame ?? requestAnimationFrame);
  }, count);

inBrowser("SIMD in wasm draws the textbook's picture, and is what auto takes", async (lab) => {
  await lab.host("<raster-lab></raster-lab>");
  const floor = "model=floor&fit=off&eye=0.3,0.4,1&texture=grid";
  const states = ["unlit", "flat", "gouraud", "phong", "wireframe"].flatMap((shading) =>
    ["nearest", "bilinear", "trilinear"].map((filter) => `shading=${shading}&filter=${filter}`),
  );
  states.push(...["repeat", "clamp", "mirror"].map((wrap) => `${floor}&wrap=${wrap}`), "buffer=id", "lesson=triangle");
  states.push("projection=parallel", "projection=parallel&buffer=depth", "model=blocks");
  for (const state of states.map((state) => `size=333x201&${state}`)) {
    await lab.set("lesson=perspective-correct");
    await lab.set(`lesson=playground&${state}`);
    assert.equal((await lab.get("stats")).renderer, state.includes("triangle") ? "textbook" : "fast");
    const share = agreement(
      await lab.pixels(),
      native(`renderer=textbook&${state}`),
      state.includes("buffer=id") ? 0 : 2,
    );
    assert.ok(share >= (state.includes("nearest") ? 0.9995 : 1), `${state}: ${share}`);
  }
  await lab.set("lesson=playground&renderer=fast&hsr=painter");
  assert.match(await lab.text(".messages"), /cannot run hsr=painter, so the textbook software renderer drew/);
});

inBrowser("a worker gives the page all that the page would have worked out itself", async (lab) => {
  files.set("tent.obj", "v -1 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 -1\nf 1 2 3\nf 1 4 3");
  const states = [
    "raster=scanline&step=300000&pixel=300,150&mapping=spherical&texture=bricks",
    "lesson=perspective-correct&interp=subdivide&step=3",
    "lesson=bsp&model=torus&fit=on&bsp-steps=traversal&step=9000&size=160x90",
    "lesson=zbuffer&size=200x200&step=30000",
    "lesson=triangle&size=120x90&v0=110,80&raster=tiled&compare=diff&vs-ties=exclusive&v1=100,5&v2=5,85",
    "model=tent.obj&renderer=textbook&mapping=planar&texture=grid&compare=side&vs-size=200x100",
  ];
  const visit = async (state) => {
    await lab.open(state);
    const before = await lab.get("state");
    await lab.page.keyboard.press("ArrowRight");
    await lab.page.waitForFunction((before) => document.querySelector("raster-lab").state !== before, before);
    await lab.page.locator(".stepper output", { hasText: /^step/ }).waitFor();
    const pixels = await lab.pixels();
    const history = await lab.element.evaluate((lab) => lab.inspect(60, 50));
    return [pixels, history, await lab.element.evaluate((lab) => lab.shadowRoot.textContent), await lab.get("state")];
  };
  const expected = [];
  for (const state of states) expected.push(await visit(state));
  await lab.page.addInitScript(instruments);
  await lab.page.addInitScript(hurry);
  for (const [i, state] of states.entries()) {
    const [pixels, ...rest] = await visit(state);
    assert.ok(pixels.equals(expected[i][0]), state);
    assert.deepEqual(rest, expected[i].slice(1));
    assert.equal(await workers(lab), 1);
  }
});

inBrowser("a slow frame shows progress over the old picture, and a newer state ends its worker", async (lab) => {
  await lab.page.addInitScript(instruments);
  await lab.open("model=knot&size=64x36");
  await lab.element.evaluate((lab) => {
    window.heard = [];
    lab.addEventListener("rasterlab-change", (event) => window.heard.push(event.detail.state));
  });
  const slow = lab.set(ENDLESS);
  await lab.page.waitForFunction(
    () => document.querySelector("raster-lab").shadowRoot.querySelector("progress")?.value,
  );
  assert.equal(await lab.key("hsr"), "none");
  const [worker] = await Promise.all([lab.page.evaluateHandle(() => [...window.workers][0]), lab.press("Notes")]);
  await lab.page.locator(".notes").waitFor();
  assert.ok(await worker.evaluate((worker) => window.workers.has(worker)), "opening a tab cancels nothing");

  // With its clock stopped, the page draws the new frame itself, however busy the machine is.
  await lab.page.evaluate(() => {
    const now = performance.now();
    performance.now = () => now;
  });
  await lab.set("lesson=triangle");
  await slow;
  assert.deepEqual([await workers(lab), await lab.page.locator(".progress").count()], [0, 0]);
  assert.ok((await lab.pixels()).equals(native("lesson=triangle")));
  const heard = await lab.page.evaluate(() => window.heard);
  assert.deepEqual([heard.length, heard.at(-1)], [3, "lesson=triangle"]);
});

inBrowser("a drag draws a slow scene with fewer pixels, and then with all", async (lab) => {
  await lab.open(HUGE);
  await lab.element.evaluate((lab) => {
    const canvas = lab.shadowRoot.querySelector("canvas");
    const { putImageData } = CanvasRenderingContext2D.prototype;
    window.painted = [];
    canvas.getContext("2d").putImageData = function (image, ...at) {
      window.painted.push([image.width, lab.shadowRoot.querySelector(".progress")?.textContent]);
      putImageData.call(this, image, ...at);
    };
  });
  await lab.set("fov=30&interp=subdivide");
  const from = await lab.at(".pane");
  await lab.drag(from, [from[0] + 80, from[1]]);
  const pixels = await lab.pixels();
  const painted = await lab.page.evaluate(() => window.painted);
  assert.ok(
    painted.some(([width, label]) => width <= 1050 && /Fewer pixels/.test(label)),
    String(painted),
  );
  assert.ok(pixels.equals(native(await lab.get("state"))));
  assert.equal(await lab.page.locator(".progress").count(), 0);
});

inBrowser("a huge frame is painted true to its pixels when it is magnified", async (lab) => {
  await lab.open(`${HUGE}&zoom=64&center=1000,900`);
  const { width, data } = await lab.page.locator("canvas").evaluate((canvas) => ({
    width: canvas.width,
    data: [...canvas.getContext("2d").getImageData(0, 0, canvas.width, 1).data],
  }));
  const [left, top] = [1000 - 2100 / 128, 900 - 2000 / 128].map(Math.floor);
  assert.deepEqual(data, [...native(HUGE).subarray(4 * (2100 * top + left), 4 * (2100 * top + left + width))]);
});

inBrowser("an idle element asks for no timer or frame, and one out of sight stops playing", async (lab) => {
  await lab.page.addInitScript(() => {
    Object.assign(window, { requests: 0, realFrame: requestAnimationFrame.bind(window) });
    for (const name of ["setTimeout", "setInterval", "requestAnimationFrame"]) {
      const real = window[name];
      window[name] = (...args) => (window.requests++, real(...args));
    }
  });
  const isAtRest = async () => {
    const requests = () => lab.page.evaluate(() => window.requests);
    for (let tries = 0; tries < 20; tries++) {
      const before = await requests();
      await frames(lab, 40);
      if ((await requests()) === before) return true;
    }
  };
  await lab.host(`<raster-lab ui="embed" stride="line" speed="100"></raster-lab><div style="height: 400vh"></div>`);
  assert.ok(await isAtRest());
  await lab.press("Play");
  await lab.page.evaluate(() => scrollTo(0, 1e5));
  assert.ok(await isAtRest());
  const step = await lab.key("step");
  await lab.page.evaluate(() => scrollTo(0, 0));
  await lab.page.waitForFunction((step) => !document.querySelector("raster-lab").state.includes(`step=${step}&`), step);
  assert.ok(Number(await lab.key("step")) > Number(step));
});

inBrowser("after 1,000 frames, memory is where it was after 10", async (lab) => {
  await lab.page.addInitScript(instruments);
  await lab.host(`<raster-lab ui="picture" size="320x180"></raster-lab>`);
  const [early, late] = await lab.element.evaluate(async (lab) => {
    const sizes = [];
    for (let frame = 1; frame <= 1000; frame++) {
      await lab.set({ eye: [2.8 * Math.sin(frame), 1.1, 2.8 * Math.cos(frame)] });
      if (frame === 10 || frame === 1000) sizes.push(window.wasmBytes());
    }
    return sizes;
  });
  assert.equal(late, early);
});

inBrowser("workers start from a disk too", { offline: true }, async (lab) => {
  await lab.page.addInitScript(instruments);
  await lab.open(HUGE, pathToFileURL(join(root, "dist/rasterlab-offline.html")));
  assert.equal(await workers(lab), 1);
  assert.ok((await lab.pixels()).equals(native(HUGE)));
});

inBrowser("a page that forbids workers draws and reads files itself", { expected: /worker-src/ }, async (lab) => {
  const policy = `<meta http-equiv="content-security-policy" content="worker-src 'none'">`;
  files.set("strict.html", hostPage(`${policy}<raster-lab></raster-lab>`));
  files.set("one.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
  await lab.page.goto(`${site.url}strict.html`);
  await lab.set(HUGE);
  const stats = JSON.parse(command("render", HUGE, "-o", join(site.scratch, "huge.png"), "--stats"));
  assert.deepEqual({ ...(await lab.get("stats")), ms: 0 }, { ...stats, ms: 0 });
  await lab.set("model=one.obj&size=8x8");
  assert.equal((await lab.get("stats")).triangles, 1);
});

inBrowser("when a worker fails, the old picture stays, the page says why, and the next state is drawn", async (lab) => {
  await lab.page.addInitScript(instruments);
  await lab.open("size=64x36");
  const failing = assert.rejects(lab.set(ENDLESS), /more memory/);
  await lab.page.locator("progress[value]").waitFor();
  await lab.page.evaluate(() => window.workers.forEach((worker) => worker.dispatchEvent(new ErrorEvent("error"))));
  await failing;
  await assert.rejects(lab.pixels(), /more memory/);
  assert.match(await lab.text(".messages"), /more memory/);
  await lab.set(`${HUGE}&interp=perspective&hsr=zbuffer`);
  assert.ok((await lab.pixels()).equals(native(HUGE)));
});
