// A web server for dist/, and Chromium to open it with. The tests and the benchmark share them.

import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const models = join(root, "../shared/models");

const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
};
const FLAGS = ["--use-gl=angle", "--use-angle=swiftshader", "--enable-unsafe-swiftshader"];

/** As on a machine with no GPU. Without these, Chromium draws the page itself with SwiftShader, and very slowly. */
export const PLAIN_PAGE = [
  "--disable-gpu-rasterization",
  "--disable-gpu-compositing",
  "--disable-accelerated-2d-canvas",
];

/**
 * Serves dist/ from a sub-folder, and the whole project from /project/, for the examples.
 * `files` has further ones by name: their content, or a promise of it. `types` overrides MIME types.
 */
export async function serve(files, headers = {}, types = {}) {
  const server = createServer(async (request, response) => {
    const name = decodeURIComponent(request.url.split("?")[0]).replace("/course/lab/", "") || "index.html";
    const path = name.startsWith("/project/") ? join(root, name.slice("/project/".length)) : join(root, "dist", name);
    const body = files.has(name) ? await files.get(name) : existsSync(path) && readFileSync(path);
    const type = { ...TYPES, ...types }[extname(name)] ?? "application/octet-stream";
    response.writeHead(body ? 200 : 404, { "content-type": type, ...headers });
    response.end(body || "");
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  return { server, url: `http://127.0.0.1:${server.address().port}/course/lab/` };
}

export function launch(flags = []) {
  return chromium.launch({ executablePath: process.env.CHROMIUM, args: [...FLAGS, ...flags] });
}

/** A course page with this in its body. */
export function hostPage(body) {
  const head = `<meta charset="utf-8"><link rel="icon" href="data:,"><script type="module" src="rasterlab.js"></script>`;
  return `<!doctype html>${head}${body}`;
}

/** An init script. It gives the page Rasterlab's `wasm`, its size as `wasmBytes()`, and the `workers` that are alive. */
export function instruments() {
  const { instantiate } = WebAssembly;
  WebAssembly.instantiate = async (...args) => {
    const instance = await instantiate(...args);
    window.wasm ??= instance.exports;
    return instance;
  };
  window.wasmBytes = () => window.wasm.memory.buffer.byteLength;
  window.workers = new Set();
  window.Worker = class extends Worker {
    constructor(script) {
      super(script);
      window.workers.add(this);
    }

    terminate() {
      window.workers.delete(this);
      super.terminate();
    }
  };
}
