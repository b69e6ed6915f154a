// The two renderers that Rasterlab is timed against. Neither is charged for putting its picture on the page.

import { LIGHT, TEXTURE_SIDE, cross, texture, unit } from "./scenes.js";

/**
 * @typedef {object} Contestant
 * @property {(eye: number[]) => unknown} draw
 * @property {() => Promise<ArrayLike<number>>} pixels RGBA, with the top row first
 *
 * @typedef {{ scene: import("./scenes.js").Scene, width: number, height: number, filter: string }} Task
 */

/**
 * By columns, for a field of view of 45° and planes at 0.1 and 100.
 * @param {number[]} eye
 * @param {number} aspect
 */
function worldToClip(eye, aspect) {
  const [near, far, focal] = [0.1, 100, 1 / Math.tan(Math.PI / 8)];
  const back = unit(eye);
  const right = unit(cross([0, 1, 0], back));
  const [x, y, z] = [
    [...right, 0],
    [...cross(back, right), 0],
    [...back, -Math.hypot(...eye)],
  ];
  const depth = (/** @type {number} */ i) => ((far + near) * z[i] + (i === 3 ? 2 * far * near : 0)) / (near - far);
  return [0, 1, 2, 3].flatMap((i) => [(focal / aspect) * x[i], focal * y[i], depth(i), -z[i]]);
}

/**
 * @param {Task} task
 * @returns {Promise<Contestant>}
 */
export async function swiftShader({ scene, width, height, filter }) {
  const gl = new OffscreenCanvas(width, height).getContext("webgl2", { antialias: false, depth: scene.lit });
  const name = gl?.getParameter(gl.getExtension("WEBGL_debug_renderer_info")?.UNMASKED_RENDERER_WEBGL ?? 0);
  if (!gl || !/SwiftShader/.test(name)) throw new Error(`WebGL2 is not SwiftShader here, but ${name}`);
  const program = gl.createProgram();
  for (const [file, stage] of Object.entries({ vertex: gl.VERTEX_SHADER, fragment: gl.FRAGMENT_SHADER })) {
    const shader = /** @type {WebGLShader} */ (gl.createShader(stage));
    const source = await (await fetch(new URL(`${file}.glsl`, import.meta.url))).text();
    gl.shaderSource(shader, `#version 300 es\n${scene.lit ? "#define LIT\n" : ""}${source}`);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  gl.useProgram(program);

  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(scene.vertices.flat()), gl.STATIC_DRAW);
  gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, new Uint32Array(scene.indices), gl.STATIC_DRAW);
  [3, 3, 2].forEach((floats, location) => {
    gl.enableVertexAttribArray(location);
    gl.vertexAttribPointer(location, floats, gl.FLOAT, false, 32, 12 * location);
  });
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, TEXTURE_SIDE, TEXTURE_SIDE, 0, gl.RGBA, gl.UNSIGNED_BYTE, texture());
  if (filter === "trilinear") gl.generateMipmap(gl.TEXTURE_2D);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, filter === "trilinear" ? gl.LINEAR_MIPMAP_LINEAR : gl.LINEAR);
  gl.enable(gl.DEPTH_TEST);
  gl.clearColor(0, 0, 0, 1);
  const [matrixAt, eyeAt, lightAt] = ["worldToClip", "eye", "light"].map((name) =>
    gl.getUniformLocation(program, name),
  );
  gl.uniform3fv(lightAt, LIGHT);

  return {
    draw(eye) {
      gl.uniformMatrix4fv(matrixAt, false, worldToClip(eye, width / height));
      gl.uniform3fv(eyeAt, eye);
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      gl.drawElements(gl.TRIANGLES, scene.indices.length, gl.UNSIGNED_INT, 0);
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4)); // Waits until it is drawn.
    },
    async pixels() {
      const [bytes, row] = [new Uint8Array(4 * width * height), 4 * width];
      gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
      gl.getExtension("WEBGL_lose_context")?.loseContext();
      return bytes.map((_, i) => bytes[(height - 1 - Math.floor(i / row)) * row + (i % row)]);
    },
  };
}

/**
 * It has no mip maps, so it is always bilinear.
 * @param {Task} task
 * @returns {Promise<Contestant>}
 */
export async function euc({ scene, width, height }) {
  const { instance } = await WebAssembly.instantiateStreaming(fetch("euc_rival.wasm"));
  const wasm = /** @type {Record<string, (...args: number[]) => number>} */ (instance.exports);
  const memory = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
  const corners = scene.indices.flatMap((index) => scene.vertices[index]);
  const numbers = wasm.prepare(22 + corners.length, width, height);
  new Float32Array(memory.buffer, numbers).set(corners, 22);
  new Uint8Array(memory.buffer).set(texture(), wasm.texels());
  let picture = 0;
  return {
    draw(eye) {
      new Float32Array(memory.buffer, numbers).set([...worldToClip(eye, width / height), ...eye, ...LIGHT]);
      picture = wasm.draw(Number(scene.lit));
    },
    pixels: async () => new Uint8Array(memory.buffer, picture, 4 * width * height),
  };
}
