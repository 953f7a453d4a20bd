//! Builds the definitions of the operators. The axiom must match them term for term, so they are read from the
//! checker's own text, whose language `checker/src/theory/schema.rs` describes. That text is fixed, and the
//! reader of scripts bounds all widths, so nothing here can fail.

use crate::base::number::Int;
use crate::term::{BitVector, Op, Sort, Term, Terms};
use rustc_hash::FxHashMap;
use std::iter::Peekable;
use std::sync::LazyLock;

/// A name or a literal, and what it is applied to.
struct Expression {
    head: &'static str,
    parts: Vec<Expression>,
}

impl Expression {
    fn read(tokens: &mut Peekable<impl Iterator<Item = &'static str>>) -> Option<Expression> {
        let is_list = tokens.next_if_eq(&"(").is_some();
        let head = tokens.next().filter(|&token| token != ")")?;
        let parts = std::iter::from_fn(|| is_list.then(|| Expression::read(tokens))?).collect();
        Some(Expression { head, parts })
    }
}

/// Each `define`, by its name.
static SCHEMAS: LazyLock<FxHashMap<&str, Expression>> = LazyLock::new(|| {
    let lines = beleg_checker::SCHEMAS.iter().flat_map(|text| text.lines());
    let code = lines.map(|line| line.split_once("//").map_or(line, |(code, _)| code));
    let pieces = code.flat_map(str::split_whitespace).flat_map(|it| it.split_inclusive(['(', ')']));
    let tokens = pieces.flat_map(|it| it.strip_suffix(')').map_or([it, ""], |name| [name, ")"]));
    let mut tokens = tokens.filter(|token| !token.is_empty()).peekable();
    std::iter::from_fn(|| Expression::read(&mut tokens)).map(|it| (it.parts[0].head, it)).collect()
});

#[derive(Clone)]
enum Item {
    Term(Term),
    /// An integer that is no term, such as a width.
    Whole(Int),
}

impl Item {
    fn term(&self) -> Option<Term> {
        if let Item::Term(term) = *self { Some(term) } else { None }
    }
}

type Locals = FxHashMap<&'static str, Item>;

pub(super) fn instantiate(terms: &mut Terms, name: &str, args: &[Term]) -> Term {
    let items = args.iter().copied().map(Item::Term).collect();
    apply(terms, name, items).term().expect("a definition is a term")
}

fn apply(terms: &mut Terms, name: &str, items: Vec<Item>) -> Item {
    match SCHEMAS.get(name).map(|schema| &schema.parts[..]) {
        Some([signature, steps @ .., result]) => {
            let mut locals = signature.parts.iter().map(|it| it.head).zip(items).collect();
            take_steps(terms, steps, &mut locals);
            evaluate(terms, result, &locals)
        }
        _ => calculate(terms, name, &items)
            .map_or_else(|| Item::Term(build(terms, name, &items)), Item::Whole),
    }
}

fn take_steps(terms: &mut Terms, steps: &[Expression], locals: &mut Locals) {
    for Expression { head, parts } in steps {
        match (*head, evaluate(terms, &parts[1], locals)) {
            ("for", Item::Whole(count)) => {
                for number in (0..i64::from(index(&count))).rev() {
                    locals.insert(parts[0].head, Item::Whole(number.into()));
                    take_steps(terms, &parts[2..], locals);
                }
            }
            (_, value) => _ = locals.insert(parts[0].head, value),
        }
    }
}

fn evaluate(terms: &mut Terms, Expression { head, parts }: &Expression, locals: &Locals) -> Item {
    if !parts.is_empty() {
        let items = parts.iter().map(|part| evaluate(terms, part, locals)).collect();
        return apply(terms, head, items);
    }
    match (locals.get(head), *head) {
        (Some(local), _) => local.clone(),
        (None, "false") => Item::Term(Term::FALSE),
        (None, digits) => Item::Whole(digits.parse::<i64>().expect("a literal").into()),
    }
}

/// Nothing, unless the result is a whole.
fn calculate(terms: &Terms, name: &str, items: &[Item]) -> Option<Int> {
    use Item::Whole;
    Some(match (name, items) {
        ("+", [Whole(a), Whole(b)]) => a + b,
        ("+", [Whole(a), Whole(b), Whole(c)]) => a + b + c,
        ("-", [Whole(a), Whole(b)]) => a - b,
        ("*", [Whole(a), Whole(b)]) => a * b,
        ("div", [Whole(a), Whole(b)]) => a.div_floor(b),
        ("max", [Whole(a), Whole(b)]) => a.max(b).clone(),
        ("pow2", [Whole(exponent)]) => Int::ONE.shift_left(index(exponent)),
        ("length", [Whole(a)]) => (a.bits() as i64).into(),
        ("numerator", &[Item::Term(real)]) => terms.as_numeral(real)?.numerator().abs(),
        ("denominator", &[Item::Term(real)]) => terms.as_numeral(real)?.denominator(),
        ("precision", &[Item::Term(float)]) => i64::from(terms.format(float).precision).into(),
        ("width", &[Item::Term(word)]) if terms.is_word(word) => {
            i64::from(terms.width(word)).into()
        }
        ("width", &[Item::Term(float)]) => i64::from(terms.format(float).width()).into(),
        _ => return None,
    })
}

fn build(terms: &mut Terms, name: &str, items: &[Item]) -> Term {
    use Item::Whole;
    match (name, items) {
        ("word", [Whole(value), Whole(width)]) => terms.word(value, index(width)),
        ("bit", [Whole(position), Item::Term(word)]) => terms.bit(*word, index(position)),
        ("extract", [Whole(high), Whole(low), Item::Term(word)]) => {
            terms.extract(*word, index(high), index(low))
        }
        ("zero_extend" | "sign_extend", [Whole(count), Item::Term(word)]) => {
            extend(terms, *word, index(count), name == "sign_extend")
        }
        ("bits", &[Item::Term(float)]) => terms.bits_of(float),
        ("unspecified", &[Item::Term(application)]) => {
            let (function, args) =
                (terms.unspecified(application), terms.args(application).to_vec());
            terms.app(function, &args)
        }
        ("not", &[Item::Term(formula)]) => !formula,
        _ => {
            let args = as_terms(terms, items);
            if name == "or" { terms.or(&args) } else { terms.app(operator(name), &args) }
        }
    }
}

fn operator(name: &str) -> Op {
    use Op::*;
    let on_words = crate::term::BitVector::NAMED.map(|(name, op)| (name, BitVector(op)));
    let others = [And, Equal, Ite, LessEqual, Subtract, Multiply, Divide, ToReal];
    let others = others.into_iter().filter_map(|op| Some((op.spelling()?, op)));
    let mut all = on_words.into_iter().chain(others).chain([("ubv_to_int", ToNatural)]);
    all.find(|op| op.0 == name).expect("the definitions use no other operator").1
}

fn extend(terms: &mut Terms, word: Term, count: u32, is_signed: bool) -> Term {
    let top = terms.width(word) - 1;
    let mut parts = match is_signed {
        _ if count == 0 => return word,
        true => vec![terms.extract(word, top, top); count as usize],
        false => vec![terms.word(&Int::ZERO, count)],
    };
    parts.push(word);
    terms.bit_vector(BitVector::Concat, &parts)
}

/// A whole becomes a numeral of the sort of the last term.
fn as_terms(terms: &mut Terms, items: &[Item]) -> Vec<Term> {
    let last = items.iter().rev().find_map(Item::term).expect("a term tells the sort");
    let convert = |item: &Item| match item {
        Item::Term(term) => *term,
        Item::Whole(value) if terms.is_word(last) => terms.word(value, terms.width(last)),
        Item::Whole(value) => terms.numeral(value.clone().into(), Sort::REAL),
    };
    items.iter().map(convert).collect()
}

fn index(whole: &Int) -> u32 {
    whole.to_i64().and_then(|it| it.try_into().ok()).expect("an index is small")
}
