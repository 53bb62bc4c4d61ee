//! C++.

use super::c::probe::compiled;
use super::probe::Prober;
use super::run::Tool;

pub const CXX: Tool = Tool {
    program: "c++",
    others: &["g++", "clang++", "cl"],
    variable: "CXX",
    install: "a C++ compiler (Debian: g++)",
};

pub const PROBER: Prober = Prober {
    extensions: &["hpp", "cpp", "hh", "cc", "hxx", "cxx", "inl"],
    build: |request, build_dir| compiled(request, &CXX, "probe.cpp", build_dir),
};
