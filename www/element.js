// Declares <raster-lab>, and hands every call to the Core in src/web/mod.rs.
// scripts/assemble puts loader.js in place of the import, and the result is rasterlab.js.

import { loadWasm, wasm } from "./loader.js";

/** The page that shared links open. */
function home() {
  return import.meta.url.startsWith("http") ? new URL(/* @vite-ignore */ "index.html", import.meta.url).href : "";
}

/** Until it starts, an element has about the size that it will have, and shows its own content. */
const PLACEHOLDER = `:host { display: block } slot { display: block; aspect-ratio: 3/2; max-height: 100% }
  @media print { slot::after { display: block; content: "Rasterlab had not started when this page was printed." } }`;

/** @type {WeakMap<Document, Map<string, CSSStyleSheet>>} A sheet serves only the document that has made it. */
const sheets = new WeakMap();

/** @type {(() => Worker) | undefined} It is there once the wasm has started. */
let startWorker;

/** @type {Set<RasterLab>} Those that are in a document, and are far from the view or have failed to get the wasm. */
const waiting = new Set();

/** A site's generator imports this file in Node.js, which has no elements. */
const Base = /** @type {typeof HTMLElement} */ (globalThis.HTMLElement ?? Object);

export class RasterLab extends Base {
  static {
    globalThis.addEventListener?.("online", RasterLab.#retry);
    globalThis.addEventListener?.("beforeprint", RasterLab.#print);
  }

  static async #load() {
    startWorker = await loadWasm();
    RasterLab.#retry();
    return startWorker;
  }

  static #retry() {
    for (const element of [...waiting]) if (element.#hasFailed) element.#start();
  }

  /** The browser prints as soon as this returns, and on paper every element is in view. */
  static #print() {
    const startAll = () => [...waiting].forEach((element) => element.#start(startWorker));
    if (startWorker) wasm.atOnce(startAll);
    else startAll();
  }

  #root = this.attachShadow({ mode: "open" });
  /** @type {Core | undefined} */
  #core;
  /** @type {Promise<Core> | undefined} */
  #started;
  #hasFailed = false;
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

  /** @param {Node[]} above what it shows above its own content */
  #wait(...above) {
    this.#dress(PLACEHOLDER);
    this.#root.replaceChildren(...above, document.createElement("slot"));
  }

  /** @param {unknown} error */
  #fail(error) {
    const textContent = `Rasterlab could not start. ${error instanceof Error ? error.message : error}`;
    const alert = Object.assign(document.createElement("p"), { role: "alert", textContent });
    if (startWorker) return this.#wait(alert);
    [this.#hasFailed, this.#started] = [true, undefined];
    if (this.isConnected) waiting.add(this);
    const retry = { type: "button", textContent: "Try again", onclick: RasterLab.#retry };
    this.#wait(alert, Object.assign(document.createElement("button"), retry));
  }

  /** @param {() => Worker} [spawn] With it, nothing is awaited before the first frame is begun. */
  async #boot(spawn) {
    try {
      spawn ??= await RasterLab.#load();
      this.#root.replaceChildren();
      this.#dress(wasm.styles());
      const core = (this.#core = new wasm.Core(this, this.#root, home(), spawn));
      this.#attributes.observe(this, { attributes: true });
      await core.start(this.#before);
      this.#current();
      return core;
    } catch (error) {
      this.#fail(error);
      throw error;
    }
  }

  /** @param {() => Worker} [spawn] */
  #start(spawn) {
    waiting.delete(this);
    this.#nearness.disconnect();
    if (this.#hasFailed) this.#wait();
    this.#hasFailed = false;
    return (this.#started ??= this.#boot(spawn));
  }

  /** The core, once its first frame is drawn. */
  async #running() {
    const core = await this.#start();
    if (core !== this.#core) throw new Error("The element has been removed from its page.");
    return core;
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
    if (this.hasAttribute("page")) return void this.#start();
    waiting.add(this);
    this.#nearness.observe(this);
    RasterLab.#load().catch(() => {}); // Printing cannot wait for it. If it fails, #start tries again and says why.
  }

  adoptedCallback() {
    this.#dress(this.#core ? wasm.styles() : PLACEHOLDER);
  }

  disconnectedCallback() {
    waiting.delete(this);
    this.#nearness.disconnect();
    // By then, an element that has only been moved is back.
    const stop = () => setTimeout(() => this.#stop());
    if (this.#started) loadWasm().then(stop, stop); // It has a core as soon as there is a wasm.
  }

  /** @returns {Promise<void>} resolves when the first frame is drawn, or given up. Asking starts the element anywhere. */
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
    await (this.#current() ?? (await this.#running())).set(keys);
  }

  /** @returns {Promise<ImageData>} */
  async pixels() {
    return (this.#current() ?? (await this.#running())).pixels();
  }

  /**
   * @param {number} x
   * @param {number} y
   * @returns {Promise<object>}
   */
  async inspect(x, y) {
    return (this.#current() ?? (await this.#running())).inspect(x, y);
  }

  /**
   * @param {Iterable<File> | File} files
   * @returns {Promise<void>}
   */
  async load(files) {
    const list = files instanceof Blob ? [files] : [...files];
    if (!list.every((file) => file instanceof File)) throw new TypeError("load takes File objects.");
    await (this.#current() ?? (await this.#running())).load(list);
  }
}

if (!globalThis.customElements?.get("raster-lab")) globalThis.customElements?.define("raster-lab", RasterLab);
