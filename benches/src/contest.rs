//! Times several contestants on one piece of work, and checks that their answers agree.
//!
//! Work is a seeded sequence of steps. Contestants differ in speed by up to a million times, so
//! each runs only as many steps as fit a short time. It finds that number by doubling, which makes
//! a fast contestant pass through every length that a slow one runs: that is where their answers meet.

use std::collections::HashMap;
use std::hint::black_box;
use std::iter::Sum;
use std::time::{Duration, Instant};

/// By default a run this long is timed well enough.
const LONG_ENOUGH: Duration = Duration::from_millis(20);
/// A run this long is not lengthened, even if it has fewer steps than the work would like.
const TOO_LONG: Duration = Duration::from_millis(80);
const DEFAULT_ROUNDS: u64 = 7;
/// By default a contestant sits out the remaining rounds once it has used this much time.
const PATIENCE: Duration = Duration::from_secs(1);

/// What a contestant is asked to do: the first `steps` steps of the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    /// Seeds the work that must differ from round to round, so as not to find its rows cached.
    pub round: u64,
    pub steps: usize,
}

/// The result of one [`Run`].
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub elapsed: Duration,
    /// A checksum of the answers, or `None` where they cannot be compared with the others'.
    pub answer: Option<u64>,
}

impl Sample {
    /// Times work that returns the checksum of its answers.
    pub fn of(work: impl FnOnce() -> u64) -> Self {
        let (answer, elapsed) = timed(work);
        Self::checked(elapsed, answer)
    }

    pub fn checked(elapsed: Duration, answer: u64) -> Self {
        Self { elapsed, answer: Some(answer) }
    }

    pub fn unchecked(elapsed: Duration) -> Self {
        Self { elapsed, answer: None }
    }
}

impl Sum for Sample {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::checked(Duration::ZERO, 0), |whole, part| Self {
            elapsed: whole.elapsed + part.elapsed,
            answer: whole.answer.zip(part.answer).map(|(a, b)| a.wrapping_add(b)),
        })
    }
}

/// Runs `work` under the clock. Its result is dropped by the caller, off the clock.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    let value = black_box(work());
    (value, start.elapsed())
}

/// The checksum of some items: the wrapping sum of their values, so that order does not matter.
#[inline]
pub fn checksum<I: IntoIterator>(items: I, value: impl FnMut(I::Item) -> u64) -> u64 {
    items.into_iter().map(value).fold(0, u64::wrapping_add)
}

/// How many steps a run may have.
#[derive(Clone, Copy, Debug)]
pub struct Steps {
    /// The shortest run.
    pub first: usize,
    /// Enough to be a fair sample, where some steps cost far more than others.
    pub enough: usize,
    /// The longest run.
    pub most: usize,
}

impl Steps {
    /// For work that is one long step.
    pub const ONE: Self = Self::exactly(1);

    pub const fn exactly(steps: usize) -> Self {
        Self { first: steps, enough: steps, most: steps }
    }

    /// For steps that all cost about the same.
    pub const fn up_to(most: usize) -> Self {
        Self { first: 2, enough: 2, most }
    }
}

/// One contestant's way of doing the work.
pub struct Entry<'a> {
    pub name: &'a str,
    perform: Box<dyn FnMut(Run) -> Sample + 'a>,
}

impl<'a> Entry<'a> {
    pub fn new(name: &'a str, perform: impl FnMut(Run) -> Sample + 'a) -> Self {
        Self { name, perform: Box::new(perform) }
    }
}

/// One piece of work and everyone who does it.
pub struct Contest<'a> {
    pub work: String,
    pub entries: Vec<Entry<'a>>,
    /// Costs are given for one operation; a step that fills a whole set has many.
    pub operations_per_step: usize,
    /// How many rounds there are, unless the command names a number.
    pub rounds: u64,
    /// Rounds that every entry runs, however slow it is.
    pub least_rounds: u64,
    /// A run this long is not lengthened, if it has enough steps.
    pub long_enough: Duration,
    /// How many steps suit each entry. A race finds those that are not given.
    pub lengths: Vec<usize>,
    steps: Steps,
    /// The first answer to each run, and the entry that gave it.
    answers: HashMap<Run, (u64, usize)>,
}

impl<'a> Contest<'a> {
    pub fn new(work: &str, steps: Steps, entries: impl IntoIterator<Item = Entry<'a>>) -> Self {
        Self {
            work: work.to_owned(),
            entries: entries.into_iter().collect(),
            operations_per_step: 1,
            rounds: DEFAULT_ROUNDS,
            least_rounds: 1,
            long_enough: LONG_ENOUGH,
            lengths: Vec::new(),
            steps,
            answers: HashMap::new(),
        }
    }

    /// Times one run of one entry. Panics if its answer differs from an earlier one.
    pub fn run(&mut self, entry: usize, run: Run) -> Duration {
        let sample = (self.entries[entry].perform)(run);
        if let Some(answer) = sample.answer {
            let (expected, witness) = *self.answers.entry(run).or_insert((answer, entry));
            assert_eq!(
                answer, expected,
                "{}: {} disagrees with {} in {run:?}",
                self.work, self.entries[entry].name, self.entries[witness].name,
            );
        }
        sample.elapsed
    }

    /// Finds how many steps suit an entry, and how long they took.
    pub fn calibrate(&mut self, entry: usize) -> (usize, Duration) {
        let mut steps = self.steps.first;
        loop {
            let elapsed = self.run(entry, Run { round: 0, steps });
            let sufficient = if steps >= self.steps.enough { self.long_enough } else { TOO_LONG };
            if elapsed >= sufficient || steps >= self.steps.most {
                return (steps, elapsed);
            }
            steps = self.steps.most.min(steps * 2);
        }
    }

    /// Each entry's nanoseconds an operation, in its best round. The entries take turns, so that
    /// a busy spell of the machine falls on all of them.
    pub fn race(&mut self, rounds: Option<u64>) -> Vec<f64> {
        let mut tallies: Vec<Tally> = (0..self.entries.len()).map(|entry| self.open_tally(entry)).collect();
        let least_rounds = rounds.unwrap_or(self.least_rounds).max(1);
        for round in 1..=rounds.unwrap_or(self.rounds).max(1) {
            for (entry, tally) in tallies.iter_mut().enumerate() {
                if tally.runs < round && (tally.runs < least_rounds || tally.spent < PATIENCE) {
                    let (elapsed, with_set_up) = timed(|| self.run(entry, Run { round, steps: tally.steps }));
                    tally.add(elapsed, with_set_up);
                }
            }
        }
        let cost = |tally: &Tally| tally.best.as_nanos() as f64 / (tally.steps * self.operations_per_step) as f64;
        tallies.iter().map(cost).collect()
    }

    fn open_tally(&mut self, entry: usize) -> Tally {
        if let Some(&steps) = self.lengths.get(entry) {
            return Tally::new(steps);
        }
        let (steps, elapsed) = self.calibrate(entry);
        self.lengths.push(steps);
        let mut tally = Tally::new(steps);
        // A run that followed a shorter one found half of its rows cached, so it does not count.
        if steps == self.steps.first {
            tally.add(elapsed, elapsed);
        }
        tally
    }
}

/// One entry's timed runs so far.
struct Tally {
    steps: usize,
    runs: u64,
    best: Duration,
    spent: Duration,
}

impl Tally {
    fn new(steps: usize) -> Self {
        Self { steps, runs: 0, best: Duration::MAX, spent: Duration::ZERO }
    }

    fn add(&mut self, elapsed: Duration, with_set_up: Duration) {
        self.runs += 1;
        self.best = self.best.min(elapsed);
        self.spent += with_set_up;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "slow disagrees with fast")]
    fn a_wrong_answer_is_caught_although_the_runs_differ_in_length() {
        let fast = Entry::new("fast", |run| Sample::checked(Duration::ZERO, run.steps as u64));
        let slow = Entry::new("slow", |_| Sample::checked(TOO_LONG, 0));
        Contest::new("work", Steps::up_to(64), [fast, slow]).race(None);
    }
}
