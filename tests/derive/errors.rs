//! The compile errors of the macros. To renew the snapshots, run with `TRYBUILD=overwrite`, and read them.

use std::process::Command;

/// The compiler whose own wording is in the snapshots under `ui/rustc`.
const SNAPSHOT_COMPILER: &str = "rustc 1.95.";

#[test]
fn mistakes_give_their_errors() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("derive/ui/ours/*.rs");

    let rustc = std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
    let version = Command::new(rustc).arg("--version").output().expect("the compiler runs").stdout;
    if version.starts_with(SNAPSHOT_COMPILER.as_bytes()) {
        cases.compile_fail("derive/ui/rustc/*.rs");
    }
}
