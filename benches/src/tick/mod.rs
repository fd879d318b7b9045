//! A game's tick: every point moves, and then each asks for the points near it.

mod worlds;

use fastrand::Rng;

use crate::contest::{Contest, Entry, Sample, Steps, checksum};
use crate::report::numbers::grouped;
use crate::session::{Floors, Session};
use crate::{OURS, Outcome};
use worlds::{Body, CellKey, Grid, SIDE, Spatial, World};

const GRID: &str = "grid by hand";
const BODIES: usize = 10_000;
/// The ticks before the clock starts, and those that are timed.
const TICKS: usize = 20;

pub fn run(session: &mut Session) -> Outcome {
    let mut rng = Rng::with_seed(26);
    let body =
        |id| Body { id, at: [(); 2].map(|()| rng.f32() * SIDE), velocity: [(); 2].map(|()| rng.f32() * 2.0 - 1.0) };
    let bodies = &Vec::from_iter((0..BODIES as u32).map(body));
    let table = format!("A game's tick, for each of {} points", grouped(BODIES));
    let works: [(&str, Entry<'_>, &Floors); 2] = [
        ("spatial key", ticking::<Spatial>(OURS, bodies), &[(GRID, 0.25)]),
        ("grid cell as a plain key", ticking::<CellKey>(OURS, bodies), &[]),
    ];
    for (work, ours, floors) in works {
        if session.filter.wants_work(work) {
            let grid = session.filter.wants_contestant(GRID).then(|| ticking::<Grid>(GRID, bodies));
            let mut contest = Contest::new(work, Steps::ONE, [ours].into_iter().chain(grid));
            contest.operations_per_step = TICKS * BODIES;
            session.compare(&table, contest, floors);
        }
    }
    Ok(())
}

fn ticking<'a, W: World>(name: &'a str, bodies: &'a [Body]) -> Entry<'a> {
    Entry::new(name, move |_| {
        let mut world = W::of(bodies);
        (0..TICKS).for_each(|_| world.move_all());
        Sample::of(|| {
            checksum(0..TICKS, |_| {
                world.move_all();
                world.query_all()
            })
        })
    })
}
