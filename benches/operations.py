"""Counts the operations in frusta's code and in wrenfold's, for each export in benches/jobs.

Usage: python3 -B benches/operations.py FRUSTA
"""

import ast
import inspect
import pathlib
import subprocess
import sys

import numpy as np
import wrenfold
from peers import wrenfold_jobs

# These calls only move numbers about.
FREE = {"asarray", "array", "reshape", "float64"}


def count(function: ast.FunctionDef) -> int:
    """The sums, products, quotients and calls that the result needs. Signs and constants are free."""
    values = {}
    for statement in function.body:
        if isinstance(statement, (ast.Assign, ast.AnnAssign)):
            target = statement.targets[0] if isinstance(statement, ast.Assign) else statement.target
            values[target.id] = statement.value
    varies = {argument.arg: True for argument in function.args.args}
    total = 0

    def visit(node: ast.AST) -> bool:
        nonlocal total
        if isinstance(node, ast.Name):
            if node.id not in varies:
                varies[node.id] = node.id in values and visit(values[node.id])
            return varies[node.id]
        is_variable = any([visit(child) for child in ast.iter_child_nodes(node)])
        is_call = isinstance(node, ast.Call) and ast.unparse(node.func).split(".")[-1] not in FREE
        total += is_variable and (is_call or isinstance(node, ast.BinOp))
        return is_variable

    visit(function.body[-1])
    return total


def functions(code: str) -> dict:
    """Each function's count, and the function itself."""
    scope = {"np": np, "T": __import__("typing")}
    exec(code, scope)
    found = [each for each in ast.parse(code).body if isinstance(each, ast.FunctionDef)]
    return {each.name: (count(each), scope[each.name]) for each in found}


def arguments(job) -> list:
    """Numbers that rise, so that near is before far, and columns of unit length."""
    random, values = np.random.default_rng(1), []
    for place, parameter in enumerate(inspect.signature(job).parameters.values()):
        if parameter.annotation is wrenfold.Vector3:
            values.append(random.permutation([0.0, 0.6, 0.8]) if place == 1 else random.random(3))
        elif parameter.annotation is wrenfold.Matrix4:
            values.append(random.random((4, 4)))
        else:
            values.append(0.1 * place + 0.1 * random.random())
    return values


def main(frusta: str) -> None:
    print("| Job | frusta | wrenfold | Ratio |\n| --- | --- | --- | --- |")
    totals = np.zeros(2, int)
    for path in sorted((pathlib.Path(__file__).parent / "jobs").glob("*.frusta")):
        command = [frusta, "derive", path, "--api", "opengl", "--emit", "python"]
        for name, (ours, own) in functions(subprocess.check_output(command, text=True)).items():
            if name.startswith("_"):
                continue
            job = getattr(wrenfold_jobs, name)
            generator = wrenfold.PythonGenerator(float_width=wrenfold.PythonGeneratorFloatWidth.Float64)
            theirs, peer = functions(wrenfold.generate_function(job, generator))[name]
            at = arguments(job)
            assert np.allclose(np.ravel(own(*at)), np.ravel(peer(*at))), f"{name} differs"
            totals += (ours, theirs)
            print(f"| `{name}` | {ours} | {theirs} | {ours / theirs:.2f} |")
    print(f"| All | {totals[0]} | {totals[1]} | {totals[0] / totals[1]:.2f} |")


if __name__ == "__main__":
    main(sys.argv[1])
