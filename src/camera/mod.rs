//! Conventions from flags and files, the built-in families, and what a renderer must set.

mod convention;
mod deriving;
mod families;
mod renderer;

pub use convention::{convention, conventions_with};
pub use deriving::{derive_in, in_conventions, require_follows};
pub use families::{families, tutorials};
pub use renderer::{facts, in_brief};
