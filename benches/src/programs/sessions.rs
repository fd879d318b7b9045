//! A session store that keeps one small set for each user, by token and by time of expiry.

#![allow(dead_code, reason = "multi_index_map generates methods and iterators that go unused")]

use std::collections::BTreeSet;

use fastrand::Rng;
use foldhash::HashMap;
use indexedset::IndexedSet;
use jiff::Timestamp;
use multi_index_map::MultiIndexMap;
use slab::Slab;
use uuid::Uuid;

use super::{Slot, Work, chain, moment, playing, random_uuid};
use crate::contest::{Sample, checksum, timed};
use crate::items::DISTINCT;
use crate::records::{BY_HAND, MULTI_INDEX_MAP};
use crate::report::{Figure, Unit};
use crate::session::Session;
use crate::{OURS, heap};

const TABLE: &str = "A session store, 20,000 sets of 8 rows";
const USERS: usize = 20_000;
const LOGINS_EACH: usize = 8;
const VISITS: usize = 100_000;
const BYTES: &str = "bytes, a set";

pub fn run(session: &mut Session) {
    let script = &Script::new();
    let entries = [
        playing(OURS, script, time_filling::<LoginSet>),
        playing(BY_HAND, script, time_filling::<ByHand>),
        playing(MULTI_INDEX_MAP, script, time_filling::<MultiIndexLoginMap>),
    ];
    Work::script("fill, a row", USERS * LOGINS_EACH, 1.0).compare(session, TABLE, entries);
    let entries = [
        playing(OURS, script, time_visits::<LoginSet>),
        playing(BY_HAND, script, time_visits::<ByHand>),
        playing(MULTI_INDEX_MAP, script, time_visits::<MultiIndexLoginMap>),
    ];
    Work::script("a visit: check a token, expire a login, add one", VISITS, 1.0).compare(session, TABLE, entries);
    if session.filter.wants_work(BYTES) {
        let mut sizes = vec![
            Figure::new(OURS, bytes_a_set::<LoginSet>(script)),
            Figure::new(BY_HAND, bytes_a_set::<ByHand>(script)),
            Figure::new(MULTI_INDEX_MAP, bytes_a_set::<MultiIndexLoginMap>(script)),
        ];
        sizes.retain(|size| session.filter.wants_contestant(&size.label));
        session.record_comparison(TABLE, BYTES, Unit::Bytes, sizes, &[(BY_HAND, 0.8)]);
    }
}

#[derive(Clone, Copy, Debug, IndexedSet, MultiIndexMap)]
#[multi_index_hash(foldhash::fast::RandomState)]
struct Login {
    #[index(primary)]
    #[multi_index(hashed_unique)]
    token: Uuid,
    #[index(range)]
    #[multi_index(ordered_non_unique)]
    expires: Timestamp,
    device: u64,
}

struct Visit {
    user: usize,
    /// One of the user's first tokens, which may have expired by now.
    token: Uuid,
    login: Login,
}

struct Script {
    /// The first logins, user by user.
    logins: Vec<Login>,
    visits: Vec<Visit>,
}

impl Script {
    fn new() -> Self {
        let mut rng = Rng::with_seed(1);
        // The last digits of each time are its number, so no two are equal.
        let login = |rng: &mut Rng, number: usize| Login {
            token: random_uuid(rng),
            expires: moment(rng.u64(..1000) * 1_000_000 + number as u64),
            device: rng.u64(..1 << 32),
        };
        let logins: Vec<Login> = (0..USERS * LOGINS_EACH).map(|number| login(&mut rng, number)).collect();
        let visit = |number: usize| {
            let known = rng.usize(..logins.len());
            Visit {
                user: known / LOGINS_EACH,
                token: logins[known].token,
                login: login(&mut rng, logins.len() + number),
            }
        };
        Self { visits: (0..VISITS).map(visit).collect(), logins }
    }

    fn fill<L: Logins>(&self) -> Vec<L> {
        let of_user = |logins: &[Login]| {
            let mut set = L::default();
            logins.iter().for_each(|&login| set.add(login));
            set
        };
        self.logins.chunks(LOGINS_EACH).map(of_user).collect()
    }
}

fn time_filling<L: Logins>(script: &Script) -> Sample {
    let (mut users, elapsed) = timed(|| script.fill::<L>());
    Sample::checked(elapsed, checksum(&mut users, |logins| logins.expire().unwrap_or(0)))
}

fn time_visits<L: Logins>(script: &Script) -> Sample {
    let mut users = script.fill::<L>();
    let visit = |sum: u64, visit: &Visit| {
        let logins = &mut users[visit.user];
        let found = logins.device_of(&visit.token).unwrap_or(0) + logins.expire().unwrap_or(0);
        logins.add(visit.login);
        chain(sum, found)
    };
    Sample::of(|| script.visits.iter().fold(0, visit))
}

/// The sets are in a `Vec`, so their own size counts too.
fn bytes_a_set<L: Logins>(script: &Script) -> f64 {
    heap::measure(|| script.fill::<L>()).1.kept / USERS as f64
}

trait Logins: Default {
    fn add(&mut self, login: Login);
    fn device_of(&self, token: &Uuid) -> Option<u64>;
    /// Removes the login that expires first, and gives its device.
    fn expire(&mut self) -> Option<u64>;
}

impl Logins for LoginSet {
    #[inline]
    fn add(&mut self, login: Login) {
        self.insert(login).expect(DISTINCT);
    }

    #[inline]
    fn device_of(&self, token: &Uuid) -> Option<u64> {
        self.get(token).map(|login| login.device)
    }

    #[inline]
    fn expire(&mut self) -> Option<u64> {
        self.pop_min_expires().map(|login| login.device)
    }
}

#[derive(Default)]
struct ByHand {
    logins: Slab<Login>,
    tokens: HashMap<Uuid, Slot>,
    by_expiry: BTreeSet<(Timestamp, Slot)>,
}

impl Logins for ByHand {
    #[inline]
    fn add(&mut self, login: Login) {
        let slot = self.logins.insert(login) as Slot;
        assert!(self.tokens.insert(login.token, slot).is_none(), "{DISTINCT}");
        self.by_expiry.insert((login.expires, slot));
    }

    #[inline]
    fn device_of(&self, token: &Uuid) -> Option<u64> {
        self.tokens.get(token).map(|&slot| self.logins[slot as usize].device)
    }

    #[inline]
    fn expire(&mut self) -> Option<u64> {
        let login = self.logins.remove(self.by_expiry.pop_first()?.1 as usize);
        self.tokens.remove(&login.token);
        Some(login.device)
    }
}

impl Logins for MultiIndexLoginMap {
    #[inline]
    fn add(&mut self, login: Login) {
        self.try_insert(login).expect(DISTINCT);
    }

    #[inline]
    fn device_of(&self, token: &Uuid) -> Option<u64> {
        self.get_by_token(token).map(|login| login.device)
    }

    #[inline]
    fn expire(&mut self) -> Option<u64> {
        let token = self.iter_by_expires().next()?.token;
        self.remove_by_token(&token).map(|login| login.device)
    }
}
