//! Well-formed derivations, from a stream of choices.

/// Picks a number below its argument.
pub type Choose<'a> = &'a mut dyn FnMut(usize) -> usize;

/// In a form, `@` stands for a number and `#` for a column of three.
fn expression(kind: char, depth: u32, choose: Choose<'_>) -> String {
    let (leaves, forms) = match kind {
        '@' => (
            "a b x A K 0 1 2 -1 0.5 1e30 pi a b 1e-30 u[0] p[2]",
            "(@+@) (@-@) (@-@) @*@ @*@ @/@ -@ (@)^2 (@)^-3 tan(@) sqrt(@) sign(@) abs(@) \
             det([@,@;@,@]) inverse([@,@;1,@])[0,1] diff(@,a) subst(@,a=@) limit(@,b->inf) \
             unit_planes((@,@,@))[2,0] image([@,1;@,@],@) dot(#,#) length(#) length((@,@)) (#)[1]",
        ),
        '#' => ("u p (a,x,b)", "(@,@,@) (#+#) (#-#) @*# #/@ cross(#,#) normalize(#)"),
        _ => return kind.to_string(),
    };
    let choices =
        Vec::from_iter(if depth == 0 || choose(5) == 0 { leaves } else { forms }.split(' '));
    filled(choices[choose(choices.len())], depth.saturating_sub(1), choose)
}

fn filled(form: &str, depth: u32, choose: Choose<'_>) -> String {
    form.chars().map(|character| expression(character, depth, choose)).collect()
}

pub fn statements(choose: Choose<'_>) -> String {
    let statements = [
        "assume @ < @",
        "assume @ != 0",
        "check @ = @",
        "check @ >= 0",
        "let M = [@, @; @, 1]",
        "let J as j = @",
        "let V as v = #",
        "assume dot(u, u) = 1",
        "",
    ];

    let conditions = ["A = @", "A*@ = @", "[A, @; @, 1] maps (@) to (@)", "@ = @"];
    // An export that takes no column has its form chosen in another way.
    let (columns, arguments) =
        [("param u[3]\nvar p[3]", ", u, p"), ("let u = (a, b, 1)\nlet p = (x, 0, b)", "")]
            [choose(2)];
    let form = format!(
        "param a, b\nassume 0 < a\nvar x\n{columns}\nlet K as k = a - b\nunknown A\nrequire {}\nsolve A\n\
         {}\nexport e(a, b, x{arguments}) = {}",
        conditions[choose(conditions.len())],
        statements[choose(statements.len())],
        ["(@, @)", "#"][choose(2)]
    );
    filled(&form, choose(4) as u32, choose)
}
