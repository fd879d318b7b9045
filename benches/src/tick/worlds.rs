//! The contestants of a tick. Each keeps the same moving points, and finds those near one.

use indexedset::{Handle, IndexedSet, indexed_methods};

/// The side of the square in which the points move.
pub const SIDE: f32 = 1000.0;
/// Among 10,000 points, each has about three others this near.
const RADIUS: f32 = 10.0;
/// A query reads at most four cells of this width.
const CELL: f32 = 2.0 * RADIUS;
const COLUMNS: usize = (SIDE / CELL) as usize + 2;
const NO_CLASH: &str = "no key is unique";

pub type Point = [f32; 2];

#[derive(Clone, Copy)]
pub struct Body {
    pub id: u32,
    pub at: Point,
    pub velocity: Point,
}

impl Body {
    /// A body that would leave the square turns back.
    #[inline]
    fn advance(&mut self) {
        for (at, velocity) in self.at.iter_mut().zip(&mut self.velocity) {
            if !(0.0..SIDE).contains(&(*at + *velocity)) {
                *velocity = -*velocity;
            }
            *at += *velocity;
        }
    }

    /// In `f64`, as `spatial` measures, so that all contestants agree at the edge.
    #[inline]
    fn is_near(&self, center: Point) -> bool {
        let [x, y] = [0, 1].map(|axis| f64::from(self.at[axis]) - f64::from(center[axis]));
        x * x + y * y <= f64::from(RADIUS * RADIUS)
    }
}

#[inline]
fn column(coordinate: f32) -> u16 {
    (coordinate / CELL) as u16
}

/// The sum of a value of each cell that a query reaches.
#[inline]
fn sum_of_cells(center: Point, value: impl Fn([u16; 2]) -> u64) -> u64 {
    let [xs, ys] = center.map(|at| column(at - RADIUS)..column(at + RADIUS) + 1);
    xs.map(|x| ys.clone().map(|y| value([x, y])).sum::<u64>()).sum()
}

#[inline]
fn sum_of_near<'a>(bodies: impl Iterator<Item = &'a Body>, center: Point) -> u64 {
    bodies.map(|body| u64::from(body.id) * u64::from(body.is_near(center))).sum()
}

pub trait World {
    fn of(bodies: &[Body]) -> Self;
    fn move_all(&mut self);
    /// The sum of the ids near each body.
    fn query_all(&self) -> u64;
}

#[derive(IndexedSet)]
struct Located {
    body: Body,
}

#[indexed_methods]
impl Located {
    #[index(spatial)]
    fn at(&self) -> Point {
        self.body.at
    }
}

pub struct Spatial(LocatedSet, Vec<Handle<Located>>);

impl World for Spatial {
    fn of(bodies: &[Body]) -> Self {
        let mut set = LocatedSet::new();
        let handles = bodies.iter().map(|&body| set.insert(Located { body }).expect(NO_CLASH)).collect();
        Self(set, handles)
    }

    fn move_all(&mut self) {
        for &handle in &self.1 {
            self.0.modify(handle, |row| row.body.advance()).expect(NO_CLASH);
        }
    }

    fn query_all(&self) -> u64 {
        let near = |row: &Located| self.0.within_distance_at(row.body.at, RADIUS.into());
        self.0.iter().map(|row| near(row).map(|other| u64::from(other.body.id)).sum::<u64>()).sum()
    }
}

#[derive(IndexedSet)]
struct InCell {
    body: Body,
}

#[indexed_methods]
impl InCell {
    #[index]
    fn cell(&self) -> [u16; 2] {
        self.body.at.map(column)
    }
}

pub struct CellKey(InCellSet, Vec<Handle<InCell>>);

impl World for CellKey {
    fn of(bodies: &[Body]) -> Self {
        let mut set = InCellSet::new();
        let handles = bodies.iter().map(|&body| set.insert(InCell { body }).expect(NO_CLASH)).collect();
        Self(set, handles)
    }

    fn move_all(&mut self) {
        for &handle in &self.1 {
            self.0.modify(handle, |row| row.body.advance()).expect(NO_CLASH);
        }
    }

    fn query_all(&self) -> u64 {
        let near = |at| sum_of_cells(at, |cell| sum_of_near(self.0.where_cell(&cell).map(|row| &row.body), at));
        self.0.iter().map(|row| near(row.body.at)).sum()
    }
}

/// An array of cells over the square, each with the places of its bodies. It is filled anew in each tick.
pub struct Grid {
    bodies: Vec<Body>,
    cells: Vec<Vec<u32>>,
}

impl Grid {
    #[inline]
    fn number([x, y]: [u16; 2]) -> usize {
        usize::from(x) * COLUMNS + usize::from(y)
    }
}

impl World for Grid {
    fn of(bodies: &[Body]) -> Self {
        Self { bodies: bodies.to_vec(), cells: vec![Vec::new(); COLUMNS * COLUMNS] }
    }

    fn move_all(&mut self) {
        self.cells.iter_mut().for_each(Vec::clear);
        for (body, place) in self.bodies.iter_mut().zip(0..) {
            body.advance();
            self.cells[Self::number(body.at.map(column))].push(place);
        }
    }

    fn query_all(&self) -> u64 {
        let bodies_in = |cell| self.cells[Self::number(cell)].iter().map(|&place| &self.bodies[place as usize]);
        self.bodies.iter().map(|body| sum_of_cells(body.at, |cell| sum_of_near(bodies_in(cell), body.at))).sum()
    }
}
