// The element and the iframe as guests: of course pages, and of strict or careless servers.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { files, inBrowser, native, root, site } from "./harness.js";
import { instruments, serve } from "./site.js";

const framed = (lab) => lab.page.frameLocator("iframe").locator("raster-lab");

inBrowser("under the documented policy it plays, takes the host's colour, and leaves it alone", async (lab) => {
  const { page } = lab;
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.addInitScript(instruments);
  await lab.example("element.html");
  await lab.reaches(/step=\d\d+/);
  await lab.element.evaluate((it) => it.load(new File(["v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3"], "a.obj")));
  assert.equal(await page.evaluate(() => window.workers.size), 1);

  const second = page.locator("raster-lab").last();
  await second.locator(".pane").hover();
  const top = await page.evaluate(() => scrollY);
  await page.mouse.wheel(0, 60);
  await page.waitForFunction((top) => scrollY > top, top);
  await page.keyboard.press("ArrowRight");
  await lab.reaches(/step=0&ui/, second);
  await second.locator(".pane").click();
  await page.keyboard.press("ArrowRight");
  await lab.reaches(/step=[1-9]/, second);

  const play = await second.getByText("Play", { exact: true }).evaluate((it) => getComputedStyle(it).backgroundColor);
  assert.equal(play, "rgb(140, 29, 64)");
  const host = () => [location.hash, document.title, document.styleSheets.length + document.adoptedStyleSheets.length];
  assert.deepEqual(await page.evaluate(host), ["", "Week 3: filling triangles", 1]);
  assert.deepEqual(
    requests.filter((url) => new URL(url).origin !== new URL(site.url).origin),
    [],
  );
});

inBrowser("autoplay keeps to its range, loops, and waits for those who want less motion", async (lab) => {
  const body = `<raster-lab lesson="line" ui="picture" range="6,9" speed="30" autoplay="loop"></raster-lab>
    <script>steps = []; addEventListener("rasterlab-change", (it) => steps.push(+it.detail.state.match(/step=(\\d+)/)[1]))</script>`;
  await lab.host(body);
  await lab.page.waitForFunction(() => window.steps.lastIndexOf(6) > 0);
  const steps = await lab.page.evaluate(() => window.steps);
  assert.deepEqual([steps[0], Math.min(...steps), Math.max(...steps)], [6, 6, 9]);

  await lab.page.emulateMedia({ reducedMotion: "reduce" });
  await lab.host(`${body}<raster-lab spin="on" size="32x18"></raster-lab>`);
  await lab.page
    .locator("raster-lab")
    .last()
    .evaluate((it) => it.ready);
  await lab.page.waitForTimeout(400);
  assert.deepEqual(await lab.page.evaluate(() => window.steps), []);
});

inBrowser("thirty share one module and one context, and start only when they are near", async (lab) => {
  const { page } = lab;
  await page.addInitScript(() => {
    const [{ getContext }, { instantiate }] = [HTMLCanvasElement.prototype, WebAssembly];
    window.made = { contexts: 0, instances: 0 };
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
      window.made.contexts += kind === "webgl2";
      return getContext.call(this, kind, options);
    };
    WebAssembly.instantiate = (...args) => (window.made.instances++, instantiate(...args));
  });
  await lab.host(`<raster-lab ui="picture" renderer="webgl2" model="cube" size="64x36"></raster-lab>`.repeat(30));
  const started = () => page.locator("raster-lab").evaluateAll((all) => all.filter((it) => it.stats).length);
  await page.waitForTimeout(300);
  assert.ok((await started()) <= 3);
  for (const element of await page.locator("raster-lab").all()) {
    await element.evaluate(async (it) => {
      it.scrollIntoView();
      while (it.stats?.renderer !== "webgl2") await new Promise(requestAnimationFrame);
    });
  }
  assert.deepEqual(await page.evaluate(() => window.made), { contexts: 1, instances: 1 });
});

inBrowser("a removed element frees its memory, its worker and itself, and can come back", async (lab) => {
  const { page } = lab;
  await page.addInitScript(instruments);
  await lab.host(`<raster-lab size="64x36"></raster-lab>`);
  const memory = await page.evaluate(
    async (bytes) => {
      const [kept, sizes, rest] = [
        document.querySelector("raster-lab"),
        [],
        () => new Promise((go) => setTimeout(go, 30)),
      ];
      await kept.load(new File([new Uint8Array(bytes)], "ell.zip"));
      window.before = [kept.state, String((await kept.pixels()).data)];
      window.kept = kept;
      kept.remove();
      window.gone = [];
      for (let i = 0; i < 16; i++) {
        const other = document.body.appendChild(document.createElement("raster-lab"));
        await other.set("model=cube&size=1280x720&spin=on&autoplay=loop&speed=1&range=0,3");
        other.remove();
        window.gone.push(new WeakRef(other));
        await rest();
        sizes.push(window.wasmBytes());
      }
      return sizes;
    },
    [...readFileSync(join(root, "tests/files/ell.zip"))],
  );
  assert.ok(memory[15] - memory[5] < 4 * 1280 * 720, String(memory));
  await page.waitForFunction(() => window.workers.size === 0, null, { timeout: 5000 });
  await page.waitForTimeout(700);
  await page.requestGC();
  await page.requestGC();
  assert.ok((await page.evaluate(() => window.gone.filter((it) => it.deref()).length)) <= 1);
  const isSame = await page.evaluate(async () => {
    const state = window.kept.state;
    document.body.append(window.kept);
    const pixels = String((await window.kept.pixels()).data);
    return [state === window.before[0], window.kept.state === state, pixels === window.before[1]];
  });
  assert.deepEqual(isSame, [true, true, true]);
});

inBrowser("an iframe obeys its parent, reports its state and height, and fits any height", async (lab) => {
  const { page } = lab;
  await lab.example("iframe.html");
  await page.getByText("lesson=zbuffer&ui=embed").waitFor();
  await page.waitForFunction(() => document.querySelector("iframe").height > 500);
  const isInSight = (selector) =>
    framed(lab)
      .locator(selector)
      .evaluate((it) => it.getBoundingClientRect().bottom <= innerHeight + 1);
  assert.ok(await isInSight(".experiments"));
  const entries = await page.evaluate(() => history.length);
  await lab.press("Show the poster");
  await page.getByText("model=poster").waitFor();
  assert.equal(await page.evaluate(() => history.length), entries);

  const ask = (message) =>
    page.evaluate(
      (message) =>
        new Promise((resolve) => {
          const id = Math.random();
          addEventListener("message", ({ data }) => data.id === id && resolve({ ...data, id: "same" }));
          frames[0].postMessage({ ...message, id }, "*");
        }),
      message,
    );
  const reply = (rasterlab, state) => ({ rasterlab, state: `${state}&ui=embed`, id: "same" });
  assert.match((await ask({ rasterlab: "set", state: { hsr: "magic" } })).message, /hsr cannot be/);
  await ask({ rasterlab: "set", state: "lesson=bilinear&step=3" });
  assert.deepEqual(await ask({ rasterlab: "forward" }), reply("state", "lesson=bilinear&step=4"));
  assert.deepEqual(await ask({ rasterlab: "forward" }), reply("end", "lesson=bilinear&step=4"));

  await page.evaluate(() => ((window.heard = []), addEventListener("message", ({ data }) => window.heard.push(data))));
  await framed(lab).evaluate((it) => it.load(new File(["v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3"], "secret.obj")));
  const eye = await framed(lab).evaluate((it) => it.state.match(/&eye=[^&]*/)[0]);
  assert.deepEqual(await ask({ rasterlab: "get" }), reply("state", `lesson=playground${eye}`));
  assert.equal((await ask({ rasterlab: "pixels" })).rasterlab, "error");
  assert.equal((await ask({ rasterlab: "set", state: "vs-model=local:secret.obj" })).rasterlab, "error");
  assert.doesNotMatch(await page.evaluate(() => JSON.stringify(window.heard)), /secret/);

  await ask({ rasterlab: "set", state: "lesson=triangle" });
  for (const size of ["width:900px;height:420px", "width:600px;height:300px", "width:340px;height:500px"]) {
    await page.locator("iframe").evaluate((it, size) => (it.style.cssText = size), size);
    await page.waitForTimeout(200);
    assert.ok((await isInSight(".pane")) && (await isInSight(".stepper")), size);
  }
});

inBrowser("it works from another origin, in a sandbox, and with the wrong MIME type", async (lab) => {
  const other = await serve(new Map(), { "access-control-allow-origin": "*" }, { ".wasm": "text/plain" });
  try {
    files.set(
      "far.html",
      `<link rel="icon" href="data:,"><script type="module" src="${other.url}rasterlab.js"></script>
      <raster-lab lesson="bsp" ui="picture"></raster-lab>
      <iframe sandbox="allow-scripts" width="1400" height="700" src="${other.url}index.html#lesson=line&step=0"></iframe>`,
    );
    await lab.page.goto(`${site.url}far.html`);
    await lab.ready();
    assert.ok((await lab.pixels()).equals(native("lesson=bsp")));
    await lab.page.locator("iframe").scrollIntoViewIfNeeded();
    for (const name of ["Forward (→)", "Tours", "Add this view"]) {
      await framed(lab).getByRole("button", { name }).first().click();
    }
    await lab.reaches(/^lesson=line&step=1&tour=z:/, framed(lab));
    await framed(lab).evaluate((it) => it.load(new File(["v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3"], "a.obj")));
  } finally {
    other.server.close();
  }
});

inBrowser("an element keeps its look when it moves to another document", async (lab) => {
  await lab.host(`<raster-lab lesson="line" ui="embed"></raster-lab><iframe width="900" height="700"></iframe>`);
  await lab.element.evaluate((it) => frames[0].document.body.append(it));
  await framed(lab).getByRole("button", { name: "Forward (→)" }).click();
  await lab.reaches(/step=1/, framed(lab));
  assert.equal(
    await framed(lab)
      .locator(".pane")
      .evaluate((it) => getComputedStyle(it).position),
    "absolute",
  );
});

inBrowser("printing draws the elements that were never scrolled to, within the paper", async (lab) => {
  const { page } = lab;
  const far = ["renderer=webgl2 model=cube size=64x36", "size=160x90", "lesson=line"].map(
    (keys) => `<div style="height: 3000px"></div><raster-lab ui="picture" ${keys}></raster-lab>`,
  );
  await lab.host(`<raster-lab lesson="bsp" ui="picture"></raster-lab>${far.join("")}`);
  await page.evaluate(() => {
    const look = ({ shadowRoot, stats, clientWidth }) => {
      const [canvas, pane] = [shadowRoot.querySelector("canvas"), shadowRoot.querySelector(".pane")];
      return [stats?.renderer, canvas?.width > 1 && pane.offsetLeft + pane.offsetWidth <= clientWidth];
    };
    const lookAtAll = () => (window.printed ??= [...document.querySelectorAll("raster-lab")].map(look));
    addEventListener("beforeprint", () => (matchMedia("print").onchange = lookAtAll)); // It hears last.
  });
  await page.pdf();
  const printed = await page.evaluate(() => window.printed);
  assert.deepEqual([printed[1][0], ...printed.map(([, fits]) => fits)], ["webgl2", true, true, true, true]);
});

inBrowser(
  "an iframe whose WebGL2 context is taken keeps its picture, and gets another",
  { expected: /Too many|CONTEXT_LOST/ },
  async (lab) => {
    const { page } = lab;
    await page.addInitScript(() => {
      const { getContext } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.getContext = function (...args) {
        this.addEventListener("webglcontextlost", () => (window.isLost = true));
        return getContext.apply(this, args);
      };
    });
    files.set(
      "many.html",
      `<link rel="icon" href="data:,"><iframe src="index.html#renderer=webgl2&model=cube&size=64x36">`,
    );
    await page.goto(`${site.url}many.html`);
    await framed(lab).evaluate((it) => it.ready);
    await page.evaluate(() => {
      window.rivals = Array.from({ length: 16 }, () => document.createElement("canvas").getContext("webgl2"));
      window.rivals.forEach((gl) => gl.flush());
      window.rivals.push(document.createElement("canvas").getContext("webgl2"));
    });
    await page.waitForFunction(() => frames[0].isLost);
    for (const change of ["", "fov=30"]) {
      assert.equal(
        await framed(lab).evaluate((it, change) => it.set(change).then(() => it.stats.renderer), change),
        "webgl2",
      );
    }
  },
);

inBrowser(
  "the shaders have no struct, and flat values come from the first corner where that is offered",
  async (lab) => {
    await lab.page.addInitScript(() => {
      const { getExtension, shaderSource } = WebGL2RenderingContext.prototype;
      const offer = { FIRST_VERTEX_CONVENTION_WEBGL: 0x8e4d, provokingVertexWEBGL: (mode) => (window.mode = mode) };
      Object.assign(WebGL2RenderingContext.prototype, {
        getExtension(name) {
          return name === "WEBGL_provoking_vertex" ? offer : getExtension.call(this, name);
        },
        shaderSource(shader, source) {
          window.glsl = (window.glsl ?? "") + source.replaceAll(/\/\/.*/g, "");
          shaderSource.call(this, shader, source);
        },
      });
    });
    await lab.open("renderer=webgl2&model=cube&size=64x36");
    const { mode, glsl } = await lab.page.evaluate(() => ({ mode: window.mode, glsl: window.glsl }));
    assert.deepEqual([mode, /\bflat out\b/.test(glsl), /\bstruct\b/.test(glsl)], [0x8e4d, true, false]);
  },
);
