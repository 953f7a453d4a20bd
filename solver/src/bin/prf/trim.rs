//! `prf trim`: three passes find the steps that the answers need, find the terms that those need, and
//! write both under new numbers. Records keep their order, so each step serves the same check.

use crate::Result;
use crate::derivation::{Derivation, Premise, citations};
use crate::files::Source;
use beleg_proof_format::{Answer, Packed, Record, Rule, Step, TermRef, Writer};
use std::io::Write;

pub(crate) fn trim(source: &mut Source, out: &mut dyn Write) -> Result {
    let derivation = Derivation::read(source)?;
    let mut clauses = Clauses::new(&derivation);
    let terms = Terms::needed(source, &clauses.uses)?;
    let mut writer = Writer::with_version(out, source.version()?)?;
    let (mut steps, mut answers) = (0.., derivation.answers.iter());
    let mut is_term_kept = terms.numbers.iter().skip(1).map(|&number| number > 0);
    let [a, b, c] = &mut [vec![], vec![], vec![]];
    source.records(|record| {
        let record = match record {
            Record::Delete(_) => return Ok(()),
            Record::Term(..) if is_term_kept.next() != Some(true) => return Ok(()),
            Record::Term(op, arguments) => Record::Term(op, terms.list(arguments, a)),
            Record::Step(step) => {
                let Some(position) = steps.next().filter(|&it| clauses.uses.get(it) > Some(&0))
                else {
                    return Ok(());
                };
                let cited: Vec<u32> =
                    derivation.premises(position).iter().map(|&it| clauses.cite(it)).collect();
                let antecedents =
                    Packed::new(&cited[cited.len() - step.antecedents.iter().len()..], b);
                let mut rule = map_rule(step.rule, c, |term| terms.reference(term))?;
                if let Rule::Symmetry(source, ..) | Rule::Substitute(source, _) = &mut rule {
                    *source = cited[0];
                }
                let (id, clause) = (clauses.number(position), terms.list(step.clause, a));
                Record::Step(Step { id, clause, antecedents, rule })
            }
            Record::Answer(mut answer) => {
                for (id, &premise) in
                    citations(&mut answer).iter_mut().zip(answers.next().into_iter().flatten())
                {
                    *id = clauses.cite(premise);
                }
                values(&mut answer).for_each(|value| *value = terms.reference(*value));
                Record::Answer(answer)
            }
            other => other,
        };
        Ok(writer.write(&record)?)
    })?;
    Ok(writer.finish().map(drop)?)
}

/// A number is used again after the last citation of its clause, so no `delete` record is needed.
struct Clauses {
    /// By step: the citations still to come, and its new number.
    uses: Vec<u64>,
    numbers: Vec<u32>,
    free: Vec<u32>,
    next: u32,
}

impl Clauses {
    /// New numbers start after the last clause of a DIMACS problem that is needed.
    fn new(derivation: &Derivation) -> Clauses {
        let uses = derivation.uses();
        let needed = (0..uses.len()).filter(|&step| uses[step] > 0);
        let cited = needed
            .flat_map(|step| derivation.premises(step))
            .chain(derivation.answers.iter().flatten());
        let next = cited.filter_map(|premise| premise.input()).max().map_or(0, |id| id + 1);
        Clauses { numbers: vec![0; uses.len()], uses, free: Vec::new(), next }
    }

    fn cite(&mut self, premise: Premise) -> u32 {
        let Some(step) = premise.step() else { return premise.input().unwrap_or_default() };
        self.uses[step] -= 1;
        self.free.extend((self.uses[step] == 0).then_some(self.numbers[step]));
        self.numbers[step]
    }

    fn number(&mut self, step: usize) -> u32 {
        self.numbers[step] = self.free.pop().unwrap_or_else(|| {
            self.next += 1;
            self.next - 1
        });
        self.numbers[step]
    }
}

struct Terms {
    /// The variables of a DIMACS problem come before its terms, and stay as they are. Terms are counted from there.
    variables: u32,
    /// The new number of each term. It is zero for `true`, and for a term that is dropped.
    numbers: Vec<u32>,
}

impl Terms {
    fn needed(source: &mut Source, uses: &[u64]) -> Result<Terms> {
        let (mut arguments, mut ends, mut numbers) = (Vec::new(), vec![0], vec![0]);
        let (mut uses, mut buffer) = (uses.iter(), Vec::new());
        let variables = source.first_gate()?.map_or(0, |gate| gate - 1);
        let place = |term: TermRef| (term / 2).saturating_sub(variables) as usize;
        source.records(|record| {
            let mut need = |term: TermRef| {
                numbers.get_mut(place(term)).into_iter().for_each(|number| *number = 1);
                term
            };
            match record {
                Record::Term(_, list) => {
                    arguments.extend(list.iter());
                    ends.push(arguments.len());
                    numbers.push(0);
                }
                Record::Step(step) if uses.next() > Some(&0) => {
                    step.clause.iter().for_each(|literal| _ = need(literal));
                    map_rule(step.rule, &mut buffer, need)?;
                }
                Record::Answer(mut answer) => {
                    values(&mut answer).for_each(|value| _ = need(*value))
                }
                _ => {}
            }
            Ok(())
        })?;
        for term in (1..numbers.len()).rev() {
            for &argument in arguments[ends[term - 1]..ends[term]].iter() {
                let is_needed = numbers[term];
                *numbers[..term].get_mut(place(argument)).ok_or("a term is not defined")? |=
                    is_needed;
            }
        }
        numbers[0] = 0;
        (1..)
            .zip(numbers.iter_mut().filter(|number| **number > 0))
            .for_each(|(new, number)| *number = new);
        Ok(Terms { variables, numbers })
    }

    fn reference(&self, old: TermRef) -> TermRef {
        match self.numbers.get((old / 2).saturating_sub(self.variables) as usize) {
            Some(&number) if number > 0 => 2 * (self.variables + number) + old % 2,
            _ => old,
        }
    }

    fn list<'a>(&self, old: Packed, buffer: &'a mut Vec<u8>) -> Packed<'a> {
        map_list(old, buffer, |term| self.reference(term))
    }
}

fn values<'a>(answer: &'a mut Answer) -> impl Iterator<Item = &'a mut TermRef> {
    let changes = if let Answer::Sat(model) = answer { &mut model.changes[..] } else { &mut [] };
    changes.iter_mut().flat_map(|change| change.rows.iter_mut().chain([&mut change.default]))
}

fn map_list<'a>(
    list: Packed,
    buffer: &'a mut Vec<u8>,
    map: impl FnMut(TermRef) -> TermRef,
) -> Packed<'a> {
    Packed::new(&list.iter().map(map).collect::<Vec<_>>(), buffer)
}

/// The rule with each of its terms replaced.
fn map_rule<'a>(
    rule: Rule<'a>,
    buffer: &'a mut Vec<u8>,
    mut map: impl FnMut(TermRef) -> TermRef,
) -> Result<Rule<'a>> {
    Ok(match rule {
        Rule::Gate(gate, index) => Rule::Gate(map(gate), index),
        Rule::Symmetry(source, a, b) => Rule::Symmetry(source, map(a), map(b)),
        Rule::Table(terms) => Rule::Table(map_list(terms, buffer, map)),
        Rule::Congruence(terms) => Rule::Congruence(map_list(terms, buffer, map)),
        Rule::Blast(terms) => Rule::Blast(map_list(terms, buffer, map)),
        Rule::Polynomial(terms) => Rule::Polynomial(map_list(terms, buffer, map)),
        Rule::Axiom(schema, terms) => Rule::Axiom(schema, map_list(terms, buffer, map)),
        Rule::Instantiate(terms) => Rule::Instantiate(map_list(terms, buffer, map)),
        Rule::Witness(forall) => Rule::Witness(map(forall)),
        Rule::Substitute(source, terms) => Rule::Substitute(source, map_list(terms, buffer, map)),
        Rule::Resolve
        | Rule::Assume
        | Rule::Evaluate
        | Rule::NegativeCycle
        | Rule::Farkas(_)
        | Rule::Trichotomy
        | Rule::Identity
        | Rule::Exchange(..) => rule,
        _ => {
            return Err(
                format!("the rule `{}` cannot be trimmed", Rule::NAMES[rule.position()]).into()
            );
        }
    })
}
