// The ways in which a model and its files reach the page.

import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { agreement, files, inBrowser, native, root, site } from "./harness.js";

const fixture = (name) => join(root, "tests/files", name);
const ELL = ["ell.obj", "ell.mtl", "quadrants.png"];

/** Waits until the page shows what the command draws of the whole ell. */
async function expectEll(lab, name) {
  await lab.page.waitForURL(new RegExp(`model=${name}&`));
  await lab.page
    .getByText(/Loading|missing/)
    .first()
    .waitFor({ state: "detached" });
  assert.ok((await lab.pixels()).equals(native(`${await lab.get("state")}&model=${fixture("ell.obj")}`)));
}

function folder() {
  const places = ["my ell/ell.obj", "my ell/ELL.MTL", "my ell/maps/deep/Quadrants.PNG"];
  places.forEach((place, i) => {
    mkdirSync(dirname(join(site.scratch, place)), { recursive: true });
    copyFileSync(fixture(ELL[i]), join(site.scratch, place));
  });
  return join(site.scratch, "my ell");
}

inBrowser("files, a folder and a zip give the same model, and cause no request", async (lab) => {
  const pick = async (label, paths) => {
    const [chooser] = await Promise.all([lab.page.waitForEvent("filechooser"), lab.press(label)]);
    await chooser.setFiles(paths);
  };
  const ways = [
    () => lab.drop(ELL.map(fixture)),
    () => lab.drop([folder()]),
    () => lab.drop([fixture("ell.zip")]),
    () => pick("Open a folder", folder()),
  ];
  for (const way of ways) {
    await lab.open("lesson=playground&renderer=textbook&size=96x72");
    const requests = [];
    lab.page.on("request", (request) => request.url().startsWith("blob:") || requests.push(request.url()));
    await way();
    await expectEll(lab, "local:ell\\.obj");
    assert.deepEqual(requests, []);
  }
  await lab.press("Share");
  assert.match(await lab.text(".share"), /cannot hold the files/);
});

inBrowser("a dropped folder is framed, textured and stepping in lessons whose cameras do not suit it", async (lab) => {
  for (const lesson of ["filtering", "perspective-correct", "bump"]) {
    await lab.open(`lesson=${lesson}`);
    await lab.drop([folder()]);
    await lab.reaches(/model=local:ell/);
    assert.deepEqual([await lab.key("lesson"), await lab.key("fit")], [lesson, "on"]);
    assert.ok((await lab.get("stepCount")) > 0, lesson);
    assert.doesNotMatch(await lab.text(".sentence"), /Nothing covers|No texture/);
  }
});

inBrowser("a missing file is named and not fetched, and dropping it later completes the model", async (lab) => {
  await lab.open("lesson=playground&renderer=textbook&size=96x72");
  const requests = [];
  lab.page.on("request", (request) => request.url().startsWith("blob:") || requests.push(request.url()));
  await lab.drop([fixture("ell.obj")]);
  await lab.page.getByText(/ell\.mtl.* missing/).waitFor();
  await lab.drop([fixture("ell.mtl")]);
  await lab.page.getByText(/quadrants\.png.* missing/).waitFor();
  await lab.drop([fixture("quadrants.png")]);
  await expectEll(lab, "local:ell\\.obj");
  assert.deepEqual(requests, []);
});

inBrowser(
  "an address brings its neighbours, and one that fails says why",
  { expected: /404|CORS|ERR_/ },
  async (lab) => {
    for (const name of ELL) files.set(`my models/${name}`, readFileSync(fixture(name)));
    await lab.open("lesson=playground&model=my models/ell.obj&texture=model&renderer=textbook&size=96x72");
    await expectEll(lab, "my.{1,3}models/ell\\.obj");
    const before = await lab.pixels();
    await assert.rejects(lab.set("model=absent.glb"), /absent\.glb.*404/);
    const elsewhere = site.url.replace("127.0.0.1", "localhost");
    await assert.rejects(lab.set({ model: `${elsewhere}my models/ell.obj` }), /CORS.*drop it here/);
    assert.ok((await lab.pixels()).equals(before));
  },
);

inBrowser("a pasted image becomes the texture", async (lab) => {
  await lab.open("lesson=playground&model=cube&renderer=textbook&size=96x72");
  await lab.page.evaluate(
    (bytes) => {
      const clipboardData = new DataTransfer();
      clipboardData.items.add(new File([new Uint8Array(bytes)], "image.png"));
      document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    },
    [...readFileSync(fixture("quadrants.png"))],
  );
  await lab.page.waitForURL(/texture=local:image\.png/);
  assert.ok((await lab.pixels()).equals(native(`${await lab.get("state")}&texture=${fixture("quadrants.png")}`)));
});

inBrowser("one click stands a model up, and a point cloud leaves it there", async (lab) => {
  await lab.open("lesson=playground&renderer=textbook&size=96x72");
  await lab.drop([fixture("ell.stl")]);
  await lab.page.locator('[data-key="model-up"][data-value="z"]').click();
  const upright = await lab.pixels();
  assert.ok(upright.equals(native(`${await lab.get("state")}&model=${fixture("ell.stl")}`)));
  assert.equal(await lab.key("model-up"), "z");
  writeFileSync(join(site.scratch, "scan.obj"), "v 0 0 0\nv 1 0 0\nv 0 1 0\n");
  await lab.drop([join(site.scratch, "scan.obj")]);
  assert.match(await lab.text(".error"), /scan\.obj.*point cloud/);
  assert.ok((await lab.pixels()).equals(upright));
});

inBrowser("a large model shows progress while it is read", async (lab) => {
  const [side, lines] = [600, []];
  for (let i = 0; i < side * side; i++) lines.push(`v ${i % side} ${Math.floor(i / side)} ${Math.sin(i)}`);
  for (let i = 1; i < side * (side - 1); i++) if (i % side) lines.push(`f ${i} ${i + 1} ${i + side + 1} ${i + side}`);
  writeFileSync(join(site.scratch, "terrain.obj"), lines.join("\n"));
  await lab.open("lesson=playground&size=96x72");
  await Promise.all([lab.page.getByRole("progressbar").waitFor(), lab.drop([join(site.scratch, "terrain.obj")])]);
  await lab.page.waitForURL(/terrain/);
  await lab.pixels();
  assert.equal((await lab.get("stats")).triangles, 2 * (side - 1) ** 2);
});

/** Writes files into a new folder, and returns its path. */
function written(name, contents) {
  mkdirSync(join(site.scratch, name));
  for (const [file, content] of Object.entries(contents)) writeFileSync(join(site.scratch, name, file), content);
  return join(site.scratch, name);
}

inBrowser("a course's folder wears its colour map, and leaves a projected photograph", async (lab) => {
  const bare = readFileSync(fixture("ell.obj"), "utf8").replaceAll(/^(mtllib|usemtl).*/gm, "");
  const contents = { "ell.obj": bare, "ell_bump.pbm": "P1 1 1 1", "ell_diffuse.png": readFileSync(fixture(ELL[2])) };
  const course = written("course", contents);
  for (const paths of [[course], Object.keys(contents).map((name) => join(course, name))]) {
    await lab.open("lesson=playground&texture=none&renderer=textbook&size=96x72");
    await lab.drop(paths);
    await lab.page.getByText(/“ell_diffuse\.png” is taken as its own/).waitFor();
    assert.equal(await lab.key("texture"), null);
    assert.ok((await lab.pixels()).equals(native(`${await lab.get("state")}&model=${course}`)));
  }
  await lab.open("lesson=image-based");
  await lab.drop([fixture("quadrants.jpg")]);
  await lab.reaches(/texture=local:quadrants\.jpg/);
  await lab.drop([course]);
  await lab.reaches(/model=local:ell\.obj/);
  assert.equal(await lab.key("texture"), "local:quadrants.jpg");
});

inBrowser("the browser's code pages read a model's names and a tour's captions", async (lab) => {
  const bytes = (text) => Buffer.from(text, "latin1");
  const mtl = readFileSync(fixture("ell.mtl"), "latin1").replace("quadrants", "\x95\x5c\x96\xca");
  const [obj, png] = [ELL[0], ELL[2]].map((name) => readFileSync(fixture(name)));
  await lab.open("lesson=playground&renderer=textbook&size=96x72");
  await lab.drop([
    written("japan", { "ell.obj": obj, "ell.mtl": bytes(mtl), "裏面.png": "P1 1 1 1", "表面.png": png }),
  ]);
  await expectEll(lab, "local:ell\\.obj");
  for (const [name, saved, caption] of [
    ["west", "A line \x97 the \x93midpoint\x94 one", "A line — the “midpoint” one"],
    ["china", "\xd6\xd0\xb5\xe3\xbb\xad\xcf\xdf", "中点画线"],
  ]) {
    const tour = `{"rasterlabTour": 1, "views": [{"caption": "${saved}", "state": "lesson=line"}]}`;
    await lab.drop([join(written(name, { "tour.json": bytes(tour) }), "tour.json")]);
    await lab.page.getByText(caption).first().waitFor();
  }
});

inBrowser("WebGL2 has a glTF's alpha modes and second sides as the textbook does", async (lab) => {
  await lab.open("lesson=playground&size=96x72");
  await lab.drop([fixture("stripes.gltf")]);
  await lab.reaches(/stripes/);
  for (const keys of [
    "blend=sorted&eye=0.3,0.2,2",
    "blend=peel&eye=0.3,0.2,-2&light-pos=0,1,-2",
    "blend=off&shading=flat",
    "shading=gouraud",
    "shading=phong&normal-interp=slerp",
  ]) {
    await lab.set(Object.fromEntries(new URLSearchParams(`${keys}&renderer=webgl2`)));
    const reference = native(`${await lab.get("state")}&model=${fixture("stripes.gltf")}&renderer=textbook`);
    assert.ok(agreement(await lab.pixels(), reference, 8) > 0.98, keys);
    assert.equal((await lab.get("stats")).renderer, "webgl2");
  }
});
