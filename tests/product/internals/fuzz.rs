//! Seeded fuzzing. `FRUSTA_FUZZ=10000 cargo test fuzz` runs that many cases of each kind.
//! A finding becomes a test beside the others of its subject.

use fastrand::Rng;
use frusta::internals::fuzz::{choices, file, paste};
use std::panic::catch_unwind;

const PIECES: &str = "( ) [ ] { } , ; : = < > != + - * / ^ _ . \" $ $$ \\ # ` ** // /// -> \n \
     \n \t \u{a0} − × θ ² ∞ é 😀 0 1 2 0.5 -1 1e9 1e308 1e-320 inf nan pi n f x A P M param \
     var unknown assume let require solve check export use when else end maps to toward as \
     where figure section depth tan sqrt sign abs inverse det diff subst limit image \
     unit_planes convention frustum";

const FILES: [&str; 3] = [
    "/// # A *title* with $x^2$\n/// - a [link](https://example.org)\n///\n/// | a | b |\n/// | \
     - | - |\n/// | $$\\frac{a}{b}$$ | `c` |\nparam n as near, f as far\nassume 0 < n < f\n\
     var x\nunknown A, B\nlet M = [A, B; -1, 0]\nrequire one: M maps (-n) to (-1)\nrequire \
     M maps (-f) to (1)\nsolve A, B\ncheck det(M) < 0\nexport matrix(n, f) = M",
    "use convention\nparam n, θ\nassume n > 0, 0 < θ < pi/2\nlet K as kept = tan(θ) + n\nwhen \
     ndc_top > 0\ncheck K > 0\nelse\nrefuse \"no\"\nend\nexport a(n, θ) = unit_planes((K, \
     sqrt(n), sign(n - 1))) where n != 1",
    "param n, f\nlet P = [n, 0, 0, 0; 0, n, 0, 0; 0, 0, -2, -f; 0, 0, -1, 0]\nfigure section(P, \
     scale(1, 2, 1), n = 1, f = 3)\nfigure depth(P, n = 1, f = 3)",
];

const MATRICES: [&str; 4] = [
    "Mat4 \
     { x_axis: Vec4(0.97, 0.0, 0.0, 0.0), y_axis: Vec4(0.0, 1.73, 0.0, 0.0), z: Vec4(0.0, 0.0, -1.002, -1.0), w: Vec4(0.0, 0.0, -0.2, 0.0) }",
    "Row 0: 2 0 0 -1\nRow 1: 0 2 0 -1\nRow 2: 0 0 -1 0\nRow 3: 0 0 0 1",
    "float m[4][4] = {{1.5f, 0, 0.25, 0}, {0, 2, -0.5, 0}, {0.1, 0.2, 1.1, -2e-1}, \
     {0, 0, 1, 0}}; // 4x4",
    "0\t1,5\t0\t0\t0\n1\t0\t2\t0\t0\n2\t0\t0\t0\t0,1\n3\t0\t0\t-1\t0",
];

fn survives(default_cases: u64, input: impl Fn(&mut Rng) -> Vec<u8>, run: fn(&[u8]) -> bool) {
    let cases = std::env::var("FRUSTA_FUZZ").map_or(default_cases, |cases| cases.parse().unwrap());
    let (mut accepted, mut findings) = (0, Vec::new());
    for seed in 0..cases {
        let bytes = input(&mut Rng::with_seed(seed));
        match catch_unwind(|| run(&bytes)) {
            Ok(is_accepted) => accepted += u64::from(is_accepted),
            Err(_) => findings.push(String::from_utf8_lossy(&bytes).into_owned()),
        }
    }

    assert!(
        findings.is_empty(),
        "{} findings, among them {:#?}",
        findings.len(),
        &findings[..findings.len().min(8)]
    );

    assert!(
        accepted > cases / 50 && accepted < cases,
        "{accepted} of {cases} were accepted, so they test little"
    );
}

fn mutated(originals: &[&str], random: &mut Rng) -> Vec<u8> {
    let original = originals[random.usize(..originals.len())];
    let mut tokens: Vec<&str> =
        original.split_inclusive(|character: char| !character.is_alphanumeric()).collect();
    tokens = tokens
        .into_iter()
        .flat_map(|token| {
            <[&str; 2]>::from(token.split_at(token.floor_char_boundary(token.len() - 1)))
        })
        .collect();

    let pieces: Vec<&str> = PIECES.split(' ').collect();
    for _ in 0..random.usize(1..4) {
        let (here, there) = (random.usize(..tokens.len()), random.usize(..tokens.len()));
        match random.u8(..5) {
            0 => drop(tokens.remove(here)),
            1 => tokens.swap(here, there),
            2 => tokens.insert(here, pieces[random.usize(..pieces.len())]),
            _ => tokens[here] = pieces[random.usize(..pieces.len())],
        }
    }
    tokens.concat().into_bytes()
}

#[test]
fn the_parser_survives() {
    survives(1_500, |random| mutated(&FILES, random), file);
}

#[test]
fn the_evaluator_survives_and_its_kernels_are_right() {
    survives(300, |random| (0..200).map(|_| random.u8(..)).collect(), choices);
}

#[test]
fn the_matrix_reader_survives() {
    survives(500, |random| mutated(&MATRICES, random), paste);
}
