//! The words that each target language keeps for itself, and those that generated bodies use.
//!
//! Generated variables are in lower case, so words with capitals are left out.

use super::names::among;

/// C23's and C++'s keywords, since a header serves both.
const C_FAMILY: &str = "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char16_t char32_t \
    char8_t class co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue \
    decltype default delete do double dynamic_cast else enum explicit export extern false float for friend goto if \
    inline int long mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected public \
    register reinterpret_cast requires restrict return short signed sizeof static static_assert static_cast struct \
    switch template this thread_local throw true try typedef typeid typename typeof typeof_unqual union unsigned \
    using virtual void volatile wchar_t while xor xor_eq";
/// From windows.h, the standard headers and compilers' defaults.
const C_MACROS: &str = "near far small hyper pascal cdecl interface min max rad1 rad2 rad3 rad4 scr1 scr2 assert errno \
    complex imaginary stdin stdout stderr math_errhandling linux unix i386";
const C_CALLS: &str = "out sinf cosf tanf sqrtf";
const CALLS: &str = "sin cos tan sqrt sign";

const PYTHON: &str = "False None True and as assert async await break class continue def del elif else except finally \
    for from global if import in is lambda nonlocal not or pass raise return try while with yield math float list";

const GLSL: &str = "active atomic_uint attribute buffer cast centroid coherent common discard external filter fixed \
    flat half highp in inout input interface invariant layout lowp mediump noinline noperspective out output packed \
    partition patch precise precision readonly resource sample shared smooth subroutine superp uint uniform varying \
    writeonly";

const HLSL: &str = "asm_fragment cbuffer centroid column_major compile compile_fragment discard dword extern fxgroup \
    globallycoherent groupshared half in indices inout interface line lineadj linear matrix nointerpolation \
    noperspective out packoffset pass payload pixelfragment point precise primitives result row_major sample sampler \
    sampler_state shared snorm stateblock stateblock_state string tbuffer technique technique10 technique11 texture \
    triangle triangleadj uint uniform unorm vector vertexfragment vertices";

const WGSL: &str = "abstract active alias array as asm_fragment async atomic attribute await become binding_array \
    bitcast cast coherent column_major common compile compile_fragment continuing const_assert crate debugger demote \
    demote_to_helper diagnostic discard enable extends external f16 f32 f64 fallthrough filter final finally fn from \
    fxgroup get groupshared handle highp i32 i64 impl implements import inout instanceof interface layout let loop \
    lowp macro macro_rules match mediump meta mod module move mut nil noinline nointerpolation non_coherent \
    noncoherent noperspective null of override package packoffset partition pass patch pixelfragment precise \
    precision premerge priv ptr pub readonly ref regardless require resource sampler self set shared smooth snorm \
    std subroutine super target trait type u32 u64 unless unorm unsafe unsized use var varying wgsl where with \
    writeonly yield";

/// Such as `vec3`, `dmat4x3` and `float4x4`.
fn is_sized_type(name: &str) -> bool {
    let stem: &str = name.trim_end_matches(['1', '2', '3', '4', 'x']);
    let scalars: &str = "bool double float half int uint min10float min12int min16float min16int min16uint";
    among(scalars, stem) || stem.len() < name.len() && (stem.ends_with("vec") || stem.ends_with("mat"))
}

fn in_shader(own: &str, name: &str) -> bool {
    [own, C_FAMILY, CALLS].iter().any(|words| among(words, name)) || is_sized_type(name)
}

pub fn in_c(name: &str) -> bool {
    [C_FAMILY, C_MACROS, C_CALLS, CALLS].iter().any(|words| among(words, name))
}

pub fn in_python(name: &str) -> bool {
    among(PYTHON, name)
}

pub fn in_glsl(name: &str) -> bool {
    in_shader(GLSL, name) || name == "sampler" || name.starts_with("gl_")
}

pub fn in_hlsl(name: &str) -> bool {
    in_shader(HLSL, name)
}

pub fn in_wgsl(name: &str) -> bool {
    in_shader(WGSL, name)
}
