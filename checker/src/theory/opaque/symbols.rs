//! The signatures of the opaque symbols, and how they and the literals become terms.

use super::{float, node};
use crate::base::error::{Result, ensure, reject};
use crate::script::{Call, Meaning, Parser, Token};
use crate::term::{BOOL, INT, KIND, Op, REAL, Sort, Term, Terms};
use crate::theory::bitvectors::sorts::{sort as word_sort, width};

/// Rows of names and their signature: a letter for each argument, with `+` if there may be more of them, and one
/// for the result. `*.` is both `str.` and `seq.`.
///
/// | Letter | Sort |
/// |---|---|
/// | `B`, `I`, `R`, `M`, `S`, `L` | Bool, Int, Real, RoundingMode, String, RegLan |
/// | `F`, `P`; `W` | the first float among the sorts, the word that is as wide; any word |
/// | `Q`, `E` | the sequence or else String, the element of the sequence |
/// | `A`, `U`; `X` | any sort, the sequence of that; the sort that the indices tell |
const TABLE: &str = "
    RNE RNA RTP RTN RTZ roundNearestTiesToEven roundNearestTiesToAway :M;
    roundTowardPositive roundTowardNegative roundTowardZero :M;
    fp.abs fp.neg F:F;  fp.rem fp.min fp.max FF:F;  fp.sqrt fp.roundToIntegral MF:F;
    fp.add fp.sub fp.mul fp.div MFF:F;  fp.fma MFFF:F;  fp.leq fp.lt fp.geq fp.gt fp.eq FF+:B;
    fp.isNormal fp.isSubnormal fp.isZero fp.isInfinite fp.isNaN fp.isNegative fp.isPositive F:B;
    fp.to_real F:R;  fp.to_ieee_bv F:P;  _fp.to_ubv _fp.to_sbv MF:X;  _+oo _-oo _+zero _-zero _NaN :X;
    _to_fp P:X;  _to_fp MF:X;  _to_fp MR:X;  _to_fp MI:X;  _to_fp _to_fp_unsigned MW:X;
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
    signatures(name).next().map(|_| symbol(name.into(), name.into(), None))
}

/// Reads the indices. Those that the sort of the result does not tell become part of the name.
pub(crate) fn indexed(parser: &mut Parser, name: &[u8]) -> Result<Option<Meaning>> {
    let (row, mut name) = (format!("_{}", name.escape_ascii()), name.escape_ascii().to_string());
    let mut given = None;
    match &name[..] {
        _ if parser.script.version < 2 || signatures(&row).next().is_none() => return Ok(None),
        "re.^" => name += &format!("_{}", parser.index::<u32>()?),
        "re.loop" => name += &format!("_{}_{}", parser.index::<u32>()?, parser.index::<u32>()?),
        "char" => {
            parser.lexer.expect(Token::BitVector, "a code point")?;
            name += &format!("_{}", parser.lexer.text().escape_ascii());
        }
        "fp.to_ubv" | "fp.to_sbv" => {
            given = Some(parser.index().and_then(|it| word_sort(parser.terms, it))?)
        }
        _ => given = Some(float(parser.index()?, parser.index()?, parser.terms)?),
    }
    Ok(Some(symbol(name, row, given)))
}

pub(crate) fn indexed_constant(parser: &mut Parser, name: &[u8]) -> Result<Option<Term>> {
    indexed(parser, name)?.map(|symbol| parser.without_arguments(symbol, None)).transpose()
}

/// `(fp SIGN EXPONENT FRACTION)`
pub(crate) fn from_fields(terms: &mut Terms, call: Call) -> Result<Term> {
    let [sign, exponent, fraction] = call.exactly()?.map(|field| width(field, terms));
    ensure!(sign == 1, "the sign of a float is one bit");
    node(b"fp", call.arguments, float(exponent, fraction + 1, terms)?, terms)
}

/// A literal is a constant that is named by its text. To the lexer, the escape `""` starts a second one.
pub(crate) fn string(Parser { lexer, terms, .. }: &mut Parser) -> Result<Term> {
    let start = lexer.start;
    while lexer.input.get(lexer.end) == Some(&b'"') {
        lexer.next()?;
    }
    node(&lexer.input[start..lexer.end], &[], node(b"String", &[], KIND, terms)?, terms)
}

/// The symbol `name`, whose signatures are those of `row`. Its indices may have `given` a sort.
fn symbol(name: String, row: String, given: Option<Sort>) -> Meaning {
    Meaning::indexed(move |terms, Call { arguments, sort }| {
        let sorts =
            Vec::from_iter(arguments.iter().map(|&it| terms.sort(it)).chain(given.or(sort)));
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

/// What a letter stands for, if anything, among the `sorts` of the arguments and then the given one.
fn sort_of(letter: u8, row: &str, sorts: &[Sort], terms: &mut Terms) -> Result<Option<Sort>> {
    let name = |sort| match terms.op(sort) {
        Op::Opaque(id) => str::from_utf8(&terms.declared.opaque[id].0).unwrap_or_default(),
        _ => "",
    };
    let float = sorts.iter().take(3).find(|&&sort| name(sort).starts_with("FloatingPoint"));
    let bits = float.map_or(0, |&it| name(it).split('_').flat_map(str::parse::<u64>).sum());
    let sequence = sorts.first().filter(|&&sort| name(sort) == "Seq" && row.starts_with("seq."));
    Ok(Some(match (letter, float, sequence, sorts) {
        (b'B', ..) => BOOL,
        (b'I', ..) => INT,
        (b'R', ..) => REAL,
        (b'M', ..) => node(b"RoundingMode", &[], KIND, terms)?,
        (b'L', ..) => node(b"RegLan", &[], KIND, terms)?,
        (b'S', ..) | (b'Q', _, None, _) => node(b"String", &[], KIND, terms)?,
        (b'F', Some(&sort), ..) | (b'Q', _, Some(&sort), _) => sort,
        (b'A', .., &[sort, ..]) | (b'X', .., &[.., sort]) => sort,
        (b'E', _, Some(&sequence), _) => terms.arguments(sequence)[0],
        (b'U', .., &[element, ..]) => node(b"Seq", &[element], KIND, terms)?,
        (b'W', .., &[_, word, ..]) if matches!(terms.op(word), Op::BitVectorSort(_)) => word,
        (b'P', Some(_), ..) => word_sort(terms, bits)?,
        _ => return Ok(None),
    }))
}
