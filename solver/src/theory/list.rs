//! The list of the theories. Dispatch is static, so a method that a theory leaves out costs nothing.

use super::Theory;
use crate::base::procedure::Combination;
use crate::proof::{Context, Derived, Fact};
use crate::simplify::{Forms, Rewrite, Rules, Solution};
use crate::term::{Sort, Term, Terms};

macro_rules! theories {
    ($($field:ident: $name:ident,)*) => {
        /// Who has implied a literal or found a conflict.
        #[derive(Clone, Copy, Default, PartialEq, Eq)]
        pub(super) enum Owner {
            #[default]
            Graph,
            $($name,)*
        }

        /// The theories of one search.
        #[derive(Default)]
        pub(crate) struct Theories {
            $(pub(super) $field: super::$field::$name,)*
            pub(super) combination: Combination,
            /// By variable, for those that were implied.
            pub(super) owners: Vec<Owner>,
            pub(super) conflict_owner: Owner,
            pub(super) tables: super::sharing::Tables,
            /// The search pauses at its first restart after the check has done so much work.
            pub(crate) pause_at: Option<u64>,
        }

        impl Theories {
            pub(super) fn interpret(terms: &Terms, sort: Sort) -> bool {
                $(super::$field::$name::interprets(terms, sort))||*
            }
        }

        /// Runs `body` for each theory in turn, with `theory` bound by `&` or `&mut`, and `owner` if it is named.
        macro_rules! each {
            (&$all:expr, |$theory:ident| $body:expr) => {{
                $({ let $theory = &$all.$field; $body; })*
            }};
            (&mut $all:expr, |$theory:ident| $body:expr) => {{
                $({ let $theory = &mut $all.$field; $body; })*
            }};
            (&mut $all:expr, |$theory:ident, $owner:ident| $body:expr) => {{
                $({ let ($theory, $owner) = (&mut $all.$field, Owner::$name); $body; })*
            }};
        }
        pub(super) use each;

        /// The rules of all theories.
        #[derive(Default)]
        pub(crate) struct Rewriting {
            $($field: <super::$field::$name as Theory>::Rules,)*
        }

        impl Rules for Rewriting {
            #[inline]
            fn flatten(&mut self, cx: &mut Context, forms: &Forms, term: Term) -> Option<Rewrite> {
                None$(.or_else(|| self.$field.flatten(cx, forms, term)))*
            }

            #[inline]
            fn simplify<All: Rules>(&mut self, cx: &mut Context, forms: &mut Forms, term: Term) -> Option<Rewrite> {
                None$(.or_else(|| self.$field.simplify::<All>(cx, forms, term)))*
            }

            fn isolate(cx: &mut Context, fact: &Fact, is_solvable: &impl Fn(&Terms, Term) -> bool) -> Option<Solution> {
                None$(.or_else(|| <super::$field::$name as Theory>::Rules::isolate(cx, fact, is_solvable)))*
            }

            fn is_unwieldy(terms: &Terms, value: Term) -> bool {
                $(<super::$field::$name as Theory>::Rules::is_unwieldy(terms, value))||*
            }

            fn prove_different(cx: &mut Context, sides: [Term; 2]) -> Option<Derived> {
                None$(.or_else(|| <super::$field::$name as Theory>::Rules::prove_different(cx, sides)))*
            }
        }
    };
}

// Each is a folder and its type.
theories! {
    arithmetic: Arithmetic,
    bitvectors: BitVectors,
    arrays: Arrays,
    datatypes: Datatypes,
    conversions: Conversions,
    nonlinear: Nonlinear,
    floats: Floats,
}

impl Theories {
    pub(crate) fn new(combination: Combination) -> Self {
        Theories { combination, ..Theories::default() }
    }

    /// Whether a formula has a product of unknowns.
    pub(crate) fn have_products(&self) -> bool {
        self.nonlinear.has_products
    }

    /// Whether the models of the linearisation close in on a point that seems to be irrational.
    pub(crate) fn suspect_irrationals(&self) -> bool {
        self.nonlinear.has_converged
    }

    /// Whether the search should not outlive a scope.
    pub(crate) fn are_burdened(&self) -> bool {
        let mut is_burdened = false;
        each!(&self, |theory| is_burdened |= theory.is_burdened());
        is_burdened
    }

    pub(crate) fn statistics(&self, counts: &mut Vec<(&'static str, u64)>) {
        each!(&self, |theory| theory.statistics(counts));
    }
}
