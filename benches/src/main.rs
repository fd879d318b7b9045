//! The command that runs the benchmarks and prints their tables.

use std::fs;
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::ExitCode;

use indexedset_benches::filter::Filter;
use indexedset_benches::report::{Report, chart, markdown, page};
use indexedset_benches::session::Session;
use indexedset_benches::{
    Outcome, build_time, features, growth, lists, porting, programs, records, scaling, screens, search, sharing, text,
    tick, workspace_root,
};

const USAGE: &str = "\
Usage: cargo run --release -p indexedset-benches [--features peers] -- [SUITE]... [OPTION]...

Suites, all by default: records strings programs porting screens lists text search documents geometry tick vectors features sharing scaling growth build

  --work NAME    only works whose names begin so: insert, 'contains, 8'
  --size SIZE    records, strings, programs, porting, lists: 10k or 1m; records also 100 or 1k, and programs 100
                 screens: 20k or 1m
                 text: words or names, bulk or churned or prefix, or one of each as in words-bulk
                 search: cities, words, glosses or places
                 documents: judged, tenth, entries or pages
                 geometry: places or annotations
                 vectors: 10k or 100k
  --peer NAME    only peers whose names begin so; `none` leaves indexedset alone
  --rounds N     exactly N rounds, however long they take; for a profiler, make it large
  --runs N       run each suite N times, and give the medians
  --tune         search: only judge quality, on the tuning half of the queries, and print our misses
  --write        put the medians of 5 runs or more in docs/benchmarks.md, and redraw docs/performance.svg

A peer's column gives its cost over ours. The least ratio that we aim for is in brackets.
--work, --size and --peer may be repeated.";

/// A published figure is the median of at least this many runs.
const PUBLISHED_RUNS: usize = 5;

type Suite = fn(&mut Session) -> Outcome;

/// Some suites repeat their own works, so that what takes long to set up lasts for all runs.
const SUITES: [(&str, Suite); 17] = [
    ("records", records::run_with_numbers),
    ("strings", records::run_with_strings),
    ("programs", |session| session.repeat(programs::run)),
    ("porting", |session| session.repeat(porting::run)),
    ("screens", screens::run),
    ("lists", lists::run),
    ("text", text::run),
    ("search", search::run),
    #[cfg(feature = "documents")]
    ("documents", indexedset_benches::documents::run),
    #[cfg(not(feature = "documents"))]
    ("documents", |_| left_out("documents")),
    #[cfg(feature = "geometry")]
    ("geometry", indexedset_benches::geometry::run),
    #[cfg(not(feature = "geometry"))]
    ("geometry", |_| left_out("geometry")),
    ("tick", |session| session.repeat(tick::run)),
    #[cfg(feature = "vectors")]
    ("vectors", indexedset_benches::vectors::run),
    #[cfg(not(feature = "vectors"))]
    ("vectors", |_| left_out("vectors")),
    ("features", |session| session.repeat(features::run)),
    ("sharing", |session| session.repeat(sharing::run)),
    ("scaling", |session| session.repeat(scaling::run)),
    ("growth", growth::run),
    ("build", build_time::run),
];

#[cfg(not(all(feature = "documents", feature = "geometry", feature = "vectors")))]
fn left_out(suite: &str) -> Outcome {
    eprintln!("warning: the suite `{suite}` needs `--features {suite}`, so it is left out");
    Ok(())
}

#[derive(Default)]
struct Options {
    suites: Vec<String>,
    filter: Filter,
    rounds: Option<u64>,
    runs: Option<NonZeroUsize>,
    tune: bool,
    write: bool,
    help: bool,
}

impl Options {
    fn runs(&self) -> usize {
        self.runs.map_or(if self.write { PUBLISHED_RUNS } else { 1 }, NonZeroUsize::get)
    }
}

fn parse(mut arguments: impl Iterator<Item = String>) -> Outcome<Options> {
    let mut options = Options::default();
    while let Some(argument) = arguments.next() {
        let mut value = || arguments.next().ok_or(format!("{argument} needs a value"));
        match argument.as_str() {
            "--work" => options.filter.works.push(value()?),
            "--size" => options.filter.sizes.push(value()?),
            "--peer" => options.filter.peers.push(value()?),
            "--rounds" => options.rounds = Some(value()?.parse().or(Err("--rounds needs a number"))?),
            "--runs" => options.runs = Some(value()?.parse().or(Err("--runs needs a number from 1"))?),
            "--tune" => options.tune = true,
            "--write" => options.write = true,
            "--help" | "-h" => options.help = true,
            name if SUITES.iter().any(|(suite, _)| *suite == name) => options.suites.push(argument),
            _ => return Err(format!("unknown argument `{argument}`\n\n{USAGE}").into()),
        }
    }
    if options.write && (options.filter != Filter::default() || options.runs() < PUBLISHED_RUNS) {
        return Err(
            format!("--write replaces whole suites, so it takes no filter, and {PUBLISHED_RUNS} runs or more").into()
        );
    }
    if options.tune && (options.write || options.suites != ["search"]) {
        return Err("--tune needs the suite `search` alone, and its figures are not for --write".into());
    }
    Ok(options)
}

fn write(path: &Path, content: &str) -> Outcome {
    fs::write(path, content).map_err(|error| format!("{}: {error}", path.display()))?;
    eprintln!("wrote {}", path.display());
    Ok(())
}

fn publish(suite: &str, runs: usize, report: Report) -> Outcome {
    let docs = workspace_root().join("docs");
    let old = fs::read_to_string(docs.join("benchmarks.md")).unwrap_or_default();
    let tables = markdown::render(&report.without_aims());
    let new = page::with_section(&old, &SUITES.map(|suite| suite.0), suite, runs, &tables);
    write(&docs.join("benchmarks.md"), &new)?;
    for label in chart::missing_bars(&new) {
        eprintln!("warning: the chart lacks `{label}` until its suite is written with that peer");
    }
    write(&docs.join("performance.svg"), &chart::render(&new))
}

fn measure(suite: Suite, options: &Options) -> Outcome<Report> {
    let mut session = Session {
        filter: options.filter.clone(),
        rounds: options.rounds,
        runs: NonZeroUsize::new(options.runs()),
        is_tuning: options.tune,
        ..Session::default()
    };
    suite(&mut session)?;
    Ok(session.report)
}

fn run() -> Outcome {
    let options = parse(std::env::args().skip(1))?;
    if options.help {
        println!("{USAGE}");
        return Ok(());
    }
    if cfg!(debug_assertions) {
        eprintln!("warning: without --release these figures mean nothing");
    }
    let wants = |suite: &str| options.suites.is_empty() || options.suites.iter().any(|name| name == suite);

    // Find what is missing now, and not after minutes of measuring.
    if wants("text") {
        text::check_inputs(&options.filter)?;
    }
    if wants("search") {
        search::check_inputs(&options.filter)?;
    }
    #[cfg(feature = "documents")]
    if wants("documents") {
        indexedset_benches::documents::check_inputs(&options.filter)?;
    }

    let mut has_measured = false;
    for &(name, suite) in SUITES.iter().filter(|(name, _)| wants(name)) {
        let report = measure(suite, &options)?;
        if !report.is_empty() {
            has_measured = true;
            println!("{}\n", markdown::render(&report));
            if options.write {
                publish(name, options.runs(), report)?;
            }
        }
    }
    if has_measured { Ok(()) } else { Err("no benchmark matches those filters; --help lists the choices".into()) }
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
