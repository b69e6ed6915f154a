// Declares <raster-lab>, and hands every call to the Core in src/web/mod.rs.
// scripts/assemble puts wasm-bindgen's glue before this file, as the function `glue`, and the two become rasterlab.js.

const WASM = "rasterlab_bg.wasm";
const wasm = glue();

/** @type {Promise<() => Worker> | undefined} */
let loading;

/** Fetches and starts the module that all elements share, and returns a way to start it again in a worker. */
async function loadWasm() {
  const response = await fetch(new URL(WASM, import.meta.url));
  if (!response.ok) throw new Error(`${response.url} could not be fetched (${response.status})`);
  const module = await WebAssembly.compile(await response.arrayBuffer());
  await wasm({ module_or_path: module });
  // From a blob, it needs no file of its own, and so works from another origin and from a disk.
  const script = URL.createObjectURL(new Blob([`(${work})((${glue})())`], { type: "text/javascript" }));
  return function startWorker() {
    const worker = new Worker(script);
    worker.postMessage(module);
    return worker;
  };
}

/**
 * A worker's script. It runs as text, so it may use nothing from outside itself.
 * @param {Glue} wasm
 */
function work(wasm) {
  onunhandledrejection = () => postMessage("failed");
  onmessageerror = () => postMessage("failed");
  onmessage = async ({ data: module }) => {
    await wasm({ module_or_path: module });
    onmessage = ({ data: [buffers, files] }) => wasm.serve(buffers, files);
    postMessage("ready");
  };
}

/** The page that shared links open. */
function home() {
  return import.meta.url.startsWith("http") ? new URL("index.html", import.meta.url).href : "";
}

export class RasterLab extends HTMLElement {
  /** @type {Core | undefined} */
  #core;
  /** @type {Promise<Core> | undefined} */
  #started;
  // Only the wasm knows the keys, and it arrives too late for observedAttributes.
  #attributes = new MutationObserver((records) => this.#pass(records));

  /** @param {MutationRecord[]} records */
  #pass(records) {
    if (records.length > 0) this.#core?.attributesChanged(records.map((record) => record.attributeName ?? ""));
  }

  /** The core, once it has heard of every attribute that has been set. */
  #current() {
    this.#pass(this.#attributes.takeRecords());
    return this.#core;
  }

  async #boot() {
    try {
      const startWorker = await (loading ??= loadWasm());
      const core = new wasm.Core(this, this.attachShadow({ mode: "open" }), home(), startWorker);
      const drawn = core.start();
      this.#core = core;
      this.#attributes.observe(this, { attributes: true });
      await drawn;
      return core;
    } catch (error) {
      (this.shadowRoot ?? this).replaceChildren(`Rasterlab could not start. ${error}`);
      throw error;
    }
  }

  #start() {
    return (this.#started ??= this.#boot());
  }

  connectedCallback() {
    this.#start();
  }

  disconnectedCallback() {
    queueMicrotask(() => this.isConnected || this.#core?.pause());
  }

  /** @returns {Promise<void>} resolves when the first frame is drawn */
  get ready() {
    return this.#start().then(() => {});
  }

  /** @returns {string} */
  get state() {
    return this.#current()?.state() ?? "";
  }

  /** @returns {number} */
  get stepCount() {
    return this.#current()?.stepCount() ?? 0;
  }

  /** @returns {Record<string, string | number> | null} */
  get stats() {
    return this.#current()?.stats() ?? null;
  }

  /**
   * @param {string | Record<string, unknown>} keys
   * @returns {Promise<void>}
   */
  async set(keys) {
    await (this.#current() ?? (await this.#start())).set(keys);
  }

  /** @returns {Promise<ImageData>} */
  async pixels() {
    return (this.#current() ?? (await this.#start())).pixels();
  }

  /**
   * @param {number} x
   * @param {number} y
   * @returns {Promise<object>}
   */
  async inspect(x, y) {
    return (this.#current() ?? (await this.#start())).inspect(x, y);
  }

  /**
   * @param {Iterable<File> | File} files
   * @returns {Promise<void>}
   */
  async load(files) {
    const list = files instanceof Blob ? [files] : [...files];
    if (!list.every((file) => file instanceof File)) throw new TypeError("load takes File objects.");
    await (this.#current() ?? (await this.#start())).load(list);
  }
}

if (!customElements.get("raster-lab")) customElements.define("raster-lab", RasterLab);
