//! Prose, names and file names stay text in every output.

use super::pages::typeset;
use crate::support::*;

const HOSTILE: &str = r#"/// # <script>alert(1)</script> \input{secret} & 100% ^^5cinput
///
/// <img src=x onerror=alert(1)> [a](javascript:alert(1)) ![b](https://example.org/b.png)
/// </title></style> $\input{secret}$ $\href{javascript:alert(1)}{c}$ $$\def\x{1}\x$$
/// $^^5cinput{secret}$ \end{document} `\input{secret}` 日本語
///
/// ```
/// \end{verbatim}\input{secret}</pre><script>alert(1)</script>
/// ```
param x, input as import, onerror
let input_secret = scale(1, 1, 2)
figure section(input_secret)
check write18: x = x
/// */ """ ??/ \
/// #error escaped
/// ```
/// compile_error!("escaped")
export script(x, input, onerror) = x*input + onerror
"#;

const NAME: &str = "coding=x*<b>\"--\\.frusta";

fn hostile() -> Folder {
    let folder = Folder::with("a.frusta", HOSTILE);
    folder.write("secret.tex", r"\errmessage{the file was read}");
    folder
}

fn assert_inert(markup: &str) {
    for active in ["<script", "<img", "<b>", "href=\"javascript", "<!-- -->"] {
        assert!(!markup.contains(active), "{active} in\n{markup}");
    }
}

#[test]
fn pages_and_markdown_gain_no_markup() {
    let folder = hostile();
    let page =
        folder.frusta("derive a.frusta --emit html").exits(0).says("&lt;script&gt;alert(1)").out;
    assert_inert(&page);
    let markdown = folder.frusta("derive a.frusta --emit markdown").exits(0).out;
    for event in pulldown_cmark::Parser::new(&markdown) {
        use pulldown_cmark::{Event, Tag};
        match event {
            Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Link { .. })
                if !format!("{event:?}").contains("https://") =>
            {
                panic!("{event:?}")
            }
            Event::Start(Tag::Image { dest_url, .. }) => {
                assert!(dest_url.starts_with("data:image/svg"))
            }
            _ => {}
        }
    }
}

#[test]
#[cfg(unix)]
fn a_site_gains_none_from_names() {
    let folder = Folder::with("<b>-->.frusta", format!("use convention\n{HOSTILE}"));
    folder.write(
        "frusta.toml",
        "[conventions.'../\"><img>']\n[site]\npath = 'site'\ntitle = '</title><script>'\n\
         sources = ['<b>-->.frusta']",
    );
    folder.frusta("build").exits(0);
    assert_eq!(files_in(&folder.path("site")).len(), 4);
    ["index", "b-img"]
        .iter()
        .for_each(|page| assert_inert(&folder.read(&format!("site/{page}.html"))));
}

#[test]
#[ignore = "needs pdflatex"]
fn tex_runs_none_of_it() {
    let folder = hostile();
    typeset(&folder, "a.frusta");
    assert!(!folder.read("page.tex").contains(r"\input"));
}

#[test]
#[ignore = "needs every language's compiler and a Vulkan device"]
fn code_gains_no_code() {
    let folder = Folder::with(NAME, HOSTILE);
    for language in ["rust", "c", "python", "glsl", "wgsl", "hlsl"] {
        folder.frusta(&format!("verify {NAME} --lang {language} --samples 5")).exits(0);
        folder
            .frusta(&format!("verify {NAME} --lang {language} --samples 5 --name x(){{}}*/"))
            .exits(0);
    }
}
