//! Chooses works, sizes and peers by name.

use crate::OURS;

/// Lists of wanted names. An empty list wants everything.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Filter {
    /// Beginnings of the names of works.
    pub works: Vec<String>,
    /// Sizes such as `10k` or `words-bulk`, or either side of the hyphen.
    pub sizes: Vec<String>,
    /// Beginnings of the names of peers. Our own contestant always runs.
    pub peers: Vec<String>,
}

impl Filter {
    pub fn wants_work(&self, work: &str) -> bool {
        begins_with_any(work, &self.works)
    }

    pub fn wants_size(&self, size: &str) -> bool {
        let names_it = |wanted: &String| size.split('-').chain([size]).any(|part| part.eq_ignore_ascii_case(wanted));
        self.sizes.is_empty() || self.sizes.iter().any(names_it)
    }

    pub fn wants_contestant(&self, name: &str) -> bool {
        name == OURS || begins_with_any(name, &self.peers)
    }
}

fn begins_with_any(name: &str, beginnings: &[String]) -> bool {
    let name = name.to_lowercase();
    beginnings.is_empty() || beginnings.iter().any(|start| name.starts_with(&start.to_lowercase()))
}
