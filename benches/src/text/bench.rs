//! The works of the text benchmark on one corpus.
//!
//! Our sets race the peers together, and then each has a table. So a peer is timed once, and not once for each table.

use super::contestant::{BTREE_SET, Contestant, MEMMEM, MYERS_SCAN, SUFFIX_ARRAY, TANTIVY, answer_all, contest};
use super::corpus::Corpus;
use super::finder::{Build, Finder};
use super::question::Question::{self, Contains, FuzzyContains, FuzzyStartsWith, Search, StartsWith};
use super::state::State;
use super::{coverage, ours};
use crate::contest::{Contest, Entry, Sample, Steps};
use crate::report::{Figure, Proportion, Unit};
use crate::session::{Floors, Session};
use crate::{OURS, Outcome};

/// Each question, with the ratios that we aim for on the words.
const QUESTIONS: [(Question, &Floors); 14] = [
    (Contains { chars: 1 }, &[(MEMMEM, 0.8)]),
    (Contains { chars: 2 }, &[(MEMMEM, 1.0)]),
    (Contains { chars: 5 }, &[(MEMMEM, 15.0)]),
    (Contains { chars: 8 }, &[(MEMMEM, 50.0), (SUFFIX_ARRAY, 0.3)]),
    (Contains { chars: 12 }, &[(MEMMEM, 50.0)]),
    (FuzzyContains { chars: 5, distance: 1 }, &[(MYERS_SCAN, 20.0)]),
    (FuzzyContains { chars: 8, distance: 1 }, &[(MYERS_SCAN, 40.0)]),
    (FuzzyContains { chars: 12, distance: 2 }, &[(MYERS_SCAN, 10.0)]),
    (StartsWith { chars: 3 }, &[(BTREE_SET, 1.0)]),
    (StartsWith { chars: 8 }, &[(BTREE_SET, 1.0)]),
    (FuzzyStartsWith { chars: 5, distance: 1 }, &[(MYERS_SCAN, 150.0)]),
    (FuzzyStartsWith { chars: 8, distance: 1 }, &[(MYERS_SCAN, 120.0)]),
    (FuzzyStartsWith { chars: 8, distance: 2 }, &[(MYERS_SCAN, 15.0)]),
    (Search, &[(TANTIVY, 1.0)]),
];

const INDEX_SIZE: &str = "index size";
const MOST_BYTES_A_BYTE: f64 = 8.0;
/// There are many contests, so each gets fewer rounds than other work does.
const ROUNDS: u64 = 2;

/// One of our sets, and the title of its table.
struct Set<'corpus> {
    state: State,
    table: String,
    contestant: Contestant<'corpus>,
}

pub struct Bench<'corpus> {
    corpus: &'corpus Corpus,
    title: &'static str,
    sets: Vec<Set<'corpus>>,
    peers: Vec<Contestant<'corpus>>,
    has_floors: bool,
}

impl<'corpus> Bench<'corpus> {
    pub fn new(
        corpus: &'corpus Corpus,
        title: &'static str,
        states: &[State],
        peers: Vec<Contestant<'corpus>>,
        has_floors: bool,
    ) -> Self {
        let set = |&state: &State| {
            let (state_title, build) = state.title_and_build();
            Set { state, table: format!("{title}, {state_title}"), contestant: Contestant::ours(corpus, build) }
        };
        Self { corpus, title, sets: states.iter().map(set).collect(), peers, has_floors }
    }

    pub fn run(&self, session: &mut Session) -> Outcome {
        let searchers = self.sets_for(Search, session).map(|set| set.contestant.finder());
        let searchers: Vec<&dyn Finder> = searchers.collect();
        if !searchers.is_empty() {
            coverage::check(self.corpus, &searchers)?;
        }
        session.repeat(|session| {
            self.time_builds(session);
            QUESTIONS.into_iter().for_each(|(question, floors)| self.time_question(session, question, floors));
            Ok(())
        })?;
        if session.filter.wants_work(INDEX_SIZE) {
            self.sets.iter().filter(|set| set.state != State::Prefix).for_each(|set| self.weigh_index(session, set));
        }
        Ok(())
    }

    /// The sets that answer a question, if it is wanted.
    fn sets_for(
        &self,
        question: Question,
        session: &Session,
    ) -> impl Iterator<Item = &Set<'corpus>> + use<'_, 'corpus> {
        let is_wanted = session.filter.wants_work(&question.name());
        self.sets.iter().filter(move |set| is_wanted && (set.state != State::Prefix || question.is_about_prefixes()))
    }

    fn rival_indexes(&self) -> impl Iterator<Item = &Contestant<'corpus>> {
        self.peers.iter().filter(|peer| peer.indexes_substrings)
    }

    /// Races a contest that begins with one entry for each of `rows`, and records each of those beside all the peers.
    fn compare(&self, session: &mut Session, mut contest: Contest<'_>, rows: &[TableRow<'_>]) {
        contest.rounds = ROUNDS;
        let costs = session.race(self.title, contest);
        let (ours, peers) = costs.split_at(rows.len());
        for (row, ours) in rows.iter().zip(ours) {
            let costs = peers.iter().chain([ours]).cloned().collect();
            let floors = if self.has_floors { row.floors } else { &[] };
            session.record_comparison(row.table, row.work, Unit::Nanoseconds, costs, floors);
        }
    }

    fn time_builds(&self, session: &mut Session) {
        let probe = Contains { chars: 5 };
        let queries = &probe.queries(self.corpus)[..16];
        let entry = |name: &'static str, build: Build| {
            Entry::new(name, move |_| {
                let (finder, elapsed) = build(self.corpus);
                Sample { elapsed, answer: answer_all(&*finder, probe, queries) }
            })
        };
        let (mut rows, mut entries) = (Vec::new(), Vec::new());
        for set in &self.sets {
            for &(work, build, floors) in set.state.builds().iter().filter(|(work, ..)| session.filter.wants_work(work))
            {
                rows.push(TableRow { table: &set.table, work, floors });
                entries.push(entry(OURS, build));
            }
        }
        if !rows.is_empty() {
            entries.extend(self.rival_indexes().map(|peer| entry(peer.name, peer.build)));
            self.compare(session, Contest::new("building the index", Steps::ONE, entries), &rows);
        }
    }

    fn time_question(&self, session: &mut Session, question: Question, floors: &Floors) {
        let (sets, work) = (Vec::from_iter(self.sets_for(question, session)), &question.name());
        let Some((first, others)) = sets.split_first() else { return };
        let others = others.iter().map(|set| &set.contestant).chain(&self.peers);
        let rows = Vec::from_iter(sets.iter().map(|set| TableRow { table: &set.table, work, floors }));
        self.compare(session, contest(question, &first.contestant, others), &rows);
    }

    fn weigh_index(&self, session: &mut Session, set: &Set<'_>) {
        let index = set.contestant.bytes() - ours::bytes_without_key(self.corpus, set.state == State::Bulk);
        let sizes = self.rival_indexes().map(|peer| Figure::new(peer.name, peer.bytes()));
        let sizes = sizes.chain([Figure::new(OURS, index)]).collect();
        session.record_comparison(&set.table, INDEX_SIZE, Unit::Bytes, sizes, &[]);

        let sizes = [Figure::new("index", index), Figure::new("text", self.corpus.text_bytes() as f64)];
        let proportion = Proportion::new(&set.table, Unit::Bytes, sizes, Some(MOST_BYTES_A_BYTE));
        session.report.proportions.push("Index bytes for each byte of text", proportion);
    }
}

/// Where one of our costs is recorded.
struct TableRow<'a> {
    table: &'a str,
    work: &'a str,
    floors: &'a Floors,
}
