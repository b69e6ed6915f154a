// Declares <raster-lab>, and hands every call to the Core in src/web/mod.rs.
// scripts/assemble puts wasm-bindgen's glue before this file, and the two become dist/rasterlab.js.

const WASM = "rasterlab_bg.wasm";

/** @type {Promise<unknown> | undefined} */
let loading;

/** Fetches and starts the module that all elements share. */
async function loadWasm() {
  const response = await fetch(new URL(WASM, import.meta.url));
  if (!response.ok) throw new Error(`${response.url} could not be fetched (${response.status})`);
  return wasm_bindgen({ module_or_path: await response.arrayBuffer() });
}

/** The page that shared links open. */
function home() {
  return import.meta.url.startsWith("http") ? new URL("index.html", import.meta.url).href : "";
}

export class RasterLab extends HTMLElement {
  /** @type {wasm_bindgen.Core | undefined} */
  #core;
  /** @type {Promise<wasm_bindgen.Core> | undefined} */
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
      await (loading ??= loadWasm());
      const core = new wasm_bindgen.Core(this, this.attachShadow({ mode: "open" }), home());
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
