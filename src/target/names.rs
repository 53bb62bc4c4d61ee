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

fn camel_case(snake: &str) -> String {
    let word = |(index, word): (usize, &str)| match word.split_at_checked(1) {
        Some((first, rest)) if index > 0 => first.to_ascii_uppercase() + rest,
        _ => word.to_owned(),
    };
    snake.split('_').enumerate().map(word).collect()
}

/// An entry of a column goes by its axis: `eye[1]` is `eye_y`, and `P[2, 3]` is `p_23`.
pub fn local(alias: &str) -> String {
    let by_axis = AXES.iter().enumerate().find_map(|(index, axis)| {
        Some(format!("{}_{axis}", alias.strip_suffix(&format!("[{index}]"))?))
    });
    snake_case(&by_axis.unwrap_or_else(|| alias.replace(", ", "")))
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

/// Each of a kernel's arguments, as `declare` spells a name of a shape.
pub fn parameters(
    kernel: &Kernel,
    is_reserved: fn(&str) -> bool,
    declare: impl Fn(&str, Shape) -> String,
) -> Vec<String> {
    let names: Vec<String> = Namer::new(is_reserved).arguments(kernel);
    names
        .iter()
        .zip(&kernel.parameters)
        .map(|(name, parameter)| declare(name, parameter.shape))
        .collect()
}

/// The names in use in one function or file.
pub struct Namer {
    is_reserved: fn(&str) -> bool,
    is_camel_case: bool,
    taken: HashSet<String>,
    repeats: HashMap<String, usize>,
}

impl Namer {
    pub fn new(is_reserved: fn(&str) -> bool) -> Self {
        Self { is_reserved, is_camel_case: false, taken: HashSet::new(), repeats: HashMap::new() }
    }

    pub fn in_camel_case(self, is_camel_case: bool) -> Self {
        Self { is_camel_case, ..self }
    }

    /// A name for each of a kernel's arguments.
    pub fn arguments(&mut self, kernel: &Kernel) -> Vec<String> {
        kernel.parameters.iter().map(|parameter| self.claim(&snake_case(&parameter.name))).collect()
    }

    pub fn claim(&mut self, wanted: &str) -> String {
        let wanted: &str = &if self.is_camel_case { camel_case(wanted) } else { wanted.to_owned() };
        let is_taken = has_reserved_prefix(wanted) && (self.is_reserved)(wanted);
        let base: String = if is_taken { wanted.replacen('_', "", 1) } else { wanted.to_owned() };
        let mut name = if (self.is_reserved)(&base) { format!("{base}_") } else { base.clone() };
        while !self.taken.insert(name.clone()) {
            let repeat: &mut usize = self.repeats.entry(base.clone()).or_insert(1);
            *repeat += 1;
            name = format!("{base}{}{repeat}", if self.is_camel_case { "" } else { "_" });
        }
        name
    }
}
