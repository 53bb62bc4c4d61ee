//! What a caller tells the interpreter, which itself knows nothing of cameras.

use crate::algebra::Value;

/// The values that a file is run with. A camera's convention is one: it gives `ndc_top = -1` for
/// Vulkan, and with `--infinite-far` it takes `far` to infinity.
pub trait Setting {
    /// The names that `use convention` defines.
    fn bindings(&self) -> Vec<Given>;

    /// The `as` name of the argument that goes to infinity in each export that has it.
    fn infinite_argument(&self) -> Option<&str>;
}

pub struct Given {
    pub name: &'static str,
    pub value: Value,
    /// The release that added the name, as a `since` statement would say.
    pub release: u16,
}
