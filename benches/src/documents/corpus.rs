//! Real prose: the entries of the Collaborative International Dictionary of English.

use std::env;
use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use fastrand::Rng;
use flate2::read::GzDecoder;

use crate::Outcome;
use crate::report::numbers::grouped;

const DICTIONARY: &str = "/usr/share/dictd/gcide.dict.dz";
const DICTIONARY_VARIABLE: &str = "INDEXEDSET_GCIDE";

const ENTRIES_IN_A_PAGE: usize = 100;

pub struct Document {
    pub title: String,
    pub body: String,
}

pub struct Corpus {
    pub name: String,
    pub documents: Vec<Document>,
}

impl Corpus {
    pub fn bytes(&self) -> usize {
        self.documents.iter().map(|document| document.title.len() + document.body.len()).sum()
    }
}

#[derive(Clone, Copy)]
pub enum Size {
    Tenth,
    Entries,
    /// The same text as `Entries`, in long documents.
    Pages,
}

impl Size {
    pub const ALL: [Self; 3] = [Self::Tenth, Self::Entries, Self::Pages];

    pub fn name(self) -> &'static str {
        match self {
            Self::Tenth => "tenth",
            Self::Entries => "entries",
            Self::Pages => "pages",
        }
    }

    pub fn load(self) -> Outcome<Corpus> {
        let mut bytes = Vec::new();
        GzDecoder::new(File::open(dictionary_path()?)?).read_to_end(&mut bytes)?;
        let mut documents = entries(&String::from_utf8_lossy(&bytes));
        if let Self::Pages = self {
            let page = |entries: &[Document]| Document {
                title: entries[0].title.clone(),
                body: Vec::from_iter(entries.iter().map(|entry| entry.body.as_str())).join("\n"),
            };
            documents = documents.chunks(ENTRIES_IN_A_PAGE).map(page).collect();
        }
        Rng::with_seed(24).shuffle(&mut documents);
        if let Self::Tenth = self {
            documents.truncate(documents.len() / 10);
        }
        let kind = if let Self::Pages = self { "long pages" } else { "entries" };
        Ok(Corpus { name: format!("{} {kind}", grouped(documents.len())), documents })
    }
}

pub fn dictionary_path() -> Outcome<PathBuf> {
    let path = env::var_os(DICTIONARY_VARIABLE).map_or(PathBuf::from(DICTIONARY), PathBuf::from);
    let advice = format!("Install Debian's `dict-gcide`, or set {DICTIONARY_VARIABLE} to its `gcide.dict.dz`");
    if path.is_file() { Ok(path) } else { Err(format!("cannot find {}. {advice}", path.display()).into()) }
}

/// An entry begins with a paragraph that is not indented, and its headword stands before a backslash.
/// Runs of white space become one space, so that the size of the text is not that of its layout.
fn entries(dictionary: &str) -> Vec<Document> {
    let mut entries: Vec<Document> = Vec::new();
    for paragraph in dictionary.split("\n\n") {
        let text = Vec::from_iter(paragraph.split_whitespace()).join(" ");
        match (text.split_once(" \\").filter(|_| !paragraph.starts_with(' ')), entries.last_mut()) {
            (Some((headword, _)), _) => entries.push(Document { title: headword.to_owned(), body: text }),
            (None, Some(entry)) => entry.body.extend([" ", &text]),
            (None, None) => {}
        }
    }
    entries
}
