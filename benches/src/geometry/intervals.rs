//! Overlaps among the annotations of a chromosome.

use std::ops::Range;

use coitrees::{COITree, GenericInterval, IntervalTree};
use indexedset::IndexedSet;
use iset::IntervalMap;

use super::{QUERIES, Table, asking};
use crate::contest::{Entry, Sample, checksum, timed};
use crate::report::numbers::grouped;
use crate::session::Session;
use crate::{OURS, Outcome};

const ISET: &str = "iset";
const COITREES: &str = "coitrees, built once";
const WINDOW: i32 = 100_000;
const LONG_ONES: i32 = 10;

#[derive(IndexedSet)]
struct Annotation {
    #[index(interval)]
    span: Range<i32>,
    id: u32,
}

/// What the contestants that take single inserts have in common.
trait Live: Default {
    fn add(&mut self, span: Range<i32>, id: u32);
    fn overlaps(&self, span: &Range<i32>) -> u64;

    fn filled(spans: &[Range<i32>]) -> Self {
        let mut index = Self::default();
        spans.iter().zip(0..).for_each(|(span, id)| index.add(span.clone(), id));
        index
    }
}

impl Live for AnnotationSet {
    fn add(&mut self, span: Range<i32>, id: u32) {
        self.insert(Annotation { span, id }).expect("no key is unique");
    }

    fn overlaps(&self, span: &Range<i32>) -> u64 {
        checksum(self.overlapping_span(span.clone()), |annotation| annotation.id.into())
    }
}

impl Live for IntervalMap<i32, u32> {
    fn add(&mut self, span: Range<i32>, id: u32) {
        self.force_insert(span, id);
    }

    fn overlaps(&self, span: &Range<i32>) -> u64 {
        checksum(self.values(span.clone()), |&id| id.into())
    }
}

/// It ends with a query, since we put off some of the work until then.
fn inserting<'a, L: Live>(name: &'a str, spans: &'a [Range<i32>]) -> Entry<'a> {
    Entry::new(name, move |_| {
        let ((_index, answer), elapsed) = timed(|| {
            let index = L::filled(spans);
            let answer = index.overlaps(&(i32::MAX - 1..i32::MAX)) + index.overlaps(&spans[0]);
            (index, answer)
        });
        Sample::checked(elapsed, answer)
    })
}

fn asking_and_inserting<'a, L: Live>(name: &'a str, spans: &'a [Range<i32>]) -> Entry<'a> {
    Entry::new(name, move |_| {
        let mut index = L::default();
        Sample::of(|| {
            checksum(spans.iter().zip(0..), |(span, id)| {
                let answer = index.overlaps(span);
                index.add(span.clone(), id);
                answer
            })
        })
    })
}

struct Indexes {
    ours: AnnotationSet,
    iset: IntervalMap<i32, u32>,
    coitree: COITree<u32, u32>,
}

impl Indexes {
    fn new(spans: &[Range<i32>]) -> Self {
        let closed = spans.iter().zip(0..).map(|(span, id)| coitrees::Interval::new(span.start, span.end - 1, id));
        Self { ours: Live::filled(spans), iset: Live::filled(spans), coitree: COITree::new(&Vec::from_iter(closed)) }
    }

    fn entries<'a>(&'a self, queries: &'a [Range<i32>]) -> Vec<Entry<'a>> {
        let in_coitree = |span: &Range<i32>| {
            let mut sum = 0;
            self.coitree
                .query(span.start, span.end - 1, |found| sum += u64::from(*GenericInterval::<u32>::metadata(found)));
            sum
        };
        vec![
            asking(OURS, queries, |span| self.ours.overlaps(span)),
            asking(ISET, queries, |span| self.iset.overlaps(span)),
            asking(COITREES, queries, in_coitree),
        ]
    }
}

pub fn run(session: &mut Session, spans: &[Range<i32>]) -> Outcome {
    let (title, floors) = (format!("Intervals, {} annotations", grouped(spans.len())), &[(ISET, 1.3)]);
    let length = spans.iter().map(|span| span.end).max().unwrap_or(0);
    let long_ones = (0..LONG_ONES).map(|at| length / LONG_ONES / 2 * at..length / 2 + length / LONG_ONES / 2 * at);
    let (plain, with_long_ones) =
        (Indexes::new(spans), Indexes::new(&Vec::from_iter(spans.iter().cloned().chain(long_ones))));
    let mut annotations = spans.to_vec();
    fastrand::Rng::with_seed(32).shuffle(&mut annotations);
    let windows = Vec::from_iter(annotations[..QUERIES].iter().map(|span| span.start..span.start + WINDOW));
    session.repeat(|session| {
        let mut table = Table { session, title: &title };
        let entries = vec![inserting::<AnnotationSet>(OURS, spans), inserting::<IntervalMap<_, _>>(ISET, spans)];
        table.writes("insert", spans.len(), floors, entries);
        let entries = vec![
            asking_and_inserting::<AnnotationSet>(OURS, spans),
            asking_and_inserting::<IntervalMap<_, _>>(ISET, spans),
        ];
        table.writes("query and insert in turn", spans.len(), &[], entries);
        table.queries("overlaps of an annotation", floors, plain.entries(&annotations));
        table.queries("overlaps of 100,000 bases", floors, plain.entries(&windows));
        table.queries(
            "overlaps of an annotation, among 10 very long ones",
            floors,
            with_long_ones.entries(&annotations),
        );
        Ok(())
    })
}
