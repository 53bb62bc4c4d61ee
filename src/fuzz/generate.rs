//! Well-formed derivations, from a stream of choices.

/// Picks a number below its argument.
pub type Choose<'a> = &'a mut dyn FnMut(usize) -> usize;

fn expression(depth: u32, choose: Choose<'_>) -> String {
    let leaves = "a b x A K 0 1 2 -1 0.5 1e30 pi a b".split(' ');
    let forms = "(@+@) (@-@) (@-@) @*@ @*@ @/@ -@ (@)^2 (@)^-3 tan(@) sqrt(@) sign(@) abs(@) \
         det([@,@;@,@]) inverse([@,@;1,@])[0,1] diff(@,a) subst(@,a=@) limit(@,b->inf) \
         unit_planes((@,@,@))[2,0] image([@,1;@,@],@)"
        .split(' ');
    let choices: Vec<&str> =
        if depth == 0 || choose(5) == 0 { leaves.collect() } else { forms.collect() };
    filled(choices[choose(choices.len())], depth.saturating_sub(1), choose)
}

fn filled(form: &str, depth: u32, choose: Choose<'_>) -> String {
    form.chars()
        .map(
            |character| {
                if character == '@' { expression(depth, choose) } else { character.to_string() }
            },
        )
        .collect()
}

pub fn statements(choose: Choose<'_>) -> String {
    let statements = [
        "assume @ < @",
        "assume @ != 0",
        "check @ = @",
        "check @ >= 0",
        "let M = [@, @; @, 1]",
        "let J as j = @",
        "",
    ];

    let conditions = ["A = @", "A*@ = @", "[A, @; @, 1] maps (@) to (@)", "@ = @"];
    let form = format!(
        "param a, b\nassume 0 < a\nvar x\nlet K as k = a - b\nunknown A\nrequire {}\nsolve A\n\
         {}\nexport e(a, b, x) = (@, @)",
        conditions[choose(conditions.len())],
        statements[choose(statements.len())]
    );
    filled(&form, choose(4) as u32, choose)
}
