//! Greek letters and their names, which are also their TeX commands.

#[rustfmt::skip]
pub const GREEK: [(char, &str); 34] = [
    ('α', "alpha"), ('β', "beta"), ('γ', "gamma"), ('δ', "delta"), ('ε', "epsilon"), ('ζ', "zeta"),
    ('η', "eta"), ('θ', "theta"), ('ι', "iota"), ('κ', "kappa"), ('λ', "lambda"), ('μ', "mu"),
    ('ν', "nu"), ('ξ', "xi"), ('π', "pi"), ('ρ', "rho"), ('σ', "sigma"), ('τ', "tau"),
    ('υ', "upsilon"), ('φ', "phi"), ('χ', "chi"), ('ψ', "psi"), ('ω', "omega"), ('Γ', "Gamma"),
    ('Δ', "Delta"), ('Θ', "Theta"), ('Λ', "Lambda"), ('Ξ', "Xi"), ('Π', "Pi"), ('Σ', "Sigma"),
    ('Υ', "Upsilon"), ('Φ', "Phi"), ('Ψ', "Psi"), ('Ω', "Omega"),
];

pub fn greek_name(letter: char) -> Option<&'static str> {
    let usual: char = match letter {
        '\u{b5}' => 'μ',
        '\u{2126}' => 'Ω',
        'ϵ' => 'ε',
        'ϕ' => 'φ',
        'ϑ' => 'θ',
        'ς' => 'σ',
        other => other,
    };
    GREEK.iter().find(|entry| entry.0 == usual).map(|entry| entry.1)
}

/// `θ_x` becomes `theta_x`. A letter inside a longer word stays as it is.
pub fn spell_out(name: &str) -> String {
    if name.is_ascii() {
        return name.to_owned();
    }

    let spell = |part: &str| -> String {
        let mut letters = part.chars();
        match letters.next().and_then(greek_name) {
            Some(spelt) if letters.clone().all(|letter| letter.is_ascii_digit()) => {
                format!("{spelt}{}", letters.as_str())
            }
            _ if part == "∞" => "inf".to_owned(),
            _ => part.to_owned(),
        }
    };
    name.split('_').map(spell).collect::<Vec<String>>().join("_")
}
