//! The everyday operations under criterion, on the same contestants and workloads as the command.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode, criterion_group, criterion_main};
use indexedset_benches::OURS;
use indexedset_benches::contest::{Contest, Run};
use indexedset_benches::records::{self, BY_HAND, Field, SCANNED_VEC, Work};
use indexedset_benches::text::{self, Contestant, Corpus, Question};

const SIZES: [usize; 2] = [10_000, 1_000_000];

const WORKS: [(&str, Work); 7] = [
    ("insert", Work::Insert),
    ("get", Work::Get),
    ("where", Work::Where),
    ("range", Work::Range),
    ("page", Work::Page),
    ("edit", Work::ModifyKey),
    ("remove", Work::Remove),
];

const QUESTIONS: [(&str, Question); 3] = [
    ("contains", Question::Contains { chars: 8 }),
    ("fuzzy_contains", Question::FuzzyContains { chars: 8, distance: 1 }),
    ("fuzzy_starts_with", Question::FuzzyStartsWith { chars: 8, distance: 1 }),
];

/// An iteration does a whole run of distinct operations, and reports the time of one of them.
fn bench(criterion: &mut Criterion, name: &str, rows: usize, mut contest: Contest<'_>) {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    for entry in 0..contest.entries.len() {
        let (mut calibrated, mut round) = (None, 0);
        group.bench_function(BenchmarkId::new(contest.entries[entry].name, rows), |bencher| {
            let steps = *calibrated.get_or_insert_with(|| contest.calibrate(entry).0);
            bencher.iter_custom(|iterations| {
                let rounds = round..round + iterations;
                round = rounds.end;
                let total: Duration = rounds.map(|round| contest.run(entry, Run { round, steps })).sum();
                total.div_f64((steps * contest.operations_per_step) as f64)
            });
        });
    }
    group.finish();
}

fn records(criterion: &mut Criterion) {
    for rows in SIZES {
        let mut contestants = records::number_contestants();
        contestants.retain(|each| [OURS, BY_HAND, SCANNED_VEC].contains(&each.name));
        let field = Field::new(rows, contestants);
        for (name, work) in WORKS {
            bench(criterion, name, rows, field.contest(work));
        }
    }
}

fn text(criterion: &mut Criterion) {
    let words = match Corpus::words() {
        Ok(words) => words,
        Err(error) => return eprintln!("skipping the text benchmarks: {error}"),
    };
    for rows in SIZES {
        let corpus = words.resized(rows);
        let (ours, peers) = (Contestant::ours(&corpus, text::bulk_loaded), Contestant::peers(&corpus));
        for (name, question) in QUESTIONS {
            bench(criterion, name, rows, text::contest(question, &ours, &peers));
        }
    }
}

criterion_group! {
    name = operations;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = records, text
}
criterion_main!(operations);
