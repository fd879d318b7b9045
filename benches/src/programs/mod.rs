//! Whole programs, beside the same on maps by hand and on `multi_index_map`.

use crate::Outcome;
use crate::session::Session;

pub fn run(_session: &mut Session) -> Outcome {
    Ok(())
}
