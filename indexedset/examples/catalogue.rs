//! A list screen: filters, an order and a page are chosen at run time, and the total is shown.
//!
//! The rows are the named Unicode characters.
//!
//! ```sh
//! cargo run --release --example catalogue -- --block Arrows --contains double --sort name --page 2
//! ```

use indexedset::{BoxedRows, IndexedSet};
use std::error::Error;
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
  --sort COLUMN     code (the default), name or block
  --descending      greatest first
  --page N          from 1
  --per-page N      20 by default";

#[derive(IndexedSet)]
struct Character {
    #[index(range)]
    glyph: char,
    #[index(range, fulltext, ignore_case)]
    name: String,
    #[index(range, ignore_case)]
    block: &'static str,
}

#[derive(Clone, Copy)]
enum Column {
    Code,
    Name,
    Block,
}

struct Request {
    blocks: Vec<String>,
    contains: Option<String>,
    from: Option<char>,
    to: Option<char>,
    only_letters: bool,
    sort: Column,
    descending: bool,
    page: usize,
    per_page: usize,
}

fn select<'set>(set: &'set CharacterSet, request: &Request) -> BoxedRows<'set, Character> {
    let mut rows = match request.sort {
        Column::Code => set.order_by_glyph().boxed(),
        Column::Name => set.order_by_name().boxed(),
        Column::Block => set.order_by_block().boxed(),
    };
    if request.descending {
        rows = rows.rev().boxed();
    }
    if !request.blocks.is_empty() {
        rows = rows.and(set.where_any_block(&request.blocks)).boxed();
    }
    if let Some(text) = &request.contains {
        rows = rows.and(set.contains_name(text)).boxed();
    }
    if let Some(from) = request.from {
        rows = rows.and(set.range_glyph(from..)).boxed();
    }
    if let Some(to) = request.to {
        rows = rows.and(set.range_glyph(..=to)).boxed();
    }
    if request.only_letters {
        rows = rows.and_where(|character| character.glyph.is_alphabetic()).boxed();
    }
    rows
}

fn show(rows: BoxedRows<'_, Character>, &Request { page, per_page, .. }: &Request) -> io::Result<()> {
    let (total, mut out) = (rows.clone().count(), io::stdout().lock());
    for Character { glyph, name, block } in rows.skip((page - 1).saturating_mul(per_page)).take(per_page) {
        writeln!(out, "U+{:04X}\t{glyph}\t{name:<60}\t{block}", u32::from(*glyph))?;
    }
    writeln!(out, "Page {page} of {}. Characters in all: {total}.", total.div_ceil(per_page).max(1))
}

fn code_point(text: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(text.trim().trim_start_matches(['U', 'u', '+']), 16).ok()?)
}

fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Request, String> {
    let mut request = Request {
        blocks: Vec::new(),
        contains: None,
        from: None,
        to: None,
        only_letters: false,
        sort: Column::Code,
        descending: false,
        page: 1,
        per_page: 20,
    };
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
            "--sort" => {
                request.sort = match value()?.as_str() {
                    "code" => Column::Code,
                    "name" => Column::Name,
                    "block" => Column::Block,
                    other => return Err(wrong(other, "code, name or block")),
                }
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
    match show(select(&set, &request), &request) {
        // The reader has seen enough, as with `| head`.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => Ok(outcome?),
    }
}

fn main() -> ExitCode {
    run().inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
