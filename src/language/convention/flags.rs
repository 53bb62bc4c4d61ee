//! How a user chooses a convention, on the command line or in `frusta.toml`.

use clap::{Args, ValueEnum};
use serde::Deserialize;
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Api {
    Opengl,
    Vulkan,
    D3d,
    Metal,
    Webgpu,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum View {
    Rh,
    Lh,
    Opencv,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Depth {
    MinusOneToOne,
    ZeroToOne,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum NdcY {
    Up,
    Down,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Args, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[command(next_help_heading = "Convention")]
pub struct Flags {
    /// The graphics API, which sets the depth range and the direction of NDC y [default: opengl]
    #[arg(long, ignore_case = true)]
    pub api: Option<Api>,
    /// The view axes: -z ahead, +z ahead, or +z ahead with y down [default: rh]
    #[arg(long, ignore_case = true)]
    pub view: Option<View>,
    /// Override the API's depth range (glClipControl, VK_EXT_depth_clip_control)
    #[arg(long, ignore_case = true)]
    pub depth: Option<Depth>,
    /// Override the API's direction of NDC y (Vulkan's negative viewport height)
    #[arg(long, ignore_case = true)]
    #[serde(alias = "ndc_y")]
    pub ndc_y: Option<NdcY>,
    /// Swap the NDC depths of near and far
    #[arg(long)]
    #[serde(alias = "reverse_z")]
    pub reverse_z: bool,
    /// Take the limit as far grows without bound
    #[arg(long)]
    #[serde(alias = "infinite_far")]
    pub infinite_far: bool,
    /// A .frusta file that binds your own axes or ranges
    #[arg(long, value_name = "FILE")]
    #[serde(rename = "file")]
    pub convention: Option<PathBuf>,
}

/// A value as the command line spells it.
pub fn spelling(value: &impl ValueEnum) -> String {
    value.to_possible_value().expect("no value is hidden").get_name().to_owned()
}

impl Flags {
    /// The 48 built-in conventions, each in its shortest spelling, the usual ones first.
    pub fn every() -> Vec<Self> {
        let targets: [(Api, Option<NdcY>); 4] =
            [(Api::Opengl, None), (Api::D3d, None), (Api::Vulkan, None), (Api::Opengl, Some(NdcY::Down))];
        let mut all: Vec<Self> = Vec::new();
        for &view in View::value_variants() {
            for (api, ndc_y) in targets {
                for (reverse_z, infinite_far) in [(false, false), (false, true), (true, false), (true, true)] {
                    let view: Option<View> = Some(view).filter(|&view| view != View::Rh);
                    all.push(Self { api: Some(api), view, ndc_y, reverse_z, infinite_far, ..Self::default() });
                }
            }
        }
        all
    }

    /// The flags and their values, as they are typed.
    pub fn words(&self) -> Vec<String> {
        let valued = [
            ("--api", self.api.as_ref().map(spelling)),
            ("--view", self.view.as_ref().map(spelling)),
            ("--depth", self.depth.as_ref().map(spelling)),
            ("--ndc-y", self.ndc_y.as_ref().map(spelling)),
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
        let pairs = valued.into_iter().filter_map(|(flag, value)| Some([flag.to_owned(), value?])).flatten();
        pairs.chain(switches.into_iter().filter(|switch| switch.1).map(|switch| switch.0.to_owned())).collect()
    }
}
