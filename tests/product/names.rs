//! Which value a name means where several files define it.

use crate::support::*;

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
