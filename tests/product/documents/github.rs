//! Markdown holds only the math that GitHub shows.

use crate::support::*;
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

const REFUSED: [&str; 10] = [
    "phantom",
    r"\operatorname",
    r"\smash",
    r"\def",
    r"\newcommand",
    r"\let",
    r"\noalign",
    r"\\",
    "<",
    ">",
];

const PROSE: &str = r"/// # Prose with $a < b$
///
/// See [the *ratio $x_1$*](https://example.com), $\operatorname{rank} M > \text{a < b}$ and
/// $\hphantom{x}$.
///
/// $$\begin{bmatrix} 1 & 0 \\ 0 & 1 \end{bmatrix}$$
///
/// - An item
///
///   $$\begin{cases} 1 & x > 0 \\ 0 & x < 0 \end{cases}$$
param x, θ_1, M[2, 2]
assume x > 0
check x + 1 > 0
let y = M*(x, θ_1)";

/// Each formula, once it is seen to be safe and to stand where GitHub shows it.
fn formulas(page: &str) -> Vec<String> {
    let events: Vec<Event> = Parser::new_ext(page, Options::ENABLE_TABLES).collect();
    let (mut found, mut in_link, mut depth) = (Vec::new(), false, 0);
    for pair in events.windows(2) {
        match pair {
            [Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(tag))), Event::Text(tex)]
                if &**tag == "math" =>
            {
                assert_eq!(depth, 0, "{tex}");
                found.push(tex.to_string());
            }
            [Event::Text(before), Event::Code(tex)] if before.ends_with('$') => {
                assert!(!in_link, "{tex}");
                found.push(tex.to_string());
            }
            [Event::Start(Tag::Link { .. }), _] => in_link = true,
            [Event::End(TagEnd::Link), _] => in_link = false,
            [Event::Start(Tag::Item), _] => depth += 1,
            [Event::End(TagEnd::Item), _] => depth -= 1,
            _ => {}
        }
    }

    for tex in &found {
        assert!(!REFUSED.iter().any(|word| tex.contains(word)), "{tex}");
    }
    found
}

fn every_formula() -> Vec<String> {
    let derivations = files_in(&repository("docs/derivations"))
        .into_iter()
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let pages = derivations.chain(crate::manual::pages());
    let mut all: Vec<String> =
        pages.flat_map(|path| formulas(&std::fs::read_to_string(path).unwrap())).collect();
    for text in [PROSE, &case("language/rotation.frusta"), &case("language/splat.frusta")] {
        all.extend(formulas(&on_text(text, "derive --emit markdown").exits(0).out));
    }
    all
}

#[test]
fn every_page_keeps_to_the_safe_subset() {
    assert!(every_formula().len() > 500);
    on_text(PROSE, "derive --emit markdown")
        .says(r"1 & 0 \cr")
        .says(r"$`\displaystyle \begin{cases}")
        .says(r"`\hphantom{x}`");
}

const RENDER: &str = r#"
const from = (name) => require(`${process.argv[2]}/js/${name}.js`);
from("handlers/html").RegisterHTMLHandler(from("adaptors/liteAdaptor").liteAdaptor());
from("input/tex/ams/AmsConfiguration");
const InputJax = new (from("input/tex").TeX)({ packages: ["base", "ams"], formatError(_, error) { throw new Error(error.message); } });
const page = from("mathjax").mathjax.document("", { InputJax, OutputJax: new (from("output/svg").SVG)() });
for (const tex of require("./formulas.json")) {
  try { page.convert(tex); } catch (error) { console.log(error.message, tex); process.exitCode = 1; }
}"#;

#[test]
#[ignore = "needs Node.js and MathJax"]
fn mathjax_renders_every_formula() {
    let render = |formulas: Vec<String>| {
        let folder = Folder::with("formulas.json", serde_json::to_string(&formulas).unwrap());
        folder.write("render.cjs", RENDER);
        folder.run("node", &format!("render.cjs {}", peer("node_modules/mathjax-full")))
    };
    render(every_formula()).exits(0);
    render(vec![r"\proved{x}".to_owned()]).exits(1);
}
