//! The results as text: a line for each problem, and Markdown tables with a row for each set.

use crate::measure::{Certified, Row, sets};
use crate::peers::Peer;
use crate::process::Run;

/// Added to each time in a mean, so that the shortest runs do not decide it.
const SHIFT: f64 = 0.05;
/// Peak memory is compared where the peer takes at least this many megabytes.
const LARGE: f64 = 50.0;

const METHOD: &str = "\
A time ratio is that of the geometric means of wall time + 50 ms, where an unsolved problem counts as twice
the limit. Ours is `solve --proof` plus `check`; the peers write no proof. The second table covers the certified
problems: the overheads are such ratios over `solve` alone, check/solve is a ratio of sums, and the last column
is the worst ratio where the fastest peer takes 50 MB or more.";

const COMPARISON: [&str; 7] = [
    "Set",
    "Problems",
    "Certified",
    "Faults",
    "Fastest peer",
    "Time over it",
    "Solved, time ratio",
];
const COSTS: [&str; 8] = [
    "Set",
    "`--proof`",
    "`--certify`",
    "Same search",
    "check/solve",
    "Proofs, MB",
    "Peak, MB",
    "Memory over peer",
];

pub(crate) fn header(peers: &[Peer]) -> String {
    let theirs = peers.iter().map(|peer| format!("\t{0}\t{0} MB", peer.name));
    let ours = "problem\tsolve\tcheck\tplain\tcertify\tproof MB\tpeak MB";
    format!("{ours}{}\tfault", theirs.collect::<String>())
}

pub(crate) fn line(row: &Row, peers: &[Peer]) -> String {
    let ours = row.ours.as_deref();
    let runs =
        [ours.map(|o| &o.solve), ours.map(|o| &o.check), row.plain.as_ref(), row.certify.as_ref()];
    let mut cells = runs.map(|run| run.map(|run| run.seconds)).to_vec();
    cells.extend([ours.map(|o| o.proof_bytes as f64 / 1e6), ours.map(Certified::megabytes)]);
    for peer in 0..peers.len() {
        cells.extend([row.peer_seconds(peer), row.peers[peer].as_ref().map(|run| run.megabytes)]);
    }
    let cell = |cell: &Option<f64>| cell.map_or("\t-".to_owned(), |value| format!("\t{value:.3}"));
    let cells: String = cells.iter().map(cell).collect();
    format!("{}{cells}\t{}", row.problem.name, row.fault.as_deref().unwrap_or(""))
}

pub(crate) fn summary(rows: &[Row], peers: &[Peer], limit: f64) -> String {
    let comparison = markdown(COMPARISON, sets(rows).map(|set| comparison(set, peers, limit)));
    let costs = markdown(COSTS, sets(rows).map(|set| costs(set, limit)));
    let fault = |row: &Row| Some(format!("- {}: {}\n", row.problem.name, row.fault.as_ref()?));
    let faults: String = rows.iter().filter_map(fault).collect();
    format!("{comparison}\n{costs}\nThe limit is {limit} s. {METHOD}\n\n{faults}")
}

pub(crate) fn markdown<const N: usize>(
    head: [&str; N],
    rows: impl IntoIterator<Item = [String; N]>,
) -> String {
    let line = |cells: [String; N]| {
        format!("| {} |\n", cells.map(|cell| cell.replace('|', "\\|")).join(" | "))
    };
    let body: String = rows.into_iter().map(line).collect();
    format!("{}{}|\n{body}", line(head.map(str::to_owned)), "|---".repeat(N))
}

/// The peer with the least mean time on a set, among those that solve any of it.
pub(crate) fn fastest_peer(set: &[Row], limit: f64) -> Option<usize> {
    let mean = |&peer: &usize| peer_mean(set, peer, limit);
    let able = (0..set[0].peers.len()).filter(|&peer| solved(set, peer) > 0);
    able.min_by(|a, b| mean(a).total_cmp(&mean(b)))
}

fn comparison(set: &[Row], peers: &[Peer], limit: f64) -> [String; 7] {
    let ours = mean(set.iter().map(|row| row.seconds().unwrap_or(2.0 * limit)));
    let over = |peer| ours / peer_mean(set, peer, limit);
    let fastest = fastest_peer(set, limit);
    let all = (0..peers.len())
        .filter(|&peer| solved(set, peer) > 0)
        .map(|peer| format!("{} {}, {:.2}x", peers[peer].name, solved(set, peer), over(peer)));
    [
        set[0].problem.set.clone(),
        set.len().to_string(),
        set.iter().filter(|row| row.ours.is_some()).count().to_string(),
        set.iter().filter(|row| row.fault.is_some()).count().to_string(),
        fastest.map_or("-", |peer| &peers[peer].name).to_owned(),
        ratio(fastest.map(over)),
        all.collect::<Vec<_>>().join("; "),
    ]
}

fn costs(set: &[Row], limit: f64) -> [String; 8] {
    let certified = || set.iter().filter_map(|row| row.ours.as_deref());
    let with_plain = |run: fn(&Row) -> Option<&Run>| -> Vec<(&Run, &Run)> {
        set.iter().filter_map(|row| run(row).zip(row.plain.as_ref())).collect()
    };
    let overhead = |pairs: &[(&Run, &Run)]| {
        mean(pairs.iter().map(|pair| pair.0.seconds))
            / mean(pairs.iter().map(|pair| pair.1.seconds))
    };
    let proofs = with_plain(|row| row.proving.as_ref());
    let same = proofs.iter().filter(|(a, b)| !a.search.is_empty() && a.search == b.search).count();
    let sum = |figure: fn(&Certified) -> f64| certified().map(figure).fold(0.0, |a, b| a + b);
    let fastest = fastest_peer(set, limit);
    let memory = set.iter().filter_map(|row| {
        let theirs = row.peers[fastest?].as_ref().filter(|run| run.megabytes >= LARGE)?;
        Some(row.ours.as_ref()?.megabytes() / theirs.megabytes)
    });
    [
        set[0].problem.set.clone(),
        ratio(Some(overhead(&proofs))),
        ratio(Some(overhead(&with_plain(|row| row.certify.as_ref())))),
        format!("{same} of {}", proofs.len()),
        ratio(Some(sum(|ours| ours.check.seconds) / sum(|ours| ours.solve.seconds))),
        format!("{:.1}", sum(|ours| ours.proof_bytes as f64) / 1e6),
        format!("{:.0}", certified().map(Certified::megabytes).fold(0.0, f64::max)),
        ratio(memory.reduce(f64::max)),
    ]
}

/// A ratio over no problems is not a number.
fn ratio(value: Option<f64>) -> String {
    value.filter(|value| value.is_finite()).map_or("-".to_owned(), |value| format!("{value:.2}x"))
}

fn solved(set: &[Row], peer: usize) -> usize {
    set.iter().filter(|row| row.peers[peer].is_some()).count()
}

fn peer_mean(set: &[Row], peer: usize, limit: f64) -> f64 {
    mean(set.iter().map(|row| row.peer_seconds(peer).unwrap_or(2.0 * limit)))
}

fn mean(times: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = times.len() as f64;
    (times.map(|time| (time + SHIFT).ln()).sum::<f64>() / count).exp()
}

#[test]
fn the_mean_is_geometric_and_shifted() {
    assert!((mean([0.05, 9.95].into_iter()) - 1.0).abs() < 1e-9);
}
