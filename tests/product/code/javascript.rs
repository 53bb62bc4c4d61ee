//! JavaScript and TypeScript, with `tsc --strict`, gl-matrix and three.js.

use super::{all_in_one, verify_everything, verify_flavor};
use crate::support::*;

const STRICT: &str =
    "--strict --noUnusedLocals --noImplicitReturns --target es2020 --module node16 --skipLibCheck";

#[test]
#[ignore = "needs node and tsc"]
fn both_run_and_a_fault_is_caught() {
    let tsc = peer("node_modules/.bin/tsc");
    verify_everything("javascript", &[]);
    verify_flavor("--lang typescript --scalar f64", &[("TSC", &tsc)]);

    for name in ["k.mjs", "k.ts"] {
        let folder = Folder::new();
        let verify = || {
            Run::of(
                folder
                    .command(FRUSTA, &format!("verify frustum --kernel {name} --samples 50"))
                    .env("TSC", &tsc),
            )
        };
        folder.frusta(&format!("derive frustum --export matrix -o {name}")).exits(0);
        verify().exits(0).says("Not checked");
        folder.write(name, folder.read(name).replace("out[11] = -1", "out[11] = 1"));
        verify().exits(1).says("[3, 2]");
    }
}

/// The options of Vite's `vanilla-ts` template that bear on a module.
const VITE: &str = "--target es2022 --module esnext --moduleResolution bundler --strict \
     --verbatimModuleSyntax --moduleDetection force --noUnusedLocals --noUnusedParameters \
     --erasableSyntaxOnly --noFallthroughCasesInSwitch --noUncheckedSideEffectImports";

#[test]
#[ignore = "needs tsc"]
fn every_module_passes_in_a_new_project() {
    let folder = Folder::with("package.json", r#"{"type": "module"}"#);
    folder
        .write("lone.frusta", "param v[3], a\nexport first(v, a) = v[0]\nexport second(v, a) = a");
    for (language, extension) in [("typescript", "ts"), ("javascript", "js")] {
        let mut modules = all_in_one(&folder, &format!("--emit {language} --uniforms"));
        // Each of these needs only some of the private functions.
        for source in ["lone.frusta", "lone.frusta --export second", "perspective --export matrix"]
        {
            modules.push(folder.frusta(&format!("derive {source} --emit {language}")).exits(0).out);
        }
        for (index, code) in modules.iter().enumerate() {
            folder.write(&format!("{language}{index}.{extension}"), code);
        }
    }

    let tsc = |options: &str| folder.run(&peer("node_modules/.bin/tsc"), options);
    tsc("--init").exits(0);
    // Vite's options only add to those in the new tsconfig.json, so one run holds both.
    folder.write("unused.ts", "export const first = (v: number[], a: number): number => v[0];");
    let run = tsc(&format!("--allowJs --checkJs --noEmit --noImplicitReturns {VITE}"));
    assert!(run.out.lines().all(|line| line.starts_with(['u', ' '])), "{}", run.out);
    run.says("'a' is declared but its value is never read").says("'number | undefined'");
}

const WITH_THREES_OBJECTS: &str = r#"
import { deepEqual, ok, throws } from "node:assert/strict";
import { Matrix4, Vector3 } from "three";
import * as lookAt from "./look_at.mjs";
import * as own from "./own.mjs";
import * as perspective from "./perspective.mjs";

const [eye, target, up] = [new Vector3(1, 2, 3), new Vector3(-4, 0, 1), new Vector3(0, 1, 0)];
const columns = [eye, target, up].map((each) => each.toArray());
throws(() => lookAt.matrix(eye, target, up), /TypeError: eye must be an array of 3.*eye.toArray/);
throws(() => lookAt.matrix(columns[0], columns[1], up), /up must be an array of 3/);
throws(() => lookAt.matrix([1, 2], columns[1], columns[2]), /eye must be an array of 3/);
throws(() => own.small(new Matrix4().toArray()), /r must be an array of 9 numbers; it has 16/);
throws(() => lookAt.matrix(...columns, new Float32Array(9)), /out must be an array with room/);
deepEqual(lookAt.matrix([...columns[0], 1], columns[1], columns[2]), lookAt.matrix(...columns));
throws(() => own.diagonal(2, new Matrix4().elements), /out is a 4x4 matrix, and the result is 3x3/);
deepEqual(own.diagonal(2, new Float32Array(64))[4], 2);
throws(() => own.corner(new Matrix4()), /m must be an array of 16/);
throws(() => lookAt.matrix(...columns, new Matrix4()), /TypeError: out must be.*elements/);
for (const out of [new Vector3(), { x: 0, y: 0, z: 0 }]) {
  throws(() => perspective.project(1, 1.5, 0.1, 50, 1, 2, -7, out), /out must be an array/);
}

// What the messages advise gives three.js's own view matrix.
const expected = new Matrix4().lookAt(eye, target, up).setPosition(eye).invert();
const view = new Matrix4();
lookAt.matrix(...columns, view.elements);
ok(view.elements.every((each, index) => Math.abs(each - expected.elements[index]) < 1e-12));
deepEqual(own.corner(new Matrix4().makeTranslation(7, 8, 9).toArray()), 7);
for (const out of [[], new Array(16), {}, new Float64Array(16)]) {
  deepEqual(Object.values(lookAt.matrix(...columns, out)), view.elements);
}
"#;

#[test]
#[ignore = "needs node and three.js"]
fn threes_objects_are_refused_with_what_to_pass() {
    let folder = Folder::with("main.mjs", WITH_THREES_OBJECTS);
    folder.link("node_modules", peer("node_modules"));
    folder.write(
        "own.frusta",
        "param m[4, 4], r[3, 3]\nexport corner(m) = m[0, 3]\nexport small(r) = r[0, 1]
param a\nexport diagonal(a) = a*identity(3)",
    );
    for (source, name) in
        [("look_at", "look_at"), ("perspective", "perspective"), ("own.frusta", "own")]
    {
        folder.frusta(&format!("derive {source} -o {name}.mjs")).exits(0);
    }
    folder.run("node", "main.mjs").exits(0);
}

const BESIDE_THE_LIBRARIES: &str = r#"
import { mat4, vec3 } from "gl-matrix";
import { Matrix4, PerspectiveCamera } from "three";
import * as frustum from "./frustum.mjs";
import * as lookAt from "./look_at.mjs";
import * as perspective from "./perspective.mjs";

function same(found: ArrayLike<number>, expected: ArrayLike<number>): void {
  const isClose = (each: number, index: number) => Math.abs(each - expected[index]) < 1e-5;
  if (!Array.from(found).every(isClose)) throw new Error(`${found} is not ${expected}`);
}

const made: Float32Array = perspective.matrix(Math.PI / 3, 1.5, 0.1, 50);
same(made, mat4.perspective(mat4.create(), Math.PI / 3, 1.5, 0.1, 50));
same(made, new PerspectiveCamera(60, 1.5, 0.1, 50).projectionMatrix.elements);
same(perspective.project(Math.PI / 3, 1.5, 0.1, 50, 1, 2, -7), vec3.transformMat4(vec3.create(), [1, 2, -7], made));

const filled = new Matrix4();
frustum.matrix(-1, 2, -3, 4, 5, 60, filled.elements);
same(filled.elements, new Matrix4().makePerspective(-1, 2, 4, -3, 5, 60).elements);

const [eye, target, up] = [vec3.fromValues(1, 2, 3), vec3.fromValues(-4, 0, 1), vec3.fromValues(0, 1, 0)];
const view: mat4 = lookAt.matrix(eye, target, up, mat4.create());
same(view, mat4.lookAt(mat4.create(), eye, target, up));

// A result goes straight to the GPU, and `out` keeps its type, in generic code too.
export function upload(gl: WebGL2RenderingContext): BufferSource {
  gl.bufferSubData(gl.UNIFORM_BUFFER, 0, perspective.matrix(1, 1.5, 0.1, 50));
  gl.uniformMatrix4fv(null, false, perspective.matrix(1, 1.5, 0.1, 50));
  return perspective.inverse(1, 1.5, 0.1, 50);
}
export const fill = <T extends number[]>(out: T): T => perspective.matrix(1, 1.5, 0.1, 50, out);
// @ts-expect-error A plain array is no buffer.
export const plain: BufferSource = perspective.matrix(1, 1.5, 0.1, 50, [0]);
"#;

#[test]
#[ignore = "needs node, tsc, gl-matrix and three.js"]
fn the_results_and_the_types_are_gl_matrixs_and_threes() {
    for extension in ["mts", "mjs"] {
        let folder = Folder::with("main.mts", BESIDE_THE_LIBRARIES);
        folder.link("node_modules", peer("node_modules"));
        for source in ["frustum", "look_at", "perspective"] {
            folder.frusta(&format!("derive {source} -o {source}.{extension}")).exits(0);
        }

        let compile = || {
            folder.run(
                &peer("node_modules/.bin/tsc"),
                &format!("{STRICT} --allowJs --outDir out main.mts"),
            )
        };
        compile().exits(0);
        folder.run("node", "out/main.mjs").exits(0);

        folder.frusta("derive perspective --api webgpu -o out/perspective.mjs").exits(0);
        folder.run("node", "out/main.mjs").exits(1).says("is not");
    }
}

#[test]
#[ignore = "needs node"]
fn an_export_keeps_a_name_that_the_module_needs_for_itself() {
    let main = r#"
import { deepEqual, throws } from "node:assert/strict";
import * as own from "./own.mjs";
deepEqual([own.Array(2, []), own.Object(2), own.TypeError([5, 6]), own.new(2)], [[2, 4], 6, 5, 8]);
deepEqual(own.new_, own.new);
throws(() => own.TypeError({}), TypeError);
"#;
    let folder = Folder::with("main.mjs", main);
    folder.write(
        "own.frusta",
        "param a, v[2]\nexport Array(a) = (a, 2*a)\nexport Object(a) = 3*a
export TypeError(v) = v[0]\nexport new(a) = 4*a",
    );
    folder.frusta("derive own.frusta -o own.mjs").exits(0);
    folder.run("node", "main.mjs").exits(0);
}
