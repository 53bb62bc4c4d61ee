//! The words that C and C++ keep for themselves, and those that generated bodies use.

use crate::target::names::{among, is_function};

/// C23's and C++'s keywords, since a header serves both.
pub const KEYWORDS: &str = "alignas alignof and and_eq asm auto bitand bitor bool break case \
     catch char char16_t char32_t char8_t class co_await co_return co_yield compl concept \
     const const_cast consteval constexpr constinit continue decltype default delete do \
     double dynamic_cast else enum explicit export extern false float for friend goto if \
     inline int long mutable namespace new noexcept not not_eq nullptr operator or or_eq \
     private protected public register reinterpret_cast requires restrict return short \
     signed sizeof static static_assert static_cast struct switch template this \
     thread_local throw true try typedef typeid typename typeof typeof_unqual union \
     unsigned using virtual void volatile wchar_t while xor xor_eq";
/// From windows.h, the standard headers and compilers' defaults.
const MACROS: &str = "near far small hyper pascal cdecl interface min max rad1 rad2 rad3 rad4 \
     scr1 scr2 assert errno complex imaginary stdin stdout stderr math_errhandling linux \
     unix i386";

pub fn is_reserved(name: &str) -> bool {
    let calls_for_floats =
        name.strip_suffix('f').is_some_and(|stem| is_function(stem) && stem != "sign")
            || among("fabs fabsf fmin fminf fmax fmaxf", name);
    among(KEYWORDS, name)
        || among(MACROS, name)
        || name == "out"
        || is_function(name)
        || calls_for_floats
}
