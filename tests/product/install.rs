//! `cargo install` from what users get. It builds unoptimised, which is quicker and needs the same
//! files.

use crate::support::*;

/// These also keep Cargo from taking the copy's build for that of the tests.
const QUICK_BUILD: &str = "--debug --config profile.dev.package.frusta.opt-level=0 \
     --config profile.dev.package.frusta.codegen-units=16 \
     --config profile.dev.package.frusta.incremental=false";

fn cargo(folder: &Folder, arguments: &str) {
    Run::of(&mut folder.cargo(arguments)).exits(0);
}

fn install_and_verify(folder: &Folder, from: &str) {
    let root = Folder::new();
    cargo(
        folder,
        &format!("install {QUICK_BUILD} --locked {from} --root {}", root.path("").display()),
    );
    Folder::new()
        .run(root.path("bin/frusta").to_str().unwrap(), "verify opengl_factored")
        .exits(0)
        .says("Verified");
}

#[test]
#[ignore = "needs git and tar, and compiles frusta twice"]
fn the_package_and_the_repository_both_install() {
    let (folder, name) = (Folder::new(), concat!("frusta-", env!("CARGO_PKG_VERSION")));
    cargo(
        &folder,
        &format!(
            "package --no-verify --allow-dirty --manifest-path {}",
            repository("Cargo.toml").display()
        ),
    );

    // With the archive's own dates, Cargo would take an earlier run's build for this one.
    folder
        .run("tar", &format!("--touch -xzf {}/package/{name}.crate", env!("CARGO_TARGET_TMPDIR")))
        .exits(0);
    install_and_verify(&folder, &format!("--path {name}"));

    // A new repository holds the files as they are now, whatever state this checkout is in.
    let git = |arguments: &str| {
        folder
            .run(
                "git",
                &format!("--git-dir copy.git --work-tree {} {arguments}", repository("").display()),
            )
            .exits(0)
    };

    folder.run("git", "init --bare copy.git").exits(0);
    git("add --all");
    git("-c user.name=test -c user.email=test@example.org -c commit.gpgsign=false commit \
         --no-verify --message copy");
    install_and_verify(
        &folder,
        &format!("--git file://{} frusta", folder.path("copy.git").display()),
    );
}
