// Declares <raster-lab>, and hands every call to the Core in src/web/mod.rs.
// scripts/assemble puts wasm-bindgen's glue before this file, as the function `glue`, and the two become rasterlab.js.

const WASM = new URL("rasterlab_bg.wasm", import.meta.url); // In this form, a bundler takes the file along.
const wasm = glue();

/** A module with one function, which returns a vector. */
const SIMD = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];

/** @type {Promise<() => Worker> | undefined} */
let loading;

/** Fetches and starts the module that all elements share, and returns a way to start it again in a worker. */
async function loadWasm() {
  if (!globalThis.WebAssembly?.validate(new Uint8Array(SIMD))) {
    throw new Error("This browser has no WebAssembly SIMD. Use Chrome 123, Firefox 128, Safari 17.5 or a later one.");
  }
  const response = await fetch(WASM);
  if (!response.ok) throw new Error(`${response.url} could not be fetched (${response.status})`);
  const module = await WebAssembly.compile(await response.arrayBuffer()); // Streaming would need the right MIME type.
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
  return import.meta.url.startsWith("http") ? new URL(/* @vite-ignore */ "index.html", import.meta.url).href : "";
}

/** Until it starts, an element has about the size that it will have, and shows its own content. */
const PLACEHOLDER = ":host { display: block } slot { display: block; aspect-ratio: 3/2; max-height: 100% }";

/** @type {WeakMap<Document, Map<string, CSSStyleSheet>>} A sheet serves only the document that has made it. */
const sheets = new WeakMap();

export class RasterLab extends HTMLElement {
  #root = this.attachShadow({ mode: "open" });
  /** @type {Core | undefined} */
  #core;
  /** @type {Promise<Core> | undefined} */
  #started;
  /** @type {Belongings | undefined} What it had when it left the document. */
  #before;
  /** @type {string[]} The attributes that the core has yet to hear of. */
  #changed = [];
  // Only the wasm knows the keys, and it arrives too late for observedAttributes.
  #attributes = new MutationObserver((records) => this.#current(records));
  #nearness = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && this.#start(), {
    rootMargin: "50%",
  });

  /** The core, if it has begun, once it has heard of every attribute that has been set. */
  #current(records = this.#attributes.takeRecords()) {
    this.#changed.push(...records.map((record) => record.attributeName ?? ""));
    if (!this.#core?.hasBegun()) return undefined;
    if (this.#changed.length > 0) this.#core.attributesChanged(this.#changed.splice(0));
    return this.#core;
  }

  /** @param {string} css */
  #dress(css) {
    const page = this.ownerDocument;
    if (!page.defaultView) return;
    const made = sheets.get(page) ?? new Map();
    if (!made.has(css)) {
      sheets.set(page, made.set(css, new page.defaultView.CSSStyleSheet()));
      made.get(css).replaceSync(css);
    }
    this.#root.adoptedStyleSheets = [made.get(css)];
  }

  /** @param {Node} [content] */
  #wait(content = document.createElement("slot")) {
    this.#dress(PLACEHOLDER);
    this.#root.replaceChildren(content);
  }

  async #boot() {
    try {
      const startWorker = await (loading ??= loadWasm());
      this.#root.replaceChildren();
      this.#dress(wasm.styles());
      const core = (this.#core = new wasm.Core(this, this.#root, home(), startWorker));
      this.#attributes.observe(this, { attributes: true });
      await core.start(this.#before);
      this.#current();
      return core;
    } catch (error) {
      const textContent = `Rasterlab could not start. ${error instanceof Error ? error.message : error}`;
      this.#wait(Object.assign(document.createElement("p"), { role: "alert", textContent }));
      throw error;
    }
  }

  #start() {
    this.#nearness.disconnect();
    return (this.#started ??= this.#boot());
  }

  /** Frees all that it has but its state and its files, with which it can start again. */
  #stop() {
    if (this.isConnected || !this.#core) return;
    this.#before = this.#current()?.belongings() ?? this.#before;
    this.#core.free();
    this.#core = this.#started = undefined;
    this.#wait();
  }

  connectedCallback() {
    if (this.#started) return;
    this.#wait();
    if (this.hasAttribute("page")) this.#start();
    else this.#nearness.observe(this);
  }

  adoptedCallback() {
    this.#dress(this.#core ? wasm.styles() : PLACEHOLDER);
  }

  disconnectedCallback() {
    this.#nearness.disconnect();
    // By then, an element that has only been moved is back.
    const stop = () => setTimeout(() => this.#stop());
    this.#started?.then(stop, stop);
  }

  /** @returns {Promise<void>} resolves when the first frame is drawn. Asking starts the element, wherever it is. */
  get ready() {
    return this.#start().then(() => {});
  }

  /** @returns {string} */
  get state() {
    return this.#current()?.state() ?? this.#before?.state ?? "";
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
