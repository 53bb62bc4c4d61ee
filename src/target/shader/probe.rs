//! Calls a function in a shader, inside a function with a generated signature.

use super::excerpt::excerpt;
use super::run::Compute;
use super::{Shader, ShaderSyntax, ShaderType};
use crate::base::error::Error;
use crate::kernel::{FloatType, Shape};
use crate::target::Processor;
use crate::target::probe::{Probe, Reply, Request, names};
use crate::target::run::{BuildDir, Call, Runner, Unit};

const WRAPPER: &str = "frusta_call";

struct ShaderProbe<S> {
    compute: Compute<S>,
    code: String,
    shape: Shape,
    parameters: Vec<Shape>,
}

pub fn build<S: ShaderSyntax>(
    request: &Request<'_>,
    build_dir: BuildDir,
) -> Result<Box<dyn Probe>, Error> {
    let Some(returns) = Shader::<S>::type_of(ShaderType::from(request.shape)) else {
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

    let parameters: Vec<String> = request
        .shapes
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
            Shader::<S>::declared(name, request.shapes[index], S::local)
        };
        format!("{target} = frusta_{index};\n")
    };
    let bindings: String = request.arguments.iter().enumerate().map(bind).collect();
    let code = format!(
        "{code}\n{}\n{bindings}return {}\n;}}\n",
        S::signature(WRAPPER, &parameters, &returns),
        request.call
    );

    let compute = Compute::<S>::new(build_dir);
    let compilation = compute.write(&code, "")?;
    let mut command = compute.build_dir.command(compilation.tool);
    request.compile(command.args(compilation.arguments), compilation.tool, &compute.build_dir)?;
    Ok(Box::new(ShaderProbe {
        compute,
        code,
        shape: request.shape,
        parameters: request.shapes.clone(),
    }))
}

impl<S: ShaderSyntax> Probe for ShaderProbe<S> {
    fn call(&self, inputs: &[Vec<f64>]) -> Result<Vec<Reply>, Error> {
        let call = Call {
            name: WRAPPER.to_owned(),
            shape: self.shape,
            parameters: self.parameters.clone(),
            samples: inputs.to_vec(),
        };
        let results =
            self.compute.run(&[Unit { code: self.code.clone(), calls: vec![call] }], &|_| {})?;

        // The numbers go in the order that the language indexes them.
        let reply = |by_columns: &[f64]| match self.shape {
            Shape::Matrix { rows, columns } if S::TAKES_ROWS => Ok((0..rows * columns)
                .map(|index| by_columns[index % columns * rows + index / columns])
                .collect()),
            _ => Ok(by_columns.to_vec()),
        };
        Ok(results.values.chunks(self.shape.len()).map(reply).collect())
    }

    fn scalar(&self) -> FloatType {
        FloatType::F32
    }

    fn processor(&self) -> Processor {
        S::PROFILE.processor
    }
}
