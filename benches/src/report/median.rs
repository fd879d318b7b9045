//! Joins several runs into one report, in which each cost and each ratio is the median of all runs.

use super::{Report, Table, Tables};

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}

/// Rewrites each row of `first` from the same row of every run. All runs did the same work in the same order.
fn join<Row>(first: &mut Tables<Row>, runs: &[&Tables<Row>], join_row: impl Fn(&mut Row, &[&Row])) {
    for (table, Table { rows, .. }) in first.0.iter_mut().enumerate() {
        for (at, row) in rows.iter_mut().enumerate() {
            join_row(row, &Vec::from_iter(runs.iter().map(|run| &run.0[table].rows[at])));
        }
    }
}

impl Report {
    pub fn median_of(runs: &[Self]) -> Self {
        let mut joined = runs[0].clone();
        join(&mut joined.scores, &Vec::from_iter(runs.iter().map(|run| &run.scores)), |row, all| {
            for (at, (_, percentage)) in row.percentages.iter_mut().enumerate() {
                *percentage = median(all.iter().map(|row| row.percentages[at].1));
            }
        });
        join(&mut joined.comparisons, &Vec::from_iter(runs.iter().map(|run| &run.comparisons)), |row, all| {
            row.ours = median(all.iter().map(|row| row.ours));
            for (at, peer) in row.peers.iter_mut().enumerate() {
                peer.cost = row.ours * median(all.iter().map(|row| row.peers[at].cost / row.ours));
            }
        });
        join(&mut joined.proportions, &Vec::from_iter(runs.iter().map(|run| &run.proportions)), |row, all| {
            row.baseline.cost = median(all.iter().map(|row| row.baseline.cost));
            row.measured.cost = row.baseline.cost * median(all.iter().map(|row| row.measured.cost / row.baseline.cost));
        });
        joined
    }
}

#[cfg(test)]
mod tests {
    use std::num::NonZeroUsize;

    use crate::OURS;
    use crate::report::{Figure, Report, Score, Unit, markdown};
    use crate::session::Session;

    #[test]
    fn a_ratio_is_the_median_of_the_ratios_and_not_the_ratio_of_the_medians() {
        let run = |(ours, peer): (f64, f64)| {
            let (mut session, costs) = (Session::default(), vec![Figure::new(OURS, ours), Figure::new("peer", peer)]);
            session.record_comparison("table", "work", Unit::Nanoseconds, costs, &[]);
            session.report
        };
        let joined = Report::median_of(&[(1.0, 3.0), (2.0, 2.0), (4.0, 8.0)].map(run));
        let row = &joined.comparisons.0[0].rows[0];
        assert_eq!((row.ours, row.ratio_and_floor("peer")), (2.0, Some((2.0, None))));
    }

    #[test]
    fn repeated_percentages_join_the_table_as_one_plain_row() {
        let score = |work: &str, ours: f64| Score {
            work: work.to_owned(),
            queries: 8,
            percentages: vec![(OURS, ours), ("peer", 75.0)],
        };
        let mut session = Session { runs: NonZeroUsize::new(3), ..Session::default() };
        session.report.scores.push("table", score("once", 100.0));
        let mut percentages = vec![12.5, 0.0, 50.0];
        let work = |session: &mut Session| {
            session.report.scores.push("table", score("thrice", percentages.pop().ok_or("a fourth run")?));
            Ok(())
        };
        session.repeat(work).unwrap();
        let text = markdown::render(&session.report).replace(' ', "");
        assert!(text.ends_with("|once|8|100.0|75.0|\n|thrice|8|12.5|75.0|"), "{text}");
    }
}
