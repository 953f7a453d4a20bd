//! The values of datatypes. They may be deep and may share their parts, so nothing here recurses on them.

use super::Value;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

/// A constructor applied to values. A clone shares them. No depth is too great to compare, hash, print or drop.
#[derive(Clone)]
pub struct Constructed(Arc<Node>);

struct Node {
    name: Arc<str>,
    fields: Vec<Value>,
    hash: u64,
}

impl Constructed {
    pub(super) fn new(name: Arc<str>, fields: Vec<Value>) -> Self {
        let hash = FxBuildHasher.hash_one((&name, &fields));
        Constructed(Arc::new(Node { name, fields, hash }))
    }

    /// The name of the constructor, as it was [declared](super::Datatype::constructor).
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The arguments of the constructor.
    pub fn fields(&self) -> &[Value] {
        &self.0.fields
    }
}

impl PartialEq for Constructed {
    fn eq(&self, other: &Self) -> bool {
        let (mut pairs, mut seen) = (vec![(self, other)], FxHashSet::default());
        while let Some((a, b)) = pairs.pop() {
            if Arc::ptr_eq(&a.0, &b.0) || !seen.insert((Arc::as_ptr(&a.0), Arc::as_ptr(&b.0))) {
                continue;
            } else if a.name() != b.name() || a.fields().len() != b.fields().len() {
                return false;
            }
            for pair in a.fields().iter().zip(b.fields()) {
                match pair {
                    (Value::Constructed(a), Value::Constructed(b)) => pairs.push((a, b)),
                    (a, b) if a != b => return false,
                    _ => {}
                }
            }
        }
        true
    }
}

impl Eq for Constructed {}

impl Hash for Constructed {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

/// As in `cons(Int(1), nil)`.
impl fmt::Debug for Constructed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())?;
        // The values that are open, each with the count of its fields that are written.
        let mut open = vec![(self, 0)];
        while let Some((value, written)) = open.pop() {
            let Some(field) = value.fields().get(written) else {
                f.write_str(if written > 0 { ")" } else { "" })?;
                continue;
            };
            f.write_str(if written > 0 { ", " } else { "(" })?;
            open.push((value, written + 1));
            match field {
                Value::Constructed(inner) => {
                    f.write_str(inner.name())?;
                    open.push((inner, 0));
                }
                other => write!(f, "{other:?}")?,
            }
        }
        Ok(())
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut values = std::mem::take(&mut self.fields);
        while let Some(value) = values.pop() {
            if let Value::Constructed(Constructed(shared)) = value
                && let Some(mut node) = Arc::into_inner(shared)
            {
                values.append(&mut node.fields);
            }
        }
    }
}
