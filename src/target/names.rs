//! Identifiers for generated code: plain ASCII, unique, and clear of each language's reserved
//! words.

use crate::algebra::Function;
use crate::kernel::{Kernel, Shape};
use crate::language::syntax::greek_name;
use std::collections::{HashMap, HashSet};

pub const AXES: [char; 4] = ['x', 'y', 'z', 'w'];

/// Any text as an identifier, keeping its case.
pub fn identifier(text: &str) -> String {
    let spell = |character: char| match greek_name(character) {
        Some(name) => name.to_owned(),
        None if character.is_ascii_alphanumeric() => character.to_string(),
        None if character.is_alphanumeric() => format!("u{:04x}", u32::from(character)),
        None => "_".to_owned(),
    };

    // C, GLSL and WGSL reserve names with a leading or doubled underscore.
    let spelt: String = text.chars().map(spell).collect();
    let joined = spelt.split('_').filter(|part| !part.is_empty()).collect::<Vec<&str>>().join("_");
    if joined.starts_with(|first: char| first.is_ascii_alphabetic()) {
        joined
    } else {
        format!("n{joined}")
    }
}

pub fn snake_case(text: &str) -> String {
    let mut snake = String::new();
    let mut after_lowercase = false;
    for character in identifier(text).chars() {
        if after_lowercase && character.is_ascii_uppercase() {
            snake.push('_');
        }
        after_lowercase = character.is_ascii_lowercase();
        snake.push(character.to_ascii_lowercase());
    }
    snake
}

/// An entry of a column goes by its axis: `eye[1]` is `eye_y`.
pub fn local(alias: &str) -> String {
    let by_axis = AXES.iter().enumerate().find_map(|(index, axis)| {
        Some(format!("{}_{axis}", alias.strip_suffix(&format!("[{index}]"))?))
    });
    snake_case(by_axis.as_deref().unwrap_or(alias))
}

/// Whether a maths library has a function of this name.
pub fn is_function(name: &str) -> bool {
    Function::CALLABLE.iter().any(|function| function.name() == name)
}

/// OpenGL and WebGL keep every name that starts so, and no suffix can mend that.
pub fn has_reserved_prefix(name: &str) -> bool {
    ["gl_", "GL_", "webgl_"].iter().any(|prefix| name.starts_with(prefix))
}

pub fn among(words: &str, name: &str) -> bool {
    words.split_ascii_whitespace().any(|word| word == name)
}

/// A name for each kernel's function.
pub fn functions(
    kernels: &[Kernel],
    prefix: Option<&str>,
    is_reserved: fn(&str) -> bool,
) -> Vec<String> {
    let mut namer = Namer::new(is_reserved);
    kernels
        .iter()
        .map(|kernel| {
            namer.claim(&identifier(&format!("{}_{}", prefix.unwrap_or(""), kernel.name)))
        })
        .collect()
}

/// A name for each of a kernel's arguments, and the namer that has them.
pub fn arguments(kernel: &Kernel, is_reserved: fn(&str) -> bool) -> (Vec<String>, Namer) {
    let mut namer = Namer::new(is_reserved);
    (
        kernel
            .parameters
            .iter()
            .map(|parameter| namer.claim(&snake_case(&parameter.name)))
            .collect(),
        namer,
    )
}

/// Each of a kernel's arguments, as `declare` spells a name of a shape.
pub fn parameters(
    kernel: &Kernel,
    is_reserved: fn(&str) -> bool,
    declare: impl Fn(&str, Shape) -> String,
) -> Vec<String> {
    let names: Vec<String> = arguments(kernel, is_reserved).0;
    names
        .iter()
        .zip(&kernel.parameters)
        .map(|(name, parameter)| declare(name, parameter.shape))
        .collect()
}

/// The names in use in one function or file.
pub struct Namer {
    is_reserved: fn(&str) -> bool,
    taken: HashSet<String>,
    repeats: HashMap<String, usize>,
}

impl Namer {
    pub fn new(is_reserved: fn(&str) -> bool) -> Self {
        Self { is_reserved, taken: HashSet::new(), repeats: HashMap::new() }
    }

    pub fn claim(&mut self, wanted: &str) -> String {
        let is_taken = has_reserved_prefix(wanted) && (self.is_reserved)(wanted);
        let base: String = if is_taken { wanted.replacen('_', "", 1) } else { wanted.to_owned() };
        let mut name = if (self.is_reserved)(&base) { format!("{base}_") } else { base.clone() };
        while !self.taken.insert(name.clone()) {
            let repeat: &mut usize = self.repeats.entry(base.clone()).or_insert(1);
            *repeat += 1;
            name = format!("{base}_{repeat}");
        }
        name
    }
}
