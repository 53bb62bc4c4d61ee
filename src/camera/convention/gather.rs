//! Gathers a convention from its flags. Each flag's value is a file in the language.

use super::{AXES, Api, Convention, Flags, LATER_NAMES, NAMES, View};
use crate::algebra::{Ratio, Rational, Value};
use crate::base::error::Error;
use crate::base::limits;
use crate::base::named::Named;
use crate::base::source::{Place, Source};
use crate::base::wording::{closest, quoted_list};
use crate::language::derivation::{self, Binding, library};
use crate::language::syntax::corrected;
use std::collections::BTreeMap;

type Bound = BTreeMap<String, (Value, Place)>;

fn piece(flag: &str, value: impl Named) -> Result<Bound, Error> {
    let source = library::built_in(&format!("{flag}_{}", value.name()).replace('-', "_"))
        .expect("each flag value has a file");
    Ok(derivation::bindings(source)?
        .into_iter()
        .map(|each| (each.name, (each.value.exact().clone(), each.place)))
        .collect())
}

/// The API gives way to a user's file; a file and a more specific flag may not both set a name.
pub fn convention(flags: &Flags) -> Result<Convention, Error> {
    let mut bound = piece("api", flags.api.unwrap_or(Api::Opengl))?;
    bound.extend(piece("view", View::Rh)?);
    let (own, warnings): (Bound, Vec<Error>) =
        flags.convention.as_deref().map(own_bindings).transpose()?.unwrap_or_default();
    let specific = [
        ("--view", flags.view.map(|view| piece("view", view))),
        ("--depth", flags.depth.map(|depth| piece("depth", depth))),
        ("--ndc-y", flags.ndc_y.map(|ndc_y| piece("ndc_y", ndc_y))),
    ];
    for (flag, piece) in specific {
        let piece: Bound = piece.transpose()?.unwrap_or_default();
        if let Some((name, (_, place))) = own.iter().find(|binding| piece.contains_key(binding.0)) {
            return Err(Error::input(format!(
                "both `{flag}` and the convention file set `{name}`"
            ))
            .at(place.clone())
            .hint("drop the flag, or this line"));
        }
        bound.extend(piece);
    }

    let blamed: Option<Place> = own.values().next().map(|binding| binding.1.clone());
    bound.extend(own);
    let validated = limits::bounded(|| validated(&bound, blamed.as_ref(), flags));
    let mut chosen: Convention =
        validated.map_err(|error| blamed.into_iter().fold(error, Error::at))?;
    chosen.warnings = warnings;
    if flags.reverse_z {
        std::mem::swap(&mut chosen.ndc_near, &mut chosen.ndc_far);
    }
    Ok(chosen)
}

/// Each convention with a far plane that agrees with whatever `given` sets.
pub fn conventions_with(given: &Flags) -> Result<Vec<Convention>, Error> {
    convention(given)?;
    let mut all: Vec<Convention> = Vec::new();
    for open in Flags::every().into_iter().filter(|flags| !flags.infinite_far) {
        let flags = Flags {
            api: given.api.or(open.api),
            view: given.view.or(open.view),
            ndc_y: if given.api.is_some() { given.ndc_y } else { given.ndc_y.or(open.ndc_y) },
            reverse_z: given.reverse_z || open.reverse_z,
            infinite_far: false,
            ..given.clone()
        };
        // An error here is a flag that the user's file has settled already.
        let new = convention(&flags)
            .ok()
            .filter(|new| all.iter().all(|earlier| !earlier.projects_like(new)));
        all.extend(new);
    }

    Ok(all)
}

fn validated(bound: &Bound, own: Option<&Place>, flags: &Flags) -> Result<Convention, Error> {
    // Only a user's file can be at fault, so an error points there.
    let refuse = |name: &str, message: String, hint: &str| {
        let place = Some(&bound[name].1)
            .filter(|place| place.source.path.is_some())
            .or(own)
            .unwrap_or(&bound[name].1);
        Error::input(message).at(place.clone()).hint(hint)
    };

    let numbers = |name: &str, length: usize, example: &str| -> Result<Vec<Rational>, Error> {
        let numbers: Option<Vec<Rational>> =
            bound[name].0.entries().iter().map(Ratio::as_constant).collect();
        numbers.filter(|numbers| numbers.len() == length).ok_or_else(|| {
            let expected = if length == 1 { "a number" } else { "three numbers" };
            refuse(
                name,
                format!("`{name}` must be {expected}"),
                &format!("write it like `let {name} = {example}`"),
            )
        })
    };
    let axes: Vec<Vec<Rational>> =
        AXES.iter().map(|name| numbers(name, 3, "(0, 0, 1)")).collect::<Result<_, Error>>()?;
    let axes = Value::new(3, axes.iter().flatten().map(Ratio::from).collect());

    if axes.times(&axes.transpose()) != Some(Value::identity(3)) {
        let message = "the view axes must have length 1 and be perpendicular".to_owned();
        return Err(refuse(AXES[2], message, &format!("bind all of {}", quoted_list(AXES))));
    }

    let scalar = |name: &str| numbers(name, 1, "1").map(|mut numbers| numbers.remove(0));
    let (ndc_near, ndc_far, ndc_top) =
        (scalar("ndc_near")?, scalar("ndc_far")?, scalar("ndc_top")?);
    if ndc_near == ndc_far {
        return Err(refuse(
            "ndc_far",
            "near and far have the same NDC depth".to_owned(),
            "bind both `ndc_near` and `ndc_far`, to different numbers",
        ));
    }

    if !ndc_top.abs().is_one() {
        return Err(refuse(
            "ndc_top",
            "`ndc_top` must be 1 or -1".to_owned(),
            "it is 1 where NDC y points up, and -1 where it points down",
        ));
    }

    Ok(Convention {
        axes,
        ndc_near,
        ndc_far,
        ndc_top,
        ndc_right: if bound.contains_key("ndc_right") {
            scalar("ndc_right")?
        } else {
            Rational::one()
        },
        uv_top: scalar("uv_top")?,
        infinite_far: flags.infinite_far,
        flags: flags.clone(),
        warnings: Vec::new(),
    })
}

fn own_bindings(path: &std::path::Path) -> Result<(Bound, Vec<Error>), Error> {
    let (mut own, mut unread): (Bound, Vec<(String, Place)>) = (Bound::new(), Vec::new());
    let mut warnings: Vec<Error> = Vec::new();
    for Binding { name, value, place, is_read, .. } in derivation::bindings(Source::open(path)?)? {
        if let Some((_, allowed)) =
            LATER_NAMES.into_iter().zip([[1, -1], [0, 1]]).find(|later| later.0 == name)
        {
            if allowed.into_iter().any(|number| value.as_scalar() == Some(&Ratio::integer(number)))
            {
                own.insert(name, (value.exact().clone(), place));
            } else if !is_read.get() {
                let message = format!(
                    "`{name}` is neither {} nor {}, so it has no effect",
                    allowed[0], allowed[1]
                );
                warnings.push(
                    Error::input(message)
                        .at(place)
                        .hint("give it one of those values, or another name"),
                );
            }
            continue;
        }

        match closest(&name, NAMES) {
            Some(known) if known == name => {
                own.insert(name, (value.exact().clone(), place));
            }
            Some(known) => {
                return Err(Error::input(format!("a convention has no `{name}`"))
                    .hint(corrected(&place, known))
                    .at(place));
            }
            None if name == "infinite_far" => {
                return Err(Error::input("a convention file cannot set `infinite_far`")
                    .at(place)
                    .hint("pass `--infinite-far` beside it"));
            }
            None if is_read.get() || place.source.path.is_none() => {}
            None => unread.push((name, place)),
        }
    }

    if own.is_empty() {
        return Err(Error::input(format!(
            "`{}` binds nothing that a convention has",
            path.display()
        ))
        .hint(format!("bind any of {} with `let`", quoted_list(NAMES))));
    }

    let warning = |(name, place): (String, Place)| {
        // A name that the file has bound already is not the one that was meant.
        let distance =
            |known: &&str| (own.contains_key(*known), strsim::osa_distance(&name, known));
        let nearest = NAMES
            .into_iter()
            .chain(LATER_NAMES)
            .min_by_key(distance)
            .expect("a convention has names");
        Error::input(format!("nothing reads `{name}`, so it has no effect"))
            .at(place)
            .hint(format!("the nearest name that a convention has is `{nearest}`"))
    };
    warnings.extend(unread.into_iter().map(warning));
    Ok((own, warnings))
}
