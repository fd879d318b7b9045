//! The rows of the suite, and the ways to share them.

use std::sync::Arc;

use arc_swap::ArcSwap;
use foldhash::fast::RandomState;
use imbl::shared_ptr::DefaultSharedPtr;
use imbl::{GenericHashMap, OrdSet};
use indexedset::{Concurrent, IndexedSet};
use parking_lot::RwLock;

use crate::contest::checksum;

pub const ROWS: u64 = 300_000;

#[derive(IndexedSet, Clone)]
pub struct Player {
    #[index(primary)]
    id: u64,
    #[index(unique)]
    name: String,
    #[index]
    team: u32,
    #[index(range)]
    pub score: u32,
}

fn players() -> impl Iterator<Item = Player> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..ROWS).map(move |id| Player { id, name: format!("player {id}"), team: rng.u32(..3000), score: rng.u32(..) })
}

pub trait Store: Sync {
    fn filled() -> Self;
    /// One write, which readers can see when it returns.
    fn set_score(&self, id: u64, score: u32);
    /// The sum of the scores of these rows, all at one revision.
    fn scores(&self, ids: &[u64]) -> u64;
}

fn scores_in(set: &PlayerSet, ids: &[u64]) -> u64 {
    checksum(ids, |id| set[id].score.into())
}

impl Store for Concurrent<PlayerSet> {
    fn filled() -> Self {
        Self::new(players().collect())
    }

    fn set_score(&self, id: u64, score: u32) {
        self.write().modify(&id, |player| player.score = score).expect("the row exists");
    }

    fn scores(&self, ids: &[u64]) -> u64 {
        scores_in(&self.read(), ids)
    }
}

/// A shared set that is read only through snapshots.
pub struct Snapshots(pub Concurrent<PlayerSet>);

impl Store for Snapshots {
    fn filled() -> Self {
        let shared = Concurrent::filled();
        drop(shared.snapshot());
        Self(shared)
    }

    fn set_score(&self, id: u64, score: u32) {
        self.0.set_score(id, score);
    }

    fn scores(&self, ids: &[u64]) -> u64 {
        scores_in(&self.0.snapshot(), ids)
    }
}

/// The lock inside `Concurrent`, with no revision and no log.
impl Store for RwLock<PlayerSet> {
    fn filled() -> Self {
        Self::new(players().collect())
    }

    fn set_score(&self, id: u64, score: u32) {
        self.write().modify(&id, |player| player.score = score).expect("the row exists");
    }

    fn scores(&self, ids: &[u64]) -> u64 {
        scores_in(&self.read(), ids)
    }
}

type Map<Key, Value> = GenericHashMap<Key, Value, RandomState, DefaultSharedPtr>;

#[derive(Clone, Default)]
pub struct Persistent {
    by_id: Map<u64, Arc<Player>>,
    by_name: Map<String, u64>,
    by_team: OrdSet<(u32, u64)>,
    by_score: OrdSet<(u32, u64)>,
}

/// It has one writer, so it needs no lock. A write touches only the two maps that it knows have changed.
impl Store for ArcSwap<Persistent> {
    fn filled() -> Self {
        let mut maps = Persistent::default();
        for player in players() {
            maps.by_name.insert(player.name.clone(), player.id);
            maps.by_team.insert((player.team, player.id));
            maps.by_score.insert((player.score, player.id));
            maps.by_id.insert(player.id, Arc::new(player));
        }
        Self::from_pointee(maps)
    }

    fn set_score(&self, id: u64, score: u32) {
        let mut maps = Persistent::clone(&self.load());
        let player = Arc::make_mut(maps.by_id.get_mut(&id).expect("the row exists"));
        maps.by_score.remove(&(std::mem::replace(&mut player.score, score), id));
        maps.by_score.insert((score, id));
        self.store(Arc::new(maps));
    }

    fn scores(&self, ids: &[u64]) -> u64 {
        let maps = self.load_full();
        checksum(ids, |id| maps.by_id[id].score.into())
    }
}
