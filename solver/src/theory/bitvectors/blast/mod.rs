//! Bit-blasting: a literal of the gate graph for each bit of a word, and for each atom over words.
//!
//! One `blast` step proves all bits of a word, from the steps for its arguments. The graph's inputs are
//! the conditions of `ite`s, and the terms `(bit i t)` of words that have no circuit. A large product
//! or quotient is such a word too, until an assignment gets it wrong.

mod arrays;
mod circuits;
mod gates;

pub(crate) use arrays::is_small_read;

use crate::base::limit::Stopped;
use crate::proof::{ClauseId, Context, Derived, Fact, Rule};
use crate::term::{BitVector, Op, Term, Terms};
use crate::theory::bitvectors::tuning;
use rustc_hash::{FxHashMap, FxHashSet};

/// A circuit with more full adders than this is never built, since no proof could hold its gates.
pub(crate) const MOST_ADDERS: usize = 1 << 21;

/// What a word or an atom comes to.
#[derive(Clone, Copy)]
pub(crate) struct Image {
    /// A `bits` term for a word, a literal for an atom.
    pub(crate) result: Term,
    /// Their equation. The bits of a numeral or an input need none.
    pub(crate) equation: Option<ClauseId>,
}

/// A word that an input always equals, and whose bits it can therefore take.
struct Alias {
    value: Term,
    equation: ClauseId,
    /// Whether `value` is being blasted.
    is_open: bool,
}

#[derive(Default)]
pub(crate) struct Blaster {
    images: FxHashMap<Term, Image>,
    aliases: FxHashMap<Term, Alias>,
    /// The reads whose aliases follow from the axioms of arrays.
    unfolded: FxHashSet<Term>,
    /// The constants and applications that have bits, oldest first.
    pub(crate) inputs: Vec<Term>,
    /// The conditions that circuits have come to depend on. The caller takes them.
    pub(crate) conditions: Vec<Term>,
    /// The products that have got bits. The caller takes them.
    pub(crate) products: Vec<Term>,
    /// The words that got bits of their own in place of a circuit. Their arguments have bits.
    pub(crate) postponed: Vec<Term>,
    /// The clauses that the images and aliases cite.
    owned: Vec<Derived>,
}

/// Whether a word is a constant or an application, so that no circuit says what its bits are.
pub(crate) fn is_input(terms: &Terms, word: Term) -> bool {
    !matches!(terms.op(word), Op::BitVector(_) | Op::Ite | Op::Equal | Op::Numeral(_))
}

impl Blaster {
    pub(crate) fn is_empty(&self) -> bool {
        self.images.is_empty()
    }

    pub(crate) fn bits<'a>(&self, terms: &'a Terms, word: Term) -> Option<&'a [Term]> {
        self.images.get(&word).map(|image| terms.args(image.result))
    }

    /// Of a binary operator that has bits.
    pub(crate) fn operand_bits<'a>(&self, terms: &'a Terms, word: Term) -> [&'a [Term]; 2] {
        terms.operands(word).map(|operand| terms.args(self.images[&operand].result))
    }

    /// About how many full adders the circuit of a term has, if it is a product or a division.
    pub(crate) fn adder_count(&self, terms: &Terms, term: Term) -> usize {
        match terms.op(term) {
            Op::BitVector(
                op @ (BitVector::Multiply | BitVector::Divide | BitVector::Remainder),
            ) => circuits::adder_count(op, self.operand_bits(terms, term)),
            _ => 0,
        }
    }

    /// Whether the atom is a bit of a word that has no circuit, and so an input of the graph.
    pub(crate) fn is_own_bit(&self, terms: &Terms, atom: Term) -> bool {
        let Some((BitVector::Bit(position), &[word])) = terms.as_bit_vector(atom) else {
            return false;
        };
        self.bits(terms, word).is_some_and(|bits| bits[usize::from(position)] == atom)
    }

    /// The image of a term that was blasted.
    pub(crate) fn image(&self, term: Term) -> Image {
        self.images[&term]
    }

    fn keep(&mut self, derived: Derived) -> ClauseId {
        let id = derived.id();
        self.owned.push(derived);
        id
    }

    /// Takes note of a fact that holds for as long as this lives.
    pub(crate) fn note_fact(&mut self, cx: &mut Context, fact: &Fact) {
        let formula = fact.formula;
        if cx.terms.op(formula) != Op::Equal || formula.is_negated() {
            return;
        }
        let [a, b] = cx.terms.operands(formula);
        let is_free = |&(word, _): &(Term, Term)| {
            (cx.terms.is_word(word) || arrays::is_small_memory(cx.terms, word))
                && matches!(cx.terms.op(word), Op::Apply(_) | Op::Select | Op::Float(..))
                && !self.images.contains_key(&word)
                && !self.aliases.contains_key(&word)
        };
        if let Some((input, value)) = [(b, a), (a, b)].into_iter().find(is_free) {
            let equation = self.keep(cx.step(&[formula], &[fact.id()], Rule::Resolve));
            self.aliases.insert(input, Alias { value, equation, is_open: false });
        }
    }

    /// `root` is a word, or a positive atom over words.
    pub(crate) fn blast(&mut self, cx: &mut Context, root: Term) -> Result<(), Stopped> {
        let mut stack = vec![root];
        while let Some(&term) = stack.last() {
            if !self.images.contains_key(&term) {
                let height = stack.len();
                self.unfold_read(cx, term);
                let is_missing = |word: &Term| !self.images.contains_key(word);
                if !is_input(cx.terms, term) {
                    let words =
                        cx.terms.args(term).iter().rev().filter(|&&arg| cx.terms.is_word(arg));
                    stack.extend(words.copied().filter(is_missing));
                } else if let Some(alias) =
                    self.aliases.get_mut(&term).filter(|alias| !alias.is_open)
                {
                    alias.is_open = true;
                    stack.push(alias.value);
                }
                if stack.len() > height {
                    continue;
                }
                let image = self.translate(cx, term)?;
                debug_assert_eq!(cx.terms.sort(image.result), cx.terms.sort(term));
                self.images.insert(term, image);
            }
            stack.pop();
        }
        Ok(())
    }

    /// Builds the circuit of a postponed word. Returns each of its bits with the literal that it equals.
    pub(crate) fn complete(
        &mut self,
        cx: &mut Context,
        word: Term,
    ) -> Result<Vec<(Term, Image)>, Stopped> {
        let circuit = self.build(cx, word)?;
        let own = cx.terms.args(self.images[&word].result).to_vec();
        debug_assert!(own.iter().all(|&bit| self.is_own_bit(cx.terms, bit)));
        let link = |(position, bit): (usize, Term)| {
            let result = cx.terms.args(circuit.result)[position];
            let equation = self.keep(cx.equation(
                [bit, result],
                circuit.equation.as_slice(),
                Rule::Blast(&[result]),
            ));
            (bit, Image { result, equation: Some(equation) })
        };
        Ok(own.into_iter().enumerate().map(link).collect())
    }

    /// All that `term` depends on has an image, unless an alias leads back to it.
    fn translate(&mut self, cx: &mut Context, term: Term) -> Result<Image, Stopped> {
        cx.limit.spend(1 + cx.terms.width(term) as usize)?;
        if let Some(value) = cx.terms.as_word(term) {
            let bits: Vec<Term> =
                (0..cx.terms.width(term)).map(|at| value.bit(at).into()).collect();
            return Ok(Image {
                result: cx.terms.bit_vector(BitVector::Bits, &bits),
                equation: None,
            });
        }
        if is_input(cx.terms, term) {
            let image = self.follow_alias(cx, term);
            if image.is_none() || !self.unfolded.contains(&term) {
                self.inputs.push(term);
            }
            return Ok(image.unwrap_or_else(|| own_bits(cx.terms, term)));
        }
        if self.is_own_bit(cx.terms, term) {
            return Ok(Image { result: term, equation: None });
        }
        if cx.terms.op(term) == Op::BitVector(BitVector::Multiply) {
            self.products.push(term);
        }
        if self.adder_count(cx.terms, term) > tuning::MOST_EAGER_ADDERS {
            self.postponed.push(term);
            return Ok(own_bits(cx.terms, term));
        }
        self.build(cx, term)
    }

    fn follow_alias(&mut self, cx: &mut Context, input: Term) -> Option<Image> {
        let alias = self.aliases.get(&input)?;
        let Image { result, equation } = *self.images.get(&alias.value)?;
        // The bits of a numeral or an input have no equation until one is to be cited.
        let made;
        let bits = match equation {
            Some(equation) => equation,
            None => {
                made = cx.equation([alias.value, result], &[], Rule::Blast(&[alias.value]));
                made.id()
            }
        };
        let equation = cx.equation([input, result], &[alias.equation, bits], Rule::Congruence(&[]));
        Some(Image { result, equation: Some(self.keep(equation)) })
    }

    fn argument_bits(&self, terms: &Terms, term: Term) -> Vec<Vec<Term>> {
        let bits = |&arg: &Term| {
            if terms.is_word(arg) {
                terms.args(self.images[&arg].result).to_vec()
            } else {
                vec![arg]
            }
        };
        terms.args(term).iter().map(bits).collect()
    }

    fn build(&mut self, cx: &mut Context, term: Term) -> Result<Image, Stopped> {
        let inputs = self.argument_bits(cx.terms, term);
        let bits = circuits::build(cx.terms, cx.terms.op(term), &inputs, cx.limit)?;
        debug_assert_eq!(bits.len(), cx.terms.width(term).max(1) as usize);
        let (mut antecedents, mut named) = (Vec::new(), Vec::new());
        for run in cx.terms.args(term).chunk_by(|a, b| a == b) {
            if !cx.terms.is_word(run[0]) {
                self.conditions.push(run[0]);
                named.push(run[0]);
            } else if let Some(id) = self.images[&run[0]].equation {
                antecedents.push(id);
            } else {
                named.push(run[0]);
            }
        }
        let result = if cx.terms.is_word(term) {
            cx.terms.bit_vector(BitVector::Bits, &bits)
        } else {
            named.extend(bits.iter().filter(|literal| literal.positive() != term));
            bits[0]
        };
        let equation = self.keep(cx.equation([term, result], &antecedents, Rule::Blast(&named)));
        Ok(Image { result, equation: Some(equation) })
    }
}

fn own_bits(terms: &mut Terms, word: Term) -> Image {
    let bits: Vec<Term> =
        (0..terms.width(word)).map(|position| terms.bit(word, position)).collect();
    Image { result: terms.bit_vector(BitVector::Bits, &bits), equation: None }
}
