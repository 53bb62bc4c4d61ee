//! Chooses the writer for a format, and settles which options go with it.

use crate::base::error::Error;
use crate::document::{self, compose};
use crate::kernel::{self, Flavor, Language, Scalar, Style};
use crate::language::convention::spelling;
use crate::language::derivation::Derivation;
use base64::prelude::{BASE64_STANDARD, Engine};
use clap::{Args, ValueEnum};
use serde::Deserialize;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Format {
    Text,
    Latex,
    Markdown,
    Html,
    Json,
    Rust,
    C,
    Python,
    Glsl,
    Wgsl,
    Hlsl,
}

impl Format {
    pub fn of_path(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Self::Text,
            "tex" => Self::Latex,
            "md" => Self::Markdown,
            "html" | "htm" => Self::Html,
            "json" => Self::Json,
            "rs" => Self::Rust,
            "h" | "c" | "hpp" => Self::C,
            "py" => Self::Python,
            "glsl" => Self::Glsl,
            "wgsl" => Self::Wgsl,
            "hlsl" | "hlsli" => Self::Hlsl,
            _ => return None,
        })
    }

    pub fn language(self) -> Option<Language> {
        Language::from_str(&spelling(&self), false).ok()
    }
}

#[derive(Clone, Debug, Default, Args)]
#[command(next_help_heading = "Generated code")]
pub struct CodeOptions {
    /// The float type [default: f32; Python has only f64]
    #[arg(long, ignore_case = true)]
    pub scalar: Option<Scalar>,
    /// Take and return f32, but compute in f64 and round once
    #[arg(long)]
    pub precise: bool,
    /// The prefix of C and shader functions [default: the source's name]
    #[arg(long, value_name = "PREFIX")]
    pub name: Option<String>,
    /// The types that Rust functions return [default: array]
    #[arg(long, ignore_case = true)]
    pub flavor: Option<Flavor>,
}

impl CodeOptions {
    pub fn style(&self, language: Language, source_name: &str) -> Result<Style, Error> {
        let scalar: Scalar = self.scalar.unwrap_or_default();
        if self.precise && scalar == Scalar::F64 {
            return Err(Error::input("`--precise` rounds an f64 result to f32, so it needs f32")
                .hint("drop `--precise` or `--scalar f64`"));
        }
        if language.is_shader() && (self.precise || scalar == Scalar::F64) {
            return Err(Error::input(format!(
                "{} is written in f32 only, since many GPUs have no f64",
                spelling(&language)
            ))
            .hint("drop `--precise` and `--scalar f64`, or build the matrix on the CPU and pass it in"));
        }
        let is_python: bool = language == Language::Python;
        let prefix: String = self.name.clone().unwrap_or_else(|| source_name.to_owned());
        Ok(Style {
            language,
            scalar: if is_python { Scalar::F64 } else { scalar },
            precise: self.precise && !is_python,
            flavor: self.flavor.filter(|_| language == Language::Rust).unwrap_or_default(),
            prefix,
        })
    }

    /// A warning for each option that the format has no use for.
    pub fn ignored(&self, format: Format) -> Vec<Error> {
        let has_types: bool = format.language().is_some() && format != Format::Python;
        let is_pythons_own: bool = format == Format::Python && self.scalar == Some(Scalar::F64);
        let unused = [
            ("--scalar", self.scalar.is_some() && !has_types && !is_pythons_own, "Rust and C"),
            ("--precise", self.precise && !has_types, "Rust and C"),
            ("--flavor", self.flavor.is_some() && format != Format::Rust, "Rust"),
            (
                "--name",
                self.name.is_some() && (!has_types || format == Format::Rust),
                "C and shaders, which have no modules",
            ),
        ];
        let warning = |(flag, _, users): (&str, bool, &str)| {
            Error::input(format!("`{flag}` has no effect on {}", spelling(&format))).hint(format!("it is for {users}"))
        };
        unused.into_iter().filter(|each| each.1).map(warning).collect()
    }
}

pub struct Emitted {
    pub text: String,
    /// The figures that a Markdown file links to: each one's path and its SVG.
    pub images: Vec<(PathBuf, String)>,
}

/// GitHub shows only figures that are files, so they go beside `destination`. Without one, they go inside the text.
pub fn emit(
    derivation: &Derivation,
    format: Format,
    options: &CodeOptions,
    destination: Option<&Path>,
) -> Result<Emitted, Error> {
    let mut images: Vec<(PathBuf, String)> = Vec::new();
    let image = |number: usize, svg: String| -> String {
        let Some(path) = destination else {
            return format!("data:image/svg+xml;base64,{}", BASE64_STANDARD.encode(svg));
        };
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let plain = |character: char| if character.is_alphanumeric() || character == '_' { character } else { '-' };
        let name: String = format!("{}-{number}.svg", stem.chars().map(plain).collect::<String>());
        images.push((path.with_file_name(&name), svg));
        name
    };
    let text: String = match (format, format.language()) {
        (_, Some(language)) => {
            let style: Style = options.style(language, &derivation.name())?;
            kernel::write(&kernel::kernels(derivation, &style)?, &style)?
        }
        (Format::Json, _) => document::json::write(derivation),
        (Format::Latex, _) => document::latex::write(&compose(derivation)?),
        (Format::Markdown, _) => document::markdown::write(&compose(derivation)?, image),
        (Format::Html, _) => document::html::write(&compose(derivation)?),
        _ => document::text::write(&compose(derivation)?),
    };
    Ok(Emitted { text, images })
}
