// The npm package's types. docs/reference.md describes each member.

export interface Stats {
  renderer: "textbook" | "fast" | "webgl2";
  ms: number;
  triangles: number;
  fragments: number;
  [counter: string]: string | number;
}

export interface Fragment {
  triangle: number;
  step: number | null;
  verdict: "visible" | "overwritten" | "hidden";
  depth: number;
  color: [number, number, number];
  [field: string]: unknown;
}

export interface PixelHistory {
  pixel: [number, number];
  color: [number, number, number];
  fragments: Fragment[];
}

export class RasterLab extends HTMLElement {
  /** The first frame is drawn. */
  get ready(): Promise<void>;
  get state(): string;
  get stepCount(): number;
  get stats(): Stats | null;
  /** In an object, `null` is the default, `true` is `on`, and `[1, 2]` is `1,2`. */
  set(keys: string | Record<string, string | number | boolean | null | (string | number)[]>): Promise<void>;
  pixels(): Promise<ImageData>;
  inspect(x: number, y: number): Promise<PixelHistory>;
  load(files: Iterable<File> | File): Promise<void>;
}

declare global {
  interface HTMLElementTagNameMap {
    "raster-lab": RasterLab;
  }
  interface GlobalEventHandlersEventMap {
    "rasterlab-change": CustomEvent<{ state: string }>;
  }
}
