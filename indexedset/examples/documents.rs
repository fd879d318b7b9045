//! Searches the text files of a folder, and prints the best ones with a snippet. The default folder is the manual.
//!
//! `cargo run --release --features stem --example documents -- [--folder FOLDER] [--phrase] WORD...`

use encoding_rs::{Encoding, WINDOWS_1252};
use indexedset::analyzer::English;
use indexedset::{IndexedSet, Snippet};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

const USAGE: &str = "usage: documents [--folder FOLDER] [--phrase] WORD...";
const MANUAL: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/manual");

#[derive(IndexedSet)]
struct Page {
    /// The path inside the folder.
    #[index(words, analyzer = English, weight = 2)]
    name: String,
    #[index(words, analyzer = English)]
    text: String,
}

/// Adds the files in and below `folder`. It leaves out hidden ones, and follows no link to a folder.
fn list_files(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        }
        if !entry.file_type()?.is_dir() {
            files.push(entry.path());
        } else if let Err(error) = list_files(&entry.path(), files) {
            eprintln!("skipped {}: {error}", entry.path().display());
        }
    }
    Ok(())
}

/// Reads UTF-8, or UTF-16 with a byte order mark. Other text is taken as Windows-1252, with a message.
fn read_text(path: &Path) -> io::Result<String> {
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    // The start is enough to tell, so a large video is not read whole.
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    (&mut file).take(8192).read_to_end(&mut bytes)?;
    let is_binary = |c: char| c < ' ' && !"\t\n\r\x08\x0B\x0C\x1A\x1B".contains(c);
    if bytes.starts_with(b"%PDF-") || WINDOWS_1252.decode(&bytes).0.contains(is_binary) {
        return Err(io::Error::other("it is not text"));
    }
    file.read_to_end(&mut bytes)?;
    if Encoding::for_bom(&bytes).is_none() {
        match String::from_utf8(bytes) {
            Ok(text) => return Ok(text),
            Err(error) => bytes = error.into_bytes(),
        }
        eprintln!("{} is not UTF-8, so it is read as Windows-1252", path.display());
    }
    // A byte order mark overrides the encoding that is named here.
    Ok(WINDOWS_1252.decode(&bytes).0.into_owned())
}

fn load(folder: &Path) -> io::Result<PageSet> {
    let mut files = Vec::new();
    list_files(folder, &mut files).map_err(|error| io::Error::other(format!("{}: {error}", folder.display())))?;
    files.sort();
    let page = |path: &PathBuf| {
        let text = read_text(path).inspect_err(|error| eprintln!("skipped {}: {error}", path.display())).ok()?;
        Some(Page { name: path.strip_prefix(folder).unwrap_or(path).display().to_string(), text })
    };
    let (mut pages, mut done, mut last_report) = (PageSet::new(), 0, Instant::now());
    // A batch stems each distinct word once, so it is faster than single inserts.
    for batch in files.chunks(200) {
        pages.extend(batch.iter().filter_map(page));
        done += batch.len();
        if last_report.elapsed() > Duration::from_millis(500) {
            eprintln!("read {done} of {} files", files.len());
            last_report = Instant::now();
        }
    }
    Ok(pages)
}

/// The snippet on one line, with its marks in `«»`.
fn highlighted(text: &str, snippet: &Snippet) -> String {
    let (mut line, mut at) = (String::new(), snippet.bytes.start);
    for mark in &snippet.marks {
        line.extend([&text[at..mark.start], "«", &text[mark.clone()], "»"]);
        at = mark.end;
    }
    line += &text[at..snippet.bytes.end];
    Vec::from_iter(line.split(|c: char| c.is_whitespace() || c.is_control()).filter(|part| !part.is_empty())).join(" ")
}

fn run() -> io::Result<()> {
    let (mut folder, mut is_phrase, mut words) = (PathBuf::from(MANUAL), false, Vec::new());
    let mut arguments = std::env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "--folder" => folder = arguments.next().ok_or(io::Error::other(USAGE))?.into(),
            "--phrase" => is_phrase = true,
            option if option.starts_with("--") => return Err(io::Error::other(USAGE)),
            word => words.push(word.to_owned()),
        }
    }
    let query = &if words.is_empty() { "how do I undo a failed transaction".to_owned() } else { words.join(" ") };

    let pages = load(&folder)?;
    let filter = if is_phrase { pages.phrase_text(query).boxed() } else { pages.iter().boxed() };
    let found = pages.relevant(query).and(filter);

    let out = &mut io::stdout().lock();
    writeln!(out, "{} of {} files in {} match `{query}`.", found.clone().count(), pages.len(), folder.display())?;
    for (handle, (score, page)) in found.clone().handles().zip(found.with_score()).take(5) {
        writeln!(out, "\n{score:6.2}  {}", page.name)?;
        if let Some(snippet) = pages.snippet(query, handle, 110).filter(|snippet| snippet.key == "text") {
            writeln!(out, "        {}", highlighted(&page.text, &snippet))?;
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    match run() {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
