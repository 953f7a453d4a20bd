//! What the core keeps: clauses, watches, the trail, root units and the extension stack.

pub(super) mod add;
pub(super) mod arena;
pub(super) mod assignment;
pub(super) mod collect;
pub(super) mod extend;
pub(super) mod lists;
pub(super) mod prefetch;
pub(super) mod root;
pub(super) mod watch;
