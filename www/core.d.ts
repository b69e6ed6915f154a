// What wasm-bindgen's glue makes of src/web/mod.rs.

declare function wasm_bindgen(options: { module_or_path: ArrayBuffer }): Promise<unknown>;

declare namespace wasm_bindgen {
  class Core {
    constructor(host: HTMLElement, root: ShadowRoot, home: string);
    start(): Promise<void>;
    attributesChanged(names: string[]): void;
    pause(): void;
    state(): string;
    set(keys: string | Record<string, unknown>): Promise<void>;
    stepCount(): number;
    stats(): Record<string, string | number>;
    pixels(): ImageData;
    inspect(x: number, y: number): object;
    load(files: File[]): Promise<void>;
  }
}
