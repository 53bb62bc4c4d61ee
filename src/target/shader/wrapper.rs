//! Wraps a call into a user's shader in a function with a generated signature.

use super::excerpt::excerpt;
use super::{Shader, ShaderSyntax, ShaderType};
use crate::base::error::Error;
use crate::target::run::{Request, Signature, Unit, names};

const WRAPPER: &str = "frusta_call";

pub fn wrapped<S: ShaderSyntax>(request: &Request<'_>) -> Result<Unit, Error> {
    let signature = Signature { name: WRAPPER.to_owned(), ..request.signature.clone() };
    let Some(returns) = Shader::<S>::type_of(ShaderType::from(signature.result)) else {
        return Err(Error::input(format!(
            "a call in {} cannot return this export",
            S::PROFILE.title
        ))
        .hint("audit an export that is a matrix, a vector or a number"));
    };

    let (code, uniforms): (String, Vec<String>) = excerpt(request)?;
    if let Some(unset) =
        uniforms.iter().find(|name| !request.arguments.contains(name) && !names(request.call, name))
    {
        return Err(Error::input(format!(
            "the function reads the uniform `{unset}`, which has no value"
        ))
        .hint(format!("set it in the call, as in `({unset} = near, {})`", request.call)));
    }

    let parameters: Vec<String> = signature
        .parameters
        .iter()
        .enumerate()
        .map(|(index, &shape)| {
            Shader::<S>::declared(&format!("frusta_{index}"), shape, S::parameter)
        })
        .collect();

    let bind = |(index, name): (usize, &String)| {
        let target = if uniforms.contains(name) {
            name.clone()
        } else {
            Shader::<S>::declared(name, signature.parameters[index], S::local)
        };
        format!("{target} = frusta_{index};\n")
    };
    let bindings: String = request.arguments.iter().enumerate().map(bind).collect();
    let code = format!(
        "{code}\n{}\n{bindings}return {}\n;}}\n",
        S::signature(WRAPPER, &parameters, &returns),
        request.call
    );
    Ok(Unit { code, functions: vec![signature] })
}
