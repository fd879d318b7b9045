//! Points among the places of the world. Degrees stand for flat coordinates, but where a work says "on the Earth".

use std::num::NonZero;

use geo_index::rtree::sort::HilbertSort;
use geo_index::rtree::{RTreeBuilder, RTreeIndex};
use indexedset::{Handle, IndexedSet, LatLon};
use kiddo::{ImmutableKdTree, SquaredEuclidean};
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use super::{QUERIES, Table, asking};
use crate::contest::{Entry, Sample, checksum, timed};
use crate::report::numbers::grouped;
use crate::report::{Figure, Unit};
use crate::session::Session;
use crate::{OURS, Outcome, heap};

const RSTAR: &str = "rstar";
const GEO_INDEX: &str = "geo-index, built once";
const KIDDO: &str = "kiddo, built once";
const NO_CLASH: &str = "no key is unique";
const NEAREST: usize = 10;
/// A box around a place reaches this far to each side.
const REACH: f64 = 0.25;
/// The places that are removed or moved.
const CHANGED: usize = 50_000;
/// One place in so many passes the filter.
const KINDS: u32 = 1000;

type Point = [f64; 2];
type Star = RTree<GeomWithData<Point, u32>>;

#[derive(IndexedSet, Clone)]
struct Place {
    #[index(spatial)]
    at: Point,
    id: u32,
}

#[derive(IndexedSet)]
struct Town {
    #[index(spatial)]
    at: LatLon,
    #[index]
    kind: u32,
    id: u32,
}

/// What the contestants that take single writes have in common.
trait Live: Default + Clone {
    /// What finds a place again, besides its point.
    type Name: Copy;
    fn loaded(points: &[Point]) -> Self;
    fn add(&mut self, at: Point, id: u32) -> Self::Name;
    fn take(&mut self, name: Self::Name, at: Point);
    fn shift(&mut self, name: Self::Name, from: Point, to: Point);
    fn in_box(&self, center: &Point) -> u64;
    fn nearest(&self, center: &Point) -> u64;

    fn filled(points: &[Point]) -> (Self, Vec<Self::Name>) {
        let mut index = Self::default();
        let names = points.iter().zip(0..).map(|(&at, id)| index.add(at, id)).collect();
        (index, names)
    }
}

fn corners(center: &Point) -> [Point; 2] {
    [center.map(|coordinate| coordinate - REACH), center.map(|coordinate| coordinate + REACH)]
}

/// Places may tie, so the nearest are checked by their distances.
fn distance_sum<'a, const AXES: usize>(center: &[f64; AXES], found: impl Iterator<Item = &'a [f64; AXES]>) -> u64 {
    let square = |point: &[f64; AXES]| point.iter().zip(center).map(|(a, b)| (a - b) * (a - b)).sum::<f64>();
    checksum(found.take(NEAREST), |point| square(point).to_bits())
}

impl Live for PlaceSet {
    type Name = Handle<Place>;

    fn loaded(points: &[Point]) -> Self {
        points.iter().zip(0..).map(|(&at, id)| Place { at, id }).collect()
    }

    fn add(&mut self, at: Point, id: u32) -> Handle<Place> {
        self.insert(Place { at, id }).expect(NO_CLASH)
    }

    fn take(&mut self, handle: Handle<Place>, _at: Point) {
        self.remove(handle);
    }

    fn shift(&mut self, handle: Handle<Place>, _from: Point, to: Point) {
        self.modify(handle, |place| place.at = to).expect(NO_CLASH);
    }

    fn in_box(&self, center: &Point) -> u64 {
        let [min, max] = corners(center);
        checksum(self.intersecting_at(min, max), |place| place.id.into())
    }

    fn nearest(&self, center: &Point) -> u64 {
        distance_sum(center, self.nearest_at(*center).map(|place| &place.at))
    }
}

impl Live for Star {
    type Name = u32;

    fn loaded(points: &[Point]) -> Self {
        Self::bulk_load(points.iter().zip(0..).map(|(&at, id)| GeomWithData::new(at, id)).collect())
    }

    fn add(&mut self, at: Point, id: u32) -> u32 {
        self.insert(GeomWithData::new(at, id));
        id
    }

    fn take(&mut self, id: u32, at: Point) {
        self.remove(&GeomWithData::new(at, id));
    }

    fn shift(&mut self, id: u32, from: Point, to: Point) {
        self.take(id, from);
        self.add(to, id);
    }

    fn in_box(&self, center: &Point) -> u64 {
        let ([min, max], mut sum) = (corners(center), 0);
        _ = self.locate_in_envelope_int(AABB::from_corners(min, max), |place| {
            sum += u64::from(place.data);
            std::ops::ControlFlow::<()>::Continue(())
        });
        sum
    }

    fn nearest(&self, center: &Point) -> u64 {
        distance_sum(center, self.nearest_neighbor_iter(*center).map(GeomWithData::geom))
    }
}

#[derive(Clone, Copy)]
enum Write {
    Load,
    Insert,
    Remove,
    Move,
    MoveAndAsk,
}

/// A contestant that was filled by single inserts.
struct Filled<L: Live>(&'static str, (L, Vec<L::Name>));

impl<L: Live> Filled<L> {
    /// Each write ends with a query, since we put off some of the work until then.
    fn writing<'a>(&'a self, write: Write, points: &'a [Point]) -> Entry<'a> {
        let Self(name, (filled, names)) = self;
        Entry::new(name, move |_| {
            let mut index = if matches!(write, Write::Load | Write::Insert) { L::default() } else { filled.clone() };
            index.in_box(&points[0]);
            let changed = names.iter().copied().zip(points).take(CHANGED);
            let (answer, elapsed) = timed(|| {
                let mut sum = 0_u64;
                match write {
                    Write::Load => index = L::loaded(points),
                    Write::Insert => index = L::filled(points).0,
                    Write::Remove => changed.for_each(|(name, &at)| index.take(name, at)),
                    Write::Move | Write::MoveAndAsk => changed.for_each(|(name, at)| {
                        index.shift(name, *at, [at[0] + 0.05, at[1] - 0.03]);
                        sum = sum.wrapping_add(if matches!(write, Write::MoveAndAsk) { index.nearest(at) } else { 0 });
                    }),
                }
                sum.wrapping_add(index.in_box(&points[0]))
            });
            Sample::checked(elapsed, answer.wrapping_add(checksum(&points[..100], |at| index.in_box(at))))
        })
    }
}

fn on_sphere([lat, lon]: Point) -> [f64; 3] {
    let ((up, out), (east, ahead)) = (lat.to_radians().sin_cos(), lon.to_radians().sin_cos());
    [out * ahead, out * east, up]
}

/// `rstar` knows only flat space, so it gets each place as a point on a sphere.
struct OnEarth {
    towns: TownSet,
    star: RTree<GeomWithData<[f64; 3], u32>>,
    points: Vec<[f64; 3]>,
}

impl OnEarth {
    fn new(points: &[Point]) -> Outcome<Self> {
        let town = |(&[lat, lon], id): (&Point, u32)| Ok(Town { at: LatLon::new(lat, lon)?, kind: id % KINDS, id });
        let towns = points.iter().zip(0..).map(town).collect::<Outcome<_>>()?;
        let points: Vec<[f64; 3]> = points.iter().copied().map(on_sphere).collect();
        let star = RTree::bulk_load(points.iter().zip(0..).map(|(&at, id)| GeomWithData::new(at, id)).collect());
        Ok(Self { towns, star, points })
    }

    /// Each asks for the nearest of all places, or for those of the first kind.
    fn entries<'a>(&'a self, centers: &'a [Point], is_filtered: bool) -> Vec<Entry<'a>> {
        let sum = |ids: &mut dyn Iterator<Item = u32>| {
            checksum(ids.take(NEAREST), |id| self.points[id as usize][2].to_bits())
        };
        let ours = move |&[lat, lon]: &Point| {
            let nearest = self.towns.nearest_at(LatLon::new(lat, lon).expect("a center is on the Earth"));
            match is_filtered {
                true => sum(&mut nearest.and(self.towns.where_kind(&0)).map(|town| town.id)),
                false => sum(&mut nearest.map(|town| town.id)),
            }
        };
        let theirs = move |&center: &Point| {
            let ids = self.star.nearest_neighbor_iter(on_sphere(center)).map(|place| place.data);
            sum(&mut ids.filter(|id| !is_filtered || id % KINDS == 0))
        };
        vec![asking(OURS, centers, ours), asking(RSTAR, centers, theirs)]
    }
}

fn bytes<L: Live>(name: &str, points: &[Point], build: fn(&[Point]) -> L) -> Figure {
    Figure::new(name, heap::measure(|| build(points)).1.kept / points.len() as f64)
}

pub fn run(session: &mut Session, points: &[Point]) -> Outcome {
    let title = format!("Space, {} places", grouped(points.len()));
    let mut rng = fastrand::Rng::with_seed(33);
    let mut near_a_place = || points[rng.usize(..points.len())].map(|degrees| degrees * (1.0 - rng.f64() * 1e-3));
    let centers = &Vec::from_iter((0..QUERIES).map(|_| near_a_place()))[..];
    let (ours, theirs) = (Filled(OURS, PlaceSet::filled(points)), Filled(RSTAR, Star::filled(points)));
    let (loaded, star, on_earth) = (PlaceSet::loaded(points), Star::loaded(points), OnEarth::new(points)?);
    let mut packed = RTreeBuilder::<f64>::new(points.len() as u32);
    points.iter().for_each(|&[x, y]| _ = packed.add(x, y, x, y));
    let (packed, kd_tree) = (packed.finish::<HilbertSort>(), ImmutableKdTree::<f64, 2>::new_from_slice(points));
    let in_packed_box = |center: &Point| {
        let [min, max] = corners(center);
        checksum(packed.search(min[0], min[1], max[0], max[1]), u64::from)
    };
    let nearest_in_packed = |center: &Point| {
        distance_sum(
            center,
            packed.neighbors(center[0], center[1], Some(NEAREST), None).into_iter().map(|id| &points[id as usize]),
        )
    };
    let nearest_in_kd_tree = |center: &Point| {
        let found = kd_tree.nearest_n::<SquaredEuclidean>(center, const { NonZero::new(NEAREST).unwrap() });
        distance_sum(center, found.iter().map(|found| &points[found.item as usize]))
    };

    session.repeat(|session| {
        let (mut table, level) = (Table { session, title: &title }, &[(RSTAR, 1.0)]);
        let writes = [
            ("bulk load", Write::Load, points.len(), 1.0),
            ("insert", Write::Insert, points.len(), 2.0),
            ("remove", Write::Remove, CHANGED, 2.0),
            ("move", Write::Move, CHANGED, 2.0),
            ("move and nearest 10 in turn", Write::MoveAndAsk, CHANGED, 1.0),
        ];
        for (work, write, count, floor) in writes {
            table.writes(
                work,
                count,
                &[(RSTAR, floor)],
                vec![ours.writing(write, points), theirs.writing(write, points)],
            );
        }
        for (how, ours, theirs) in [("bulk loaded", &loaded, &star), ("after single inserts", &ours.1.0, &theirs.1.0)] {
            let entries = vec![
                asking(OURS, centers, |center| ours.in_box(center)),
                asking(RSTAR, centers, |center| theirs.in_box(center)),
                asking(GEO_INDEX, centers, in_packed_box),
            ];
            table.queries(&format!("box of half a degree, {how}"), level, entries);
            let entries = vec![
                asking(OURS, centers, |center| ours.nearest(center)),
                asking(RSTAR, centers, |center| theirs.nearest(center)),
                asking(GEO_INDEX, centers, nearest_in_packed),
                asking(KIDDO, centers, nearest_in_kd_tree),
            ];
            table.queries(&format!("nearest 10, {how}"), level, entries);
        }
        table.queries("nearest 10 on the Earth", level, on_earth.entries(centers, false));
        let few = (crate::contest::Steps::exactly(64), 1);
        table.race("nearest 10 on the Earth, of one place in 1,000", few, &[], on_earth.entries(centers, true));
        Ok(())
    })?;
    if session.filter.wants_work("bytes") {
        let sizes = vec![bytes(OURS, points, PlaceSet::loaded), bytes(RSTAR, points, Star::loaded)];
        session.record_comparison(&title, "bytes, bulk loaded", Unit::Bytes, sizes, &[(RSTAR, 1.0)]);
        let sizes = vec![
            bytes(OURS, points, |points| PlaceSet::filled(points).0),
            bytes(RSTAR, points, |points| Star::filled(points).0),
        ];
        session.record_comparison(&title, "bytes, after single inserts", Unit::Bytes, sizes, &[(RSTAR, 1.0)]);
    }
    Ok(())
}
