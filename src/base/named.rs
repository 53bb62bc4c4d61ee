//! Choices that users spell by name, on the command line, in `frusta.toml` and in the library.

use super::error::Error;
use super::wording::{closest, quoted_list};
use serde::de::{self, Deserializer, EnumAccess, VariantAccess, Visitor};
use std::fmt;
use std::marker::PhantomData;

pub trait Named: Copy + 'static {
    fn all() -> Vec<Self>;
    fn name(self) -> &'static str;

    fn names() -> Vec<&'static str> {
        Self::all().into_iter().map(Self::name).collect()
    }

    /// In either case.
    fn from_name(name: &str) -> Result<Self, Error> {
        Self::all().into_iter().find(|each| each.name().eq_ignore_ascii_case(name)).ok_or_else(
            || {
                Error::input(format!("unknown value `{name}`")).hint(
                    match closest(name, Self::names()) {
                        Some(similar) => format!("write `{similar}`"),
                        None => format!("the choices are {}", quoted_list(Self::names())),
                    },
                )
            },
        )
    }
}

/// Declares an enum, with the name of each variant.
macro_rules! named_enum {
    ($(#[$meta:meta])* pub enum $kind:ident { $($(#[$own:meta])* $variant:ident = $name:literal,)+ }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize, serde::Serialize)]
        $(#[$meta])*
        pub enum $kind {
            $($(#[$own])* #[serde(rename = $name)] $variant,)+
        }

        impl $crate::base::named::Named for $kind {
            fn all() -> Vec<Self> {
                vec![$(Self::$variant),+]
            }

            fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }
        }
    };
}
pub(crate) use named_enum;

/// Reads a choice whose names come from a registry, as serde would read an enum.
pub fn deserialize<'de, T: Named, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
    from.deserialize_enum("choice", &[], ByName(PhantomData))
}

struct ByName<T>(PhantomData<T>);

impl<'de, T: Named> Visitor<'de> for ByName<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "one of {}", quoted_list(T::names()))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, choice: A) -> Result<T, A::Error> {
        let (name, variant): (String, _) = choice.variant()?;
        variant.unit_variant()?;

        let expected: &dyn de::Expected = &self;
        let found = T::all().into_iter().find(|each| each.name() == name);
        found.ok_or_else(|| {
            de::Error::custom(format!("unknown variant `{name}`, expected {expected}"))
        })
    }
}
