// What wasm-bindgen's glue makes of src/web/mod.rs and src/web/worker.rs.

declare function glue(): Glue;

/** The name of an empty section of the wasm that was built with this script. */
declare const BUILD: string;

interface Glue {
  (options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  Core: new (host: HTMLElement, root: ShadowRoot, home: string, spawn: () => Worker) => Core;
  styles(): string;
  atOnce(work: () => void): void;
  serve(buffers: ArrayBuffer[], files: Blob[]): Promise<void>;
}

/** See src/web/belongings.rs. */
interface Belongings {
  state: string;
}

interface Core {
  start(before: Belongings | undefined): Promise<void>;
  hasBegun(): boolean;
  belongings(): Belongings;
  free(): void;
  attributesChanged(names: string[]): void;
  state(): string;
  set(keys: string | Record<string, unknown>): Promise<void>;
  stepCount(): number;
  stats(): Record<string, string | number>;
  pixels(): Promise<ImageData>;
  inspect(x: number, y: number): Promise<object>;
  load(files: File[]): Promise<void>;
}
