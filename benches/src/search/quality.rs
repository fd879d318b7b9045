//! How often the row that was meant comes first.

use super::corpus::{Corpus, Source};
use super::queries::{Half, Queries, Query};
use super::searcher::Ranker;
use super::typing::Typing::{self, *};
use super::typing::plain;
use crate::filter::Filter;
use crate::report::Score;
use crate::session::Session;
use crate::{OURS, Outcome};

const TABLE: &str = "Meant row first, in percent";
const MOST_QUERIES: usize = 1000;
/// There are many texts for each kind of query here, and each query costs a server far more.
const MOST_GLOSS_QUERIES: usize = 500;

/// The name and the kind of typing of each wanted work.
pub fn works(source: Source, filter: &Filter) -> Vec<(String, Typing)> {
    let typings: &[Typing] = match source {
        Source::Cities => {
            &[Name, Punctuated, Swapped, HyphensForSpaces, StraightApostrophe, NoApostrophe, Joined, SpacesForHyphens]
        }
        Source::Words => &[Swapped, Misspelt],
        Source::Glosses => &[Name, NameAndGlossWord, GlossWords, GlossWordsWithTypo],
        Source::Places => &[],
    };
    let works = typings.iter().map(|&typing| (format!("{}, {}", source.name(), typing.name()), typing));
    works.filter(|(work, _)| filter.wants_work(work)).collect()
}

pub fn judge(session: &mut Session, corpus: &Corpus, queries: &Queries<'_>, rankers: &[&dyn Ranker]) -> Outcome {
    let (half, table) = match session.is_tuning {
        true => (Half::Tuning, format!("{TABLE}, on the tuning half")),
        false => (Half::Reported, TABLE.to_owned()),
    };
    let count = if corpus.has_glosses() { MOST_GLOSS_QUERIES } else { MOST_QUERIES };
    for (work, typing) in works(corpus.source, &session.filter) {
        eprintln!("{table}: {work}");
        let queries = queries.draw(typing, half, count);
        if queries.is_empty() {
            return Err(format!("{work}: no row can be typed in this way").into());
        }
        let mut percentages = Vec::new();
        for &ranker in rankers {
            let misses = misses(ranker, corpus, typing, &queries)?;
            if session.is_tuning && ranker.name() == OURS {
                misses.iter().for_each(|miss| println!("{work}\t{}", miss.describe(corpus)));
            }
            percentages.push((ranker.name(), 100.0 * (queries.len() - misses.len()) as f64 / queries.len() as f64));
        }
        session.report.scores.push(&table, Score { work, queries: queries.len(), percentages });
    }
    Ok(())
}

struct Miss<'a> {
    query: &'a Query,
    first: Option<usize>,
}

impl Miss<'_> {
    /// What was typed, what was meant and what came first, between tabs.
    fn describe(&self, corpus: &Corpus) -> String {
        let text = |place: usize| match &corpus.rows[place] {
            row if corpus.has_glosses() => format!("{}: {}", row.name, row.gloss),
            row => row.name.clone(),
        };
        format!("{}\t{}\t{}", self.query.typed, text(self.query.meant), self.first.map_or("(nothing)".to_owned(), text))
    }
}

fn misses<'a>(ranker: &dyn Ranker, corpus: &Corpus, typing: Typing, queries: &'a [Query]) -> Outcome<Vec<Miss<'a>>> {
    // No query has capitals or accents, so none can tell apart texts that differ only in those.
    let text = |place: usize| plain(typing.meant_text(&corpus.rows[place]));
    let mut misses = Vec::new();
    for query in queries {
        let first = ranker.first(&query.typed)?;
        if first.map(text) != Some(text(query.meant)) {
            misses.push(Miss { query, first });
        }
    }
    Ok(misses)
}
