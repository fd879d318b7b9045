//! The public data that is searched. `README.md` credits it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{env, fs};

use fastrand::Rng;
use serde::Deserialize;

use crate::Outcome;
use crate::download::{Wheel, geonames_file};

const CODESPELL: Wheel = Wheel { name: "codespell", version: "2.4.3" };
const WORDNET: &str = "/usr/share/wordnet";
const WORDNET_VARIABLE: &str = "INDEXEDSET_WORDNET";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Source {
    /// GeoNames places with 15,000 people or more.
    Cities,
    /// The words that codespell knows misspellings of.
    Words,
    /// The senses of WordNet, each with its first word and its gloss.
    Glosses,
    /// GeoNames places with 500 people or more.
    Places,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub name: String,
    /// The second, longer key. Only [`Source::Glosses`] has it.
    pub gloss: String,
    /// How people have really misspelt the name. Only [`Source::Words`] has them, and they are never indexed.
    pub misspellings: Vec<String>,
}

/// Rows in random order. Every contestant knows a row by its place here.
pub struct Corpus {
    pub source: Source,
    pub rows: Vec<Row>,
}

impl Corpus {
    pub fn has_glosses(&self) -> bool {
        self.source == Source::Glosses
    }
}

impl Source {
    pub const ALL: [Self; 4] = [Self::Cities, Self::Words, Self::Glosses, Self::Places];

    pub fn name(self) -> &'static str {
        match self {
            Self::Cities => "cities",
            Self::Words => "words",
            Self::Glosses => "glosses",
            Self::Places => "places",
        }
    }

    /// The files of the data, which are downloaded if need be.
    pub fn files(self) -> Outcome<Vec<PathBuf>> {
        Ok(match self {
            Self::Cities => vec![geonames_file("cities15000")?],
            Self::Places => vec![geonames_file("cities500")?],
            Self::Words => vec![CODESPELL.unpacked()?.join("codespell_lib/data/dictionary.txt")],
            Self::Glosses => wordnet_files()?,
        })
    }

    pub fn load(self) -> Outcome<Corpus> {
        let mut rows = Vec::new();
        for path in self.files()? {
            rows.extend(self.read(&path).map_err(|error| format!("cannot read {}: {error}", path.display()))?);
        }
        Rng::with_seed(20).shuffle(&mut rows);
        Ok(Corpus { source: self, rows })
    }

    fn read(self, path: &Path) -> Outcome<Vec<Row>> {
        let text = fs::read_to_string(path)?;
        match self {
            Self::Cities | Self::Places => places(&text),
            Self::Words => Ok(misspelt_words(&text)),
            Self::Glosses => senses(&text),
        }
    }
}

fn wordnet_files() -> Outcome<Vec<PathBuf>> {
    let directory = env::var_os(WORDNET_VARIABLE).map_or(PathBuf::from(WORDNET), PathBuf::from);
    let files = ["data.noun", "data.verb", "data.adj", "data.adv"].map(|name| directory.join(name));
    match files.iter().find(|file| !file.is_file()) {
        None => Ok(files.into()),
        Some(file) => Err(format!(
            "cannot find {}. Install Debian's `wordnet-base`, or set {WORDNET_VARIABLE} to WordNet's `dict` directory",
            file.display()
        )
        .into()),
    }
}

fn places(json: &str) -> Outcome<Vec<Row>> {
    #[derive(Deserialize)]
    struct Place {
        name: String,
    }
    let by_id: BTreeMap<u64, Place> = serde_json::from_str(json)?;
    Ok(by_id.into_values().map(|place| Row { name: place.name, ..Row::default() }).collect())
}

/// Reads lines of `wrong->right`. Those with a choice of right words do not say which was meant, and are left out.
fn misspelt_words(dictionary: &str) -> Vec<Row> {
    let is_word = |text: &str| text.bytes().all(|byte| byte.is_ascii_lowercase());
    let mut misspellings: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for (wrong, right) in dictionary.lines().filter_map(|line| line.split_once("->")) {
        if is_word(wrong) && is_word(right) {
            misspellings.entry(right).or_default().insert(wrong);
        }
    }
    let row = |(right, wrong): (&str, BTreeSet<&str>)| Row {
        name: right.to_owned(),
        misspellings: wrong.into_iter().map(str::to_owned).collect(),
        ..Row::default()
    };
    misspellings.into_iter().map(row).collect()
}

/// Reads lines of `offset file type count word ... | gloss`. The lines of the licence are indented.
fn senses(data: &str) -> Outcome<Vec<Row>> {
    let sense = |line: &str| {
        let (fields, gloss) = line.split_once(" | ")?;
        // An adjective may end in a mark of where it stands, such as `(p)`.
        let word = fields.split(' ').nth(4)?.split('(').next()?;
        Some(Row { name: word.replace('_', " "), gloss: gloss.trim().to_owned(), ..Row::default() })
    };
    let lines = data.lines().filter(|line| !line.starts_with(' '));
    lines.map(|line| sense(line).ok_or_else(|| format!("`{line}` is not a sense").into())).collect()
}
