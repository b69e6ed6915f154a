// The contract of <raster-lab>, as a course page uses it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { agreement, command, files, inBrowser, models, native, noModels, root } from "./harness.js";

const TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
const JPEG = join(root, "tests/files/quadrants.jpg");

inBrowser("the textbook picture is the same bytes natively and in the browser", async (lab) => {
  await lab.host("<raster-lab></raster-lab>");
  const [playground] = JSON.parse(command("list", "--json")).lessons;
  const switches = ["model", "texture", "mapping", "raster", "hsr", "interp", "filter", "shading", "buffer"];
  const states = switches.flatMap((key) => playground.keys[key].choices.map((choice) => `size=97x61&${key}=${choice}`));
  states.push("", "step=400000", "model=floor&fit=off&eye=0.3,0.4,1", "compare=diff&vs-filter=nearest");
  for (const state of [...states, "lesson=triangle&step=700", "lesson=perspective-correct&step=2"]) {
    await lab.set("lesson=triangle");
    await lab.set(`lesson=playground&renderer=textbook&${state}`);
    assert.ok((await lab.pixels()).equals(native(`renderer=textbook&${state}`)), state);
  }
  files.set("picture.jpg", readFileSync(JPEG));
  await lab.set("lesson=playground&renderer=textbook&texture=picture.jpg");
  assert.ok((await lab.pixels()).equals(native(`renderer=textbook&texture=${encodeURIComponent(JPEG)}`)));
});

inBrowser("real models are the same bytes natively and in the browser", { skip: noModels }, async (lab) => {
  await lab.host(`<raster-lab renderer="textbook"></raster-lab>`);
  files.set("obj/fuze/fuze.obj.mtl", readFileSync(join(models, "obj/fuze/fuze.obj.mtl")));
  for (const [model, texture] of [
    ["obj/spot/spot_triangulated.obj", "obj/spot/spot_texture.png"],
    ["obj/fuze/fuze.obj", "obj/fuze/fuze uv.jpg"],
  ]) {
    [model, texture].forEach((name) => files.set(name, readFileSync(join(models, name))));
    await lab.set({ model, texture });
    const state = new URLSearchParams({
      renderer: "textbook",
      model: join(models, model),
      texture: join(models, texture),
    });
    assert.ok((await lab.pixels()).equals(native(String(state))), model);
  }
});

inBrowser("attributes, set and the event agree on the state, and the host's address stays", async (lab) => {
  await lab.host(`<raster-lab class="wide" lesson="triangle" step="12" ui="embed"></raster-lab>`);
  const seen = await lab.element.evaluate(async (lab) => {
    const states = [lab.state];
    document.addEventListener("rasterlab-change", (event) => states.push(event.detail.state));
    lab.set({ step: null, second: false, v0: [20, 15] });
    const atOnce = lab.state;
    lab.setAttribute("raster", "Tiled");
    await null;
    lab.removeAttribute("raster");
    await lab.set("lesson=perspective-correct");
    return { states, atOnce, hash: location.hash };
  });
  assert.deepEqual(seen.states, [
    "lesson=triangle&step=12&ui=embed",
    "lesson=triangle&v0=20,15&second=off&ui=embed",
    "lesson=triangle&v0=20,15&second=off&raster=tiled&ui=embed",
    "lesson=triangle&v0=20,15&second=off&ui=embed",
    "lesson=perspective-correct&ui=embed",
  ]);
  assert.deepEqual([seen.atOnce, seen.hash], [seen.states[1], ""]);
});

inBrowser("stepCount, stats and inspect agree with the command", async (lab) => {
  const state = "lesson=playground&model=cube&renderer=textbook&size=32x18";
  await lab.host("<raster-lab></raster-lab>");
  await lab.set(state);
  assert.equal(await lab.get("stepCount"), command("trace", state).trim().split("\n").length);
  assert.deepEqual(
    await lab.element.evaluate((lab) => lab.inspect(16, 9)),
    JSON.parse(command("inspect", state, "16", "9")),
  );
  const stats = JSON.parse(command("render", state, "-o", join(root, "target/stats.png"), "--stats"));
  assert.deepEqual({ ...(await lab.get("stats")), ms: 0 }, { ...stats, ms: 0 });
  await assert.rejects(
    lab.element.evaluate((lab) => lab.inspect(32, 0)),
    /outside the frame/,
  );
});

inBrowser("a bad set rejects with the cause and changes nothing", { expected: /404/ }, async (lab) => {
  files.set("word.obj", "v 0 0 zero");
  await lab.host(`<raster-lab size="64x36"></raster-lab>`);
  const before = [await lab.get("state"), await lab.pixels()];
  for (const [keys, cause] of [
    ["hsr=none&filter=cubic", /filter.*cubic.*nearest, bilinear, mip-nearest/],
    [{ hsr: "none", eye: [NaN, 0, 1] }, /eye.*NaN,0,1/],
    ["eye=0,0,0", /eye and target/],
    ["hsr=none&model=absent.obj", /absent\.obj.*404/],
    ["hsr=none&model=word.obj", /word\.obj.*line 1.*zero/],
    [7, /state string/],
  ]) {
    await assert.rejects(lab.set(keys), cause);
    assert.deepEqual([await lab.get("state"), await lab.pixels()], before);
  }
});

inBrowser("a slow download does not undo what was asked for after it", async (lab) => {
  let arrive;
  files.set("slow.obj", new Promise((resolve) => (arrive = resolve)));
  await lab.host(`<raster-lab size="64x36"></raster-lab>`);
  const slow = lab.set("model=slow.obj&hsr=painter");
  await lab.page.getByText("Loading slow.obj").waitFor();
  await lab.set("model=cube");
  arrive(TRIANGLE);
  await slow;
  assert.equal(await lab.get("state"), "lesson=playground&model=cube&hsr=painter&size=64x36");
});

inBrowser("load takes a model and an image, each until it is replaced, and names stay text", async (lab) => {
  await lab.host(`<raster-lab lesson="triangle"></raster-lab>`);
  const load = (name, content) =>
    lab.element.evaluate(
      (lab, [name, bytes]) => lab.load([new File([new Uint8Array(bytes)], name)]),
      [name, [...Buffer.from(content)]],
    );
  await load("skin.jpg", readFileSync(JPEG));
  await load("<img src=x>.obj", TRIANGLE);
  assert.equal(await lab.key("mapping"), "box");
  await lab.set("mapping=uv");
  const state = await lab.get("state");
  assert.deepEqual([await lab.key("model"), await lab.key("texture")], ["local:<img src=x>.obj", "local:skin.jpg"]);
  assert.match(await lab.text(".messages"), /<img src=x>\.obj has no texture coordinates/);

  await assert.rejects(load("broken.png", "not a picture"), /broken\.png.*PNG is damaged/);
  assert.equal(await lab.get("state"), state);
  await load("<img src=x>.obj", `${TRIANGLE}f 3 2 1`);
  assert.equal((await lab.get("stats")).triangles, 2);
});

inBrowser("elements on one page keep their own states, and show only the parts asked for", async (lab) => {
  await lab.host(`<raster-lab lesson="triangle" ui="picture" controls="ties"></raster-lab>
    <raster-lab ui="embed" model="cube" filtre="nearest"></raster-lab>`);
  await lab.press("E > 0");
  const other = lab.page.locator("raster-lab").nth(1);
  assert.equal(await lab.key("ties"), "exclusive");
  assert.equal(await other.evaluate((lab) => lab.state), "lesson=playground&model=cube&ui=embed");
  assert.match(await other.getByRole("alert").innerText(), /Did you mean filter/);
  assert.deepEqual([await lab.element.locator(".stepper").count(), await lab.page.locator("nav").count()], [0, 0]);
});

inBrowser("the offline file works from a disk", { offline: true }, async (lab) => {
  await lab.open("lesson=triangle&raster=tiled&step=300", pathToFileURL(join(root, "dist/rasterlab-offline.html")));
  await lab.press("E > 0");
  assert.equal(agreement(await lab.pixels(), native(new URL(lab.page.url()).hash)), 1);
  assert.match(lab.page.url(), /ties=exclusive/);
});

inBrowser("a file that arrives and is not used leaves nothing waiting", { expected: /404/ }, async (lab) => {
  files.set("good.obj", TRIANGLE);
  await lab.host(`<raster-lab size="8x8"></raster-lab>`);
  const before = await lab.pixels();
  await assert.rejects(lab.set("model=good.obj&texture=absent.png"), /absent/);
  assert.deepEqual(await lab.pixels(), before);
});

inBrowser("the host's listeners may set keys, and a set that changes nothing is no change", async (lab) => {
  await lab.host(`<raster-lab lesson="triangle" pixel="12,9"></raster-lab>`);
  await lab.element.evaluate((lab) => {
    window.heard = 0;
    lab.addEventListener("rasterlab-change", () => (window.heard++, lab.set("second=off")));
    lab.addEventListener("focusout", () => lab.set("ties=exclusive"));
  });
  await lab.press("Close");
  await lab.page.locator(".stage").focus();
  await lab.page.locator(".stage").blur();
  await lab.pixels();
  assert.equal(await lab.get("state"), "lesson=triangle&second=off&ties=exclusive");
  assert.equal(await lab.page.evaluate(() => window.heard), 3);
});
