//! The values of datatypes.
//!
//! Invariant: a value is stored once, and its fields are canonical. So it is canonical itself, and
//! comparing two takes one step however deep they are.

use super::sorts::{datatype, variants};
use crate::base::{Id, Result};
use crate::term::declarations::Variant;
use crate::term::{Op, Sort, Terms};
use crate::theory::values::{HUGE, Inner, Outcome, Size, Value, Values};

/// A constructor and its fields.
pub(crate) type Construction = (Id<Variant>, Vec<Inner>);

impl Values {
    pub fn on_datatypes(&mut self, op: Op, arguments: &[Value], terms: &Terms) -> Outcome {
        Ok(match (op, arguments) {
            (Op::Constructor(variant), _) => {
                let fields = arguments.iter().map(|argument| self.inner.intern(argument.clone()));
                let construction = (variant, fields.collect::<Result<_>>()?);
                Some(self.construct(construction, terms)?)
            }
            (Op::Tester(variant), &[Value::Constructed(id)]) => {
                Some(Value::Bool(self.constructions[id].0 == variant))
            }
            (Op::Selector(variant, field), &[Value::Constructed(id)]) => {
                let (built, fields) = &self.constructions[id];
                (*built == variant).then(|| self.inner[fields[usize::from(field)]].clone())
            }
            _ => None,
        })
    }

    fn construct(&mut self, construction: Construction, terms: &Terms) -> Result<Value> {
        terms.budget.spend(64 + 8 * construction.1.len())?;
        self.constructions.intern(construction).map(Value::Constructed)
    }

    pub fn list_constructions(&mut self, sort: Sort, terms: &mut Terms) -> Result<Vec<Value>> {
        let mut all = Vec::new();
        for variant in variants(sort, terms)? {
            let fields = &terms.declared.variants[variant].constructor.fields;
            // Each tuple of fields is a number, with a digit for each field.
            for mut number in 0..fields.iter().map(|it| self.lists[&it.sort].len()).product() {
                let mut tuple = Vec::new();
                for choice in fields.iter().map(|it| &self.lists[&it.sort]) {
                    tuple.push(choice[number % choice.len()]);
                    number /= choice.len();
                }
                all.push(self.construct((variant, tuple), terms)?);
            }
        }
        Ok(all)
    }
}

/// The sum over the constructors of the product over their fields. `parts` has all fields in a row.
pub(crate) fn size(sort: Sort, parts: &[Size], terms: &Terms) -> Size {
    // No sort is empty, so one huge field is enough.
    if parts.contains(&Some(HUGE)) {
        return Some(HUGE);
    }
    let mut parts = parts.iter();
    let mut sum = 0u64;
    for constructor in &datatype(sort, terms).ok()?.constructors {
        let mut fields = parts.by_ref().take(constructor.fields.len());
        let product =
            fields.try_fold(1u64, |product, &size| Some(product.saturating_mul(size?)))?;
        sum = sum.saturating_add(product);
    }
    Some(sum)
}
