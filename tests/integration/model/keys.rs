//! Each key of `Part`: how the oracle reads it, and which methods it has.

use super::Run;
use super::key_checks::{Spelling, key};
use super::part::{Part, PartSet};
use super::walks::{Expected, Paired, ids};
use crate::support::{Folding, sorted, up_to};
use indexedset::{Handle, SingleError};
use std::ops::Bound::{Excluded, Included, Unbounded};

/// A key in a form whose plain order and equality are those that the index should have.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(pub String, pub i64);

fn number<N: Copy + Into<i64>>(value: &N) -> Key {
    Key(String::new(), (*value).into())
}

/// Infinities saturate in the cast, and NaN goes beyond them.
fn float<F: Copy + Into<f64>>(value: &F) -> Key {
    let value: f64 = (*value).into();
    number(&if value.is_nan() { i64::MAX } else { ((value * 4.0) as i32).into() })
}

fn text(value: &str) -> Key {
    Key(value.to_owned(), 0)
}

fn pair(value: &(String, u8)) -> Key {
    Key(value.0.clone(), value.1.into())
}

type Step = fn(&mut PartSet, &mut Run);

pub struct ModelKey {
    pub name: &'static str,
    pub is_unique: bool,
    pub read: fn(&Part) -> Vec<Key>,
    /// All rows in the order of `group_by`.
    pub layout: fn(&PartSet) -> Vec<Handle<Part>>,
    pub queries: &'static [fn(&PartSet, &mut Run)],
    pub removals: &'static [Step],
}

/// In the order in which clashes are reported: fields as declared, then methods.
pub static KEYS: &[ModelKey] = &[
    key! {
        id: u32, |row| vec![row.id], number, check_exact,
        [where_id where_any_id single_id group_by_id remove_where_id]
        unique [get_id locate_id]
    },
    key! {
        bin: u8, |row| vec![row.bin], number, check_exact,
        [where_bin where_any_bin single_bin group_by_bin remove_where_bin]
    },
    key! {
        serial: u32, |row| Vec::from_iter(row.serial), number, check_exact,
        [where_serial where_any_serial single_serial group_by_serial remove_where_serial]
        unique [get_serial locate_serial]
    },
    key! {
        rank: i32, |row| vec![row.rank], number, check_exact,
        [where_rank where_any_rank single_rank group_by_rank remove_where_rank]
        unique [get_rank locate_rank]
        range [
            range_rank less_than_rank less_than_or_equal_rank greater_than_rank greater_than_or_equal_rank order_by_rank
            order_by_descending_rank min_rank max_rank min_by_rank max_by_rank pop_min_rank pop_max_rank
            remove_range_rank
        ]
    },
    key! {
        stock: i32, |row| vec![row.stock], number, check_exact,
        [where_stock where_any_stock single_stock group_by_stock remove_where_stock]
        range [
            range_stock less_than_stock less_than_or_equal_stock greater_than_stock greater_than_or_equal_stock
            order_by_stock order_by_descending_stock min_stock max_stock min_by_stock max_by_stock pop_min_stock
            pop_max_stock remove_range_stock
        ]
    },
    key! {
        due: u16, |row| Vec::from_iter(row.due), number, check_exact,
        [where_due where_any_due single_due group_by_due remove_where_due]
        range [
            range_due less_than_due less_than_or_equal_due greater_than_due greater_than_or_equal_due order_by_due
            order_by_descending_due min_due max_due min_by_due max_by_due pop_min_due pop_max_due remove_range_due
        ]
    },
    key! {
        tilt: f32, |row| vec![row.tilt], float, check_exact,
        [where_tilt where_any_tilt single_tilt group_by_tilt remove_where_tilt]
    },
    key! {
        place: (String, u8), |row| vec![row.place.clone()], pair, check_exact,
        [where_place where_any_place single_place group_by_place remove_where_place]
        range [
            range_place less_than_place less_than_or_equal_place greater_than_place greater_than_or_equal_place
            order_by_place order_by_descending_place min_place max_place min_by_place max_by_place pop_min_place
            pop_max_place remove_range_place
        ]
    },
    key! {
        code: String, |row| Vec::from_iter(row.code.clone()), |code| text(&code.to_lowercase()), check_exact,
        [where_code where_any_code single_code group_by_code remove_where_code]
        unique [get_code locate_code]
    },
    key! {
        maker: String, |row| vec![row.maker.clone()], |maker| text(maker), check_exact,
        [where_maker where_any_maker single_maker group_by_maker remove_where_maker]
        range [
            range_maker less_than_maker less_than_or_equal_maker greater_than_maker greater_than_or_equal_maker
            order_by_maker order_by_descending_maker min_maker max_maker min_by_maker max_by_maker pop_min_maker
            pop_max_maker remove_range_maker
        ]
    },
    key! {
        note: String, |row| vec![row.note.clone()], |note| text(&Folding::BOTH.apply(note)), check_exact,
        [where_note where_any_note single_note group_by_note remove_where_note]
    },
    key! {
        priority: u8, |row| vec![row.priority], |priority| number(&(u8::MAX - priority)), check_exact,
        [where_priority where_any_priority single_priority group_by_priority remove_where_priority]
        range [
            range_priority less_than_priority less_than_or_equal_priority greater_than_priority
            greater_than_or_equal_priority order_by_priority order_by_descending_priority min_priority max_priority
            min_by_priority max_by_priority pop_min_priority pop_max_priority remove_range_priority
        ]
    },
    key! {
        digit: u8, |row| vec![row.priority], |priority| number(&(priority % 10)), check_exact,
        [where_digit where_any_digit single_digit group_by_digit remove_where_digit]
    },
    key! {
        tags: String, |row| row.tags.clone(), |tag| text(&tag.to_lowercase()), check,
        [where_tags where_any_tags single_tags group_by_tags remove_where_tags]
    },
    key! {
        aliases: u32, |row| row.aliases.clone(), number, check,
        [where_aliases where_any_aliases single_aliases group_by_aliases remove_where_aliases]
        unique [get_aliases locate_aliases]
    },
    key! {
        sizes: u8, |row| row.sizes.clone(), number, check,
        [where_sizes where_any_sizes single_sizes group_by_sizes remove_where_sizes]
        range [
            range_sizes less_than_sizes less_than_or_equal_sizes greater_than_sizes greater_than_or_equal_sizes
            order_by_sizes order_by_descending_sizes min_sizes max_sizes min_by_sizes max_by_sizes pop_min_sizes
            pop_max_sizes remove_range_sizes
        ]
    },
    key! {
        ports: u32, |row| row.ports.clone(), number, check,
        [where_ports where_any_ports single_ports group_by_ports remove_where_ports]
        unique [get_ports locate_ports]
        range [
            range_ports less_than_ports less_than_or_equal_ports greater_than_ports greater_than_or_equal_ports
            order_by_ports order_by_descending_ports min_ports max_ports min_by_ports max_by_ports pop_min_ports
            pop_max_ports remove_range_ports
        ]
    },
    key! {
        words: String, |row| row.words.clone(), |word| text(&word.to_lowercase()), check,
        [where_words where_any_words single_words group_by_words remove_where_words]
        range [
            range_words less_than_words less_than_or_equal_words greater_than_words greater_than_or_equal_words
            order_by_words order_by_descending_words min_words max_words min_by_words max_by_words pop_min_words
            pop_max_words remove_range_words
        ]
    },
    key! {
        remarks: String, |row| row.words.clone(), |word| text(word), check,
        [where_remarks where_any_remarks single_remarks group_by_remarks remove_where_remarks]
    },
    key! {
        mass: f64, |row| vec![row.mass()], float, check_exact,
        [where_mass where_any_mass single_mass group_by_mass remove_where_mass]
        range [
            range_mass less_than_mass less_than_or_equal_mass greater_than_mass greater_than_or_equal_mass order_by_mass
            order_by_descending_mass min_mass max_mass min_by_mass max_by_mass pop_min_mass pop_max_mass
            remove_range_mass
        ]
    },
    key! {
        is_stocked: bool, |row| vec![row.is_stocked()], number, check_exact,
        [where_is_stocked where_any_is_stocked single_is_stocked group_by_is_stocked remove_where_is_stocked]
    },
    key! {
        maker_bin: (String, u8), |row| vec![(row.maker.clone(), row.bin)], pair, check_exact,
        [where_maker_bin where_any_maker_bin single_maker_bin group_by_maker_bin remove_where_maker_bin]
    },
    key! {
        checksum: i64, |row| vec![row.checksum()], number, check_exact,
        [where_checksum where_any_checksum single_checksum group_by_checksum remove_where_checksum]
        unique [get_checksum locate_checksum]
    },
    key! {
        odd_sizes: u8, |row| row.odd_sizes().copied().collect(), number, check,
        [where_odd_sizes where_any_odd_sizes single_odd_sizes group_by_odd_sizes remove_where_odd_sizes]
        range [
            range_odd_sizes less_than_odd_sizes less_than_or_equal_odd_sizes greater_than_odd_sizes
            greater_than_or_equal_odd_sizes order_by_odd_sizes order_by_descending_odd_sizes min_odd_sizes max_odd_sizes
            min_by_odd_sizes max_by_odd_sizes pop_min_odd_sizes pop_max_odd_sizes remove_range_odd_sizes
        ]
    },
];
