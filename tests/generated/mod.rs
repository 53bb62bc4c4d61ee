//! The kernels that `frusta build` writes into this folder. Each user calls only some of them.
#![allow(dead_code)]

macro_rules! kernels {
    ($($name:ident),+) => {
        $(pub mod $name {
            include!(concat!(stringify!($name), ".rs"));
        })+
    };
}

kernels!(frustum, frustum_array, frustum_nalgebra, frustum_precise, orthographic, perspective);
pub mod look_at;
pub mod look_at_array;
