//! Random `and`, `or` and `and_not` over every type of result, text queries among them.

use super::Run;
use super::part::{BINS, PartSet, random_text};
use super::walks::{Expected, Paired, ids};
use crate::support::{Folding, pick, prefix_distance, sorted, substring_distance, up_to};
use fastrand::Rng;
use indexedset::cursor::{And, AndNot, Backwards, Cursor, Or};

impl<'set, C: Cursor> Paired<'set, C> {
    pub fn and<D: Cursor>(self, other: Paired<'set, D>) -> Paired<'set, And<C, D>> {
        Paired::new(self.rows.and(other.rows), self.expected.filtered(&other.expected.0, true))
    }

    pub fn and_not<D: Cursor>(self, other: Paired<'set, D>) -> Paired<'set, AndNot<C, D>> {
        Paired::new(self.rows.and_not(other.rows), self.expected.filtered(&other.expected.0, false))
    }

    pub fn or<D: Cursor>(self, other: Paired<'set, D>) -> Paired<'set, Or<C, D>> {
        let rest = other.expected.filtered(&self.expected.0, false);
        Paired::new(self.rows.or(other.rows), Expected([self.expected.0, rest.0].concat()))
    }

    pub fn rev(self) -> Paired<'set, Backwards<C>> {
        Paired::new(self.rows.rev(), self.expected.rev())
    }

    pub fn maybe_started(mut self, rng: &mut Rng) -> Self {
        while rng.u8(..4) == 0 {
            self.advance(rng);
        }
        self
    }
}

/// Draws results. Each method gives another type of cursor.
pub struct Draw<'set, 'run> {
    pub set: &'set PartSet,
    pub run: &'run mut Run,
}

impl<'set> Draw<'set, '_> {
    pub fn all(&mut self) -> Paired<'set, impl Cursor + use<'set>> {
        Paired::unordered(self.set.iter(), Expected(ids(self.run.oracle.rows())))
    }

    pub fn few(&mut self) -> Paired<'set, impl Cursor + use<'set>> {
        let wanted = up_to(&mut self.run.rng.fork(), 5, |_| self.run.random_id());
        let expected = self.run.oracle.scan("id", |key| wanted.contains(&(key.1 as u32)));
        Paired::unordered(self.set.where_any_id(&wanted), expected)
    }

    pub fn one(&mut self) -> Paired<'set, impl Cursor + use<'set>> {
        let id = self.run.random_id();
        Paired::new(self.set.where_id(&id), self.run.oracle.scan("id", |key| key.1 == i64::from(id)))
    }

    pub fn group(&mut self) -> Paired<'set, impl Cursor + use<'set>> {
        let bin = self.run.rng.u8(..BINS);
        Paired::unordered(self.set.where_bin(&bin), self.run.oracle.scan("bin", |key| key.1 == i64::from(bin)))
    }

    pub fn ordered(&mut self) -> Paired<'set, impl Cursor + use<'set>> {
        let Run { oracle, rng, .. } = self.run;
        let (stock, start) = (rng.i32(-2..5), pick(rng, &["", "oak", "b", "B1", "a long shared start b"]));
        match rng.u8(..4) {
            0 => Paired::new(self.set.range_stock(stock..), oracle.scan("stock", |key| key.1 >= i64::from(stock))),
            1 => Paired::new(self.set.starts_with_place(&(start,)), oracle.scan("place", |key| key.0 == start)),
            2 => Paired::new(self.set.starts_with_maker(start), oracle.scan("maker", |key| key.0.starts_with(start))),
            _ => {
                let expected = oracle.scan("code", |key| key.0.starts_with(&start.to_lowercase()));
                Paired::new(self.set.starts_with_code(start), expected)
            }
        }
    }

    pub fn each(&mut self) -> Paired<'set, impl Cursor + use<'set>> {
        let Run { oracle, rng, .. } = self.run;
        let (size, start) = (rng.u8(..7), pick(rng, &["", "b", "é"]));
        if rng.bool() {
            Paired::new(self.set.range_sizes(size..), oracle.scan("sizes", |key| key.1 >= i64::from(size)))
        } else {
            Paired::new(self.set.starts_with_words(start), oracle.scan("words", |key| key.0.starts_with(start)))
        }
    }

    pub fn any_stock(&mut self) -> Paired<'set, impl Cursor + use<'set>> {
        let stocks = up_to(&mut self.run.rng, 5, |rng| rng.i32(-1..5));
        let expected = self.run.oracle.scan("stock", |key| stocks.contains(&(key.1 as i32)));
        Paired::unordered(self.set.where_any_stock(&stocks), expected)
    }

    pub fn substring(&mut self) -> Paired<'set, impl Cursor + use<'set>> {
        let query = random_text(&mut self.run.rng);
        let expected = self.run.oracle.scan("remarks", |key| key.0.contains(&query));
        assert_eq!(sorted(ids(self.set.contains_remarks(&query))), sorted(expected.forwards()));
        let folded = Folding::BOTH.apply(&query);
        Paired::unordered(self.set.contains_note(&query), self.run.oracle.scan("note", |key| key.0.contains(&folded)))
    }

    pub fn fuzzy(&mut self) -> Paired<'set, impl Cursor + use<'set>> {
        let query = pick(&mut self.run.rng, &["bB北", "éé", "北e北"]);
        if self.run.rng.bool() {
            let expected = self.run.oracle.scan("maker", |key| prefix_distance(query, &key.0) <= 1);
            return Paired::unordered(self.set.fuzzy_starts_with_maker(query, 1), expected);
        }
        let expected = self.run.oracle.scan("remarks", |key| substring_distance(query, &key.0) <= 1);
        Paired::unordered(self.set.fuzzy_contains_remarks(query, 1), expected)
    }
}

/// Builds a nested result. Any part of it may have been walked a little before it is combined.
macro_rules! draw {
    ($draw:ident, (rev $inner:tt)) => {
        draw!($draw, $inner).rev()
    };
    ($draw:ident, (where $inner:tt)) => {
        draw!($draw, $inner).and_where($draw.set, $draw.run.rng.u32(..3)).maybe_started(&mut $draw.run.rng)
    };
    ($draw:ident, ($left:tt $operator:ident $right:tt)) => {
        draw!($draw, $left).$operator(draw!($draw, $right)).maybe_started(&mut $draw.run.rng)
    };
    ($draw:ident, $leaf:ident) => {
        $draw.$leaf().maybe_started(&mut $draw.run.rng)
    };
}

macro_rules! shapes {
    ($($shape:tt)*) => {
        &[$(|set, run| {
            let mut draw = Draw { set, run };
            draw!(draw, $shape).check(set, &mut run.rng);
        }),*]
    };
}

/// `few` and `one` on the right of an `and` make it start from that side, and sort by the left.
pub static COMBINATIONS: &[fn(&PartSet, &mut Run)] = shapes! {
    all
    (all and few)
    (few and all)
    (ordered and ordered)
    ((rev ordered) and few)
    (group and few)
    (any_stock and few)
    (each and few)
    ((rev each) and ordered)
    (substring and one)
    (fuzzy and few)
    (ordered or each)
    (one or (rev group))
    (all and_not substring)
    (each and_not any_stock)
    ((ordered or group) and few)
    ((rev (each or fuzzy)) and few)
    ((each and_not group) and few)
    (((ordered or few) or (rev each)) and few)
    ((all and ordered) and (few or one))
    ((rev (each and few)) or (substring and_not (ordered and group)))
    (((each and few) or all) and few)
    (ordered and_not ((all and few) or (rev fuzzy)))
    ((where (ordered and group)) and few)
    (each and (where (rev ordered)))
    ((where all) and_not (where group))
};
