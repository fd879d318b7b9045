//! Digits around a `.`, `,`, `/` or `:` are one number.

use super::{assert_first_without_edit, assert_ranked, found};
use indexedset::Search;

#[test]
fn no_other_number_equals_it() {
    for (query, first, other) in [
        ("calmex 25 mg", "Calmex 25 mg tablets", "Calmex 2.5 mg"),
        ("calmex 2.5 mg", "Calmex 2.5 mg tablets", "Calmex 25 mg"),
        ("calmex 5 mg", "Calmex 5 mg tablets", "Calmex 2.5 mg"),
        ("calmex 2.5mg", "Calmex 2.5 mg tablets", "Calmex 25mg"),
        ("bolt 12", "Bolt 12 zinc", "Bolt 1/2"),
        ("bolt 1", "Bolt 1 zinc", "Bolt 1/2"),
        ("bolt 1/2", "Bolt ½ zinc", "Bolt 12"),
        ("bolt 11/2", "Bolt 11/2 zinc", "Bolt 1½"),
        ("v11.1", "v11.1 notes", "v1.1.1"),
        ("1.1", "Chapter 1.1 notes", "1.1.1"),
        ("train 1:15", "Train 1:15 north", "Train 11:5"),
        ("۲٫۵", "2.5 mg", "25"),
        ("２５", "25 mg", "２．５"),
    ] {
        assert_first_without_edit(query, first, other);
    }
}

#[test]
fn exact_numbers_finds_a_number_only_as_it_is_written() {
    let texts = ["Paid 28,73", "Paid 73,28", "Room 28, page 73", "Rooms 28, 73", "2873", "2 8,73", "28.73"];
    assert_eq!(found(&texts, &Search::new("28,73").exact_numbers()), ["Paid 28,73"]);
    assert_eq!(found(&texts, &Search::new("(28,73).").exact_numbers()), ["Paid 28,73"]);
    assert!(found(&["Calmex 2.5 mg"], &Search::new("calmex 25 mg").exact_numbers()).is_empty());
}

#[test]
fn a_telephone_number_is_found_with_or_without_its_gaps() {
    for text in ["555-123-4567", "(555) 123 4567", "5551234567"] {
        for query in ["5551234567", "555-123-4567", "555 123 4567"] {
            assert_eq!(found(&[text], &Search::new(query).exact_numbers()), [text], "{query}");
        }
    }
}

#[test]
fn a_number_is_found_while_it_is_typed() {
    assert_ranked("2.", &["2 mg", "2.5 mg"]);
    assert_ranked("2.5", &["2.5 mg", "2.55 mg", "12.5 mg"]);
}
