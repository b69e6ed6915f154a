// The benchmark's scenes. Every renderer gets these same triangles, texture and cameras.

/**
 * @typedef {object} Scene
 * @property {number[][]} vertices each a position, a normal and (u, v)
 * @property {number[]} indices
 * @property {number[]} eye looking at the origin
 * @property {boolean} lit
 */

export const TEXTURE_SIDE = 512;
export const LIGHT = unit([-1, 2, 3]);

/** @param {number[]} v */
export function unit(v) {
  return v.map((x) => x / Math.hypot(...v));
}

/**
 * @param {number[]} a
 * @param {number[]} b
 */
export function cross(a, b) {
  return [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
}

/**
 * Grids over the unit square, one for each of `shapes`.
 * @param {number} columns
 * @param {number} rows
 * @param {((u: number, v: number) => number[])[]} shapes
 */
function grids(columns, rows, ...shapes) {
  const [vertices, indices] = [/** @type {number[][]} */ ([]), /** @type {number[]} */ ([])];
  for (const shape of shapes) {
    for (let i = 0; i <= columns; i++) {
      for (let j = 0; j <= rows; j++) {
        const [here, right] = [vertices.length, vertices.length + rows + 1];
        vertices.push(shape(i / columns, j / rows).map(Math.fround));
        if (i < columns && j < rows) indices.push(here, right, right + 1, here, right + 1, here + 1);
      }
    }
  }
  return { vertices, indices };
}

/** @returns {Scene} */
export function floor() {
  const shape = grids(1, 1, (u, v) => [12 * u - 6, 0, 3 - 9 * v, 0, 1, 0, 8 * u, 6 * v]);
  return { ...shape, eye: [0, 3, 2], lit: false };
}

/** @returns {Scene} */
export function layers() {
  /** @type {(z: number) => (u: number, v: number) => number[]} */
  const layer = (z) => (u, v) => [9 * u - 4.5, 6 * v - 3, z, 0, 0, 1, 6 * u + z, 4 * v];
  return { ...grids(1, 1, ...[7, 6, 5, 4, 3, 2, 1, 0].map((i) => layer(-i / 8))), eye: [0.2, -0.5, 3], lit: true };
}

/** @returns {Scene} */
export function torus(columns = 256, rows = 128) {
  const shape = grids(columns, rows, (u, v) => {
    const [around, tube] = [2 * Math.PI * (u % 1), 2 * Math.PI * (v % 1)];
    const outward = [Math.sin(around), 0, Math.cos(around)];
    const normal = [outward[0] * Math.cos(tube), Math.sin(tube), outward[2] * Math.cos(tube)];
    return [...outward.map((x, i) => x + 0.4 * normal[i]), ...normal, 4 * u, 2 * v];
  });
  return { ...shape, eye: [0, 2.3, 2.6], lit: true };
}

/**
 * The Stanford bunny, with smooth normals and a texture projected from the front.
 * @returns {Promise<Scene>}
 */
export async function bunny() {
  const [header, body] = (await (await fetch("bunny.ply")).text()).split("end_header");
  const lines = body
    .trim()
    .split("\n")
    .map((line) => line.trim().split(" ").map(Number));
  const count = Number(header.match(/element vertex (\d+)/)?.[1]);
  const points = lines.slice(0, count).map(([x, y, z]) => [12 * x + 0.2, 12 * y - 1.3, 12 * z]);
  const [faces, normals] = [lines.slice(count).map((face) => face.slice(1, 4)), points.map(() => [0, 0, 1e-20])];
  for (const [a, b, c] of faces) {
    const [ab, ac] = [b, c].map((to) => points[to].map((x, i) => x - points[a][i]));
    for (const corner of [a, b, c]) normals[corner] = cross(ab, ac).map((x, i) => x + normals[corner][i]);
  }
  const vertices = points.map((point, i) => [...point, ...unit(normals[i]), point[0], point[1]].map(Math.fround));
  return { vertices, indices: faces.flat(), eye: [0, 0.5, 2.7], lit: true };
}

/**
 * The eye in frame `frame`: it sways, so that no frame repeats the one before.
 * @param {Scene} scene
 * @param {number} frame
 */
export function eyeAt({ eye: [x, y, z] }, frame) {
  const angle = 0.08 * Math.sin(0.37 * frame);
  return [x * Math.cos(angle) + z * Math.sin(angle), y, z * Math.cos(angle) - x * Math.sin(angle)].map(Math.fround);
}

/** RGBA, with the bottom row first: waves of colour with a finer weave. */
export function texture() {
  return new Uint8Array(4 * TEXTURE_SIDE ** 2).map((_, i) => {
    const [x, y] = [(i >> 2) % TEXTURE_SIDE, (i >> 2) / TEXTURE_SIDE].map(
      (n) => (2 * Math.PI * (n | 0)) / TEXTURE_SIDE,
    );
    const channel = i % 4;
    return channel === 3
      ? 255
      : 128 + 80 * Math.sin(2 * x + channel * (y + 2)) + 40 * Math.sin(16 * x) * Math.sin(16 * y);
  });
}

/** @param {Scene} scene */
export function obj({ vertices, indices }) {
  const lines = vertices.map((v) => `v ${v.slice(0, 3).join(" ")}\nvn ${v.slice(3, 6).join(" ")}\nvt ${v[6]} ${v[7]}`);
  for (let i = 0; i < indices.length; i += 3) {
    lines.push(
      `f ${[0, 1, 2]
        .map((k) =>
          Array(3)
            .fill(indices[i + k] + 1)
            .join("/"),
        )
        .join(" ")}`,
    );
  }
  return lines.join("\n");
}
