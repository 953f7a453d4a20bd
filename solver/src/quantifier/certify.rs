//! The certificate of a model for formulas with quantifiers.
//!
//! The checker evaluates the assertions as they are written, and needs no value for what a false conjunct
//! or an `ite` passes over. For each `forall` that it does need it gets a valid clause: an instance that
//! the model falsifies, or the proof of a region that holds the model. If the model defines functions by terms,
//! all that is about the assertions with the definitions put in.
//!
//! The checker gives a `lambda` no value, so each atom that needs one gets a valid clause too.

use super::finder::Finder;
use super::linear::{DEEPEST, Oracles, Point, Truth};
use crate::model::{Evaluator, Model};
use crate::proof::{Context, Rule};
use crate::term::{Images, Op, Sort, Term};
use crate::theory::extensionality;
use rustc_hash::{FxHashMap, FxHashSet};

/// Who shows that a `forall` is true.
pub(super) enum Prover<'a> {
    Oracles(&'a mut Oracles),
    /// For a model that it has found.
    Finder(&'a mut Finder),
}

/// Works out and proves the values of `formulas`, or returns false. The model has counterexamples for the `forall`s in `refuted`.
pub(super) fn certify(
    cx: &mut Context,
    prover: Prover,
    model: &mut Model,
    refuted: &[Term],
    formulas: &[Term],
) -> bool {
    // No model is given then, and no record could name the elements.
    if cx.terms.rest_on_opaque(formulas) {
        return false;
    }
    let (counterexamples, visited, evaluator, images) = Default::default();
    let mut certifier =
        Certifier { prover, model, counterexamples, visited, evaluator, images, depth: 0 };
    for &forall in refuted {
        let (witnesses, shown) = (cx.terms.witnesses(forall), certifier.as_shown(cx, forall));
        let (key, values) = (certifier.key(cx, shown), certifier.values(cx, &witnesses));
        certifier.counterexamples.insert(key, values);
    }
    certifier.evaluator = Evaluator::new();
    let has_lambda = certifier.model.tables.values().any(|it| cx.terms.is_quantified(it.default));
    let are_known = formulas.iter().all(|&formula| {
        let may_need_lemma = has_lambda || cx.terms.is_quantified(formula);
        let shown = if may_need_lemma { certifier.as_shown(cx, formula) } else { formula };
        certifier.certify(cx, shown).is_some()
    });
    for (term, shown) in certifier.images {
        let truth =
            model.truths.get(&shown.positive()).map(|truth| truth.negate_if(shown.is_negated()));
        model.truths.extend(truth.map(|truth| (term, truth)));
    }
    are_known && cx.limit.reason().is_none()
}

struct Certifier<'a> {
    prover: Prover<'a>,
    model: &'a mut Model,

    /// By a formula of the input and the values of its free variables.
    counterexamples: FxHashMap<(Term, Vec<Term>), Vec<Term>>,
    /// The terms whose values are known or out of reach.
    visited: FxHashSet<Term>,
    evaluator: Evaluator,
    /// Terms with the definitions put in.
    images: Images,
    depth: usize,
}

impl Certifier<'_> {
    /// The term that the checker evaluates in the place of `term`.
    fn as_shown(&mut self, cx: &mut Context, term: Term) -> Term {
        match self.prover {
            Prover::Oracles(_) => term,
            Prover::Finder(_) => self.model.put_in(cx.terms, &mut self.images, term),
        }
    }

    fn key(&mut self, cx: &mut Context, forall: Term) -> (Term, Vec<Term>) {
        if let Prover::Finder(_) = self.prover {
            return (forall, Vec::new());
        }
        let origin = cx.terms.origin(forall);
        (origin.template, self.values(cx, &origin.arguments))
    }

    fn values(&mut self, cx: &mut Context, terms: &[Term]) -> Vec<Term> {
        terms.iter().map(|&term| self.evaluator.value(cx.terms, self.model, term)).collect()
    }

    fn known(&mut self, cx: &mut Context, term: Term) -> Option<Term> {
        self.model
            .determines(cx.terms, term)
            .then(|| self.evaluator.value(cx.terms, self.model, term))
    }

    /// The value of `root`, if it is within reach.
    fn certify(&mut self, cx: &mut Context, root: Term) -> Option<Term> {
        // Each term with the position of the argument to look at next.
        let mut stack = vec![(root.positive(), 0)];
        while let Some((term, position)) = stack.pop() {
            if !cx.terms.is_quantified(term) || self.visited.contains(&term) {
                continue;
            }
            let value = match self.advance(cx, term, position) {
                Ok(value) => value,
                Err(arg) => {
                    stack.extend([(term, position + 1), (arg.positive(), 0)]);
                    continue;
                }
            };
            self.visited.insert(term);
            self.model.truths.extend(value.map(|value| (term, value)));
        }
        self.known(cx, root)
    }

    /// The value of `term` once `position` of its arguments are visited, or else the argument to visit next.
    fn advance(
        &mut self,
        cx: &mut Context,
        term: Term,
        position: usize,
    ) -> Result<Option<Term>, Term> {
        let (op, count) = (cx.terms.op(term), cx.terms.args(term).len());
        let mut known = |position: usize| self.known(cx, cx.terms.args(term)[position]);
        let next = match (op, position) {
            (Op::Forall(_), _) => return Ok(self.prove(cx, term).map(Term::from)),
            (Op::Lambda, _) => return Ok(None),
            (Op::And, 0) if (0..count).any(|it| known(it) == Some(Term::FALSE)) => {
                return Ok(Some(Term::FALSE));
            }
            (Op::And, 1..) if known(position - 1) == Some(Term::FALSE) => {
                return Ok(Some(Term::FALSE));
            }
            (Op::Ite, 1..) => match known(0).map(|it| if it == Term::TRUE { 1 } else { 2 }) {
                Some(branch) if position == 1 => branch,
                branch => return Ok(branch.and_then(known)),
            },
            _ if position < count => position,
            _ if (0..count).all(|it| known(it).is_some()) => {
                return Ok(Some(self.evaluator.value(cx.terms, self.model, term)));
            }
            (Op::And, _) => return Ok(None),
            _ => return Ok(self.prove_atom(cx, term).map(Term::from)),
        };
        Err(cx.terms.args(term)[next])
    }

    /// Finds the truth of an atom that needs the value of a `lambda`, and adds the lemma that shows it.
    fn prove_atom(&mut self, cx: &mut Context, atom: Term) -> Option<bool> {
        let is_due = matches!(self.prover, Prover::Finder(_))
            && cx.terms.sort(atom) == Sort::BOOL
            && cx.terms.hold_lambda(&[atom]);
        if !is_due {
            return None;
        }
        let compared = match cx.terms.op(atom) {
            _ if !cx.terms.is_array(cx.terms.args(atom)[0]) => None,
            Op::Equal => self.compare_arrays(cx, atom),
            Op::Distinct => self.tell_arrays_apart(cx, atom),
            _ => None,
        };
        compared.or_else(|| {
            let Prover::Finder(finder) = &mut self.prover else { return None };
            let guess = Evaluator::new().value(cx.terms, self.model, atom) == Term::TRUE;
            [guess, !guess].into_iter().find_map(|truth| {
                let lemma = finder.prove(cx, atom.negate_if(!truth), &self.model.domains)?.ok()?;
                self.model.lemmas.push(lemma);
                Some(truth)
            })
        })
    }

    /// An equation of arrays has the truth of the `forall` which says that they agree at each index.
    fn compare_arrays(&mut self, cx: &mut Context, equation: Term) -> Option<bool> {
        let arrays: [Term; 2] = cx.terms.operands(equation);
        let diff = cx.terms.app(Op::Diff, &arrays);
        let index = cx.terms.variable(0, cx.terms.sort(diff));
        let [left, right] = arrays.map(|array| cx.terms.app(Op::Select, &[array, index]));
        let agreement = cx.terms.equal(left, right);
        let forall = cx.terms.forall(&[index], agreement, &[]);
        let are_equal = self.certify(cx, forall)? == Term::TRUE;
        let lemma = if are_equal {
            let cases = extensionality(cx, equation).derived;
            cx.conclude(&[equation, !forall], &[cases], Rule::Instantiate(&[forall, diff]))
        } else {
            let witnesses = cx.terms.witnesses(forall);
            let agreement = cx.terms.instance(forall, &witnesses);
            let reads: [Term; 2] = cx.terms.operands(agreement);
            let agrees = cx.step(&[!equation, agreement], &[], Rule::Congruence(&reads));
            cx.conclude(&[!equation, forall], &[agrees], Rule::Witness(forall))
        };
        self.model.lemmas.push(lemma);
        Some(are_equal)
    }

    /// Shows that a `distinct` is true, if it is.
    fn tell_arrays_apart(&mut self, cx: &mut Context, distinct: Term) -> Option<bool> {
        let (arrays, mut clause) = (cx.terms.args(distinct).to_vec(), vec![distinct]);
        for (position, &array) in arrays.iter().enumerate() {
            for &later in &arrays[position + 1..] {
                cx.limit.spend(1).ok()?;
                let equation = cx.terms.equal(array, later);
                self.certify(cx, equation).filter(|&truth| truth == Term::FALSE)?;
                clause.push(equation);
            }
        }
        self.model.lemmas.push(cx.step(&clause, &[], Rule::Gate(distinct, None)));
        Some(true)
    }

    /// Finds the truth of a `forall`, and adds the lemma that shows it.
    fn prove(&mut self, cx: &mut Context, forall: Term) -> Option<bool> {
        let key = (self.depth < DEEPEST).then(|| self.key(cx, forall))?;
        if let Some(values) = self.counterexamples.get(&key).cloned()
            && self.disprove(cx, forall, &values)
        {
            return Some(false);
        }
        let oracles = match &mut self.prover {
            Prover::Oracles(oracles) => oracles,
            Prover::Finder(finder) => {
                return match finder.prove(cx, forall, &self.model.domains)? {
                    Ok(lemma) => {
                        self.model.lemmas.push(lemma);
                        Some(true)
                    }
                    Err(values) => self.disprove(cx, forall, &values).then_some(false),
                };
            }
        };
        let point = &mut Point { model: self.model, evaluator: &mut self.evaluator };
        let region = oracles.decide(cx, forall, point, false)?;
        match region.truth {
            Truth::False(terms) => {
                let values = self.values(cx, &terms);
                self.disprove(cx, forall, &values).then_some(false)
            }
            Truth::True { proof, .. } => {
                let origin = cx.terms.origin(forall);
                let placeholders = cx.terms.placeholders(origin.template);
                let pairs =
                    placeholders.into_iter().zip(origin.arguments).flat_map(<[Term; 2]>::from);
                let clause =
                    Vec::from_iter([forall].into_iter().chain(region.cube.iter().map(|&it| !it)));
                self.model.lemmas.push(cx.step(
                    &clause,
                    &[],
                    Rule::Substitute(proof, &Vec::from_iter(pairs)),
                ));
                Some(true)
            }
        }
    }

    /// A search that took a domain for infinite may have put elements in a value that the model does not have.
    fn confined(&self, cx: &mut Context, value: Term) -> Term {
        cx.terms.rebuild(value, &mut Images::default(), |terms, part, _| {
            let (sort, Op::Element(position)) = (terms.sort(part), terms.op(part)) else {
                return None;
            };
            Some(terms.element(position % self.model.domains.get(&sort)?, sort))
        })
    }

    /// Returns whether `values` are a counterexample. They may go on with a `forall` that is the body.
    fn disprove(&mut self, cx: &mut Context, forall: Term, values: &[Term]) -> bool {
        let mut values = Vec::from_iter(values.iter().map(|&value| self.confined(cx, value)));
        let (mut links, mut body) = (Vec::new(), forall);
        while !values.is_empty() {
            let instance = Vec::from_iter(
                [body].into_iter().chain(values.drain(..cx.terms.variables(body).len())),
            );
            body = cx.terms.instance(body, &instance[1..]);
            links.push((instance, body));
            if values.is_empty()
                && cx.terms.is_universal(body)
                && matches!(self.prover, Prover::Finder(_))
            {
                values = self.counterexamples.get(&(body, Vec::new())).cloned().unwrap_or_default();
            }
        }
        self.depth += 1;
        let is_false = self.certify(cx, body) == Some(Term::FALSE);
        self.depth -= 1;
        for (instance, body) in links.into_iter().rev().filter(|_| is_false) {
            self.model.lemmas.push(cx.step(
                &[!instance[0], body],
                &[],
                Rule::Instantiate(&instance),
            ));
        }
        is_false
    }
}
