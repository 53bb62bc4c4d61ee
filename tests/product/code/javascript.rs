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

#[test]
#[ignore = "needs tsc"]
fn every_module_passes_the_strict_checker() {
    let (folder, mut names) = (Folder::new(), String::new());
    for (language, extension) in [("typescript", "mts"), ("javascript", "mjs")] {
        for (index, code) in
            all_in_one(&folder, &format!("--emit {language} --uniforms")).iter().enumerate()
        {
            folder.write(&format!("{language}{index}.{extension}"), code);
            names += &format!(" {language}{index}.{extension}");
        }
    }

    folder
        .run(
            &peer("node_modules/.bin/tsc"),
            &format!("{STRICT} --allowJs --checkJs --noEmit{names}"),
        )
        .exits(0);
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
"#;

#[test]
#[ignore = "needs node, tsc, gl-matrix and three.js"]
fn the_results_and_the_types_are_gl_matrixs_and_threes() {
    for extension in ["mts", "mjs"] {
        let folder = Folder::with("main.mts", BESIDE_THE_LIBRARIES);
        std::os::unix::fs::symlink(peer("node_modules"), folder.path("node_modules")).unwrap();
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
