//! Forged proofs: real ones with a few records changed and the checksums made right again.
//!
//! A forgery may well be accepted, as when it changes a step that nothing needs. What must never
//! happen is that it is accepted with an answer that is wrong for the problem it carries.

use crate::generate::random::Random;
use crate::transcript::{Transcript, verify};
use beleg_checker::Answer as Verdict;
use beleg_proof_format::{
    Answer, Axiom, Integer, MAGIC, Model, Op, Packed, Reader, Record, Rule, Step, VERSION, Writer,
};

/// The bytes of the header and of a block's frame.
const PREAMBLE: usize = MAGIC.len() + 4 + 8;

/// Edits of the carried problem, each of which may change an answer.
const EDITS: [(&str, &str); 20] = [
    ("(not ", "(and "),
    ("(and ", "(or "),
    ("(or ", "(and "),
    ("(= ", "(distinct "),
    ("(distinct ", "(= "),
    ("(< ", "(<= "),
    ("(> ", "(>= "),
    ("(+ ", "(- "),
    ("(fp.lt ", "(fp.leq "),
    ("(fp.eq ", "(= "),
    (" RNE", " RTP"),
    ("1", "2"),
    ("-", ""),
    ("(assert ", "(set-info :dropped "),
    ("(assert ", "(reset-assertions) (assert "),
    ("(check-sat", "(pop 1) (push 1) (check-sat"),
    ("(pop ", "(push "),
    ("(declare-datatype", "(declare-datatype Shifted (shifted)) (declare-datatype"),
    (" Bool)", " Int)"),
    ("(declare-datatypes ((", "(reset-assertions) (declare-datatypes (("),
];

/// Within a family, one schema can take the terms of another.
const AXIOM_FAMILIES: [&[Axiom]; 4] = [
    &[Axiom::Selector, Axiom::Tester, Axiom::Exhaustive, Axiom::Reconstruct, Axiom::Acyclic],
    &[Axiom::WordRange, Axiom::WordComparison, Axiom::WordOperation, Axiom::Float],
    &[Axiom::WordDivision, Axiom::WordShift, Axiom::TwoShifts],
    &[Axiom::ProductSign, Axiom::DivMod, Axiom::ReadLambda, Axiom::ReadConstant],
];

/// Within a family, the operators on floats have one signature.
const FLOAT_FAMILIES: [&str; 9] = [
    "fp.isNaN fp.isInfinite fp.isZero fp.isNormal fp.isSubnormal fp.isNegative fp.isPositive",
    "fp.lt fp.leq fp.eq",
    "fp.abs fp.neg",
    "fp.rem fp.min fp.max",
    "fp.sqrt fp.roundToIntegral",
    "fp.add fp.sub fp.mul fp.div",
    "to_fp/signed to_fp_unsigned",
    "fp.to_ubv fp.to_sbv",
    "fp.to_ieee_bv bits",
];

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub rejected: u64,
    pub harmless: u64,
}

#[derive(Clone)]
struct Parts {
    problem: String,
    /// Each record but the input, encoded.
    records: Vec<Vec<u8>>,
}

pub struct Forger {
    genuine: Parts,
    answers: Vec<Verdict>,
    /// The positions of the answers among the records.
    answer_records: Vec<usize>,
    /// For some records: the position, and a well-formed one that it can be mistaken for.
    lookalikes: Vec<(usize, Vec<u8>)>,
    random: Random,
}

impl Forger {
    /// Solves `problem`, all of whose answers must be certified.
    pub fn new(problem: &str, seed: u64) -> Forger {
        let transcript = Transcript::of(problem);
        Forger::of_proof(problem, &transcript.proof, transcript.certified(problem), seed)
    }

    /// Starts from a proof that carries `problem` and verifies `answers`.
    pub fn of_proof(problem: &str, proof: &[u8], answers: Vec<Verdict>, seed: u64) -> Forger {
        let (mut records, mut answer_records) = (Vec::new(), Vec::new());
        let mut lookalikes = Vec::new();
        let mut reader = Reader::new(proof).unwrap();
        loop {
            match reader.read().unwrap() {
                Record::End => break,
                Record::Input(_) => {}
                record => {
                    answer_records
                        .extend(matches!(record, Record::Answer(_)).then_some(records.len()));
                    lookalikes
                        .extend(lookalikes_of(&record).into_iter().map(|it| (records.len(), it)));
                    records.push(encode(&record));
                }
            }
        }
        let genuine = Parts { problem: problem.to_owned(), records };
        Forger { genuine, answers, answer_records, lookalikes, random: Random::new(seed) }
    }

    /// Checks one forgery. The error is a proof that verifies a wrong answer.
    pub fn attempt(&mut self, tally: &mut Tally) -> Result<(), Vec<u8>> {
        let mut parts = self.genuine.clone();
        match self.random.below(4) {
            0 => self.change_answer(&mut parts),
            1 => self.change_problem(&mut parts),
            2 if !self.lookalikes.is_empty() => {
                let (position, lookalike) =
                    &self.lookalikes[self.random.below(self.lookalikes.len())];
                parts.records[*position].clone_from(lookalike);
            }
            _ => self.change_record(&mut parts),
        }
        while self.random.percent(40) {
            self.change_record(&mut parts);
        }
        let proof = parts.assemble();
        let Ok((verdicts, carried)) = verify(&proof) else {
            tally.rejected += 1;
            return Ok(());
        };
        tally.harmless += 1;
        if verdicts.iter().all(|&verdict| verdict == Verdict::Unknown) {
            return Ok(());
        }
        let is_unchanged = carried == self.genuine.problem.as_bytes();
        let truth =
            if is_unchanged { self.answers.clone() } else { Transcript::of(&carried).answers() };
        let is_wrong =
            |pair| matches!(pair, (Verdict::Sat, Verdict::Unsat) | (Verdict::Unsat, Verdict::Sat));
        if verdicts.into_iter().zip(truth).any(is_wrong) { Err(proof) } else { Ok(()) }
    }

    fn change_answer(&mut self, parts: &mut Parts) {
        let position = self.random.pick(&self.answer_records);
        parts.records[position] = match self.random.below(4) {
            0 => parts.records[self.random.pick(&self.answer_records)].clone(),
            1 => encode(&Record::Answer(Answer::Sat(Model::default()))),
            _ => encode(&Record::Answer(Answer::Unsat(self.random.below(position / 2 + 1) as u32))),
        };
    }

    fn change_problem(&mut self, parts: &mut Parts) {
        let (old, new) = self.random.pick(&EDITS);
        let places: Vec<usize> = parts.problem.match_indices(old).map(|found| found.0).collect();
        if !places.is_empty() {
            let place = self.random.pick(&places);
            parts.problem.replace_range(place..place + old.len(), new);
        }
    }

    /// A changed byte is a changed literal, antecedent, weight, operator, rule or value.
    fn change_record(&mut self, parts: &mut Parts) {
        let records = &mut parts.records;
        let [here, there] = [(); 2].map(|()| self.random.below(records.len()));
        let byte = self.random.below(records[here].len());
        match self.random.below(9) {
            0 if records.len() > 1 => drop(records.remove(here)),
            1 => records.swap(here, there),
            2 => records.insert(there, records[here].clone()),
            3 | 4 => records[here][byte] ^= 1,
            5 => records[here][byte] = records[here][byte].wrapping_add(2),
            6 => records[here][byte] = records[here][byte].wrapping_sub(2),
            7 => records[here][byte] = self.random.pick(&records[there]),
            _ => records[here][byte] = self.random.below(256) as u8,
        }
    }
}

impl Parts {
    /// One block, framed as `docs/proof-format.md` says.
    fn assemble(&self) -> Vec<u8> {
        let payload = [
            encode(&Record::Input(self.problem.as_bytes())),
            self.records.concat(),
            encode(&Record::End),
        ]
        .concat();
        let words = [VERSION, payload.len() as u32, crc32fast::hash(&payload)];
        [&MAGIC[..], &words.map(u32::to_le_bytes).concat(), &payload].concat()
    }
}

/// The record with a neighbouring constructor, field, width or binder, another schema, a term negated or left out, or
/// with a selector's interpretation given to another operator. Each is encoded.
fn lookalikes_of(record: &Record) -> Vec<Vec<u8>> {
    let mut found = Vec::new();
    match record {
        Record::Term(op, arguments) => {
            found
                .extend(neighbours(op).into_iter().map(|op| encode(&Record::Term(op, *arguments))));
        }
        Record::Step(step @ Step { rule: Rule::Axiom(axiom, terms), .. }) => {
            let Some(family) = AXIOM_FAMILIES.iter().find(|it| it.contains(axiom)) else {
                return found;
            };
            let with = |axiom, terms: &[u32]| {
                let mut buffer = Vec::new();
                let rule = Rule::Axiom(axiom, Packed::new(terms, &mut buffer));
                encode(&Record::Step(Step { rule, ..step.clone() }))
            };
            let terms: Vec<u32> = terms.iter().collect();
            found.extend(family.iter().filter(|&it| it != axiom).map(|&it| with(it, &terms)));
            found.push(with(*axiom, &Vec::from_iter(terms.iter().map(|term| term ^ 1))));
            found.push(with(*axiom, &terms[1..]));
        }
        Record::Answer(Answer::Sat(model)) => {
            for place in 0..model.lemmas.len() {
                let mut model = model.clone();
                model.lemmas.remove(place);
                found.push(encode(&Record::Answer(Answer::Sat(model))));
            }
            for (place, change) in model.changes.iter().enumerate() {
                let mut other = model.clone();
                other.changes[place].default =
                    model.changes[(place + 1) % model.changes.len()].default;
                found.push(encode(&Record::Answer(Answer::Sat(other))));
                for function in neighbours(&change.function) {
                    let mut model = model.clone();
                    model.changes[place].function = function;
                    found.push(encode(&Record::Answer(Answer::Sat(model))));
                }
            }
        }
        _ => {}
    }
    found
}

fn neighbours(op: &Op) -> Vec<Op> {
    match *op {
        Op::ToWord(width) => vec![Op::ToWord(width + 1), Op::ToWord(width - 1), Op::ToNatural],
        Op::Encoded(sort, Integer::Small(bits)) => {
            vec![Op::Encoded(sort, Integer::Small(bits ^ 1))]
        }
        Op::Unspecified(ref name, ref sorts) => vec![Op::Float(name.clone(), sorts.clone())],
        Op::Float(ref name, ref sorts) => {
            let has_name = |family: &&str| family.split(' ').any(|it| it.as_bytes() == name);
            let others = FLOAT_FAMILIES.into_iter().filter(has_name).flat_map(|it| it.split(' '));
            let renamed = others
                .filter(|it| it.as_bytes() != name)
                .map(|it| Op::Float(it.into(), sorts.clone()));
            renamed.chain([Op::Unspecified(name.clone(), sorts.clone())]).collect()
        }
        Op::Lambda => vec![Op::Forall],
        Op::Constructor(sort, position) => vec![Op::Constructor(sort, position ^ 1)],
        Op::Tester(sort, position) => {
            vec![Op::Tester(sort, position ^ 1), Op::Selector(sort, position, 0)]
        }
        Op::Selector(sort, position, field) => vec![
            Op::Selector(sort, position ^ 1, field),
            Op::Selector(sort, position, field ^ 1),
            Op::Tester(sort, position),
        ],
        _ => Vec::new(),
    }
}

fn encode(record: &Record) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(&mut bytes).unwrap();
    writer.write(record).and_then(|()| writer.flush()).unwrap();
    bytes.split_off(PREAMBLE)
}
