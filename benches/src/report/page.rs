//! The generated page of all figures. Each suite has a section, which is replaced whole when it is measured again.

const INTRODUCTION: &str = "\
# Every benchmark figure

The benchmarks write this file. [Performance](performance.md) sums it up and names the machine, and
[their README](../benches/README.md) gives the method.

A peer's column gives its cost over ours: above 1 we are ahead, and **loss** marks where we are not. A table with a column
*Beside* sets one of our own costs beside another. A table with a column *Queries* gives percentages, and more is better.";

const SECTION: &str = "\n\n## ";

/// `page` with new tables for one suite. Sections stand in the order of `suites`.
pub fn with_section(page: &str, suites: &[&str], suite: &str, runs: usize, tables: &str) -> String {
    let section_of = |name: &&str| {
        if *name == suite {
            return Some(format!(
                "{SECTION}{suite}\n\nEach time, and each ratio of times, is the median of {runs} runs.\n\n{tables}"
            ));
        }
        let old = page.split(SECTION).skip(1).find(|section| section.lines().next() == Some(name))?;
        Some(format!("{SECTION}{}", old.trim_end()))
    };
    format!("{INTRODUCTION}{}\n", String::from_iter(suites.iter().filter_map(section_of)))
}

/// The ratio that the page gives for one peer in one work.
pub fn ratio_in(page: &str, table: &str, work: &str, peer: &str) -> Option<f64> {
    let table = page.split("\n### ").find(|text| text.lines().next() == Some(table))?;
    let mut rows = table.lines().filter(|line| line.starts_with('|')).map(|line| line.split('|').map(str::trim));
    let column = rows.next()?.position(|heading| heading == peer)?;
    let cell = rows.find(|cells| cells.clone().nth(1) == Some(work))?.nth(column)?;
    cell.split(' ').next()?.replace(',', "").parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_section_is_replaced_and_the_others_stay() {
        let table =
            |ratio: &str| format!("### T{ratio}\n\n| Work | ours | peer |\n| - | - | - |\n| get | 1 ns | {ratio} |");
        let write = |page: &str, suite: &str, ratio: &str| with_section(page, &["a", "b"], suite, 5, &table(ratio));
        let page = write(&write(&write("", "b", "1,200"), "a", "7"), "a", "0.5 **loss**");
        assert_eq!(ratio_in(&page, "T1,200", "get", "peer"), Some(1200.0));
        assert_eq!(ratio_in(&page, "T0.5 **loss**", "get", "peer"), Some(0.5));
        assert_eq!(ratio_in(&page, "T7", "get", "peer"), None);
        assert!(page.find("## a") < page.find("## b"));
    }
}
