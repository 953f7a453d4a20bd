//! The signatures of the opaque symbols, and how they and the literals become terms.

use super::node;
use crate::base::{Result, reject};
use crate::script::{Call, Meaning, Parser, Token};
use crate::term::{BOOL, INT, KIND, Op, Sort, Term, Terms};

/// Rows of names and their signature: a letter for each argument, with `+` if there may be more of them, and one
/// for the result. `*.` is both `str.` and `seq.`.
///
/// | Letter | Sort |
/// |---|---|
/// | `B`, `I`, `S`, `L` | Bool, Int, String, RegLan |
/// | `Q`, `E` | the sequence or else String, the element of the sequence |
/// | `A`, `U` | any sort, the sequence of that |
const TABLE: &str = "
    *.++ Q+:Q;  *.len Q:I;  *.at QI:Q;  str.substr seq.extract QII:Q;  *.indexof QQ:I;  *.indexof QQI:I;
    *.prefixof *.suffixof *.contains QQ:B;  *.replace *.replace_all QQQ:Q;  *.update QIQ:Q;  *.rev Q:Q;
    seq.empty :Q;  seq.unit A:U;  seq.nth QI:E;  _char :S;  str.< str.<= SS+:B;  str.is_digit S:B;
    str.to_int str.to.int str.to_code S:I;  str.from_int int.to.str str.from_code I:S;
    str.to_re str.to.re S:L;  str.in_re str.in.re SL:B;  str.replace_re str.replace_re_all SLS:S;
    re.none re.nostr re.all re.allchar :L;  re.range SS:L;  re.++ re.union re.inter re.diff L+:L;
    re.* re.+ re.opt re.comp re.complement _re.loop _re.^ L:L";

/// The signatures of a name. One that takes indices is asked for with `_` in front.
fn signatures(name: &str) -> impl Iterator<Item = &'static str> {
    let shared = name.strip_prefix("str.").or(name.strip_prefix("seq."));
    let is_name = move |it: &str| it.strip_prefix("*.").map_or(it == name, |it| shared == Some(it));
    let rows = TABLE.split(';').filter_map(|row| row.rsplit_once(' '));
    rows.filter(move |row| row.0.split_whitespace().any(is_name)).map(|row| row.1)
}

pub(crate) fn plain(name: &[u8]) -> Option<Meaning> {
    let name = str::from_utf8(name).ok().filter(|name| !name.starts_with('_'))?;
    signatures(name).next().map(|_| symbol(name.into(), name.into()))
}

/// Reads the indices, which become part of the name.
pub(crate) fn indexed(parser: &mut Parser, name: &[u8]) -> Result<Option<Meaning>> {
    let (row, mut name) = (format!("_{}", name.escape_ascii()), name.escape_ascii().to_string());
    match &name[..] {
        _ if signatures(&row).next().is_none() => return Ok(None),
        "re.^" => name += &format!("_{}", parser.index::<u32>()?),
        "re.loop" => name += &format!("_{}_{}", parser.index::<u32>()?, parser.index::<u32>()?),
        _ => {
            parser.lexer.expect(Token::BitVector, "a code point")?;
            name += &format!("_{}", parser.lexer.text().escape_ascii());
        }
    }
    Ok(Some(symbol(name, row)))
}

/// A literal is a constant that is named by its text. To the lexer, the escape `""` starts a second one.
pub(crate) fn string(Parser { lexer, terms, .. }: &mut Parser) -> Result<Term> {
    let start = lexer.start;
    while lexer.input.get(lexer.end) == Some(&b'"') {
        lexer.next()?;
    }
    node(&lexer.input[start..lexer.end], &[], node(b"String", &[], KIND, terms)?, terms)
}

/// The symbol `name`, whose signatures are those of `row`.
fn symbol(name: String, row: String) -> Meaning {
    Meaning::indexed(move |terms, Call { arguments, sort }| {
        let sorts = Vec::from_iter(arguments.iter().map(|&it| terms.sort(it)).chain(sort));
        for signature in signatures(&row) {
            let mut letters = signature.replace([':', '+'], "").into_bytes();
            if signature.contains('+') && arguments.len() >= letters.len() {
                letters.splice(..0, vec![letters[0]; arguments.len() + 1 - letters.len()]);
            }
            let all = letters.into_iter().map(|letter| sort_of(letter, &row, &sorts, terms));
            if let Some([domain @ .., result]) = all.collect::<Result<Option<Vec<_>>>>()?.as_deref()
                && terms.have_sorts(arguments, domain)
            {
                return node(name.as_bytes(), arguments, *result, terms);
            }
        }
        reject!("`{}` cannot take arguments of these sorts", row.trim_start_matches('_'))
    })
}

/// What a letter stands for, if anything, among the `sorts` of the arguments and then that of an `as`.
fn sort_of(letter: u8, row: &str, sorts: &[Sort], terms: &mut Terms) -> Result<Option<Sort>> {
    let is_sequence = |sort| matches!(terms.view(sort), (Op::Opaque(_), [_]));
    let sequence = sorts.first().filter(|&&sort| is_sequence(sort) && row.starts_with("seq."));
    Ok(Some(match (letter, sequence, sorts) {
        (b'B', ..) => BOOL,
        (b'I', ..) => INT,
        (b'L', ..) => node(b"RegLan", &[], KIND, terms)?,
        (b'S', ..) | (b'Q', None, _) => node(b"String", &[], KIND, terms)?,
        (b'Q', Some(&sort), _) | (b'A', _, &[sort, ..]) => sort,
        (b'E', Some(&sequence), _) => terms.arguments(sequence)[0],
        (b'U', _, &[element, ..]) => node(b"Seq", &[element], KIND, terms)?,
        _ => return Ok(None),
    }))
}
