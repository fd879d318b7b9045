//! Draws every comparison as one SVG: a panel for each table, a line for each work, and a mark for
//! each peer at its cost over ours, on a log scale.

use super::{Comparison, Report, Table};

const MARGIN: f64 = 16.0;
const HEADING_HEIGHT: f64 = 58.0;
const PANEL_WIDTH: f64 = 490.0;
const LABEL_WIDTH: f64 = 192.0;
const PLOT_WIDTH: f64 = 260.0;
const LINE_HEIGHT: f64 = 17.0;
const PEERS_A_LINE: usize = 4;
const LEGEND_ENTRY_WIDTH: f64 = 118.0;

/// One label for each power of ten. Ratios beyond the ends are drawn at the ends.
const TICKS: [&str; 5] = ["≤ 0.1", "1", "10", "100", "≥ 1000"];
const LOWEST_POWER: f64 = -1.0;

/// Mid-tones, which show on both backgrounds. Shapes tell the peers apart without colour.
const COLOURS: [&str; 7] = ["#2f81f7", "#e8790c", "#1fa463", "#c557d6", "#e5484d", "#12a5b8", "#a89200"];
const SHAPES: [&str; 5] = [
    "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "m-3.6-3.6h7.2v7.2h-7.2z",
    "m0-5 4.6 8.6h-9.2z",
    "m0-5 5 5-5 5-5-5z",
    "m0 5 4.6-8.6h-9.2z",
];

/// The chart has its own background, so it stays legible when page and system themes differ.
const STYLE: &str = "\
text{font:11.5px system-ui,sans-serif;fill:#1f2328}.title{font-size:13px;font-weight:600}\
.page{fill:#fff}.behind{fill:#e5484d;opacity:.1}.grid{stroke:#8b949e;opacity:.3}.level{stroke:#1f2328}\
@media(prefers-color-scheme:dark){text{fill:#e6edf3}.page{fill:#0d1117}.level{stroke:#e6edf3}}";

pub fn render(report: &Report) -> String {
    let mut canvas = Canvas::default();
    canvas.text(MARGIN, 24.0, r#"class="title""#, "Each peer's cost over indexedset's, on a log scale");
    let key = "Right of the line at 1, indexedset is faster or smaller. In the shaded band the peer wins.";
    canvas.text(MARGIN, 42.0, "", key);

    let mut top = HEADING_HEIGHT;
    for pair in report.comparisons.0.chunks(2) {
        let bottoms = pair.iter().zip([MARGIN, MARGIN + PANEL_WIDTH]);
        top = bottoms.map(|(table, left)| canvas.panel(table, left, top)).fold(top, f64::max);
    }
    let width = 2.0 * (MARGIN + PANEL_WIDTH);
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{top}" viewBox="0 0 {width} {top}" role="img">
<title>Each peer's cost over indexedset's</title>
<style>{STYLE}</style>
<rect class="page" width="100%" height="100%" rx="6"/>
{}
</svg>
"#,
        canvas.elements.join("\n")
    )
}

/// How far into the plot a power of ten lies.
fn offset_of(power: f64) -> f64 {
    ((power - LOWEST_POWER) / (TICKS.len() - 1) as f64).clamp(0.0, 1.0) * PLOT_WIDTH
}

#[derive(Default)]
struct Canvas<'a> {
    elements: Vec<String>,
    /// The peers drawn so far. A peer keeps its mark from panel to panel.
    peers: Vec<&'a str>,
}

impl<'a> Canvas<'a> {
    /// Draws one table, and returns where the next may start.
    fn panel(&mut self, table: &'a Table<Comparison>, left: f64, top: f64) -> f64 {
        let peers = table.peers();
        self.text(left, top + LINE_HEIGHT, r#"class="title""#, &table.title);
        let plot_top = self.legend(&peers, left, top + 2.0 * LINE_HEIGHT) + LINE_HEIGHT;
        let plot_left = left + LABEL_WIDTH;
        let height = table.rows.len() as f64 * LINE_HEIGHT;
        self.axis(plot_left, plot_top, height);

        for (line, row) in table.rows.iter().enumerate() {
            let y = plot_top + (line as f64 + 0.5) * LINE_HEIGHT;
            self.text(plot_left - 10.0, y + 4.0, r#"text-anchor="end""#, &row.work);
            self.elements.push(format!(r#"<path class="grid" d="M{plot_left} {y}h{PLOT_WIDTH}"/>"#));
            // The first peer is the closest rival, so it is drawn on top.
            for peer in peers.iter().rev() {
                if let Some((ratio, _)) = row.ratio_and_floor(peer) {
                    self.mark(peer, plot_left + offset_of(ratio.log10()), y);
                }
            }
        }
        plot_top + height + 2.0 * LINE_HEIGHT
    }

    /// Names the peers, on as many lines as that takes, and returns the middle of the last line.
    fn legend(&mut self, peers: &[&'a str], left: f64, top: f64) -> f64 {
        let mut y = top;
        for (place, peer) in peers.iter().enumerate() {
            let x = left + (place % PEERS_A_LINE) as f64 * LEGEND_ENTRY_WIDTH;
            y = top + (place / PEERS_A_LINE) as f64 * LINE_HEIGHT;
            self.mark(peer, x + 5.0, y);
            self.text(x + 13.0, y + 4.0, "", peer);
        }
        y
    }

    fn axis(&mut self, left: f64, top: f64, height: f64) {
        let level = offset_of(0.0);
        self.elements.push(format!(r#"<rect class="behind" x="{left}" y="{top}" width="{level}" height="{height}"/>"#));
        for (tick, label) in TICKS.iter().enumerate() {
            let x = left + offset_of(LOWEST_POWER + tick as f64);
            let class = if *label == "1" { "level" } else { "grid" };
            self.elements.push(format!(r#"<path class="{class}" d="M{x} {top}v{height}"/>"#));
            self.text(x, top + height + 14.0, r#"text-anchor="middle""#, label);
        }
    }

    fn mark(&mut self, peer: &'a str, x: f64, y: f64) {
        let style = self.peers.iter().position(|&known| known == peer).unwrap_or_else(|| {
            self.peers.push(peer);
            self.peers.len() - 1
        });
        let (colour, shape) = (COLOURS[style % COLOURS.len()], SHAPES[style % SHAPES.len()]);
        self.elements.push(format!(r#"<path fill="{colour}" d="M{x:.1} {y:.1}{shape}"/>"#));
    }

    fn text(&mut self, x: f64, y: f64, attributes: &str, content: &str) {
        let content = content.replace('&', "&amp;").replace('<', "&lt;");
        self.elements.push(format!(r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{content}</text>"#));
    }
}
