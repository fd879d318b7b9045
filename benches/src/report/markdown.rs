//! Writes a report as Markdown tables, padded so that they also read well in a terminal.

use super::numbers::{grouped, rounded, with_unit};
use super::{Comparison, Proportion, Report, Score, Table};
use crate::OURS;

pub fn render(report: &Report) -> String {
    let comparisons = report.comparisons.0.iter().map(comparison_table);
    let proportions = report.proportions.0.iter().map(proportion_table);
    Vec::from_iter(report.scores.0.iter().map(score_table).chain(comparisons).chain(proportions)).join("\n\n")
}

fn score_table(table: &Table<Score>) -> String {
    let contestants = table.contestants();
    let header = [&["Work", "Queries"], &contestants[..]].concat();
    let rows = table.rows.iter().map(|row| {
        let percentages = contestants.iter().map(|contestant| {
            let found = row.percentages.iter().find(|(name, _)| name == contestant);
            found.map_or(String::new(), |(_, percentage)| format!("{percentage:.1}"))
        });
        [row.work.clone(), grouped(row.queries)].into_iter().chain(percentages).collect()
    });
    layout(&table.title, &header, rows)
}

fn comparison_table(table: &Table<Comparison>) -> String {
    let peers = table.peers();
    let header = [&["Work", OURS], &peers[..]].concat();
    let rows = table.rows.iter().map(|row| {
        let ratios = peers.iter().map(|peer| match row.ratio_and_floor(peer) {
            Some((ratio, floor)) => ratio_cell(ratio, floor),
            None => String::new(),
        });
        [row.work.clone(), with_unit(row.ours, row.unit)].into_iter().chain(ratios).collect()
    });
    layout(&table.title, &header, rows)
}

fn ratio_cell(ratio: f64, floor: Option<f64>) -> String {
    let marks = match (floor.is_some_and(|floor| ratio < floor), ratio < 1.0) {
        (true, true) => " **miss, loss**",
        (true, false) => " **miss**",
        (false, true) => " **loss**",
        (false, false) => "",
    };
    let floor = floor.map_or(String::new(), |floor| format!(" ({floor})"));
    format!("{}{floor}{marks}", rounded(ratio))
}

fn proportion_table(table: &Table<Proportion>) -> String {
    let rows = table.rows.iter().map(|row| {
        let ratio = row.measured.cost / row.baseline.cost;
        let ceiling = row.ceiling.map_or(String::new(), |ceiling| {
            format!(" (at most {ceiling}){}", if ratio > ceiling { " **miss**" } else { "" })
        });
        let [measured, baseline] = [&row.measured, &row.baseline]
            .map(|figure| format!("{}: {}", figure.label, with_unit(figure.cost, row.unit)));
        vec![row.work.clone(), measured, baseline, rounded(ratio) + &ceiling]
    });
    layout(&table.title, &["Work", "Cost", "Beside", "Ratio"], rows)
}

fn layout(title: &str, header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut lines: Vec<Vec<String>> = vec![header.iter().map(|&name| name.to_owned()).collect()];
    lines.extend(rows);
    let widths: Vec<usize> = (0..header.len())
        .map(|column| lines.iter().map(|line| line[column].chars().count()).fold(3, usize::max))
        .collect();
    lines.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());

    let mut text = format!("### {title}\n");
    for line in &lines {
        text += "\n|";
        for (cell, &width) in line.iter().zip(&widths) {
            text += &format!(" {cell:width$} |");
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn misses_and_losses_are_marked_apart() {
        assert_eq!(ratio_cell(2.0, Some(1.5)), "2.00 (1.5)");
        assert_eq!(ratio_cell(1.2, Some(1.5)), "1.20 (1.5) **miss**");
        assert_eq!(ratio_cell(0.9, Some(0.7)), "0.900 (0.7) **loss**");
        assert_eq!(ratio_cell(0.5, Some(0.7)), "0.500 (0.7) **miss, loss**");
    }
}
