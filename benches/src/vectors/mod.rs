//! `vector` keys on real embeddings, beside a scan and `usearch`.

mod graph;
mod scan;

use std::cell::RefCell;
use std::fs;

use indexedset::{Handle, IndexedSet};

use crate::contest::{Contest, Entry, Sample, Steps, checksum, timed};
use crate::report::numbers::grouped;
use crate::report::{Figure, Proportion, Score, Unit};
use crate::session::{Floors, Session};
use crate::{OURS, Outcome, download, heap};
use graph::Graph;

const LEN: usize = 384;
const BEST: usize = 10;
/// The last of the embeddings. They are never rows, but for a moment when inserts are timed.
const QUERIES: usize = 1000;
const JUDGED_QUERIES: usize = 300;
/// One row in so many passes the filter.
const KINDS: usize = 50;
const SCAN: &str = "f32 scan";
const USEARCH: &str = "usearch";
const NO_CLASH: &str = "no key is unique";

type Vector = [f32; LEN];
type Search<'a> = &'a dyn Fn(&Vector) -> Vec<usize>;

/// What the exact and the approximate set have in common.
trait Ours: IndexedSet + FromIterator<Self::Row> {
    fn row(place: usize, vector: &Vector) -> Self::Row;
    fn best(&self, query: &Vector, is_filtered: bool) -> Vec<usize>;

    fn of(rows: &[Vector]) -> Self {
        rows.iter().enumerate().map(|(place, vector)| Self::row(place, vector)).collect()
    }
}

macro_rules! contestant {
    ($row:ident, $set:ident, $($option:ident),*) => {
        #[derive(IndexedSet)]
        struct $row {
            #[index($($option),*)]
            vector: [f32; LEN],
            #[index]
            kind: usize,
            place: usize,
        }

        impl Ours for $set {
            fn row(place: usize, vector: &Vector) -> $row {
                $row { vector: *vector, kind: place % KINDS, place }
            }

            fn best(&self, query: &Vector, is_filtered: bool) -> Vec<usize> {
                let nearest = self.nearest_vector(query);
                match is_filtered {
                    true => nearest.and(self.where_kind(&0)).take(BEST).map(|row| row.place).collect(),
                    false => nearest.take(BEST).map(|row| row.place).collect(),
                }
            }
        }
    };
}

contestant!(Exact, ExactSet, vector);
contestant!(Rough, RoughSet, vector, approximate);

/// The same rows, to tell what the index adds.
#[derive(IndexedSet)]
struct Plain {
    _vector: Vector,
    #[index]
    kind: usize,
    _place: usize,
}

fn embeddings() -> Outcome<Vec<Vector>> {
    let path = download::cache().join("glosses-minilm.f32");
    let bytes = fs::read(&path)
        .map_err(|error| format!("{}: {error}. Make it with benches/scripts/embed_glosses.py", path.display()))?;
    let parts: Vec<f32> = bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
    match parts.as_chunks() {
        (vectors, []) if vectors.len() >= 100_000 + QUERIES => Ok(vectors.to_vec()),
        _ => Err(format!("{} is cut short. Make it again", path.display()).into()),
    }
}

pub fn run(session: &mut Session) -> Outcome {
    let sizes = Vec::from_iter(
        [("10k", 10_000), ("100k", 100_000)].into_iter().filter(|size| session.filter.wants_size(size.0)),
    );
    let vectors = if sizes.is_empty() { Vec::new() } else { embeddings()? };
    for (_, rows) in sizes {
        let (rows, queries) = (&vectors[..rows], &vectors[vectors.len() - QUERIES..]);
        let title = format!("Vectors, {} rows", grouped(rows.len()));
        let graph = session.filter.wants_contestant(USEARCH).then(|| Graph::new(rows, QUERIES)).transpose()?;
        let bench = Bench { title, rows, queries, graph };
        let exact: ExactSet = bench.measure(session, "exact", true)?;
        let rough: RoughSet = bench.measure(session, "approximate", false)?;
        // These come last, since removals may wear a graph.
        bench.write(session, exact, "exact")?;
        bench.write(session, rough, "approximate")?;
    }
    Ok(())
}

struct Bench<'a> {
    title: String,
    rows: &'a [Vector],
    queries: &'a [Vector],
    graph: Option<Graph>,
}

impl Bench<'_> {
    fn measure<Set: Ours>(&self, session: &mut Session, kind: &str, is_exact: bool) -> Outcome<Set> {
        let (set, usage) = heap::measure(|| Set::of(self.rows));
        self.search(session, &set, &format!("{kind}, best 10"), is_exact, false)?;
        self.search(session, &set, &format!("{kind}, best 10 of the 2% that pass"), is_exact, true)?;
        let row = |(place, vector): (usize, &Vector)| Plain { _vector: *vector, kind: place % KINDS, _place: place };
        let plain = heap::measure(|| self.rows.iter().enumerate().map(row).collect::<PlainSet>()).1;
        let sizes = [
            Figure::new("index", (usage.kept - plain.kept) / self.rows.len() as f64),
            Figure::new("vector", size_of::<Vector>() as f64),
        ];
        let proportion =
            Proportion::new(&format!("{kind}, {} rows", grouped(self.rows.len())), Unit::Bytes, sizes, Some(0.3));
        session.report.proportions.push("Size of a vector index, for each row", proportion);
        Ok(set)
    }

    /// In percent. Embeddings may be equal, so any row counts that is as near as the last of the truly best.
    fn recall(&self, search: Search<'_>, last_of_best: &[usize]) -> f64 {
        let found = self.queries.iter().zip(last_of_best).map(|(query, &last)| {
            let product =
                |place: usize| self.rows[place].iter().zip(query).map(|(&a, &b)| f64::from(a * b)).sum::<f64>();
            search(query).into_iter().filter(|&place| product(place) >= product(last) - 1e-6).count()
        });
        100.0 * found.sum::<usize>() as f64 / (last_of_best.len() * BEST) as f64
    }

    fn search(&self, session: &mut Session, set: &impl Ours, work: &str, is_exact: bool, is_filtered: bool) -> Outcome {
        if !session.filter.wants_work(work) {
            return Ok(());
        }
        let ours = |query: &Vector| set.best(query, is_filtered);
        let scan = |query: &Vector| {
            scan::best(self.rows, (0..self.rows.len()).step_by(if is_filtered { KINDS } else { 1 }), query)
        };
        let last_of_best = Vec::from_iter(self.queries[..JUDGED_QUERIES].iter().map(|query| scan(query)[BEST - 1]));
        let mut recalls = vec![(OURS, self.recall(&ours, &last_of_best))];
        if is_exact && recalls[0].1 < 100.0 {
            return Err(format!("{work}: {OURS} disagrees with the scan").into());
        }
        let mut searches: Vec<(&str, Search<'_>)> = vec![(OURS, &ours), (SCAN, &scan)];
        let passes: Option<fn(usize) -> bool> = is_filtered.then_some(|place| place % KINDS == 0);
        let in_graph = self.graph.as_ref().map(|graph| {
            // The narrowest walk that finds as much as we do. No walk is exact, so it need not pass 99%.
            let widths = std::iter::successors(Some(BEST), |width| Some(width + width / 4)).take(20);
            let mut walks =
                widths.map(|width| (width, self.recall(&|query| graph.search(query, width, passes), &last_of_best)));
            let walk =
                (is_filtered || !is_exact).then(|| walks.find(|walk| walk.1 >= recalls[0].1.min(99.0))).flatten();
            recalls.push((USEARCH, walk.map_or(100.0, |walk| walk.1)));
            move |query: &Vector| {
                walk.map_or_else(|| graph.exact(query), |(width, _)| graph.search(query, width, passes))
            }
        });
        searches.extend(in_graph.as_ref().map(|search| (USEARCH, search as Search<'_>)));
        let score = Score {
            work: format!("{work}, {} rows", grouped(self.rows.len())),
            queries: JUDGED_QUERIES,
            percentages: recalls,
        };
        session.report.scores.push("Recall, in percent", score);

        let floors: &Floors = match (is_filtered, is_exact) {
            (true, _) => &[(SCAN, 0.9), (USEARCH, 3.0)],
            (false, true) => &[(SCAN, 2.5), (USEARCH, 2.5)],
            (false, false) => &[(SCAN, 8.0), (USEARCH, 1.0)],
        };
        session.repeat(|session| {
            let entries = searches.iter().map(|&(name, search)| {
                Entry::new(name, move |run| {
                    Sample::unchecked(timed(|| checksum(&self.queries[..run.steps], |query| search(query)[0] as u64)).1)
                })
            });
            session.compare(
                &self.title,
                Contest::new(work, Steps { first: 8, enough: 128, most: QUERIES }, entries),
                floors,
            );
            Ok(())
        })
    }

    /// Each run adds 200 rows and takes them out again. One work times the first, and the other both.
    fn write<Set: Ours>(&self, session: &mut Session, set: Set, kind: &str) -> Outcome {
        let (set, added) = (RefCell::new(set), Vec::from_iter((self.rows.len()..).zip(&self.queries[..200])));
        session.repeat(|session| {
            for (work, with_removal) in
                [(format!("{kind}, insert"), false), (format!("{kind}, remove and insert"), true)]
            {
                let sample = move |inserting, removing| {
                    Sample::unchecked(if with_removal { inserting + removing } else { inserting })
                };
                let mut entries = vec![Entry::new(OURS, |_| {
                    let set = &mut *set.borrow_mut();
                    let insert =
                        |&(place, vector): &(usize, &Vector)| set.insert(Set::row(place, vector)).expect(NO_CLASH);
                    let (handles, inserting): (Vec<Handle<Set::Row>>, _) = timed(|| added.iter().map(insert).collect());
                    sample(inserting, timed(|| handles.into_iter().filter_map(|handle| set.remove(handle)).count()).1)
                })];
                entries.extend(self.graph.as_ref().map(|graph| {
                    Entry::new(USEARCH, |_| {
                        let inserting = timed(|| added.iter().for_each(|&(place, vector)| graph.add(place, vector))).1;
                        sample(inserting, timed(|| added.iter().for_each(|&(place, _)| graph.remove(place))).1)
                    })
                }));
                if session.filter.wants_work(&work) {
                    let mut contest = Contest::new(&work, Steps::ONE, entries);
                    contest.operations_per_step = added.len();
                    session.compare(&self.title, contest, &[(USEARCH, 20.0)]);
                }
            }
            Ok(())
        })
    }
}
