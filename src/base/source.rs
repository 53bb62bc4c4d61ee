//! Reads text as people save it, in the one place that every input passes through.

use crate::base::error::Error;
use crate::base::limits;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use unicode_normalization::UnicodeNormalization;

#[derive(Debug)]
pub struct Source {
    /// What messages call it.
    pub name: String,
    /// `None` for text that the binary embeds or that came from a pipe.
    pub path: Option<PathBuf>,
    pub text: String,
    pub is_built_in: bool,
}

#[derive(Clone, Debug)]
pub struct Place {
    pub source: Arc<Source>,
    pub span: Range<usize>,
}

impl Place {
    pub fn text(&self) -> &str {
        &self.source.text[self.span.clone()]
    }
}

impl Source {
    pub fn new(name: &str, text: &str) -> Arc<Self> {
        Arc::new(Self {
            name: name.to_owned(),
            path: None,
            text: text.to_owned(),
            is_built_in: false,
        })
    }

    pub fn built_in(name: &str, text: &str) -> Arc<Self> {
        Arc::new(Self {
            name: name.to_owned(),
            path: None,
            text: text.to_owned(),
            is_built_in: true,
        })
    }

    pub fn open(path: &Path) -> Result<Arc<Self>, Error> {
        let name = path.display().to_string();
        let file = std::fs::File::open(path).map_err(|cause| unreadable(&name, &cause))?;
        let text: String = read(&name, file)?;
        Ok(Arc::new(Self { name, path: Some(path.to_owned()), text, is_built_in: false }))
    }

    pub fn at(self: &Arc<Self>, span: &Range<usize>) -> Place {
        Place { source: Arc::clone(self), span: span.clone() }
    }

    /// The file's name without its folder or extension.
    pub fn stem(&self) -> String {
        Path::new(&self.name).file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }
}

fn unreadable(name: &str, cause: &std::io::Error) -> Error {
    Error::input(format!("cannot read `{name}`: {cause}"))
        .hint("check that the path names a file that you may read")
}

pub fn read(name: &str, reader: impl Read) -> Result<String, Error> {
    let mut bytes: Vec<u8> = Vec::new();
    reader
        .take(limits::FILE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|cause| unreadable(name, &cause))?;
    if bytes.len() > limits::FILE_BYTES {
        let what =
            format!("a file may have {} MiB, and `{name}` is larger", limits::FILE_BYTES >> 20);
        return Err(limits::passed(what, "check that this is the file you meant"));
    }

    let text: String = decode(&bytes);
    // macOS may save an accent apart from its letter.
    let text: String = if text.is_ascii() { text } else { text.nfc().collect() };

    // Old DOS editors end a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1a}').trim_start_matches('\u{feff}');
    if text.contains('\0') {
        return Err(Error::input(format!("`{name}` is not a text file"))
            .hint("save it as UTF-8, UTF-16 or Windows-1252 text"));
    }

    Ok(text
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace(['\r', '\u{2028}', '\u{2029}'], "\n"))
}

fn decode(bytes: &[u8]) -> String {
    // Without a byte-order mark, UTF-16 shows in the zero half of each ASCII character.
    let zeros =
        |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let fallback: &'static Encoding = match (zeros(0), zeros(1)) {
        (even, odd) if odd > bytes.len() / 4 && odd > even => UTF_16LE,
        (even, _) if even > bytes.len() / 4 => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ if is_mostly_utf8(bytes) => {
            return bytes
                .utf8_chunks()
                .map(|chunk| chunk.valid().to_owned() + &WINDOWS_1252.decode(chunk.invalid()).0)
                .collect();
        }
        _ => WINDOWS_1252,
    };
    fallback.decode(bytes).0.into_owned()
}

/// A UTF-8 file may have had a byte or two pasted in from a Windows-1252 one.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let accented = bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars())
        .filter(|character| !character.is_ascii())
        .count();
    accented > 2 * bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum::<usize>()
}
