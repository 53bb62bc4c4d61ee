//! An ES module, in JavaScript with JSDoc types or in TypeScript.

#[cfg(feature = "cli")]
mod run;

use super::comment::marked;
use super::module::Definition;
use super::names::{self, Namer, among};
use super::schedule::{Body, Line, schedule};
use super::spell::{Dialect, Expression, call_without_clamp, in_list};
use super::{Module, Processor, Profile, Style, Target};
use crate::algebra::{Function, Rational, nearest_f64};
use crate::base::wording::number;
use crate::kernel::{FloatType, Kernel, Shape};

const RESERVED: &str = "arguments await break case catch class const continue debugger default \
     delete do else enum eval export extends false finally for function if implements \
     import in instanceof interface let new null package private protected public return \
     static super switch this throw true try typeof undefined var void while with yield out \
     floats Math Numbers Floats Filled Float32Array Float64Array Array Object TypeError Infinity";
const LONGEST_SIGNATURE: usize = 100;
/// The type of a result. Without `out`, TypeScript infers `Out` from where the result goes, and
/// settles for `Numbers` if that is wider, as a GPU buffer's source is. The result is then `Floats`.
const FILLED: &str = "Out & (Numbers extends Out ? Floats : unknown)";
const CHECK_ARRAY: &str = r#"
  if (array[length - 1] !== undefined && !(array.length > most)) return;
  const hint =
    array.length >= 0 ? `it has ${array.length}` : `with three.js, pass ${name}.toArray()`;
  throw new TypeError(`${name} must be an array of ${length} numbers; ${hint}`);
"#;
const CHECK_OUT: &str = r#"
  // An empty array or an empty object grows to hold the result.
  if (Array.isArray(out) || (out.constructor === Object && !Object.keys(out).length)) return;
  throw new TypeError(
    "out must be an array with room for the result; with three.js, pass matrix.elements, " +
      "or call fromArray on the result",
  );
"#;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Script {
    Plain,
    Typed,
}

const JAVASCRIPT: Profile = Profile {
    name: "javascript",
    title: "JavaScript",
    extensions: &["js", "mjs"],
    runnable_extensions: &["js", "mjs", "cjs"],
    flavors: &[],
    only_scalar: None,
    is_always_precise: true,
    takes_prefix: false,
    processor: Processor::Cpu,
};
const TYPESCRIPT: Profile = Profile {
    name: "typescript",
    title: "TypeScript",
    extensions: &["ts", "mts"],
    // Node.js runs TypeScript as it is from 22.18.
    runnable_extensions: &["ts", "mts"],
    ..JAVASCRIPT
};

fn is_reserved(name: &str) -> bool {
    among(RESERVED, name)
}

fn namer() -> Namer {
    Namer::new(is_reserved).in_camel_case(true)
}

fn array_type(style: &Style) -> &'static str {
    if style.scalar == FloatType::F32 { "Float32Array" } else { "Float64Array" }
}

fn argument_type(shape: Shape) -> &'static str {
    if shape == Shape::Scalar { "number" } else { "ArrayLike<number>" }
}

impl Dialect for Script {
    const COPIES_ENTRIES: bool = true;
    const IS_CAMEL_CASE: bool = true;

    fn reserved(&self) -> fn(&str) -> bool {
        is_reserved
    }

    fn argument(&self, name: &str, shape: Shape, place: usize) -> String {
        in_list(name, shape, place)
    }

    fn number(&self, value: &Rational) -> String {
        number(nearest_f64(value))
    }

    fn pi(&self) -> String {
        "Math.PI".to_owned()
    }

    fn call(&self, function: Function, arguments: &[&Expression]) -> String {
        call_without_clamp(function, arguments, |each| format!("Math.{}", each.name()))
    }
}

impl Target for Script {
    fn profile(&self) -> &'static Profile {
        if *self == Self::Typed { &TYPESCRIPT } else { &JAVASCRIPT }
    }

    fn adapt(&self, kernel: &mut Kernel) {
        kernel.join_tangents();
    }

    fn function_names(&self, kernels: &[Kernel], _: &Style) -> Vec<String> {
        let mut namer = namer();
        kernels.iter().map(|kernel| namer.claim(&names::identifier(&kernel.name))).collect()
    }

    fn signature(&self, kernel: &Kernel, name: &str, style: &Style) -> String {
        let mut parameters: Vec<String> = namer().arguments(kernel);
        let (length, is_scalar) = (kernel.entries.len(), kernel.shape() == Shape::Scalar);
        let (generics, returns): (&str, &str) = match (self, is_scalar) {
            (Self::Plain, _) => ("", ""),
            (Self::Typed, true) => ("", ": number"),
            (Self::Typed, false) => ("<Out extends Numbers = Floats>", ": Filled<Out>"),
        };

        if *self == Self::Typed {
            parameters
                .iter_mut()
                .zip(&kernel.parameters)
                .for_each(|(name, each)| *name += &format!(": {}", argument_type(each.shape)));
        }

        parameters.extend((!is_scalar).then(|| match self {
            Self::Plain => format!("out = floats({length})"),
            Self::Typed => {
                format!("out: Out = new {}({length}) as Numbers as Out", array_type(style))
            }
        }));

        let one_line =
            format!("export function {name}{generics}({}){returns} {{", parameters.join(", "));
        if one_line.len() <= LONGEST_SIGNATURE {
            return one_line;
        }
        format!("export function {name}{generics}(\n  {},\n){returns} {{", parameters.join(",\n  "))
    }

    fn write(&self, module: &Module) -> String {
        let array: &str = array_type(&module.style);
        let types = match self {
            _ if module.kernels().all(|kernel| kernel.shape() == Shape::Scalar) => String::new(),
            Self::Typed => format!(
                "\ntype Numbers = {{ [index: number]: number }};\ntype Floats = \
                 ReturnType<typeof {array}.of>;\ntype Filled<Out> = {FILLED};\n"
            ),
            Self::Plain => format!(
                "\n/** @typedef {{{{ [index: number]: number }}}} Numbers */\n/** @typedef \
                 {{ReturnType<typeof {array}.of>}} Floats */\n/**\n * @template Out\n * \
                 @typedef {{{FILLED}}} Filled\n */\n\n/** @type \
                 {{(length: number) => any}} */\nconst floats = (length) => new \
                 {array}(length);\n"
            ),
        };

        let functions: String = module
            .functions
            .iter()
            .map(|each| format!("\n{}", self.function(each, &module.style)))
            .collect();
        marked("//", module.header.clone()) + &types + &functions + &self.checks(module)
    }
}

/// The name and the shape of each column or matrix that a function reads.
fn arrays<'a>(kernel: &'a Kernel, body: &'a Body) -> impl Iterator<Item = (&'a String, Shape)> {
    let arguments = body.arguments.iter().zip(&kernel.parameters);
    arguments
        .filter(|(name, each)| each.shape != Shape::Scalar && !body.unused.contains(name))
        .map(|(name, each)| (name, each.shape))
}

impl Script {
    /// The private functions that refuse an object, such as three.js has, in place of an array. A
    /// module has only those that it calls, for the sake of `noUnusedLocals`. No export has a `$`
    /// in its name, so none has to give way to these.
    fn checks(self, module: &Module) -> String {
        let longest = |kernel: &Kernel| {
            arrays(kernel, &schedule(kernel, &self, false)).map(|(_, shape)| shape.len()).max()
        };
        let mut text = String::new();
        if let Some(length) = module.kernels().filter_map(longest).max() {
            // With this type, `noUncheckedIndexedAccess` lets the functions read the entries.
            let indices = Vec::from_iter((0..length).map(|index| index.to_string())).join(" | ");
            let returns = format!("asserts array is ArrayLike<number> & Record<{indices}, number>");
            let parameters = [
                ("array", "ArrayLike<number>"),
                ("length", "number"),
                ("most", "number"),
                ("name", "string"),
            ];
            text += &self.private("$checkArray", &parameters, &returns, CHECK_ARRAY);
        }
        if module.kernels().any(|kernel| kernel.shape() != Shape::Scalar) {
            text += &self.private("$checkOut", &[("out", "Numbers")], "void", CHECK_OUT);
        }
        text
    }

    fn private(self, name: &str, parameters: &[(&str, &str)], returns: &str, body: &str) -> String {
        let each =
            |spell: fn(&(&str, &str)) -> String| Vec::from_iter(parameters.iter().map(spell));
        let opening: String = match self {
            Self::Typed => format!(
                "function {name}({}): {returns}",
                each(|(name, kind)| format!("{name}: {kind}")).join(", ")
            ),
            Self::Plain => format!(
                "/**\n{} * @returns {{{returns}}}\n */\nfunction {name}({})",
                each(|(name, kind)| format!(" * @param {{{kind}}} {name}\n")).concat(),
                each(|(name, _)| (*name).to_owned()).join(", ")
            ),
        };
        format!("\n{opening} {{{body}}}\n")
    }

    fn function(
        self,
        Definition { name, kernel, comment, .. }: &Definition,
        style: &Style,
    ) -> String {
        let body = schedule(kernel, &self, false);
        let is_scalar = kernel.shape() == Shape::Scalar;
        // `noUnusedParameters` counts this as a use.
        let mut statements = Vec::from_iter(body.unused.iter().map(|name| format!("void {name};")));
        statements.extend(arrays(kernel, &body).map(|(name, shape)| {
            // A vec4 starts with its vec3, but a 4x4 matrix does not start with its 3x3.
            let is_exact = matches!(shape, Shape::Matrix { rows: ..4, .. });
            let most: String =
                if is_exact { shape.len().to_string() } else { "Infinity".to_owned() };
            format!("$checkArray({name}, {}, {most}, \"{name}\");", shape.len())
        }));
        let last: usize = kernel.entries.len() - 1;
        statements.extend(
            (!is_scalar).then(|| format!("if (out[{last}] === undefined) $checkOut(out);")),
        );
        if let Shape::Matrix { rows: rows @ ..4, columns: columns @ ..=4 } = kernel.shape() {
            statements.push(format!(
                "if (out[15] !== undefined && out[16] === undefined) {{\n  throw new \
                 TypeError(\"out is a 4x4 matrix, and the result is {rows}x{columns}\");\n}}"
            ));
        }
        statements.extend(body.lines.iter().filter_map(|line| match line {
            Line::Let { name, value, .. } => Some(format!("const {name} = {};", value.text)),
            Line::Guard { .. } => None,
        }));
        if !is_scalar {
            statements.extend(
                body.entries
                    .iter()
                    .enumerate()
                    .map(|(index, entry)| format!("out[{index}] = {};", entry.text)),
            );
        }

        let result: &str = match self {
            _ if is_scalar => &body.entries[0].text,
            Self::Typed => "out as Filled<Out>",
            Self::Plain => "/** @type {Filled<Out>} */ (out)",
        };
        statements.push(format!("return {result};"));

        // In a JSDoc comment, `@` starts a tag.
        let mut lines: Vec<String> =
            comment.plain().iter().map(|line| line.replace('@', "(at)")).collect();
        if self == Self::Plain {
            lines.push(String::new());
            lines.extend((!is_scalar).then(|| "@template {Numbers} [Out=Floats]".to_owned()));
            lines.extend(
                body.arguments
                    .iter()
                    .zip(&kernel.parameters)
                    .map(|(name, each)| format!("@param {{{}}} {name}", argument_type(each.shape))),
            );
            lines.push(
                if is_scalar {
                    "@returns {number}"
                } else {
                    "@param {Out} [out]\n@returns {Filled<Out>}"
                }
                .to_owned(),
            );
        }

        // A module may export a name that it cannot declare.
        let alias =
            name.strip_suffix('_').map(|plain| format!("export {{ {name} as {plain} }};\n"));
        format!(
            "/**\n{} */\n{}\n{}}}\n{}",
            marked(" *", lines),
            self.signature(kernel, name, style),
            marked(" ", statements),
            alias.unwrap_or_default()
        )
    }
}
