// Fetches and starts the wasm that all elements share, on the page and in workers.
// scripts/assemble puts wasm-bindgen's glue before this file, as the function `glue`, and the name of the build as BUILD.

const WASM = new URL("rasterlab_bg.wasm", import.meta.url); // In this form, a bundler takes the file along.

export const wasm = glue();

/** A module with one function, which returns a vector. */
const SIMD = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];

/** @type {Promise<() => Worker> | undefined} */
let loading;

/** Starts the module once, and returns a way to start it again in a worker. After a failure, it tries anew. */
export function loadWasm() {
  return (loading ??= instantiate().catch((error) => {
    loading = undefined;
    throw error;
  }));
}

async function instantiate() {
  if (!globalThis.WebAssembly?.validate(new Uint8Array(SIMD))) {
    throw new Error("This browser has no WebAssembly SIMD. Use Chrome 123, Firefox 128, Safari 17.5 or a later one.");
  }
  const module = await ownModule();
  await wasm({ module_or_path: module });
  // From a blob, it needs no file of its own, and so works from another origin and from a disk.
  const script = URL.createObjectURL(new Blob([`(${work})((${glue})())`], { type: "text/javascript" }));
  return function startWorker() {
    const worker = new Worker(script);
    worker.addEventListener("message", readForWorker);
    worker.postMessage(module);
    return worker;
  };
}

/** The wasm that was built with this script. After a site is updated, a cache may hold an old copy of either. */
async function ownModule() {
  const isOwn = (/** @type {WebAssembly.Module} */ it) => WebAssembly.Module.customSections(it, BUILD).length > 0;
  const cached = await compiled(WASM, "default").catch(() => undefined);
  if (cached && isOwn(cached)) return cached;

  const url = new URL(WASM);
  if (url.protocol.startsWith("http")) url.searchParams.set("build", BUILD); // This gets past a server's cache too.
  const fresh = await compiled(url, "no-cache");
  if (isOwn(fresh)) return fresh;

  // So the script is the old one. This replaces the browser's copy of it, which a reload alone may not do.
  await fetch(import.meta.url, { cache: "reload" })
    .then((response) => response.blob())
    .catch(() => {});
  throw new Error(
    "rasterlab.js and rasterlab_bg.wasm are of different versions. Reload the page. " +
      "If this message stays, the site's owner must upload both files again.",
  );
}

/**
 * @param {URL | string} url
 * @param {RequestCache} cache
 */
async function compiled(url, cache) {
  /** @returns {never} */
  const fail = (/** @type {string} */ cause) => {
    throw new Error(`rasterlab_bg.wasm ${cause}.`);
  };
  const response = await fetch(url, { cache }).catch(() =>
    fail("could not be fetched. The network may be down, or its server may not allow other sites (CORS)"),
  );
  if (!response.ok) fail(`could not be fetched: the server answered ${response.status} for ${WASM}`);
  const bytes = await response.arrayBuffer().catch(() => fail("did not arrive whole: the connection was cut"));
  // Streaming would need the right MIME type.
  return WebAssembly.compile(bytes).catch((error) => fail(`is damaged, or this page may not run it (${error})`));
}

/**
 * A worker's script. It runs as text, so it may use nothing from outside itself.
 * @param {Glue} wasm
 */
function work(wasm) {
  // On a page that is opened from a disk, WebKit lets no worker read a blob. The page then reads it.
  const { arrayBuffer } = Blob.prototype;
  Blob.prototype.arrayBuffer = function () {
    return arrayBuffer.call(this).catch(
      (error) =>
        new Promise((resolve, reject) => {
          const { port1, port2 } = new MessageChannel();
          port1.onmessage = ({ data }) => (port1.close(), data ? resolve(data) : reject(error));
          postMessage(this, { transfer: [port2] });
        }),
    );
  };
  onunhandledrejection = () => postMessage("failed");
  onmessageerror = () => postMessage("failed");
  onmessage = async ({ data: module }) => {
    await wasm({ module_or_path: module });
    onmessage = ({ data: [buffers, files] }) => wasm.serve(buffers, files);
    postMessage("ready");
  };
}

/**
 * Answers with the bytes of a blob that a worker has sent. All other messages are for src/web/worker.rs.
 * @param {MessageEvent} event
 */
async function readForWorker(event) {
  const [blob, port] = [event.data, event.ports[0]];
  if (!port) return;
  event.stopImmediatePropagation();
  const bytes = await blob.arrayBuffer().catch(() => null);
  port.postMessage(bytes, bytes ? [bytes] : []);
}
