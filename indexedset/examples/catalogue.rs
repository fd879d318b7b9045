//! A whole list screen: filters, a sort by several columns, a page, the total and facets, all chosen at run time.
//!
//! The rows are the named Unicode characters. Each page ends with the cursor of the next, as a URL would carry it.
//!
//! ```sh
//! cargo run --release --example catalogue -- --contains "double arrow" --sort block,-length
//! ```

use indexedset::{BoxedRows, IndexedSet, indexed_methods};
use std::cmp::Reverse;
use std::error::Error;
use std::fmt::Display;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::process::ExitCode;

const USAGE: &str = "\
Options:
  --block NAME      only this block, such as Arrows; may be repeated
  --contains TEXT   only names that contain this
  --from HEX        only code points from this one, such as 2190 or U+2190
  --to HEX          only code points up to this one
  --letters         only letters
  --sort COLUMNS    any of code (the default), name, block and length, parted by commas; -name is descending
  --descending      reverses the whole sort
  --after HEX       start after this character, as the end of a page tells
  --page N          from 1
  --per-page N      20 by default";

/// A facet shows its most frequent values.
const FACET_VALUES: usize = 5;

#[derive(IndexedSet)]
struct Character {
    #[index(primary, range)]
    glyph: char,
    #[index(range, fulltext, ignore_case)]
    name: String,
    #[index(range, ignore_case)]
    block: &'static str,
}

#[indexed_methods]
impl Character {
    #[index]
    fn utf8_bytes(&self) -> usize {
        self.glyph.len_utf8()
    }
}

#[derive(Clone, Copy)]
enum Column {
    Code,
    Name,
    Block,
    /// The length of the name, which has no index.
    Length,
}

#[derive(Default)]
struct Request {
    blocks: Vec<String>,
    contains: Option<String>,
    from: Option<char>,
    to: Option<char>,
    only_letters: bool,
    /// Each column, and whether it is descending.
    sort: Vec<(Column, bool)>,
    descending: bool,
    after: Option<char>,
    page: usize,
    per_page: usize,
}

type Characters<'set> = BoxedRows<'set, Character>;

/// The rows that pass every filter but that on blocks.
fn in_any_block<'set>(set: &'set CharacterSet, request: &Request) -> Characters<'set> {
    let mut rows = set.range_glyph(request.from.unwrap_or(char::MIN)..=request.to.unwrap_or(char::MAX)).boxed();
    if let Some(text) = &request.contains {
        rows = rows.and(set.contains_name(text)).boxed();
    }
    if request.only_letters {
        rows = rows.and_where(|character| character.glyph.is_alphabetic()).boxed();
    }
    rows.unordered().boxed()
}

/// All rows, in the order that was asked for.
fn order<'set>(set: &'set CharacterSet, request: &Request) -> Characters<'set> {
    let by_column = |&(column, is_descending): &(Column, bool)| {
        let rows = match column {
            Column::Code => set.order_by_glyph().boxed(),
            Column::Name => set.order_by_name().boxed(),
            Column::Block => set.order_by_block().boxed(),
            Column::Length => set.iter().order_by_key(|character| character.name.len()).boxed(),
        };
        if is_descending == request.descending { rows } else { rows.rev().boxed() }
    };
    // Ending with the primary key makes a cursor mean the same in every run of the program.
    let columns = request.sort.iter().chain(&[(Column::Code, false)]).map(by_column);
    columns.reduce(|first, next| first.then_by(next).boxed()).expect("there is a last column")
}

fn facet<K: Display>(mut counts: Vec<(K, usize)>) -> String {
    counts.sort_by_key(|&(_, count)| Reverse(count));
    let shown = Vec::from_iter(counts.iter().take(FACET_VALUES).map(|(value, count)| format!("{value} ({count})")));
    shown.join(", ") + if counts.len() > FACET_VALUES { ", …" } else { "" }
}

fn show(set: &CharacterSet, request: &Request) -> io::Result<()> {
    let (in_any_block, mut out) = (in_any_block(set, request), io::stdout().lock());
    let found = match &request.blocks[..] {
        [] => in_any_block.clone().unordered(),
        blocks => in_any_block.clone().and(set.where_any_block(blocks)).unordered(),
    };
    let mut rows = order(set, request).and(found.clone());
    if let Some(last) = request.after.and_then(|glyph| set.locate_glyph(&glyph)) {
        rows = rows.after(last);
    }
    let (total, per_page, skipped) =
        (found.len(), request.per_page, (request.page - 1).saturating_mul(request.per_page));
    let number = request.page.saturating_add((total - rows.clone().count()) / per_page);
    let mut rows = rows.skip(skipped);
    let page = Vec::from_iter(rows.by_ref().take(per_page));

    for Character { glyph, name, block } in &page {
        writeln!(out, "U+{:04X}\t{glyph}\t{name:<60}\t{block}", u32::from(*glyph))?;
    }
    // This facet ignores its own filter, so that it shows what another choice would give.
    writeln!(out, "Blocks: {}", facet(in_any_block.count_by(set.group_by_block())))?;
    writeln!(out, "Bytes in UTF-8: {}", facet(found.count_by(set.group_by_utf8_bytes())))?;
    writeln!(out, "Page {number} of {}. Characters in all: {total}.", total.div_ceil(per_page).max(1))?;
    match (page.last(), rows.next()) {
        (Some(last), Some(_)) => writeln!(out, "Next page: --after {:04X}", u32::from(last.glyph)),
        _ => Ok(()),
    }
}

fn sort_column(text: &str) -> Option<(Column, bool)> {
    let column = match text.strip_prefix('-').unwrap_or(text) {
        "code" => Column::Code,
        "name" => Column::Name,
        "block" => Column::Block,
        "length" => Column::Length,
        _ => return None,
    };
    Some((column, text.starts_with('-')))
}

fn code_point(text: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(text.trim().trim_start_matches(['U', 'u', '+']), 16).ok()?)
}

fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Request, String> {
    let mut request = Request { page: 1, per_page: 20, ..Request::default() };
    while let Some(option) = arguments.next() {
        let mut value = || arguments.next().ok_or(format!("{option} needs a value"));
        let wrong = |value: &str, wanted: &str| format!("{option} takes {wanted}, and not `{value}`");
        let code = |value: String| code_point(&value).ok_or(wrong(&value, "a code point in hex"));
        let count = |value: String| value.parse().map(NonZeroUsize::get).or(Err(wrong(&value, "a number from 1")));
        match option.as_str() {
            "--block" => request.blocks.push(value()?),
            "--contains" => request.contains = Some(value()?),
            "--from" => request.from = Some(code(value()?)?),
            "--to" => request.to = Some(code(value()?)?),
            "--letters" => request.only_letters = true,
            "--descending" => request.descending = true,
            "--page" => request.page = count(value()?)?,
            "--per-page" => request.per_page = count(value()?)?,
            "--after" => request.after = Some(code(value()?)?),
            "--sort" => {
                let column = |text: &str| sort_column(text.trim()).ok_or(wrong(text, "code, name, block or length"));
                request.sort = value()?.split(',').map(column).collect::<Result<_, _>>()?;
            }
            _ => return Err(format!("there is no option `{option}`\n\n{USAGE}")),
        }
    }
    Ok(request)
}

fn run() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    if arguments.iter().any(|word| word == "--help") {
        println!("{USAGE}");
        return Ok(());
    }
    let request = parse(arguments.into_iter())?;
    let describe = |glyph: char| {
        let (name, block) = (unicode_names2::name(glyph)?, unicode_blocks::find_unicode_block(glyph)?);
        Some(Character { glyph, name: name.to_string(), block: block.name() })
    };
    let set: CharacterSet = ('\0'..=char::MAX).filter_map(describe).collect();
    if let Some(unknown) = request.blocks.iter().find(|block| set.where_block(block).len() == 0) {
        return Err(format!("--block takes the name of a Unicode block, and not `{unknown}`").into());
    }
    if let Some(unknown) = request.after.filter(|glyph| !set.contains(glyph)) {
        return Err(
            format!("--after takes a character that has a name, and U+{:04X} has none", u32::from(unknown)).into()
        );
    }
    match show(&set, &request) {
        // The reader has seen enough, as with `| head`.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => Ok(outcome?),
    }
}

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
