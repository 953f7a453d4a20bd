//! The object that `--json` prints.

use crate::Report;
use beleg_checker::{Answer, Verdict};

pub(crate) fn report(report: &Report, label: &str, error: &str) -> String {
    let answers = join(report.verdicts.iter().map(verdict));
    let steps = join(report.steps.iter().map(|(rule, count)| format!(r#""{rule}": {count}"#)));
    let texts = [("file", label.trim_end_matches(": ")), ("error", error)];
    let texts = texts.iter().filter(|(_, text)| !text.is_empty());
    let rest: String = texts.map(|(key, text)| format!(r#", "{key}": {}"#, string(text))).collect();
    format!(r#"{{"answers": [{answers}], "steps": {{{steps}}}{rest}}}"#)
}

fn verdict(verdict: &Verdict) -> String {
    let (answer, verified) = (verdict.answer, verdict.answer != Answer::Unknown);
    let mut fields = format!(r#""answer": "{answer}", "verified": {verified}"#);
    if answer == Answer::Unsat {
        let [assertions, assumptions] = [&verdict.assertions, &verdict.assumptions]
            .map(|texts| join(texts.iter().map(|text| string(text))));
        fields += &format!(r#", "assertions": [{assertions}], "assumptions": [{assumptions}]"#);
    }
    format!("{{{fields}}}")
}

fn string(text: &str) -> String {
    let escape = |character| match character {
        '"' | '\\' => format!("\\{character}"),
        ..' ' => format!("\\u{:04x}", u32::from(character)),
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

fn join(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
