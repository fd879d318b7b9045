//! Sets `cfg(for_speed)` in a release build.
//!
//! Much of this crate is generic, and so is compiled in the user's crate, once for each row type or key type.
//! A release build gains much from forced inlining and from a copy of a loop for each caller. A debug build
//! gains nothing from them, and takes far longer to compile them. So each such choice tests `for_speed`.
//! It only chooses how code is compiled: whether a call is inlined or has a copy of its own, whether it is static or
//! through `dyn`, and whether memory is prefetched. Both builds do the same to a set, so the tests of a debug build cover
//! a release build.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(for_speed)");
    // This crate's own `opt-level` would not tell: a debug build may optimise just its dependencies.
    if std::env::var("PROFILE").is_ok_and(|profile| profile == "release") {
        println!("cargo::rustc-cfg=for_speed");
    }
}
