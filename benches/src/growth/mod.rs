//! How time and memory grow on awkward input, and what becomes of memory under churn.

mod churn;
mod reading;
mod shapes;

use crate::contest::{Entry, Sample, Steps, timed};
use crate::report::numbers::grouped;
use crate::report::{Figure, Proportion, Unit};
use crate::session::Session;
use crate::{Outcome, heap};
use shapes::{SHAPES, Shape};

/// Room for n log n and for cache misses. Quadratic work would show as 100.
const TIME_CEILING: f64 = 20.0;
const MEMORY_CEILING: f64 = 12.0;

pub fn run(session: &mut Session) -> Outcome {
    let shapes: Vec<&Shape> =
        SHAPES.iter().chain(&reading::SHAPES).filter(|shape| session.filter.wants_work(shape.work)).collect();
    session.repeat(|session| {
        shapes.iter().for_each(|shape| time(session, shape));
        Ok(())
    })?;
    shapes.iter().for_each(|shape| weigh_peaks(session, shape));
    churn::run(session);
    Ok(())
}

fn named_sizes(shape: &Shape) -> [(String, usize); 2] {
    [shape.size, shape.size / 10].map(|size| (format!("{} {}", grouped(size), shape.unit), size))
}

fn time(session: &mut Session, shape: &Shape) {
    let sizes = named_sizes(shape);
    let entries =
        sizes.each_ref().map(|(name, size)| Entry::new(name, |_| Sample::unchecked(timed((shape.prepare)(*size)).1)));
    session.weigh("Time at ten times the input", shape.work, Some(TIME_CEILING), Steps::ONE, entries);
}

fn weigh_peaks(session: &mut Session, shape: &Shape) {
    let peaks = named_sizes(shape).map(|(name, size)| Figure::new(&name, heap::measure((shape.prepare)(size)).1.peak));
    // Work that allocates nothing has no ratio.
    if peaks.iter().any(|peak| peak.cost > 0.0) {
        let proportion = Proportion::new(shape.work, Unit::Bytes, peaks, Some(MEMORY_CEILING));
        session.report.proportions.push("Peak memory at ten times the input", proportion);
    }
}
