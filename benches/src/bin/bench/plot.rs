//! Cactus and scatter plots as SVG. Time is on a logarithmic scale, from 1 ms to twice the limit.

use crate::measure::{Row, sets};
use crate::peers::Peer;
use crate::table::fastest_peer;

const COLOURS: [&str; 12] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8c564b",
    "#7f3fbf", "#999999", "#9aa000", "#e6194b",
];
const SHORTEST: f64 = 0.001;
/// The side of a frame, and the room to its left and below it.
const SIDE: f64 = 440.0;
const PANEL: f64 = 200.0;
const MARGIN: f64 = 60.0;

/// A panel for each set, with a curve for each solver: how many problems it solves in a given time each.
pub(crate) fn cactus(rows: &[Row], peers: &[Peer], limit: f64) -> String {
    let mut svg = String::new();
    for (index, set) in sets(rows).enumerate() {
        let (column, line) = ((index % 3) as f64, (index / 3) as f64);
        let (left, top) = (MARGIN + column * (PANEL + MARGIN), 30.0 + line * (PANEL + MARGIN));
        let frame = Frame { left, top, side: PANEL, limit };
        svg += &frame.draw(&format!("{}: problems solved", set[0].problem.set));
        for count in [0, set.len() / 2, set.len()] {
            svg += &frame.mark(count as f64 / set.len() as f64, &count.to_string());
        }
        for (solver, colour) in (0..=peers.len()).zip(COLOURS.iter().cycle()) {
            let time =
                |row: &Row| solver.checked_sub(1).map_or(row.seconds(), |p| row.peer_seconds(p));
            let mut times: Vec<f64> = set.iter().filter_map(time).collect();
            times.sort_by(f64::total_cmp);
            let mut points = String::new();
            for (count, time) in (1..).zip(times) {
                let (x, y) = frame.place(f64::from(count) / set.len() as f64, frame.scale(time));
                points += &format!("{x:.1},{y:.1} ");
                svg +=
                    &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"2\" fill=\"{colour}\"/>\n");
            }
            svg += &format!("<polyline points=\"{points}\" fill=\"none\" stroke=\"{colour}\"/>\n");
        }
    }
    let names = peers.iter().map(|peer| format!("{}, no proof", peer.name));
    let count = sets(rows).count();
    let right = count.min(3) as f64 * (PANEL + MARGIN);
    svg += &legend(right, ["Beleg, solve + check".to_owned()].into_iter().chain(names));
    document(right, 30.0 + count.div_ceil(3) as f64 * (PANEL + MARGIN), &svg)
}

/// A point for each problem: our time over that of its set's fastest peer. We win below the diagonal.
pub(crate) fn scatter(rows: &[Row], peers: &[Peer], limit: f64) -> String {
    let frame = Frame { left: MARGIN, top: 30.0, side: SIDE, limit };
    let mut svg =
        frame.draw("Beleg, solve + check (up), against the fastest peer, no proof (across)");
    svg += &frame.line((0.0, 0.0), (1.0, 1.0), "#555");
    for time in frame.decades() {
        let at = frame.scale(time);
        svg += &(frame.line((at, 0.0), (at, 1.0), "#ddd") + &frame.mark(at, &format!("{time} s")));
    }
    let compared: Vec<_> =
        sets(rows).filter_map(|set| Some((set, fastest_peer(set, limit)?))).collect();
    for (&(set, peer), colour) in compared.iter().zip(COLOURS.iter().cycle()) {
        for row in set {
            let scale = |time: Option<f64>| frame.scale(time.unwrap_or(2.0 * limit));
            let (x, y) = frame.place(scale(row.peer_seconds(peer)), scale(row.seconds()));
            let style = format!(r#"r="3" fill="{colour}" fill-opacity="0.7""#);
            let title = format!("<title>{}</title>", escape(&row.problem.name));
            svg += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" {style}>{title}</circle>\n");
        }
    }
    let name =
        |&(set, peer): &(&[Row], usize)| format!("{} ({})", set[0].problem.set, peers[peer].name);
    svg += &legend(MARGIN + SIDE, compared.iter().map(name));
    document(MARGIN + SIDE, SIDE + MARGIN + 10.0, &svg)
}

/// A square, in which a place is two fractions from the lower left corner.
struct Frame {
    left: f64,
    top: f64,
    side: f64,
    limit: f64,
}

impl Frame {
    fn place(&self, across: f64, up: f64) -> (f64, f64) {
        (self.left + across * self.side, self.top + (1.0 - up) * self.side)
    }

    fn scale(&self, time: f64) -> f64 {
        ((time / SHORTEST).ln() / (2.0 * self.limit / SHORTEST).ln()).clamp(0.0, 1.0)
    }

    fn decades(&self) -> impl Iterator<Item = f64> {
        (0..).map(|power| 10_f64.powi(power) / 1000.0).take_while(|&time| time <= 2.0 * self.limit)
    }

    /// The border, the title and the vertical scale.
    fn draw(&self, title: &str) -> String {
        let Frame { left, top, side, .. } = *self;
        let mut svg = text(left + side / 2.0, top - 10.0, "middle", title);
        for time in self.decades() {
            let up = self.scale(time);
            svg += &self.line((0.0, up), (1.0, up), "#ddd");
            svg += &text(left - 6.0, self.place(0.0, up).1 + 4.0, "end", &format!("{time} s"));
        }
        let size = format!(r#"width="{side}" height="{side}""#);
        svg + &format!("<rect x=\"{left}\" y=\"{top}\" {size} fill=\"none\" stroke=\"#555\"/>\n")
    }

    /// A label on the horizontal scale.
    fn mark(&self, across: f64, label: &str) -> String {
        let (x, y) = self.place(across, 0.0);
        text(x, y + 16.0, "middle", label)
    }

    fn line(&self, from: (f64, f64), to: (f64, f64), colour: &str) -> String {
        let ((x1, y1), (x2, y2)) = (self.place(from.0, from.1), self.place(to.0, to.1));
        format!("<path d=\"M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}\" stroke=\"{colour}\"/>\n")
    }
}

fn legend(left: f64, names: impl Iterator<Item = String>) -> String {
    let entry = |(index, name): (usize, String)| {
        let (x, y, colour) =
            (left + 20.0, 40.0 + 18.0 * index as f64, COLOURS[index % COLOURS.len()]);
        let dot = format!(r#"<circle cx="{x}" cy="{y}" r="5" fill="{colour}"/>"#);
        dot + &text(x + 12.0, y + 4.0, "start", &name)
    };
    names.enumerate().map(entry).collect()
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{}</text>\n", escape(words))
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(char::is_control, "?")
}

/// The legend gets room to the right of `right`.
fn document(right: f64, height: f64, body: &str) -> String {
    let size = format!(r#"width="{}" height="{height}""#, right + 180.0);
    let root = format!(r#"xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif""#);
    format!("<svg {root} font-size=\"12\">\n<rect {size} fill=\"white\"/>\n{body}</svg>\n")
}

#[test]
fn a_name_stays_text() {
    assert!(text(0.0, 0.0, "start", "<a>&\0").contains(">&lt;a&gt;&amp;?<"));
}
