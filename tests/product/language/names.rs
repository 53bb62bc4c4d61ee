//! Which definition a name means, when files use one another.

use crate::support::*;

#[test]
fn two_families_in_one_file_keep_their_own_companions() {
    let volume = "l=-1 r=1 b=-1 t=1 n=1 f=10";
    for first in FAMILIES {
        let folder = Folder::with("a.frusta", format!("use {first}\nuse orthographic"));
        for export in ["matrix", "inverse", "planes"] {
            let rows = folder
                .frusta(&format!("eval a.frusta {volume} --export {export} --json"))
                .exits(0)
                .json()["rows"]
                .take();
            assert_eq!(
                numbers(&rows),
                evaluated(&format!("orthographic {volume} --export {export}")),
                "{first}"
            );
        }
    }

    let folder = Folder::with("a.frusta", "use perspective\nuse perspective_x");
    assert_eq!(
        folder.frusta("eval a.frusta fov_x=90deg aspect=2 n=1 f=10 --json").exits(0).json()["rows"]
            [1][1],
        2.0
    );
}

#[test]
fn a_file_reads_the_names_of_what_it_uses_whatever_ran_in_between() {
    let folder = Folder::with("b.frusta", "/// # B\nuse frustum\ncheck P[3, 2] = -1");
    folder.write("a.frusta", "use frustum\nuse orthographic\nuse \"b.frusta\"");
    folder.frusta("derive a.frusta").exits(0);
}

#[test]
fn a_kept_name_gives_way_to_an_argument() {
    let folder = Folder::with("a.frusta", "param a, b\nlet K as a = a + b\nexport g(a, b) = K*a");
    folder
        .frusta("derive a.frusta --emit rust")
        .exits(0)
        .says("/// a_2 = a + b")
        .says("let a_2 = a + b;")
        .never_says("a*a\n");
}

#[test]
fn a_file_keeps_its_own_names() {
    let folder = Folder::with(
        "mine.frusta",
        "let uv_top = 7\nlet ndc_right = 8\nlet p_t = 9\nlet length = 2\nlet sin = 3",
    );
    folder.write(
        "a.frusta",
        "use \"mine.frusta\"\nuse perspective\nvar u_t\ncheck (uv_top, ndc_right, p_t, \
         length*sin) = (7, 8, 9, 6)\ncheck P[0, 0] > 0\nexport same(u_t) = u_t",
    );

    let report = folder.frusta("derive a.frusta --emit json").exits(0).json();
    assert_eq!(report["exports"]["same"]["names"][0], "u_t");

    folder.write(
        "convention.frusta",
        "let uv_top = 1/2\nlet ndc_height = 3\nlet ndc_top = -2*uv_top",
    );
    folder.frusta("derive frustum --convention convention.frusta").exits(0);
}

fn holds(folder: &Folder, text: &str) {
    folder.write("main.frusta", text);
    folder.frusta("derive main.frusta --emit json").exits(0);
}

#[test]
fn the_oldest_release_of_a_name_wins_in_any_order() {
    let folder = Folder::with("first.frusta", "let a = 1");
    folder.write("second.frusta", "since 2\nlet a = 2\nlet b = 2");
    folder.write("third.frusta", "let d = 1\nsince 3\nlet a = 3\nlet b = 3\nlet c = 3");
    for order in [["first", "second", "third"], ["third", "second", "first"]] {
        let uses = order.map(|name| format!("use \"{name}.frusta\"\n")).concat();
        holds(&folder, &format!("{uses}check (a, b, c, d, third.a) = (1, 2, 3, 1, 3)"));
    }
}

#[test]
fn a_built_in_and_its_user_each_keep_a_name_that_a_release_added() {
    let folder = Folder::with("mine.frusta", "let p_t = 9\nlet ndc_right = 8");
    holds(
        &folder,
        "use \"mine.frusta\"\nuse perspective\ncheck (p_t, ndc_right) = (9, 8)\n\
         check perspective.p_t = view_position",
    );
}

#[test]
fn since_is_not_reserved_and_needs_a_release() {
    let folder = Folder::with("bad.frusta", "since 0");
    holds(&folder, "let since = 2\ncheck since = 2");
    assert!(folder.frusta("derive bad.frusta").exits(2).err.contains("`since 2`"));
}
