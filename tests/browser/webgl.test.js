// The WebGL2 renderer, against the textbook's.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { agreement, command, files, inBrowser, native, root, site } from "./harness.js";

const FLOOR = "model=floor&fit=off&eye=0.3,0.8,1&target=-0.4,0,-0.6";
const CUBE = "model=cube&eye=1.3,0.9,1.7&fov=60";
const CASES = [
  "",
  "lesson=triangle",
  "lesson=perspective-correct",
  "lesson=perspective-correct&interp=subdivide&subdivisions=1",
  "cull=on&hsr=none",
  "color=ff8040&ke=0.1&ks=1&shininess=5&light-pos=3,1,1&background=ffffff",
  ...["affine", "subdivide", "perspective"].flatMap((interp) => [
    `${CUBE}&interp=${interp}`,
    `${FLOOR}&interp=${interp}`,
  ]),
  ...["nearest", "bilinear"].flatMap((filter) => [`filter=${filter}`, `${FLOOR}&filter=${filter}`]),
  ...["none", "painter", "depth-sort", "bsp"].map((hsr) => `hsr=${hsr}`),
  ...["depth-sort", "bsp"].flatMap((hsr) => [
    `lesson=depth-sort&hsr=${hsr}`,
    `model=penetration&texture=grid&hsr=${hsr}`,
  ]),
  ...["backface", "hidden-surfaces", "bsp"].map((lesson) => `lesson=${lesson}`),
  ...["16", "24"].map((bits) => `depth-bits=${bits}&draw-order=near-first&buffer=overdraw`),
  ...["color", "depth"].map((buffer) => `projection=parallel&buffer=${buffer}`),
  ...["planar", "cylindrical", "spherical"].map((mapping) => `model=torus&texture=bricks&mapping=${mapping}`),
  ...["clamp", "mirror"].map((wrap) => `${FLOOR}&texture=grid&wrap=${wrap}`),
  ...["unlit", "wireframe", "flat", "gouraud"].map((shading) => `model=sphere&ks=1&shading=${shading}`),
  ...["depth", "id", "normal", "uv", "mip", "level", "overdraw"].map((buffer) => `model=torus&buffer=${buffer}`),
];

/** For each texture lesson, the switches whose every choice is tried. */
const TEXTURE_SWITCHES = {
  "texture-coordinates": ["shape", "wrap"],
  filtering: ["filter"],
  mapping: ["mapping", "seam-cure"],
  "material-maps": ["map"],
  bump: ["bump", "height", "height-map", "self-shadow"],
  environment: ["environment"],
  procedural: ["material", "solid"],
  "image-based": ["projector"],
  stylized: ["stylize", "outline", "ramp"],
};
const MIXED = [
  "lesson=mapping&buffer=distortion",
  "lesson=environment&model=knot&backdrop=off&projection=parallel",
  "lesson=environment&bump=height&height-map=waves&map=ks&texture=checker",
  "lesson=material-maps&map=kt&environment=sphere&backdrop=on&cull=on",
  "lesson=bump&bump=normal-map&texture=bricks&self-shadow=on&bump-tiles=0.5&buffer=normal",
  "material=wood&solid=stored&stylize=toon&outline=hull&hsr=painter",
  "model=penetration&hsr=bsp&environment=cube&backdrop=on",
  "model=house&mapping=planar&bump=relief",
  "lesson=bump&bump=displace&shading=flat&tolerance=0.4",
  "model=pear&mapping=planar&bump=normal-map&bump-tiles=0.5",
  "projector=on&filter=ewa&interp=affine",
];

const LIGHT_SWITCHES = {
  pipeline: ["projection"],
  transforms: ["product"],
  "scene-graph": [],
  camera: ["projection"],
  clipping: [],
  lighting: ["light", "specular", "attenuation", "finish", "gamma"],
  shading: ["shading"],
  normals: ["normals", "normal-interp"],
  "shading-pitfalls&cure=on": ["pitfall"],
  shadows: ["shadow", "light"],
  transparency: ["blend"],
};
const MIXED_LIGHT = [
  ...["silhouette", "perspective", "t-vertex", "shared-normals"].map((it) => `lesson=shading-pitfalls&pitfall=${it}`),
  ...["flat", "gouraud"].map((shading) => `lesson=shadows&light=several&shadow=pcf&shading=${shading}`),
  "lesson=shadows&light=directional&shadow=soft&light-samples=2&projection=parallel",
  "lesson=shadows&light=ambient&shadow=soft",
  "lesson=normals&model=cube&normals=angle&crease=100&normal-interp=slerp&interp=affine&buffer=normal",
  "lesson=bump&light=several&self-shadow=on&normal-interp=lerp",
  "lesson=stylized&light=point&light-color=ffc080&shadow=map&ground=on",
  "scale-x=-1.3&scale-y=0.6&angle=40&cull=on&normal-matrix=off",
  "lesson=transparency&blend=unsorted&hsr=bsp&gamma=srgb",
  "blend=peel&layers=2&gamma=srgb&environment=cube&backdrop=on",
  "blend=peel&model=sphere&texture=continents&shadow=map",
  ...["overdraw", "depth"].map((buffer) => `blend=peel&model=torus&cull=on&buffer=${buffer}`),
];

const FLAT_SWITCHES = {
  "polygon-fill&fill=solid&size=180x190&points=20,30/160,10/160,120/40,120/110,50/120,170/10,160": ["rule", "axes"],
  "color-interpolation": ["space"],
  pattern: ["anchor", "tile", "modulo"],
  triangulation: ["triangulate"],
  "antialiasing&size=80x72&points=8,20/72,8/36,64": ["aa"],
};
const MIXED_FLAT = [
  "lesson=fractal&fractal=sierpinski",
  "lesson=polygon-fill&fill=texture&texture=none&points=1,1/17,2/9,18",
  ...["pattern", "texture"].map(
    (fill) => `lesson=polygon-fill&fill=${fill}&axes=paper&size=90x90&points=3,5/80,11/71,88/40,33`,
  ),
  ...["ssaa4", "ssaa16", "msaa4"].map((aa) => `size=160x90&aa=${aa}`),
  "size=160x90&aa=ssaa4&model=penetration&hsr=bsp",
  "size=160x90&aa=ssaa4&blend=peel&gamma=srgb",
];

/** Each lesson's default, and each other choice of each of its switches. */
function everyChoice(switches) {
  const { lessons } = JSON.parse(command("list", "--json"));
  return Object.entries(switches).flatMap(([opened, names]) => {
    const { keys } = lessons.find((lesson) => lesson.id === opened.split("&")[0]);
    const others = (name) => keys[name].choices.filter((choice) => choice !== keys[name].default);
    return ["", ...names.flatMap((name) => others(name).map((it) => `&${name}=${it}`))].map(
      (it) => `lesson=${opened}${it}`,
    );
  });
}

/** The states in which under 98% of WebGL2's pixels are within 8/255 of the textbook's. */
async function disagreements(lab, states) {
  await lab.host("<raster-lab></raster-lab>");
  const failures = [];
  for (const state of states) {
    await lab.set("lesson=triangle");
    await lab.set(`lesson=playground&renderer=webgl2&${state}`);
    assert.equal(await lab.element.evaluate((lab) => lab.stats.renderer), "webgl2", await lab.text(".messages"));
    const share = agreement(await lab.pixels(), native(`renderer=textbook&${state}`), 8);
    if (share < 0.98) failures.push(`${state}: ${share}`);
  }
  return failures;
}

/** Notes every context that is made, and the vertices of every draw call. */
function spy() {
  Object.assign(window, { contexts: [], draws: [] });
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind) {
    const context = getContext.call(this, kind);
    if (kind === "webgl2") window.contexts.push(context);
    return context;
  };
  for (const [name, countAt] of Object.entries({ drawArrays: 2, drawElements: 1 })) {
    const draw = WebGL2RenderingContext.prototype[name];
    WebGL2RenderingContext.prototype[name] = function (...args) {
      window.draws.push({
        name,
        vertices: args[countAt],
        depthTest: this.isEnabled(this.DEPTH_TEST),
        samples: this.getParameter(this.SAMPLES),
      });
      if (!window.muted) draw.apply(this, args);
    };
  }
}

inBrowser("WebGL2 is within 8/255 of the textbook on 98% of pixels", async (lab) => {
  assert.deepEqual(await disagreements(lab, CASES), []);
});

inBrowser("so is every choice of every texture lesson", async (lab) => {
  assert.deepEqual(await disagreements(lab, [...everyChoice(TEXTURE_SWITCHES), ...MIXED]), []);
});

inBrowser("and of every lesson on geometry and light", async (lab) => {
  assert.deepEqual(await disagreements(lab, [...everyChoice(LIGHT_SWITCHES), ...MIXED_LIGHT]), []);
});

inBrowser("and of the flat lessons, and each kind of anti-aliasing", async (lab) => {
  assert.deepEqual(await disagreements(lab, [...everyChoice(FLAT_SWITCHES), ...MIXED_FLAT]), []);
});

inBrowser("the GPU's lines are within a pixel of the midpoint method's", async (lab) => {
  await lab.open();
  for (const state of ["lesson=line&size=160x156&points=80,80/150,101/9,140/70,3", "lesson=fractal"]) {
    await lab.set(`${state}&renderer=webgl2`);
    assert.equal((await lab.get("stats")).renderer, "webgl2");
    const set = (bytes) => new Set(Array.from({ length: 160 * 156 }, (_, i) => i).filter((i) => bytes[4 * i] < 255));
    const pictures = [set(await lab.pixels()), set(native(state))];
    const hasNear = (pixels, i) => [-161, -160, -159, -1, 0, 1, 159, 160, 161].some((by) => pixels.has(i + by));
    assert.ok(
      pictures.every((pixels, k) => pixels.size > 200 && [...pixels].every((i) => hasNear(pictures[1 - k], i))),
    );
  }
});

inBrowser("msaa4 is one draw call into a buffer of four samples", async (lab) => {
  await lab.page.addInitScript(spy);
  await lab.open("model=cube&aa=msaa4&renderer=webgl2");
  assert.deepEqual(await lab.page.evaluate(() => window.draws.map(({ samples }) => samples)), [4]);
});

inBrowser("the GPU draws its own shadow maps, once for each light, and peels its own layers", async (lab) => {
  await lab.page.addInitScript(spy);
  await lab.open("model=cube");
  const passes = async (state) => {
    await lab.set(state);
    return lab.page.evaluate(() => window.draws.splice(0).filter(({ vertices }) => vertices === 36).length);
  };
  assert.equal(await passes("renderer=webgl2&shadow=map&light=point&light-pos=0,1,1"), 6 + 1);
  assert.equal(await passes("eye=2,1,2"), 1);
  assert.equal(await passes("shadow=off&blend=peel"), 2 + 1, "a cube has two layers, and a third pass finds none");
});

inBrowser("and each filter of the shader's own, in every wrap of a texture with odd sides", async (lab) => {
  const image = new PNG({ width: 37, height: 23 });
  image.data.forEach((_, i) => (image.data[i] = i % 4 === 3 ? 255 : (i * i * 7) % 251));
  const path = join(site.scratch, "odd.png");
  writeFileSync(path, PNG.sync.write(image));
  files.set("odd.png", readFileSync(path));
  await lab.host("<raster-lab></raster-lab>");
  for (const filter of ["anisotropic", "sat", "footprint", "ewa"]) {
    for (const wrap of ["repeat", "clamp", "mirror"]) {
      const state = `lesson=texture-coordinates&shape=quad&t0=-3,-2&t1=2,-9&t2=4,3&filter=${filter}&wrap=${wrap}`;
      await lab.set(`${state}&texture=odd.png&renderer=webgl2`);
      assert.ok(agreement(await lab.pixels(), native(`${state}&texture=${path}`), 8) > 0.98, state);
    }
  }
});

inBrowser("and a model with several materials, in any order of drawing", async (lab) => {
  const path = (name) => join(root, "tests/files", name);
  for (const name of ["ell.obj", "ell.mtl", "quadrants.png"]) files.set(name, readFileSync(path(name)));
  await lab.host("<raster-lab></raster-lab>");
  for (const keys of ["", "hsr=painter", "hsr=bsp", "blend=peel&kt=0.5", "filter=sat", "shadow=map&shading=gouraud"]) {
    const state = `lesson=playground&texture=model&eye=0.5,0.3,2.2&size=160x120&${keys}`;
    await lab.set("lesson=line");
    await lab.set(`${state}&model=ell.obj&renderer=webgl2`);
    assert.equal((await lab.get("stats")).renderer, "webgl2");
    assert.ok(agreement(await lab.pixels(), native(`${state}&model=${path("ell.obj")}`), 8) > 0.98, keys);
  }
});

inBrowser("the GPU's cube map has each face where the software's has it", async (lab) => {
  await lab.open("lesson=environment&renderer=webgl2&fov=100&size=128x128&model=knot&near=5&up=0.1,1,0.3");
  for (const eye of ["1,0,0", "-1,0,0", "0,1,0", "0,-1,0", "0,0,1", "0,0,-1"]) {
    await lab.set({ eye });
    assert.ok(agreement(await lab.pixels(), native(`${await lab.get("state")}&renderer=textbook`), 8) > 0.999, eye);
  }
});

inBrowser("the picture comes from draw calls of the model's triangles, in one shared context", async (lab) => {
  await lab.page.addInitScript(spy);
  await lab.host(`<raster-lab model="torus"></raster-lab><raster-lab model="cube" hsr="painter"></raster-lab>`);
  assert.equal(await lab.page.evaluate(() => window.contexts.length), 0);
  await lab.page.getByRole("button", { name: "WebGL2" }).first().click();
  await lab.page.getByRole("button", { name: "WebGL2" }).last().click();
  await lab.page.locator("raster-lab").last().getByText("Drawn by WebGL2").waitFor();
  assert.deepEqual(await lab.page.evaluate(() => [window.contexts.length, ...window.draws]), [
    1,
    { name: "drawArrays", vertices: 3 * 4096, depthTest: true, samples: 0 },
    { name: "drawElements", vertices: 3 * 12, depthTest: false, samples: 0 },
  ]);

  await lab.page.evaluate(() => (window.muted = true));
  await lab.set("background=000000");
  assert.ok(
    (await lab.pixels()).every((byte, i) => byte === (i % 4 === 3 ? 255 : 0)),
    "with no draw call, no model",
  );
});

inBrowser("depth sort and BSP draw their pieces with no depth test, and the others are software only", async (lab) => {
  await lab.page.addInitScript(spy);
  await lab.open("lesson=hidden-surfaces");
  for (const hsr of ["depth-sort", "bsp"]) {
    await lab.set({ hsr, renderer: "webgl2" });
    const { vertices, depthTest } = await lab.page.evaluate(() => window.draws.at(-1));
    assert.ok(vertices > 3 * 6 && !depthTest, `${hsr} draws more than the three bars`);
    assert.ok(agreement(await lab.pixels(), native("lesson=hidden-surfaces&hsr=zbuffer")) > 0.999, hsr);
  }
  for (const state of ["hsr=scanline-zbuffer", "hsr=spanning", "hsr=warnock", "lesson=hidden-lines&renderer=webgl2"]) {
    await lab.set(state);
    assert.match(await lab.text(".messages"), /software only, so the textbook software renderer drew/);
  }
});

inBrowser("with no WebGL the software picture stays, and the page says why", async (lab) => {
  await lab.page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind) {
      return kind === "2d" ? getContext.call(this, kind) : null;
    };
  });
  await lab.open("model=cube");
  await lab.press("WebGL2");
  await lab.pixels();
  assert.match(await lab.text(".messages"), /no WebGL2.*software renderer drew/);
  assert.ok((await lab.pixels()).equals(native("model=cube&renderer=webgl2")));
});

inBrowser(
  "a lost context gives the software picture until it is restored",
  { expected: /CONTEXT_LOST/ },
  async (lab) => {
    await lab.page.addInitScript(spy);
    await lab.open("model=cube&renderer=webgl2");
    const before = await lab.pixels();
    await lab.page.evaluate(() => (window.loser = window.contexts[0].getExtension("WEBGL_lose_context")).loseContext());
    await lab.page.getByText("context was lost").waitFor();
    assert.ok((await lab.pixels()).equals(native("model=cube&renderer=webgl2")));

    await lab.page.evaluate(() => window.loser.restoreContext());
    await lab.page.getByText("context was lost").waitFor({ state: "detached" });
    assert.ok((await lab.pixels()).equals(before));
  },
);
