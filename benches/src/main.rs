//! The command that runs the benchmarks and prints their tables.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use indexedset_benches::filter::Filter;
use indexedset_benches::report::{chart, markdown};
use indexedset_benches::session::Session;
use indexedset_benches::{Outcome, build_time, features, growth, records, scaling, text, workspace_root};

const USAGE: &str = "\
Usage: cargo run --release -p indexedset-benches [--features peers] -- [SUITE]... [OPTION]...

Suites, all by default: records strings text features scaling growth build

  --work NAME    only works whose names begin so: insert, 'contains, 8'
  --size SIZE    records, strings: 100, 1k, 10k or 1m
                 text: words or names, bulk or churned or prefix, or one of each as in words-bulk
  --peer NAME    only peers whose names begin so; `none` leaves indexedset alone
  --rounds N     exactly N rounds, however long they take; for a profiler, make it large
  --chart FILE   draw the chart there, and not beside the executable
  --write        put the tables in docs/performance.md and the chart in docs/performance.svg

--work, --size and --peer may be repeated.";

type Suite = fn(&mut Session) -> Outcome;

const SUITES: [(&str, Suite); 7] = [
    ("records", records::run_with_numbers),
    ("strings", records::run_with_strings),
    ("text", text::run),
    ("features", features::run),
    ("scaling", scaling::run),
    ("growth", growth::run),
    ("build", build_time::run),
];

#[derive(Default)]
struct Options {
    suites: Vec<String>,
    filter: Filter,
    rounds: Option<u64>,
    chart: Option<PathBuf>,
    write: bool,
    help: bool,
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
            "--chart" => options.chart = Some(value()?.into()),
            "--write" => options.write = true,
            "--help" | "-h" => options.help = true,
            name if SUITES.iter().any(|(suite, _)| *suite == name) => options.suites.push(argument),
            _ => return Err(format!("unknown argument `{argument}`\n\n{USAGE}").into()),
        }
    }
    if options.write && (!options.suites.is_empty() || options.filter != Filter::default()) {
        return Err("--write replaces every table, so it takes no suite and no filter".into());
    }
    Ok(options)
}

fn write(path: &Path, content: &str) -> Outcome {
    fs::write(path, content).map_err(|error| format!("{}: {error}", path.display()))?;
    eprintln!("wrote {}", path.display());
    Ok(())
}

fn page_with(path: &Path, tables: &str) -> Outcome<String> {
    let page = fs::read_to_string(path).map_err(Into::into);
    page.and_then(|page| markdown::splice(&page, tables)).map_err(|error| format!("{}: {error}", path.display()).into())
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
    let page = workspace_root().join("docs/performance.md");
    if options.write {
        page_with(&page, "")?;
    }
    if wants("text") {
        text::check_inputs(&options.filter)?;
    }

    let mut session = Session { filter: options.filter, rounds: options.rounds, ..Session::default() };
    let mut chosen = SUITES.iter().filter(|(name, _)| wants(name));
    let outcome = chosen.try_for_each(|(_, suite)| suite(&mut session));
    let tables = markdown::render(&session.report);
    println!("{tables}");
    outcome?;
    if session.report.is_empty() {
        return Err("no benchmark matches those filters; --help lists the choices".into());
    }

    let chart = chart::render(&session.report);
    if options.write {
        write(&page, &page_with(&page, &tables)?)?;
        write(&page.with_extension("svg"), &chart)?;
    }
    let beside_executable = std::env::current_exe()?.with_file_name("performance.svg");
    write(&options.chart.unwrap_or(beside_executable), &chart)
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
