//! Joins pieces of TeX, so that no writer has to read its own output.

/// A piece of TeX, and what its neighbours need to know of it.
#[derive(Clone, Default)]
pub struct Tex {
    pub text: String,
    pub opening: Opening,
    /// It ends in a command's name, which a letter after it would lengthen.
    pub ends_in_command: bool,
    /// Brackets around it must stretch.
    pub is_tall: bool,
    pub has_fraction: bool,
    /// It holds an upright word, which needs a space after it in a product.
    pub has_word: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Opening {
    #[default]
    Other,
    Letter,
    /// A digit or a fraction, which would read as part of a number before it.
    Number,
    Word,
    Trigonometry,
}

pub fn raw(text: &str) -> Tex {
    Tex { text: text.to_owned(), ..Tex::default() }
}

pub fn opens(opening: Opening, text: &str) -> Tex {
    Tex { opening, has_word: opening == Opening::Word, ..raw(text) }
}

pub fn command(name: &str) -> Tex {
    Tex { ends_in_command: true, ..raw(&format!(r"\{name}")) }
}

pub fn tall(piece: Tex) -> Tex {
    Tex { is_tall: true, ..piece }
}

pub fn fraction(opening: &str) -> Tex {
    Tex { has_fraction: true, ..tall(opens(Opening::Number, opening)) }
}

pub fn joined(pieces: impl IntoIterator<Item = Tex>) -> Tex {
    let mut pieces = pieces.into_iter();
    let mut whole: Tex = pieces.next().unwrap_or_default();
    for next in pieces {
        if whole.ends_in_command && next.opening == Opening::Letter {
            whole.text.push(' ');
        }
        whole.text += &next.text;
        whole.ends_in_command = next.ends_in_command;
        whole.is_tall |= next.is_tall;
        whole.has_fraction |= next.has_fraction;
        whole.has_word |= next.has_word;
    }
    whole
}

pub fn separated(pieces: impl IntoIterator<Item = Tex>, separator: &str) -> Tex {
    joined(pieces.into_iter().flat_map(|piece| [raw(separator), piece]).skip(1))
}
