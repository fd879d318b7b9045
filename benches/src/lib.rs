//! Benchmarks of `indexedset` beside its peers. `README.md` gives the commands and the method.

pub mod build_time;
pub mod contest;
#[cfg(feature = "documents")]
pub mod documents;
mod download;
pub mod features;
pub mod filter;
#[cfg(feature = "geometry")]
pub mod geometry;
pub mod growth;
pub mod heap;
mod items;
pub mod lists;
pub mod porting;
pub mod programs;
pub mod records;
pub mod report;
pub mod scaling;
pub mod screens;
pub mod search;
pub mod session;
pub mod sharing;
#[cfg(feature = "sqlite")]
mod sqlite;
pub mod text;
pub mod tick;
#[cfg(feature = "vectors")]
pub mod vectors;

use std::path::Path;

/// The name under which our own contestant runs.
pub const OURS: &str = "indexedset";

/// A failure that the user can mend, such as a missing file.
pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// The root of the checkout that this crate was built from.
pub fn workspace_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the crate lies inside the workspace")
}
