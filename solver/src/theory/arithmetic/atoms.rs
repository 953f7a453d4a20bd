//! The variables and atoms of arithmetic, which all its procedures share.
//!
//! A variable is an unknown, or a sum of unknowns with coprime integer coefficients. An atom bounds one
//! variable: from above if it is true, from below if it is false. These are the very constraints that
//! the checker derives from the atom's term, so a row of integers gives Farkas weights as it stands.
//!
//! A bound is *needed* if the problem's clauses have its literal, and *on trial* if integer reasoning
//! made it up. A model has only to satisfy the needed bounds that are asserted.

use super::delta::Delta;
use super::side::{Side, Sides};
use crate::base::index::index;
use crate::base::number::{Int, Rational};
use crate::proof::{Derived, Proof, Rule};
use crate::sat::{Lit, Var};
use crate::term::{Constraint, Relation, Term, TermMap};
use rustc_hash::{FxHashMap, FxHashSet};

index! {
    /// A variable of arithmetic.
    pub(super) VarId
}

index! {
    /// An atom with a sign. The lower bound of an atom has an even number, and its upper bound the next.
    pub(super) BoundId
}

impl BoundId {
    #[inline]
    pub(super) fn side(self) -> Side {
        if self.0 & 1 == 0 { Side::Lower } else { Side::Upper }
    }

    #[inline]
    pub(super) fn atom(self) -> usize {
        self.index() / 2
    }

    #[inline]
    pub(super) fn negation(self) -> BoundId {
        self.negate_if(true)
    }

    #[inline]
    fn negate_if(self, negate: bool) -> BoundId {
        BoundId(self.0 ^ u32::from(negate))
    }
}

pub(super) type Sum = Box<[(VarId, Int)]>;

/// The bounds of one variable.
pub(super) type Bounds = Sides<Option<BoundId>>;

pub(super) struct Bound {
    pub(super) var: VarId,
    /// True exactly when the bound holds.
    pub(super) lit: Lit,
    /// What `lit` stands for.
    pub(super) term: Term,
    pub(super) value: Delta,
    pub(super) role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Idle,
    OnTrial,
    Needed,
}

pub(super) enum Definition {
    Unknown(Term),
    Sum(Sum),
}

pub(super) struct Variable {
    pub(super) definition: Definition,
    pub(super) is_integral: bool,
    /// The upper bounds that its atoms state, tightest first.
    pub(super) uppers: Vec<BoundId>,
    /// The highest among its bounds. A sum whose trial is over is idle again, and the simplex ignores it.
    pub(super) role: Role,
}

#[derive(Default)]
pub(super) struct Atoms {
    pub(super) variables: Vec<Variable>,
    pub(super) bounds: Vec<Bound>,
    unknowns: TermMap<Option<VarId>>,
    sums: FxHashMap<Sum, VarId>,
    /// For a variable of the SAT core, the bound that holds when it is true.
    positive_bounds: Vec<Option<BoundId>>,
    /// The bounds from here on are not yet in `uppers`.
    ordered: usize,
    /// Variables that are idle no longer, or have such a bound. The simplex may have passed over their bounds.
    pub(super) revived: Vec<VarId>,
}

impl std::ops::Index<BoundId> for Atoms {
    type Output = Bound;

    #[inline]
    fn index(&self, bound: BoundId) -> &Bound {
        &self.bounds[bound]
    }
}

impl Atoms {
    pub(super) fn unknown(&self, term: Term) -> Option<VarId> {
        self.unknowns[term]
    }

    pub(super) fn add_unknown(&mut self, term: Term, is_integral: bool) {
        self.unknowns[term] = Some(self.add_variable(Definition::Unknown(term), is_integral));
    }

    pub(super) fn add_variable(&mut self, definition: Definition, is_integral: bool) -> VarId {
        let var = VarId::new(self.variables.len());
        self.variables.push(Variable {
            definition,
            is_integral,
            uppers: Vec::new(),
            role: Role::Idle,
        });
        var
    }

    /// Adds the inequality of `atom`, whose unknowns are known.
    pub(super) fn add_atom(&mut self, atom: Term, constraint: Constraint, var: Var) {
        let Constraint { monomials, relation, bound, flipped, integral } = constraint;
        let unknown = |term: Term| self.unknowns[term].expect("unknowns come before atoms");
        let sum: Sum =
            monomials.into_iter().map(|(term, factor)| (unknown(term), factor)).collect();
        let variable = match (&sum[..], self.sums.get(&sum)) {
            (&[(only, _)], _) | (_, Some(&only)) => only,
            _ => {
                let variable = self.add_variable(Definition::Sum(sum.clone()), integral);
                self.sums.insert(sum, variable);
                variable
            }
        };
        let (lower, upper) = match relation {
            _ if integral => (Delta::new(&bound + &Rational::ONE, 0), Delta::new(bound, 0)),
            Relation::Less => (Delta::new(bound.clone(), 0), Delta::new(bound, -1)),
            _ => (Delta::new(bound.clone(), 1), Delta::new(bound, 0)),
        };
        if self.positive_bounds.len() <= var.index() {
            self.positive_bounds.resize(var.index() + 1, None);
        }
        let lit = var.positive().negate_if(flipped);
        let term = atom.negate_if(flipped);
        let ids = self.add_bounds(Sides {
            lower: Bound { var: variable, lit: !lit, term: !term, value: lower, role: Role::Idle },
            upper: Bound { var: variable, lit, term, value: upper, role: Role::Idle },
        });
        self.positive_bounds[var.index()] = Some(ids.upper.negate_if(flipped));
    }

    pub(super) fn add_bounds(&mut self, bounds: Sides<Bound>) -> Sides<BoundId> {
        debug_assert!(
            bounds.lower.var == bounds.upper.var && bounds.lower.lit == !bounds.upper.lit
        );
        let lower = BoundId::new(self.bounds.len());
        self.bounds.extend([bounds.lower, bounds.upper]);
        Sides { lower, upper: lower.negation() }
    }

    /// Gives the bound of `lit` at least this role.
    pub(super) fn promote(&mut self, lit: Lit, role: Role) {
        let Some(id) = self.bound_of(lit) else { return };
        let bound = &mut self.bounds[id];
        let variable = &mut self.variables[bound.var];
        let was_passed_over = bound.role == Role::Idle && id.index() < self.ordered;
        if was_passed_over || variable.role == Role::Idle && !variable.uppers.is_empty() {
            self.revived.push(bound.var);
        }
        bound.role = bound.role.max(role);
        variable.role = variable.role.max(role);
    }

    /// The unknowns of `var` with their coefficients.
    pub(super) fn expansion(&self, var: VarId) -> impl Iterator<Item = (VarId, Int)> {
        let (own, sum) = match &self.variables[var].definition {
            Definition::Unknown(_) => (Some((var, Int::ONE)), &[][..]),
            Definition::Sum(sum) => (None, &sum[..]),
        };
        own.into_iter().chain(sum.iter().cloned())
    }

    #[inline]
    pub(super) fn is_integral(&self, var: VarId) -> bool {
        self.variables[var].is_integral
    }

    #[inline]
    pub(super) fn is_unknown(&self, var: VarId) -> bool {
        matches!(self.variables[var].definition, Definition::Unknown(_))
    }

    #[inline]
    pub(super) fn is_integer_unknown(&self, var: VarId) -> bool {
        self.is_integral(var) && self.is_unknown(var)
    }

    /// Whether `bounds` leave one value.
    #[inline]
    pub(super) fn meet(&self, bounds: Bounds) -> bool {
        matches!(bounds, Sides { lower: Some(lower), upper: Some(upper) } if self[upper].value == self[lower].value)
    }

    pub(super) fn ids(&self) -> impl DoubleEndedIterator<Item = VarId> + use<> {
        (0..self.variables.len()).map(VarId::new)
    }

    /// The value of `var`, given those of the unknowns.
    pub(super) fn evaluate(&self, var: VarId, values: &[Rational]) -> Rational {
        let products =
            self.expansion(var).map(|(unknown, factor)| &values[unknown] * &factor.into());
        products.fold(Rational::ZERO, |sum, product| sum + &product)
    }

    /// Whether each sum has the value that its unknowns give it, and each integer is whole.
    pub(super) fn is_valuation(&self, values: &[Rational]) -> bool {
        self.ids().all(|var| {
            values[var] == self.evaluate(var, values)
                && (values[var].is_integer() || !self.is_integral(var))
        })
    }

    /// The upper bounds of the atoms whose bounds are numbered from `first` on.
    pub(super) fn uppers_from(&self, first: usize) -> impl Iterator<Item = BoundId> + use<> {
        (first..self.bounds.len()).map(BoundId::new).filter(|bound| bound.side() == Side::Upper)
    }

    /// The bound that `lit` states, if it is an atom.
    #[inline]
    pub(super) fn bound_of(&self, lit: Lit) -> Option<BoundId> {
        let positive = (*self.positive_bounds.get(lit.var().index())?)?;
        Some(positive.negate_if(lit.is_negated()))
    }

    /// The position of the first of `lits` that bounds one of `vars`.
    pub(super) fn first_bound_of(&self, vars: &[VarId], lits: &[Lit]) -> Option<usize> {
        if vars.is_empty() {
            return None;
        }
        let vars = FxHashSet::from_iter(vars);
        lits.iter()
            .position(|&lit| self.bound_of(lit).is_some_and(|it| vars.contains(&self[it].var)))
    }

    /// Sorts the new atoms in, and derives the clauses by which each bound implies the next weaker one.
    pub(super) fn order(
        &mut self,
        proof: &mut Proof,
        mut add_clause: impl FnMut([Lit; 2], Derived),
    ) {
        let first_new = std::mem::replace(&mut self.ordered, self.bounds.len());
        let is_new = |bound: &BoundId| bound.index() >= first_new;
        let mut changed = Vec::new();
        for upper in self.uppers_from(first_new) {
            let variable = self.bounds[upper].var;
            let uppers = &mut self.variables[variable].uppers;
            if uppers.last().is_none_or(|last| !is_new(last)) {
                changed.push(variable);
            }
            uppers.push(upper);
        }
        for variable in changed {
            let uppers = &mut self.variables[variable].uppers;
            uppers.sort_by_key(|&upper| &self.bounds[upper].value);
            for pair in uppers.windows(2).filter(|pair| pair.iter().any(is_new)) {
                let clause = [!self.bounds[pair[0]].lit, self.bounds[pair[1]].lit];
                add_clause(clause, proof.lemma(&clause, &[], Rule::Farkas(&[Int::ONE, Int::ONE])));
            }
        }
    }
}
