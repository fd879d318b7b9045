//! The sets of ours that the text benchmark measures.

use super::contestant::SUFFIX_ARRAY;
use super::finder::Build;
use super::ours;
use crate::filter::Filter;
use crate::session::Floors;

/// Which key our set has, and how it was filled.
#[derive(Clone, Copy, PartialEq)]
pub enum State {
    Bulk,
    Churned,
    Prefix,
}

impl State {
    pub const ALL: [Self; 3] = [Self::Bulk, Self::Churned, Self::Prefix];

    pub fn is_wanted(self, filter: &Filter, corpus_name: &str) -> bool {
        let name = match self {
            Self::Bulk => "bulk",
            Self::Churned => "churned",
            Self::Prefix => "prefix",
        };
        filter.wants_size(&format!("{corpus_name}-{name}"))
    }

    pub fn title_and_build(self) -> (&'static str, Build) {
        match self {
            Self::Bulk => ("fulltext, bulk loaded", ours::bulk_loaded),
            Self::Churned => ("fulltext, after single writes", ours::churned),
            Self::Prefix => ("prefix key", ours::bulk_loaded_prefix),
        }
    }

    /// Each timed way to build the index, with its floor over one sort of all suffixes.
    pub fn builds(self) -> &'static [(&'static str, Build, &'static Floors)] {
        match self {
            Self::Bulk => &[("bulk load", ours::bulk_loaded, &[(SUFFIX_ARRAY, 0.7)])],
            Self::Churned => &[
                ("single inserts", ours::inserted_singly, &[(SUFFIX_ARRAY, 0.35)]),
                ("longest single insert", ours::longest_insert, &[(SUFFIX_ARRAY, 10.0)]),
            ],
            Self::Prefix => &[],
        }
    }
}
