use crate::support::*;
use serde_json::Value as Json;

const SMALL: &str = "[conventions.game]\napi = 'vulkan'\n[conventions.sky]\ninfinite-far = \
     true\n[site]\npath = 'site'\nsources = ['orthographic', 'frustum', 'opengl_factored']";

fn pages(folder: &Folder) -> Vec<String> {
    let names = files_in(&folder.path("site"))
        .into_iter()
        .map(|path| path.file_name().unwrap().to_str().unwrap().to_owned());
    names.filter(|name| name.ends_with(".html")).collect()
}

#[test]
fn it_has_a_page_for_each_form_that_exists_and_every_link_leads_somewhere() {
    let folder = Folder::with("frusta.toml", SMALL);
    folder.frusta("build").exits(0);
    assert_eq!(
        pages(&folder),
        [
            "frustum-game.html",
            "frustum-sky.html",
            "index.html",
            "opengl_factored.html",
            "orthographic-game.html"
        ]
    );

    for name in pages(&folder).into_iter().chain(["style.css".to_owned()]) {
        let text = folder.read(&format!("site/{name}"));
        let addresses = text
            .split("href=\"")
            .skip(1)
            .chain(text.split("url(\"").skip(1))
            .map(|rest| rest.split('"').next().unwrap());
        for address in addresses.filter(|address| *address != "data:,") {
            assert!(folder.path("site").join(address).is_file(), "{name} needs {address}");
        }

        assert!(
            name == "style.css"
                || name == "index.html"
                || folder.read("site/index.html").contains(&name)
        );
    }

    folder.frusta("build --check").exits(0);
    folder.write("frusta.toml", SMALL.replace("vulkan", "metal"));
    folder
        .frusta("build --check")
        .exits(1)
        .says(&format!("stale: site{}frustum-game.html", std::path::MAIN_SEPARATOR));
    folder.frusta("build").exits(0);
}

#[test]
fn a_page_shows_the_accuracy_that_the_compiled_code_has() {
    let folder = Folder::with("frusta.toml", SMALL);
    folder.frusta("build").exits(0);
    let (page, report) = (
        folder.read("site/frustum-game.html"),
        frusta("verify frustum --api vulkan --samples 200 --json").json(),
    );

    for (name, export) in report["exports"].as_object().unwrap() {
        let worst = export["entries"]
            .as_array()
            .unwrap()
            .iter()
            .map(|entry| entry["worst_ulp"].as_f64().unwrap())
            .fold(0.0, f64::max);
        assert!(
            page.contains(&format!("<code>{name}</code></td><td>{worst:.2}</td>")),
            "{name}: {worst}"
        );
    }

    for part in [
        "<svg",
        "pub fn matrix(",
        "static inline void frustum_matrix(",
        "def matrix(",
        "mat4 frustum_matrix(",
        "fn frustum_matrix(",
        "float4x4 ",
    ] {
        assert!(page.contains(part), "{part}");
    }
}

/// Loads each page in a frame as wide as a phone, with every code block open.
const PROBE: &str = r#"<body><script>
async function probe(address) {
  const frame = Object.assign(document.createElement("iframe"), { width: 390, height: 800, src: address });
  await new Promise(loaded => { frame.onload = loaded; document.body.append(frame); });
  const page = frame.contentDocument;
  page.querySelectorAll("details").forEach(each => each.open = true);
  const fonts = await page.fonts.load('1em "New Computer Modern Math"').catch(() => []);
  const height = element => element.getBoundingClientRect().height;
  const tables = [...page.querySelectorAll("mo + mtable")].filter(table => table.children.length > 2);
  const found = {
    address,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    font: fonts.length == 1,
    paper: getComputedStyle(page.body).backgroundColor,
    brackets: Math.min(9, ...tables.map(table => height(table.previousSibling) / height(table))),
  };
  frame.remove();
  return found;
}
(async () => {
  const found = [];
  for (const address of PAGES) found.push(await probe(address));
  document.body.textContent = "@@" + JSON.stringify(found) + "@@";
})();
</script>"#;

fn probe(folder: &Folder, addresses: &[String], dark: bool) -> Vec<Json> {
    folder.write("probe.html", PROBE.replace("PAGES", &Json::from(addresses).to_string()));
    let options = format!(
        "{} --disable-gpu --allow-file-access-from-files --blink-settings=preferredColorScheme={} \
         --virtual-time-budget=600000 --dump-dom",
        chromium_options(),
        u8::from(!dark),
    );
    let run = Run::of(folder.command("chromium", &options).arg(folder.path("probe.html"))).exits(0);
    let found: Vec<Json> = serde_json::from_str(run.out.split("@@").nth(1).unwrap()).unwrap();
    assert_eq!(found.len(), addresses.len());
    found
}

#[test]
#[ignore = "needs chromium"]
fn every_page_fits_a_phone_with_its_font_and_tall_brackets() {
    let folder = Folder::with("frusta.toml", "[site]\npath = 'site'");
    folder.frusta("build").exits(0);
    folder.frusta("derive opengl_direct -o alone.html").exits(0);
    let addresses: Vec<String> = pages(&folder)
        .iter()
        .map(|name| format!("site/{name}"))
        .chain(["alone.html".to_owned()])
        .collect();

    let is_sound = |page: &Json| {
        page["overflow"] == 0 && page["font"] == true && page["brackets"].as_f64().unwrap() > 0.85
    };
    for page in probe(&folder, &addresses, false) {
        assert!(is_sound(&page) && page["paper"] == "rgb(255, 255, 255)", "{page}");
    }

    assert_eq!(probe(&folder, &addresses[..1], true)[0]["paper"], "rgb(23, 25, 28)");

    // Without the font and the rule that lets code scroll, the same probe must object.
    folder.write(
        "site/style.css",
        folder.read("site/style.css").replace("overflow-x: auto", "").replace(".otf", ".missing"),
    );
    let broken = &probe(&folder, &addresses[..1], false)[0];
    assert!(broken["overflow"] != 0 && broken["font"] == false, "{broken}");
}
