//! Records come back as they were written, and the bytes are those of the specification.

use beleg_proof_format::*;
use quickcheck::{Gen, QuickCheck};
use serde::Deserialize;
use std::fmt::Debug;

fn survive(bytes: Vec<u8>, numbers: Vec<u32>, shift: u8, weight: i64, n: u32) -> bool {
    let numbers: Vec<u32> = numbers.iter().map(|number| number >> (shift % 32)).collect();
    let mut buffer = Vec::new();
    let list = Packed::new(&numbers, &mut buffer);
    let (small, big) = (Integer::Small(weight), Integer::Big(bytes.clone()));
    let step = |rule| Record::Step(Step { id: n, clause: list, antecedents: list, rule });
    let change = Interpretation { function: Op::Apply(n), rows: numbers.clone(), default: n };
    let long = bytes.repeat(1000);
    let records = [
        Record::Input(&long),
        Record::Sort(Sort::Declared(n, numbers.clone())),
        Record::Term(Op::Real(small.clone(), big.clone()), list),
        step(Rule::Resolve),
        step(Rule::Gate(n, numbers.first().copied())),
        step(Rule::Farkas(vec![small, big].into())),
        step(Rule::Exchange(Theory::Arrays, Theory::Equality)),
        step(Rule::Axiom(Axiom::ReadOther, list)),
        Record::Delete(list),
        Record::Answer(Answer::Unsat(n)),
        Record::Answer(Answer::Assignment(list)),
        Record::Answer(Answer::Sat(Model {
            domains: vec![(n, n)],
            changes: vec![change],
            lemmas: vec![n],
        })),
    ];
    let mut writer = Writer::new(Vec::new()).unwrap();
    records.iter().for_each(|record| writer.write(record).unwrap());
    let file = writer.finish().unwrap();
    let mut reader = Reader::new(&file[..]).unwrap();
    list.iter().eq(numbers.iter().copied())
        && records.iter().chain([&Record::End]).all(|record| reader.read().unwrap() == *record)
}

#[test]
fn records_survive_a_round_trip() {
    let mut tester = QuickCheck::new().rng(Gen::from_size_and_seed(100, 1));
    tester.quickcheck(survive as fn(_, _, _, _, _) -> _);
}

#[test]
fn the_bytes_are_as_specified() {
    let mut writer = Writer::new(Vec::new()).unwrap();
    writer.write(&Record::Term(Op::Int(Integer::Small(-200)), Packed::default())).unwrap();
    writer.write(&Record::Delete(Packed::new(&[1, 256], &mut Vec::new()))).unwrap();
    let mut file = writer.finish().unwrap();
    assert_eq!(file[..16], *b"\x89BELEG\r\n\x02\0\0\0\x0F\0\0\0");
    assert_eq!(file[20..], [2, 6, 0, 251, 143, 1, 0, 4, 5, 2, 1, 0, 0, 1, 6]);
    file[8] = 3;
    assert!(matches!(Reader::new(&file[..]), Err(ReadError::Version(3))));
}

#[test]
fn the_reader_tells_the_version() {
    for version in 1..=VERSION {
        let file = Writer::with_version(Vec::new(), version).unwrap().finish().unwrap();
        assert_eq!(Reader::new(&file[..]).unwrap().version(), version);
    }
}

/// A file of one block with a right checksum.
fn file_of(payload: &[u8], length: usize) -> Vec<u8> {
    let words = [VERSION, length as u32, crc32fast::hash(payload)].map(u32::to_le_bytes);
    [&MAGIC, words.as_flattened(), payload].concat()
}

#[test]
fn each_flaw_of_a_block_is_named() {
    let flaw = |file: &[u8]| Reader::new(file).unwrap().read().unwrap_err().to_string();
    assert!(flaw(&file_of(&[6, 6], 2)).contains("bytes follow the end"));
    assert!(flaw(&file_of(&[4, 4, 2, 0, 0, 0], 6)).contains("wrong width"));
    assert!(flaw(&file_of(&[6], BLOCK_LIMIT + 2)).contains("claims more"));
    assert!(flaw(&file_of(&[6], BLOCK_LIMIT)).contains("cut short"));
    assert!(flaw(&file_of(&[6], 1)[..14]).contains("cut short"));
}

/// The name of each variant of a type, with its tag. Zeros make up the fields.
fn tags<T: Deserialize<'static> + Debug>() -> Vec<String> {
    let name = |tag: u8| {
        let bytes = [[tag].as_slice(), &[0; 8]].concat().leak();
        let decoded = bincode::serde::borrow_decode_from_slice(bytes, bincode::config::standard());
        let (variant, _): (T, _) = decoded.ok()?;
        Some(format!(" {tag} `{}`", format!("{variant:?}").split('(').next()?))
    };
    (0..).map_while(name).collect()
}

#[test]
fn the_specification_has_every_tag() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/proof-format.md");
    let page = std::fs::read_to_string(path).unwrap();
    for (choice, tags, count) in [
        ("Record", tags::<Record>(), 7),
        ("Sort", tags::<Sort>(), 10),
        ("Op", tags::<Op>(), 41),
        ("Rule", tags::<Rule>(), 18),
        ("Answer", tags::<Answer>(), 6),
        ("Integer", tags::<Integer>(), 2),
        ("BitVector", tags::<BitVector>(), 18),
        ("Gate", tags::<Gate>(), 4),
        ("Theory", tags::<Theory>(), 5),
        ("Axiom", tags::<Axiom>(), 24),
    ] {
        let (_, rest) = page.split_once(&format!("\n| {choice} |")).unwrap();
        let (table, _) = rest.split_once("\n\n").unwrap();
        assert_eq!(tags.len(), count, "{choice}");
        for tag in tags {
            assert!(table.contains(&tag), "{choice}:{tag}");
        }
    }
}
