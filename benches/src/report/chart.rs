//! Draws the headline results from the page of figures as bars, on a log scale.

use super::numbers::rounded;
use super::page::ratio_in;

/// Each bar's label, and the table, work and peer of its ratio.
const BARS: &[[&str; 4]] = &[
    ["A job table, beside maps by hand", JOBS, JOBS_LIFE, "by hand"],
    ["A job table, beside multi_index_map", JOBS, JOBS_LIFE, "multi_index_map"],
    ["Insert, beside Boost.MultiIndex", RECORDS, "insert", "Boost.MultiIndex"],
    ["Get, beside maps by hand", RECORDS, "get by primary key", "by hand"],
    ["Range of 100 rows, beside maps by hand", RECORDS, "range, 100 rows", "by hand"],
    ["A list screen, beside one pass over a Vec", SCREENS, REQUEST, "scanned Vec"],
    ["A list screen, beside roaring bitmaps by hand", SCREENS, REQUEST, "roaring"],
    ["A first page alone, beside the better plan by hand", LISTS, FIRST_PAGE, "by hand"],
    ["Substring of 8 chars, beside memmem", WORDS, "contains, 8 chars", "memmem"],
    ["Search for a mistyped name, beside Meilisearch", SEARCH, MISTYPED_PLACE, "Meilisearch"],
    ["Insert a point, beside rstar", SPACE, "insert", "rstar"],
    ["Nearest 10 points after a bulk load, beside rstar", SPACE, "nearest 10, bulk loaded", "rstar"],
    ["Nearest 10 embeddings, beside usearch's HNSW", VECTORS, "approximate, best 10", "usearch"],
];

const JOBS: &str = "A job table, 1,000,000 rows";
const JOBS_LIFE: &str = "a job's life: add, start, report twice, look up, retire";
const SCREENS: &str = "List screens, 1,000,000 rows";
const REQUEST: &str = "a typical request: the geometric mean";
const LISTS: &str = "Lists, 1,000,000 rows";
const FIRST_PAGE: &str = "first page, geometric mean of all cases";
const RECORDS: &str = "Records, 1,000,000 rows";
const WORDS: &str = "English words, fulltext, bulk loaded";
const SEARCH: &str = "Search time";
const MISTYPED_PLACE: &str = "best 10, places, one wrong letter";
const SPACE: &str = "Space, 234,908 places";
const VECTORS: &str = "Vectors, 100,000 rows";

const WIDTH: f64 = 760.0;
const TOP: f64 = 64.0;
const LINE_HEIGHT: f64 = 28.0;
const LABEL_END: f64 = 330.0;
/// Where a ratio of 1 lies, and how far a power of ten reaches.
const LEVEL: f64 = 470.0;
const DECADE: f64 = 100.0;

/// The chart has its own background, so it stays legible when page and system themes differ.
const STYLE: &str = "\
text{font:13px system-ui,sans-serif;fill:#1f2328}.title{font-size:15px;font-weight:600}\
.page{fill:#fff}.win{fill:#2f81f7}.loss{fill:#e8790c}.level{stroke:#1f2328}\
@media(prefers-color-scheme:dark){text{fill:#e6edf3}.page{fill:#0d1117}.level{stroke:#e6edf3}}";

fn bar(line: usize, label: &str, ratio: f64) -> String {
    let (y, length) = (TOP + line as f64 * LINE_HEIGHT, ratio.log10().clamp(-1.0, 2.3) * DECADE);
    let (class, anchor, gap) = if ratio < 1.0 { ("loss", "end", -6.0) } else { ("win", "start", 6.0) };
    let (baseline, number_at) = (y + 14.0, LEVEL + length + gap);
    format!(
        r#"<text x="{LABEL_END}" y="{baseline}" text-anchor="end">{label}</text>
<path class="{class}" d="M{LEVEL} {y}h{length:.1}v18H{LEVEL}z"/>
<text x="{number_at:.1}" y="{baseline}" text-anchor="{anchor}">{}</text>
"#,
        rounded(ratio)
    )
}

/// The labels of the bars whose results the page does not have.
pub fn missing_bars(page: &str) -> Vec<&'static str> {
    let missing = BARS.iter().filter(|[_, table, work, peer]| ratio_in(page, table, work, peer).is_none());
    missing.map(|[label, ..]| *label).collect()
}

/// A result that the page does not have is left out.
pub fn render(page: &str) -> String {
    let found = BARS.iter().filter_map(|[label, table, work, peer]| Some((label, ratio_in(page, table, work, peer)?)));
    let bars: Vec<String> = found.enumerate().map(|(line, (label, ratio))| bar(line, label, ratio)).collect();
    let (bottom, axis_top) = (TOP + bars.len() as f64 * LINE_HEIGHT, TOP - 6.0);
    let height = bottom + 12.0;
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img">
<title>Each peer's cost over indexedset's</title>
<style>{STYLE}</style>
<rect class="page" width="100%" height="100%" rx="6"/>
<text class="title" x="16" y="26">Each peer's cost over indexedset's, on a log scale</text>
<text x="16" y="45">Right of the line, indexedset is faster. Left of it, the peer is.</text>
{}<path class="level" d="M{LEVEL} {axis_top}V{bottom}"/>
</svg>
"#,
        bars.concat()
    )
}
