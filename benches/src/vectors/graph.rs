//! The HNSW of `usearch`, with its default links, on `f32`.

use usearch::{Index, IndexOptions, MetricKind, ScalarKind};

use super::{BEST, LEN, Vector};
use crate::Outcome;

const WORKS: &str = "usearch takes vectors of its own length";

pub struct Graph(Index);

fn places(found: Result<usearch::ffi::Matches, impl std::fmt::Debug>) -> Vec<usize> {
    found.expect(WORKS).keys.into_iter().map(|key| key as usize).collect()
}

impl Graph {
    pub fn new(rows: &[Vector], spare: usize) -> Outcome<Self> {
        // The vectors have length 1, so their product is the cheapest way to the cosine.
        let options = IndexOptions {
            dimensions: LEN,
            metric: MetricKind::IP,
            quantization: ScalarKind::F32,
            ..IndexOptions::default()
        };
        let graph = Self(Index::new(&options)?);
        graph.0.reserve(rows.len() + spare)?;
        // Only this build, which is not timed, has two threads.
        std::thread::scope(|scope| {
            for parity in 0..2 {
                let graph = &graph;
                scope.spawn(move || {
                    rows.iter().enumerate().skip(parity).step_by(2).for_each(|(place, row)| graph.add(place, row))
                });
            }
        });
        Ok(graph)
    }

    pub fn add(&self, place: usize, row: &Vector) {
        self.0.add(place as u64, row).expect(WORKS);
    }

    pub fn remove(&self, place: usize) {
        self.0.remove(place as u64).expect(WORKS);
    }

    pub fn exact(&self, query: &Vector) -> Vec<usize> {
        places(self.0.exact_search(query, BEST))
    }

    /// `width` is how many candidates the walk keeps.
    pub fn search(&self, query: &Vector, width: usize, passes: Option<fn(usize) -> bool>) -> Vec<usize> {
        self.0.change_expansion_search(width);
        match passes {
            Some(passes) => places(self.0.filtered_search(query, BEST, |key| passes(key as usize))),
            None => places(self.0.search(query, BEST)),
        }
    }
}
