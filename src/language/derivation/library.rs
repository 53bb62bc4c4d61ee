//! The derivations that the binary embeds, and how a name or a path finds its source.

use crate::base::error::Error;
use crate::base::source::Source;
use crate::base::wording::closest;
use crate::language::syntax::{self, Statement};
use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

pub struct BuiltIn {
    pub name: &'static str,
    pub text: &'static str,
}

impl BuiltIn {
    pub fn source(&self) -> Arc<Source> {
        Source::new(&format!("{}.frusta", self.name), self.text)
    }
}

macro_rules! embed {
    ($folder:literal: $($name:literal),+ $(,)?) => {
        &[$(BuiltIn { name: $name, text: include_str!(concat!("../../../derivations/", $folder, $name, ".frusta")) }),+]
    };
}

pub const TUTORIALS: &[BuiltIn] = embed!("": "opengl_factored", "opengl_direct");
pub const FAMILIES: &[BuiltIn] = embed!("":
    "frustum", "orthographic", "perspective", "perspective_x", "xr_fov",
    "intrinsics_colmap", "intrinsics_opencv", "jittered", "oblique",
);
const PARTS: &[BuiltIn] = embed!("parts/": "camera", "frustum_matrix", "field_of_view", "pinhole", "companions");
const CONVENTIONS: &[BuiltIn] = embed!("conventions/":
    "api_opengl", "api_vulkan", "api_d3d", "api_metal", "api_webgpu", "view_rh", "view_lh", "view_opencv",
    "depth_zero_to_one", "depth_minus_one_to_one", "ndc_y_up", "ndc_y_down",
);

pub fn built_in(name: &str) -> Option<Arc<Source>> {
    [TUTORIALS, FAMILIES, PARTS, CONVENTIONS].into_iter().flatten().find(|each| each.name == name).map(BuiltIn::source)
}

pub fn similar_built_in(name: &str) -> Option<&'static str> {
    closest(name, [TUTORIALS, FAMILIES].into_iter().flatten().map(|each| each.name))
}

/// A bare name is a built-in before it is a file, so that a stray file cannot change a result.
pub fn locate(source: &str, folder: &Path) -> Result<Arc<Source>, Error> {
    if let Some(found) = built_in(source) {
        return Ok(found);
    }
    let path = folder.join(source);
    if path.exists() {
        return Source::open(&path);
    }
    let hint: String = match similar_built_in(source.trim_end_matches(".frusta")) {
        _ if folder.join(format!("{source}.frusta")).is_file() => format!("write `{source}.frusta`"),
        Some(name) => format!("the built-in is `{name}`"),
        None => "give the path of a .frusta file, or a name from `frusta list`".to_owned(),
    };
    Err(Error::input(format!("`{source}` is neither a file nor a built-in derivation")).hint(hint))
}

/// The heading that opens the file's prose.
pub fn title(text: &str) -> Option<&str> {
    let first: &str = text.lines().find_map(|line| line.trim_start().strip_prefix("///"))?;
    first.trim().strip_prefix("# ").map(str::trim)
}

thread_local! {
    /// One run may derive a built-in in all 48 conventions.
    static PARSED: RefCell<HashMap<String, Rc<[Statement]>>> = RefCell::default();
}

pub fn statements(source: &Arc<Source>) -> Result<Rc<[Statement]>, Error> {
    if source.path.is_some() {
        return Ok(syntax::parse(source)?.into());
    }
    PARSED.with_borrow_mut(|parsed| {
        if !parsed.contains_key(&source.text) {
            parsed.insert(source.text.clone(), syntax::parse(source)?.into());
        }
        Ok(Rc::clone(&parsed[&source.text]))
    })
}
