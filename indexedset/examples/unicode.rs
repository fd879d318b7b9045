//! Every named Unicode character in one set.
//!
//! With no argument it runs each kind of query beside a scan. With words it searches the names:
//!
//! ```sh
//! cargo run --release --example unicode -- snowmn
//! ```

use indexedset::IndexedSet;
use std::error::Error;
use std::hint::black_box;
use std::io::{self, Write};
use std::time::{Duration, Instant};

#[derive(IndexedSet, Clone)]
struct Character {
    #[index(primary, range)]
    code: u32,
    #[index(unique, fulltext, ignore_case)]
    name: String,
    #[index]
    #[index(name = block_name, prefix, weight = 0)]
    block: &'static str,
}

fn named_characters() -> Vec<Character> {
    let describe = |glyph: char| {
        let name = unicode_names2::name(glyph)?.to_string();
        let block = unicode_blocks::find_unicode_block(glyph).map_or("No Block", |block| block.name());
        Some(Character { code: glyph.into(), name, block })
    };
    ('\0'..=char::MAX).filter_map(describe).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let rows = named_characters();
    let started = Instant::now();
    let set = CharacterSet::try_from_iter(rows.iter().cloned())?;
    let load_time = started.elapsed();

    let words: Vec<String> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    if words.is_empty() {
        println!("Indexed {} characters in {load_time:.0?}.\n", set.len());
        tour(&set, &rows);
        return Ok(());
    }
    match list_matches(&set, &words.join(" ")) {
        // The reader has seen enough, as with `| head`.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => Ok(outcome?),
    }
}

fn list_matches(set: &CharacterSet, query: &str) -> io::Result<()> {
    let (hits, mut out) = (set.search(query, usize::MAX), io::stdout().lock());
    if hits.is_empty() {
        return writeln!(out, "No character has a name like {query:?}.");
    }
    for hit in hits {
        let glyph = char::from_u32(hit.row.code).unwrap_or(char::REPLACEMENT_CHARACTER);
        writeln!(out, "U+{:04X}\t{glyph}\t{}", hit.row.code, hit.row.name)?;
    }
    Ok(())
}

fn tour(set: &CharacterSet, rows: &[Character]) {
    let scan = |test: fn(&Character) -> bool| move || rows.iter().filter(move |row| test(row));
    println!("{:<44} {:>9} {:>9} {:>5}  First row", "Query", "Index", "Scan", "Rows");
    compare("get(&0x2603)", || set.get(&0x2603), || rows.iter().find(|row| row.code == 0x2603));
    compare(
        "get_name(\"hot beverage\")",
        || set.get_name("hot beverage"),
        || rows.iter().find(|row| row.name == "HOT BEVERAGE"),
    );
    compare("where_block(\"Runic\")", || set.where_block("Runic"), scan(|row| row.block == "Runic"));
    compare(
        "range_code(0x2654..=0x265F)",
        || set.range_code(0x2654..=0x265F),
        scan(|row| (0x2654..=0x265F).contains(&row.code)),
    );
    compare(
        "order_by_code().skip(9000).take(10)",
        || set.order_by_code().skip(9000).take(10),
        || {
            let mut sorted: Vec<&Character> = rows.iter().collect();
            sorted.sort_by_key(|row| row.code);
            sorted.into_iter().skip(9000).take(10)
        },
    );
    compare(
        "starts_with_block_name(\"Chess\")",
        || set.starts_with_block_name("Chess"),
        scan(|row| row.block.starts_with("Chess")),
    );
    compare("contains_name(\"snow\")", || set.contains_name("snow"), scan(|row| row.name.contains("SNOW")));
    compare(
        "fuzzy_contains_name(\"umbrela\", 1)",
        || set.fuzzy_contains_name("umbrela", 1),
        scan(|row| edits_to_occur("UMBRELA", &row.name) <= 1),
    );
    compare(
        "contains_name(\"cat\").and(where_block(..))",
        || set.contains_name("cat").and(set.where_block("Emoticons")),
        scan(|row| row.block == "Emoticons" && row.name.contains("CAT")),
    );
}

/// Times a query and a scan, and stops the program unless they give the same rows.
fn compare<'rows, Indexed, Scanned>(label: &str, query: impl Fn() -> Indexed, scan: impl Fn() -> Scanned)
where
    Indexed: IntoIterator<Item = &'rows Character>,
    Scanned: IntoIterator<Item = &'rows Character>,
{
    let ((found, index_time), (expected, scan_time)) = (best_time(query), best_time(scan));
    let codes = |rows: &[&Character]| -> Vec<u32> { rows.iter().map(|row| row.code).collect() };
    assert_eq!(codes(&found), codes(&expected), "{label} disagrees with the scan");
    let first = found.first().map_or(String::new(), |row| format!("U+{:04X} {}", row.code, row.name));
    println!("{label:<44} {index_time:>9.1?} {scan_time:>9.1?} {:>5}  {first}", found.len());
}

/// The rows in code order, and the best time of five for finding them.
fn best_time<'rows, Found: IntoIterator<Item = &'rows Character>>(
    find: impl Fn() -> Found,
) -> (Vec<&'rows Character>, Duration) {
    let (mut rows, mut best) = (Vec::new(), Duration::MAX);
    for _ in 0..5 {
        rows.clear();
        let started = Instant::now();
        rows.extend(black_box(&find)());
        best = best.min(started.elapsed());
    }
    rows.sort_by_key(|row| row.code);
    (rows, best)
}

/// The least edit distance from `query` to a substring of `text`, by the textbook table. Names are ASCII.
fn edits_to_occur(query: &str, text: &str) -> usize {
    let mut column: Vec<usize> = (0..=query.len()).collect();
    let mut least = query.len();
    for found in text.bytes() {
        let mut diagonal = 0;
        for (at, wanted) in query.bytes().enumerate() {
            let edits = (diagonal + usize::from(wanted != found)).min(column[at] + 1).min(column[at + 1] + 1);
            diagonal = std::mem::replace(&mut column[at + 1], edits);
        }
        least = least.min(column[query.len()]);
    }
    least
}
