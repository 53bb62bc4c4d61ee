//! Each constant in code must be in the range of its float type.

use crate::support::*;

fn emitted(value: &str, options: &str) -> Run {
    on_text(&format!("param x\nexport f(x) = {value}"), &format!("derive --emit rust {options}"))
}

#[test]
fn one_that_underflows_is_refused() {
    for value in ["1e-50*x", "1e-40*x", "1e-30*1e-30*x", "(x, 1e-50)", "1e-30*pi*1e-30*x"] {
        emitted(value, "").exits(2).says("for its float type");
        emitted(value, "--scalar f64").exits(0);
    }
    emitted("1e-50*x", "").says("too small");
    emitted("1e-400*x", "--scalar f64").exits(2).says("for its float type");
    emitted("(x, 1e-50)", "--precise").exits(2).says("too small");
}

#[test]
fn one_that_does_no_harm_is_kept() {
    emitted("1e-50*x", "--precise").exits(0);
    emitted("(x, 0, 2e-38)", "").exits(0).says("2e-38");
    emitted("2*x where x > 1e-50", "").exits(0);
}

#[test]
fn the_sign_of_an_argument_is_no_constant() {
    let folder = Folder::with("a.frusta", "param x\nexport f(x) = x/abs(x)");
    folder.frusta("derive a.frusta --emit c").exits(0);
    folder.frusta("verify a.frusta --samples 50").exits(0).says("exact in every sample");
}

#[test]
fn a_guard_admits_the_float_nearest_its_bound_if_that_is_inside() {
    let text = "param a\nexport below(a) = a where a < pi\nexport above(a) = a where pi < a\n\
         export tenth(a) = a where a > 0.1\nexport half(a) = a where a < 0.5";
    // The nearest double is below pi and the nearest single above it. Both are above a tenth.
    for (scalar, admitted) in [("f64", "true false true false"), ("f32", "false true true false")] {
        let folder = Folder::with("a.frusta", text);
        folder.frusta(&format!("derive a.frusta --scalar {scalar} -o a.rs")).exits(0);
        let main = "mod a;\nuse std::T::consts::PI;\nfn main() {\n\
             let calls: [(fn(T) -> T, T); 4] =\n\
             [(a::below, PI), (a::above, PI), (a::tenth, 0.1), (a::half, 0.5)];\n\
             for (f, x) in calls { print!(\"{} \", std::panic::catch_unwind(|| f(x)).is_ok()); }\n}";
        folder.write("main.rs", main.replace('T', scalar));
        folder.run("rustc", "--edition 2021 main.rs -o main.exe").exits(0);
        folder.run(&folder.path("main.exe").display().to_string(), "").exits(0).says(admitted);
    }
}

#[test]
fn a_constant_of_several_steps_is_rounded_once() {
    // These are mpmath's values.
    for (value, nearest) in
        [("log(atan(2))", "0.10178798778736843"), ("sqrt(2) - 1.41421356", "2.3730950488016888e-9")]
    {
        on_text(&format!("export f() = {value}"), "derive --emit python").exits(0).says(nearest);
    }
}
