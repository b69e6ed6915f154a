// The npm package, in a Vite project outside the checkout.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, createServer, preview } from "vite";
import { inBrowser, native, root, site } from "./harness.js";

const PROJECT = {
  "package.json": `{ "type": "module" }`,
  "index.html": `<link rel="icon" href="data:,"><raster-lab></raster-lab><script type="module" src="main.ts"></script>`,
  "main.ts": `import "rasterlab";
    const lab = document.querySelector("raster-lab")!;
    lab.addEventListener("rasterlab-change", (event) => (document.title = event.detail.state));
    // @ts-expect-error: a state is not a number.
    const misuse = () => lab.set(1);
    lab.load(new File(["v 0 0 0\\nv 1 0 0\\nv 0 1 0\\nf 1 2 3"], "a.obj")).then(() => lab.set({ lesson: "bsp", step: 40 }));`,
};

inBrowser(
  "the packed element has its types and its manifest, can be imported in Node.js, and works in Vite",
  async (lab) => {
    const cwd = join(site.scratch, "course");
    const run = (program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });
    mkdirSync(cwd);
    for (const [name, text] of Object.entries(PROJECT)) writeFileSync(join(cwd, name), text);
    const [{ filename }] = JSON.parse(run("npm", "pack", root, "--ignore-scripts", "--json"));
    run("npm", "install", "--offline", "--no-audit", `./${filename}`);
    run(
      join(root, "node_modules/.bin/tsc"),
      "--noEmit",
      "--strict",
      "--module",
      "preserve",
      "--target",
      "es2022",
      "main.ts",
    );
    const onServer = `const { RasterLab } = await import("rasterlab"); console.log(RasterLab.name);`;
    assert.equal(run(process.execPath, "--input-type=module", "--eval", onServer), "RasterLab\n");
    const read = (name) => JSON.parse(readFileSync(join(cwd, "node_modules/rasterlab", name), "utf8"));
    assert.equal(read(read("package.json").customElements).modules[0].declarations[0].tagName, "raster-lab");

    const config = { root: cwd, logLevel: "error", server: { host: "127.0.0.1", port: 0 }, preview: { port: 0 } };
    await build(config);
    for (const start of [() => preview(config), async () => (await createServer(config)).listen()]) {
      const server = await start();
      try {
        await lab.page.goto(server.resolvedUrls.local[0]);
        await lab.page.waitForFunction(() => document.title === "lesson=bsp&step=40");
        assert.ok((await lab.pixels()).equals(native("lesson=bsp&step=40")));
        await lab.page.goto("about:blank");
      } finally {
        await server.close();
      }
    }
  },
);
