//! Rows with a primary key, a plain key and two ordered keys, in every kind of store.

#[cfg(feature = "boost")]
mod boost;
mod by_hand;
mod field;
mod multi_index;
mod ours;
mod row;
mod scan;
#[cfg(feature = "sqlite")]
mod sqlite;
mod store;
mod work;
mod workload;

pub use field::{Contestant, Field};
pub use work::Work;

use crate::report::Unit;
use crate::report::numbers::grouped;
use crate::session::{Floors, Session};
use crate::{OURS, Outcome};
use by_hand::ByHand;
use row::{MultiIndexNumberRowMap, MultiIndexStringRowMap, NumberRow, NumberRowSet, Record, StringRow, StringRowSet};
use work::{HEAP, HEAP_FLOORS};

pub const BY_HAND: &str = "by hand";
pub const MULTI_INDEX_MAP: &str = "multi_index_map";
pub const SCANNED_VEC: &str = "scanned Vec";

/// A name for the `--size` option, and a number of rows.
type Size = (&'static str, usize);
const SMALL: Size = ("10k", 10_000);
const LARGE: Size = ("1m", 1_000_000);

pub fn number_contestants() -> Vec<Contestant<NumberRow>> {
    vec![
        Contestant::of::<NumberRowSet>(OURS),
        Contestant::of::<ByHand<NumberRow>>(BY_HAND),
        Contestant::of::<MultiIndexNumberRowMap>(MULTI_INDEX_MAP),
        Contestant::of::<scan::Scan>(SCANNED_VEC),
        #[cfg(feature = "boost")]
        Contestant::of::<boost::Boost>("Boost.MultiIndex"),
        #[cfg(feature = "sqlite")]
        Contestant::of::<sqlite::Sqlite>("SQLite"),
    ]
}

fn string_contestants() -> Vec<Contestant<StringRow>> {
    vec![
        Contestant::of::<StringRowSet>(OURS),
        Contestant::of::<ByHand<StringRow>>(BY_HAND),
        Contestant::of::<MultiIndexStringRowMap>(MULTI_INDEX_MAP),
    ]
}

pub fn run_with_numbers(session: &mut Session) -> Outcome {
    for size in [SMALL, LARGE] {
        run(session, "Records", size, number_contestants(), true)?;
    }
    // The smallest sizes are here to show where a scan wins.
    for size in [("100", 100), ("1k", 1000)] {
        let mut contestants = number_contestants();
        contestants.retain(|each| [OURS, BY_HAND, SCANNED_VEC].contains(&each.name));
        run(session, "Records", size, contestants, false)?;
    }
    Ok(())
}

pub fn run_with_strings(session: &mut Session) -> Outcome {
    for size in [SMALL, LARGE] {
        run(session, "Records with String keys", size, string_contestants(), false)?;
    }
    Ok(())
}

fn run<R: Record>(
    session: &mut Session,
    title: &str,
    size: Size,
    mut contestants: Vec<Contestant<R>>,
    has_floors: bool,
) -> Outcome {
    let (size_name, row_count) = size;
    if !session.filter.wants_size(size_name) {
        return Ok(());
    }
    contestants.retain(|each| session.filter.wants_contestant(each.name));
    let field = Field::new(row_count, contestants);
    let table = format!("{title}, {} rows", grouped(row_count));
    let wanted: Vec<Work> = Work::ALL.into_iter().filter(|work| session.filter.wants_work(work.name())).collect();
    // Edits move rows about even when they are undone, so every run of the reads comes before them.
    for works in wanted.chunk_by(|a, b| a.edits_rows() == b.edits_rows()) {
        session.repeat(|session| {
            for &work in works {
                let floors = if has_floors { work.floors(size == LARGE) } else { Vec::new() };
                session.compare(&table, field.contest(work), &floors);
            }
            Ok(())
        })?;
    }
    if session.filter.wants_work(HEAP) {
        let floors: &Floors = if has_floors { &HEAP_FLOORS } else { &[] };
        session.record_comparison(&table, HEAP, Unit::Bytes, field.bytes_a_row(), floors);
    }
    Ok(())
}
