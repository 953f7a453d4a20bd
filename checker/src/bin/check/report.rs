//! What `check` says about one proof, as lines or as JSON.

use beleg_checker::{Answer, Verdict};

/// What is known about a whole proof that met all demands.
#[derive(Default)]
pub(crate) struct Report {
    pub answers: Vec<Answer>,
    /// The answers with the names that they rest on. Only JSON needs them.
    pub verdicts: Vec<Verdict>,
    pub steps: Vec<(&'static str, u64)>,
    pub theories: Vec<&'static str>,
    pub hidden_builtins: Vec<String>,
    /// Where and why a command of the problem failed.
    pub failure: Option<String>,
}

impl Report {
    /// Whether the problem was read to its end, has a check, and has a verified answer for each.
    pub fn is_complete(&self) -> bool {
        self.failure.is_none()
            && !self.answers.is_empty()
            && !self.answers.contains(&Answer::Unknown)
    }

    /// A line for each answer, which starts with `label`.
    pub fn lines(&self, label: &str) -> String {
        let line = |answer: &Answer| match answer {
            Answer::Unknown => format!("{label}unknown\n"),
            _ => format!("{label}verified {answer}\n"),
        };
        self.answers.iter().map(line).collect()
    }

    /// One object, on one line.
    pub fn json(&self, file: Option<&str>, error: Option<&str>) -> String {
        let steps = self.steps.iter().map(|&(rule, count)| (rule, count.to_string()));
        let mut fields =
            vec![("answers", array(self.verdicts.iter().map(verdict))), ("steps", object(steps))];
        let lists =
            [("theories", strings(&self.theories)), ("hidden", strings(&self.hidden_builtins))];
        fields.extend(lists.into_iter().filter(|list| list.1 != "[]"));
        for (key, text) in [("failure", self.failure.as_deref()), ("file", file), ("error", error)]
        {
            fields.extend(text.map(|text| (key, string(text))));
        }
        object(fields) + "\n"
    }
}

fn verdict(verdict: &Verdict) -> String {
    let mut fields = vec![
        ("answer", string(&verdict.answer.to_string())),
        ("verified", (verdict.answer != Answer::Unknown).to_string()),
    ];
    if verdict.answer == Answer::Unsat {
        fields.push(("assertions", strings(&verdict.assertions)));
        fields.push(("assumptions", strings(&verdict.assumptions)));
    } else if verdict.answer == Answer::Interpolants {
        fields.push(("interpolants", strings(&verdict.interpolants)));
    }
    object(fields)
}

fn object(fields: impl IntoIterator<Item = (&'static str, String)>) -> String {
    let fields = fields.into_iter().map(|(key, value)| format!("\"{key}\": {value}"));
    format!("{{{}}}", Vec::from_iter(fields).join(", "))
}

fn array(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}

fn strings(texts: &[impl AsRef<str>]) -> String {
    array(texts.iter().map(|text| string(text.as_ref())))
}

fn string(text: &str) -> String {
    let escape = |character| match character {
        '"' | '\\' => format!("\\{character}"),
        ..' ' => format!("\\u{:04x}", u32::from(character)),
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
