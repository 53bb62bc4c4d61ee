//! Whole processes: wall time and peak memory, beside SymPy or FLINT where they do the same job.
//!
//! It needs python3 with sympy and python-flint, GNU time, c++ and GLM.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const FRUSTA: &str = env!("CARGO_BIN_EXE_frusta");
const FAMILIES: &str = "frustum orthographic perspective perspective_x xr_fov intrinsics_colmap \
     intrinsics_opencv jittered oblique";

struct Bench<'a> {
    folder: &'a Path,
    python: String,
}

impl Bench<'_> {
    fn write(&self, name: &str, text: &str) {
        fs::write(self.folder.join(name), text).expect("the temporary folder is writable");
    }

    fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.folder).stdout(Stdio::null());
        command
    }

    fn milliseconds(&self, name: &str, program: &str, arguments: &[&str]) -> f64 {
        let start = Instant::now();
        let status = self
            .command(program, arguments)
            .stderr(Stdio::null())
            .status()
            .expect("the program starts");
        // An audit's answer here is a mismatch.
        let expected =
            if name.starts_with("refuse") { 2 } else { i32::from(name.starts_with("audit")) };
        assert_eq!(status.code(), Some(expected), "{name}");
        start.elapsed().as_secs_f64() * 1e3
    }

    /// Prints the median time and the peak memory, and returns the time.
    fn report(&self, name: &str, times: Vec<f64>, program: &str, arguments: &[&str]) -> f64 {
        let measured = self.command("time", &[&["-f", "%M", program], arguments].concat()).output();
        let (time, kilobytes) =
            (median(times), last_number(&measured.expect("GNU time is installed").stderr));
        println!("{name:52} {time:9.1} ms {:7.1} MB", kilobytes / 1024.0);
        time
    }

    fn frusta(&self, name: &str, runs: usize, arguments: &str) -> f64 {
        let arguments: Vec<&str> = arguments.split(' ').collect();
        self.report(
            name,
            (0..runs).map(|_| self.milliseconds(name, FRUSTA, &arguments)).collect(),
            FRUSTA,
            &arguments,
        )
    }

    /// The two take turns, so that a change in the machine's load falls on both.
    fn beside(&self, name: &str, arguments: &str, script: &str) {
        let arguments: Vec<&str> = arguments.split(' ').collect();
        let path = format!("{}/benches/peers/{script}", env!("CARGO_MANIFEST_DIR"));
        let [mut ours, mut theirs, mut their_work]: [Vec<f64>; 3] = Default::default();
        for _ in 0..15 {
            ours.extend((0..10).map(|_| self.milliseconds(name, FRUSTA, &arguments)));
            let start = Instant::now();
            let output = self
                .command(&self.python, &[&path])
                .stdout(Stdio::piped())
                .output()
                .expect("Python starts");
            theirs.push(start.elapsed().as_secs_f64() * 1e3);
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            their_work.push(last_number(&output.stdout) * 1e3);
        }

        let ours: f64 = self.report(name, ours, FRUSTA, &arguments);
        let (theirs, work) = (
            self.report(&format!("  {script}"), theirs, &self.python, &[&path]),
            median(their_work),
        );
        println!(
            "  {:.1} times as long, and its work alone {work:.1} ms: {:.1} times",
            theirs / ours,
            work / ours
        );
    }

    fn audit_glm(&self) {
        self.write("camera.hpp", "#include <glm/gtc/matrix_transform.hpp>");
        let log = self.folder.join("compiler.txt");
        let call = "glm::frustumLH_ZO(left, right, bottom, top, near, far)";
        let beyond_compiler = |_| {
            self.write("compiler.txt", "");
            let mut audit = self
                .command(FRUSTA, &["audit", "camera.hpp", "--against", "frustum", "--call", call]);
            let start = Instant::now();
            let status =
                audit.env("CXX", format!("time -f %e -a -o '{}' c++", log.display())).status();
            let seconds: f64 = start.elapsed().as_secs_f64();

            assert_eq!(status.expect("frusta starts").code(), Some(1));
            let compiling = fs::read_to_string(&log).expect("GNU time writes its log");
            (seconds - compiling.lines().filter_map(|line| line.parse::<f64>().ok()).sum::<f64>())
                * 1e3
        };
        println!(
            "{:52} {:9.1} ms",
            "audit GLM's frustumLH_ZO, beyond its compiler",
            median((0..5).map(beyond_compiler).collect())
        );
    }
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

fn last_number(output: &[u8]) -> f64 {
    let text = String::from_utf8_lossy(output);
    text.lines().last().and_then(|line| line.parse().ok()).expect("the last line is a number")
}

fn every_family_in_every_convention() -> String {
    let mut manifest = String::new();
    for index in 0..48 {
        let (view, depth, ndc_y) = (
            ["rh", "lh", "opencv"][index / 16],
            ["zero-to-one", "minus-one-to-one"][index & 1],
            ["up", "down"][index >> 1 & 1],
        );
        let (reverse, infinite): (bool, bool) = (index & 4 != 0, index & 8 != 0);

        manifest += &format!(
            "[conventions.c{index}]\nview = '{view}'\ndepth = '{depth}'\nndc-y = '{ndc_y}'\n\
             reverse-z = {reverse}\ninfinite-far = {infinite}\n"
        );
        for family in FAMILIES.split(' ').filter(|&family| !infinite || family != "orthographic") {
            manifest += &format!(
                "[[output]]\nsource = '{family}'\nconvention = 'c{index}'\npath = \
                 'out/{family}_{index}.json'\n"
            );
        }
    }

    manifest
}

fn long_file(statements: usize) -> String {
    let group = |i: usize| {
        format!(
            "unknown A{i}\nrequire A{i}*(f - n) = {i}*n\nsolve A{i}\nlet v{i} = A{i} + 1\ncheck \
             v{i} > 0\n"
        )
    };
    format!("param n, f\nassume 0 < n < f\n{}", (1..=statements / 5).map(group).collect::<String>())
}

fn main() {
    let folder = tempfile::tempdir().expect("a temporary folder can be made");
    // A version manager's shim would add its own start-up time to SymPy's.
    let found = Command::new("python3")
        .args(["-c", "import flint, sympy, sys; print(sys.executable)"])
        .output()
        .expect("python3 is installed");

    assert!(found.status.success(), "run `pip install sympy python-flint`");
    let bench = Bench {
        folder: folder.path(),
        python: String::from_utf8_lossy(&found.stdout).trim().to_owned(),
    };

    bench.beside(
        "derive opengl_factored --emit latex",
        "derive opengl_factored --emit latex",
        "sympy_factored.py",
    );

    bench.write(
        "mine.frusta",
        "param l, r, b, t, n, f\nexport matrix(l, r, b, t, n, f) = [2/(r - l), 0, 0, 0; 0, \
         2*n/(t - b), 0, 0; 0, 0, 1, n; 0, 0, 1, 0]",
    );
    bench.frusta(
        "audit against frustum, searching 48 conventions",
        21,
        "audit mine.frusta --against frustum",
    );

    bench.write(
        "mine.frusta",
        "param l, r, b, t, n, f, i, j, k, d\nexport matrix(l, r, b, t, n, f, i, j, k, d) = \
         [2*n/(r - l), 0, 0, 0; 0, 2*n/(t - b), 0, 0; i, j, k, d; 0, 0, 1, 0]",
    );
    bench.frusta(
        "audit against oblique, the largest family",
        21,
        "audit mine.frusta --against oblique",
    );

    bench
        .write("matrix.txt", "0.97427857 0 0 0  0 1.7320508 0 0  0 0 1.002002 -0.2002002  0 0 1 0");
    bench.frusta("identify a perspective with four readings", 21, "identify matrix.txt");
    bench.write(
        "matrix.txt",
        "0.97427857 0 0.1 0  0 1.7320508 0 0  0.01 0.02 1.1 -0.2002002  0 0 1 0",
    );

    bench.frusta("identify an oblique projection", 21, "identify matrix.txt");

    let names: Vec<String> = (0..25).map(|index| format!("m{index}")).collect();
    let rows: Vec<String> = names.chunks(5).map(|row| row.join(", ")).collect();
    bench.write(
        "dense.frusta",
        &format!(
            "param {0}\nexport inverse({0}) = inverse([{1}])",
            names.join(", "),
            rows.join("; ")
        ),
    );

    bench.beside(
        "a dense symbolic 5x5 inverse",
        "derive dense.frusta --emit json",
        "sympy_inverse.py",
    );

    bench.write("homography.frusta", include_str!("../tests/cases/language/homography.frusta"));
    bench.beside("the four-point homography", "derive homography.frusta", "flint_homography.py");
    bench.audit_glm();

    for format in ["json", "latex"] {
        let times: [f64; 3] = [400, 4_000, 40_000].map(|statements: usize| {
            bench.write("long.frusta", &long_file(statements));
            bench.frusta(
                &format!("{statements} statements, to {format}"),
                5,
                &format!("derive long.frusta --emit {format}"),
            )
        });
        println!(
            "  ten times the statements takes {:.1} and {:.1} times as long",
            times[1] / times[0],
            times[2] / times[1]
        );
    }

    let squares: String = (0..40).map(|i| format!("let a{} = a{i}^2\n", i + 1)).collect();
    let powers: String =
        (0..3_000).map(|i| format!("let z{i} = (a + b + c + d + {i})^18*0\n")).collect();
    for (name, text) in [
        ("refuse: repeated squaring", format!("param x, y\nlet a0 = x + y + 1\n{squares}")),
        ("refuse: many heavy statements", format!("param a, b, c, d\n{powers}")),
        ("refuse: 60,000 figures", "figure depth(identity(4))\n".repeat(60_000)),
        ("refuse: too many stored terms", "check [1, 2] = [1, 2]\n".repeat(90_000)),
    ] {
        bench.write("huge.frusta", &text);
        bench.frusta(name, 3, "derive huge.frusta");
    }

    let sum = |line: usize| format!("let s{line} = {}\n", ["x*y"; 1_000].join(" + "));
    bench.write("sums.frusta", &format!("param x, y\n{}", (0..330).map(sum).collect::<String>()));
    bench.frusta("refuse: 2 MB of long sums, as HTML", 3, "derive sums.frusta --emit html");

    bench.write("frusta.toml", &every_family_in_every_convention());
    bench.frusta("build: 9 families in every convention, to JSON", 5, "build");
}
