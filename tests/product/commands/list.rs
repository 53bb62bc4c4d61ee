//! `list` reads declarations and runs nothing, so it is compared with what running gives.

use crate::support::*;

#[test]
fn it_names_the_arguments_that_each_matrix_has() {
    let listed = frusta("list").exits(0).out;
    let lines = Vec::from_iter(listed.lines().filter(|line| line.starts_with(' ')).map(str::trim));
    let files = files_in(&repository("derivations"));
    assert_eq!(lines.len(), 2 * files.iter().filter(|path| path.is_file()).count());

    for pair in lines.chunks(2) {
        let name = pair[0].split(' ').next().unwrap();
        let matrix = &frusta(&format!("derive {name} --emit json")).json()["exports"]["matrix"];
        let names = matrix["names"].as_array().unwrap().iter().map(|name| name.as_str().unwrap());
        let arguments =
            names.enumerate().map(|(index, name)| match numbers(&matrix["shapes"][index])[..] {
                [1.0, 1.0] => name.to_owned(),
                [rows, 1.0] => format!("{name}[{rows}]"),
                ref shape => format!("{name}[{}, {}]", shape[0], shape[1]),
            });
        assert_eq!(pair[1], format!("({})", Vec::from_iter(arguments).join(", ")));
    }
}
