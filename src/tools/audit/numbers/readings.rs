//! The ways in which a function may take its arguments other than as the family does.

use crate::algebra::{Ratio, Substitution, Symbols, Value, Var};
use crate::base::wording::{list, quoted_list};
use crate::language::formula::{Context, Whole};
use crate::language::syntax::Role;
use crate::tools::audit::causes::MOST_ARGUMENTS;

fn degree() -> Ratio {
    Ratio::var(Symbols::PI).over(&Ratio::integer(180)).expect("180 is not zero")
}

/// One argument in other units, every angle in other units, or two arguments changed.
pub fn readings(arguments: &[Var], expected: &Value, context: &Context) -> Vec<Substitution> {
    let arguments: &[Var] = if arguments.len() <= MOST_ARGUMENTS { arguments } else { &[] };
    let (one, two) = (Ratio::one(), Ratio::integer(2));
    let half = two.reciprocal().expect("2 is not zero");
    let radian = degree().reciprocal().expect("pi is not zero");
    let each = |vars: &[Var], change: &dyn Fn(usize, Ratio) -> Option<Ratio>| {
        let changed =
            vars.iter().enumerate().map(|(at, &var)| Some((var, change(at, Ratio::var(var))?)));
        changed.collect::<Option<Substitution>>()
    };

    let wholes: Vec<Whole> = context.grouped(arguments);
    let mut readings: Vec<Substitution> = Vec::new();
    for (index, Whole { vars, rows, columns, .. }) in wholes.iter().enumerate() {
        for scale in [&two, &half, &-&one] {
            readings.extend(each(vars, &|_, own| Some(&own * scale)));
        }
        readings.extend(each(vars, &|_, own| own.reciprocal()));
        if rows == columns && *rows > 1 {
            readings
                .extend(each(vars, &|at, _| Some(Ratio::var(vars[at % rows * rows + at / rows]))));
        }
        // Depths and texture coordinates run over 0..1 or -1..1, and either way round.
        if context.role(vars[0]) == Some(Role::Var) {
            readings.extend(each(vars, &|_, own| Some(&(&own * &two) - &one)));
            readings.extend(each(vars, &|_, own| Some(&(&own + &one) * &half)));
            readings.extend(each(vars, &|_, own| Some(&one - &own)));
        }
        for other in
            wholes[index + 1..].iter().map(|it| &it.vars).filter(|it| it.len() == vars.len())
        {
            let both: Vec<Var> = [&vars[..], other].concat();
            let opposite = |at: usize| Ratio::var(both[(at + vars.len()) % both.len()]);
            readings.extend(each(&both, &|at, _| Some(opposite(at))));
            readings.extend(each(&both, &|_, own| Some(-&own)));
            // A point may be taken for a direction from another, or a far edge for a size.
            readings.extend(each(other, &|at, own| Some(&own + &Ratio::var(vars[at]))));
        }
    }

    let is_angle = |var: &Var| context.symbols.is_angle_in(expected.entries(), *var);
    let angles = Vec::from_iter(arguments.iter().copied().filter(is_angle));
    for unit in [degree(), radian] {
        let groups = angles.chunks(1).chain([&angles[..]]);
        readings.extend(groups.filter_map(|group| each(group, &|_, own| Some(&own * &unit))));
    }
    readings.retain(|reading| !reading.is_empty());
    readings
}

pub fn in_words(reading: &Substitution, context: &Context) -> String {
    // Each entry of a column has the same change, so its first speaks for it.
    let is_first = |var: &Var| context.whole(*var).is_none_or(|whole| whole.vars[0] == *var);
    let bare = |text: String| text.replace("[0]", "").replace("[0, 0]", "");
    let meanings = reading.iter().filter(|each| is_first(each.0)).map(|(&var, value)| {
        let whole = context.whole(var).filter(|_| value.as_var() == Some(var));
        let transposed = whole.map(|_| format!("transpose({})", context.name(var)));
        let value: String = transposed.unwrap_or_else(|| context.self_contained(value).to_string());
        bare(format!("`{}` is {value}", context.alias(var)))
    });
    let text = format!("It takes its arguments another way: it is right if {}.", list(meanings));

    let is = |change: &dyn Fn(&Ratio) -> Ratio| {
        reading.iter().all(|(&var, value)| change(&Ratio::var(var)) == *value)
    };
    let names: String = quoted_list(reading.keys().map(|&var| context.name(var)));
    let aliases = Vec::from_iter(reading.keys().map(|&var| context.alias(var)));
    let so: String = if is(&|own| own * &degree()) {
        format!(" So it wants {names} in degrees.")
    } else if is(&|own| own.over(&degree()).expect("pi is not zero")) {
        " So degrees reach a function that wants radians. A conversion is missing, or 180/pi \
         stands where pi/180 belongs."
            .to_owned()
    } else if aliases == ["depth"] && is(&|own| &(own + own) - &Ratio::one()) {
        " So it remaps depth as for -1..1, where the depth buffer already holds NDC depth."
            .to_owned()
    } else if aliases == ["depth"]
        && is(&|own| (own + &Ratio::one()).over(&Ratio::integer(2)).expect("2 is not zero"))
    {
        " So it wants NDC depth in -1..1, and lacks the `2*depth - 1` that makes it from the stored depth."
            .to_owned()
    } else {
        String::new()
    };
    text + &so
}
