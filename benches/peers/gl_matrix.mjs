// Time and worst error, by the method of kernels.rs. The exact values are gl-matrix's in doubles.

import { pathToFileURL } from "node:url";
import { mat4 } from "../../target/peers/node_modules/gl-matrix/cjs/index.js";

const [ROUNDS, TIMED, PASSES, MEASURED] = [500, 256, 40, 200_000];

let state = 1;
const between = (low, high) => low * (high / low) ** ((state = (state * 48271) % 2147483647) / 2147483647);
const cameras = Array.from({ length: MEASURED }, () => {
  const [l, r, b, t] = [-1, 1, -1, 1].map((sign) => sign * between(0.01, 3));
  const n = between(1e-3, 10);
  const eye = Float32Array.of(between(1, 1e5), between(1, 1e5), -between(4, 1e5));
  return { l, r, b, t, n, f: n * between(1.1, 1e7), eye, target: Float32Array.of(l, r, b), up: Float32Array.of(0, 1, 0) };
});

// Each call gets a loop of its own, so that the engine optimises each as a program would see it.
const looped = (call, functions) => new Function("functions", "cameras", `
  const { mat4, matrix } = functions;
  return (out, from, to) => {
    for (let index = from; index < to; index++) {
      const { l, r, b, t, n, f, eye, target, up } = cameras[index];
      ${call};
    }
  };`)(functions, cameras);

function nanoseconds(loop, out) {
  const start = performance.now();
  for (let pass = 0; pass < PASSES; pass++) loop(out, 0, TIMED);
  return ((performance.now() - start) * 1e6) / (TIMED * PASSES);
}

function worstError(loop, exactLoop) {
  const [found, exact] = [new Float32Array(16), new Float64Array(16)];
  const ulp = (size) => 2 ** (Math.floor(Math.log2(Math.abs(size))) - 23);
  let worst = 0;
  for (let index = 0; index < MEASURED; index++) {
    loop(found, index, index + 1);
    exactLoop(exact, index, index + 1);
    exact.forEach((size, at) => (worst = Math.max(worst, size && Math.abs(found[at] - size) / ulp(size))));
  }
  return worst;
}

const races = [];
for (const [family, peer, names] of [
  ["frustum", "frustum", "l, r, b, t, n, f"],
  ["orthographic", "ortho", "l, r, b, t, n, f"],
  ["perspective", "perspective", "r, t, n, f"],
  ["look_at", "lookAt", "eye, target, up"],
]) {
  const { matrix } = await import(pathToFileURL(`${family}.mjs`));
  const loops = [looped(`matrix(${names}, out)`, { matrix }), looped(`mat4.${peer}(out, ${names})`, { mat4 })];
  const [out, times] = [new Float32Array(16), [Infinity, Infinity]];
  for (let round = 0; round < ROUNDS; round++) {
    loops.forEach((loop, side) => (times[side] = Math.min(times[side], nanoseconds(loop, out))));
  }
  races.push({ family, loops, times });
}

// This comes last, since a second type of array slows the functions that have seen it.
for (const { family, loops, times } of races) {
  const cell = (number, width = 9) => number.toFixed(2).padStart(width);
  const errors = loops.map((loop) => cell(worstError(loop, loops[1])));
  console.log(`JS ${family}`.padEnd(24), cell(times[0]), cell(times[1]), cell(times[0] / times[1], 6), ...errors);
}
