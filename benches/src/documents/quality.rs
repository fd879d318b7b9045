//! nDCG@10 on a collection with judged questions, which the user gives as three files.

use std::collections::HashMap;
use std::path::Path;
use std::{env, fs};

use super::corpus::{Corpus, Document};
use super::engine::{Engine, LIMIT, without_stop_words};
use super::{load_all, record_memory};
use crate::Outcome;
use crate::report::Score;
use crate::session::Session;

const DIRECTORY_VARIABLE: &str = "INDEXEDSET_JUDGED";
const MOST_BYTES_PER_BYTE: f64 = 1.5;

struct Question {
    text: String,
    /// The grade of each judged document, by its id.
    grades: HashMap<String, f64>,
}

/// The lines of a file of tab-separated values that has no header.
fn read<const COLUMNS: usize>(path: &Path) -> Outcome<Vec<[String; COLUMNS]>> {
    let text = fs::read_to_string(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let lines = (1..).zip(text.trim_start_matches('\u{FEFF}').lines()).filter(|(_, line)| !line.trim().is_empty());
    let columns_of = |(number, line): (usize, &str)| {
        let columns = Vec::from_iter(line.splitn(COLUMNS, '\t').map(|column| column.trim().to_owned()));
        let message = format!("{}, line {number}: expected {COLUMNS} columns, parted by tabs", path.display());
        columns.try_into().or(Err(message.into()))
    };
    lines.map(columns_of).collect()
}

/// The questions for which some document has a grade above 0.
fn questions(directory: &Path) -> Outcome<Vec<Question>> {
    let mut grades: HashMap<String, HashMap<String, f64>> = HashMap::new();
    for [question, document, grade] in read(&directory.join("qrels.tsv"))? {
        let grade: f64 = grade.parse().or(Err(format!("qrels.tsv: the grade `{grade}` is not a number")))?;
        if grade > 0.0 {
            grades.entry(question).or_default().insert(document, grade);
        }
    }
    let judged = |[id, text]: [String; 2]| Some(Question { text, grades: grades.remove(&id)? });
    let questions = Vec::from_iter(read(&directory.join("queries.tsv"))?.into_iter().filter_map(judged));
    if questions.is_empty() { Err("qrels.tsv judges no question of queries.tsv".into()) } else { Ok(questions) }
}

fn discounted_gain(grades: impl IntoIterator<Item = f64>) -> f64 {
    grades.into_iter().take(LIMIT).zip(2..).map(|(grade, place)| grade / f64::from(place).log2()).sum()
}

fn mean_ndcg(engine: &mut dyn Engine<'_>, ids: &[String], questions: &[Question], typed: fn(&str) -> String) -> f64 {
    let ndcg = |Question { text, grades }: &Question| {
        let mut ideal = Vec::from_iter(grades.values().copied());
        ideal.sort_by(|a, b| b.total_cmp(a));
        let found = engine.best(&typed(text)).into_iter().map(|at| grades.get(&ids[at]).copied().unwrap_or(0.0));
        discounted_gain(found) / discounted_gain(ideal)
    };
    questions.iter().map(ndcg).sum::<f64>() / questions.len() as f64
}

pub fn run(session: &mut Session) -> Outcome {
    let Some(directory) = env::var_os(DIRECTORY_VARIABLE) else {
        eprintln!("warning: {DIRECTORY_VARIABLE} names no judged collection, so nDCG is left out");
        return Ok(());
    };
    let directory = Path::new(&directory);
    let (ids, documents): (Vec<String>, Vec<Document>) =
        read(&directory.join("docs.tsv"))?.into_iter().map(|[id, title, body]| (id, Document { title, body })).unzip();
    let name = directory.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let (corpus, questions) = (Corpus { name, documents }, questions(directory)?);

    let mut engines = load_all(&session.filter, &corpus);
    // We drop stop words ourselves. The peers can be given a list too, and the second work gives them ours.
    let stripped: fn(&str) -> String = |text| Vec::from_iter(without_stop_words(text)).join(" ");
    for (work, typed) in [("as typed", str::to_owned as fn(&str) -> String), ("without stop words", stripped)] {
        let percentages =
            engines.iter_mut().map(|(name, it)| (*name, 100.0 * mean_ndcg(&mut **it, &ids, &questions, typed)));
        let score = Score {
            work: format!("{}, {work}", corpus.name),
            queries: questions.len(),
            percentages: percentages.collect(),
        };
        session.report.scores.push("nDCG@10 of documents", score);
    }
    record_memory(session, &corpus, &engines, MOST_BYTES_PER_BYTE);
    Ok(())
}
