//! How a user chooses a convention, on the command line or in `frusta.toml`.

use crate::base::named::{Named, named_enum};
use serde::Deserialize;
use std::path::PathBuf;

named_enum! {
    pub enum Api {
        Opengl = "opengl",
        Vulkan = "vulkan",
        D3d = "d3d",
        Metal = "metal",
        Webgpu = "webgpu",
    }
}

named_enum! {
    pub enum View {
        Rh = "rh",
        Lh = "lh",
        Opencv = "opencv",
    }
}

named_enum! {
    pub enum Depth {
        MinusOneToOne = "minus-one-to-one",
        ZeroToOne = "zero-to-one",
    }
}

named_enum! {
    pub enum NdcY {
        Up = "up",
        Down = "down",
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Flags {
    pub api: Option<Api>,
    pub view: Option<View>,
    pub depth: Option<Depth>,
    #[serde(alias = "ndc_y")]
    pub ndc_y: Option<NdcY>,
    #[serde(alias = "reverse_z")]
    pub reverse_z: bool,
    #[serde(alias = "infinite_far")]
    pub infinite_far: bool,
    #[serde(rename = "file")]
    pub convention: Option<PathBuf>,
}

impl Flags {
    /// The 48 built-in conventions, each in its shortest spelling, the usual ones first.
    pub fn every() -> Vec<Self> {
        let targets: [(Api, Option<NdcY>); 4] = [
            (Api::Opengl, None),
            (Api::D3d, None),
            (Api::Vulkan, None),
            (Api::Opengl, Some(NdcY::Down)),
        ];

        let mut all: Vec<Self> = Vec::new();
        for view in View::all() {
            for (api, ndc_y) in targets {
                for (reverse_z, infinite_far) in
                    [(false, false), (false, true), (true, false), (true, true)]
                {
                    let view = (view != View::Rh).then_some(view);
                    all.push(Self {
                        api: Some(api),
                        view,
                        ndc_y,
                        reverse_z,
                        infinite_far,
                        ..Self::default()
                    });
                }
            }
        }

        all
    }

    /// The flags and their values, as they are typed.
    pub fn words(&self) -> Vec<String> {
        let valued = [
            ("--api", self.api.map(|each| each.name().to_owned())),
            ("--view", self.view.map(|each| each.name().to_owned())),
            ("--depth", self.depth.map(|each| each.name().to_owned())),
            ("--ndc-y", self.ndc_y.map(|each| each.name().to_owned())),
            // The folder would make generated files differ from one machine to the next.
            (
                "--convention",
                self.convention
                    .as_ref()
                    .and_then(|path| path.file_name())
                    .map(|name| name.to_string_lossy().into_owned()),
            ),
        ];

        let switches = [("--reverse-z", self.reverse_z), ("--infinite-far", self.infinite_far)];
        let pairs = valued
            .into_iter()
            .filter_map(|(flag, value)| Some([flag.to_owned(), value?]))
            .flatten();
        pairs
            .chain(switches.into_iter().filter(|switch| switch.1).map(|switch| switch.0.to_owned()))
            .collect()
    }
}
