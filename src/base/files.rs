//! Writes a file whole or not at all.

use crate::base::error::Error;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub fn write_atomically(path: &Path, content: &[u8]) -> Result<(), Error> {
    replace(path, content).map_err(|cause| {
        // The cause would name the temporary file, which the user never asked for.
        Error::input(format!("cannot write `{}`: {}", path.display(), cause.kind()))
            .hint("check that the path names a file in a folder that you may write to")
    })
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe must be written to, not replaced.
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fs::write(path, content);
    }

    let target: PathBuf = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;

    // Opened like any new file, it gets the usual permissions and not a temporary file's private
    // ones.
    let mut file = tempfile::Builder::new()
        .prefix(".frusta-")
        .make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(content)?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    file.persist(&target).map(drop).map_err(|failure| failure.error)
}

pub fn require_not_input<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), Error> {
    let is_output = |input: &PathBuf| matches!((input.canonicalize(), output.canonicalize()), (Ok(a), Ok(b)) if a == b);
    if inputs.into_iter().any(is_output) {
        return Err(Error::input(format!("`{}` is an input of this derivation", output.display()))
            .hint("give the output another name"));
    }
    Ok(())
}

/// Eight hex digits that change with the content: its 32-bit FNV-1a hash, which is the same in
/// every release.
pub fn fingerprint(content: &[u8]) -> String {
    format!(
        "{:08x}",
        content.iter().fold(0x811c_9dc5_u32, |hash, &byte| (hash ^ u32::from(byte))
            .wrapping_mul(0x0100_0193))
    )
}
