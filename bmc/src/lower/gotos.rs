//! A backward `goto` becomes a loop, in the innermost block that holds both it and its label.
//!
//! The loop runs from the item with the label to the last item with such a `goto`, which then jumps forwards to its
//! end. So it cuts across no other loop and no scope. If the label lies deeper in its item, each round but the
//! first starts with a jump there.

use super::Lowering;
use crate::program::{Action, Expression, Instruction, Integer, Label, Role, Type};
use crate::source::{Error, Result, Span};
use rustc_hash::FxHashSet;

/// The code of one item of a block.
pub(super) type Item = Vec<Instruction>;

/// The last label that a jump goes back to, and the position of its item.
fn last_target(items: &[Item]) -> Option<(usize, Label)> {
    let mut wanted = FxHashSet::default();
    for (position, item) in items.iter().enumerate().rev() {
        for instruction in item.iter().rev() {
            match instruction.action {
                Action::Jump(_, label) => drop(wanted.insert(label)),
                Action::Label(label) if wanted.contains(&label) => return Some((position, label)),
                _ => {}
            }
        }
    }
    None
}

impl Lowering<'_> {
    /// Emits the items of a block, in which no jump goes backwards any more.
    pub(super) fn emit_block(&mut self, mut items: Vec<Item>) -> Result<()> {
        while !self.body.named_labels.is_empty()
            && let Some((first, label)) = last_target(&items)
        {
            let leads_back = |item: &Item| {
                item.iter().any(|it| matches!(it.action, Action::Jump(_, to) if to == label))
            };
            let mut last = items.iter().rposition(leads_back).expect("a jump");
            // Each round has its own variable-length arrays, so the loop takes in all that can use them.
            if items[first..=last]
                .iter()
                .flatten()
                .any(|it| self.begun_here(it).is_some_and(|it| self.is_flat(it)))
            {
                last = items.len() - 1;
            }
            let inside = Vec::from_iter(items.drain(first..=last));
            let ((), code) = self.aside(|this| {
                this.go_round(inside, label);
                Ok(())
            })?;
            items.insert(first, code);
        }
        self.body.code.extend(items.into_iter().flatten());
        Ok(())
    }

    /// For code that is no item of a block, and so cannot be made a loop.
    pub(super) fn ensure_no_jump_back(&self, code: &Item, span: Span) -> Result<()> {
        match last_target(std::slice::from_ref(code)) {
            Some(_) => Err(Error::unsupported(
                span,
                "a backward `goto` in the value of a statement expression",
            )),
            None => Ok(()),
        }
    }

    /// The variable of the present block that this declares.
    fn begun_here(&self, instruction: &Instruction) -> Option<usize> {
        let Action::Begin(local) = instruction.action else { return None };
        self.scopes.last()?.locals.contains(&local).then_some(local)
    }

    fn is_flat(&self, local: usize) -> bool {
        matches!(self.body.locals[local].ty, Type::Array(_, None))
    }

    fn go_round(&mut self, items: Vec<Item>, label: Label) {
        let is_target = |it: &Instruction| matches!(it.action, Action::Label(it) if it == label);
        let code = Vec::from_iter(items.into_iter().flatten());
        let target = code.iter().position(is_target).expect("the label");
        let (span, next, exit) = (code[target].span, self.new_label(), self.new_label());
        let is_at_start = code[..target].iter().all(|it| matches!(it.action, Action::Label(_)));

        // A variable of the block lives on from round to round.
        let lasting = Vec::from_iter(
            code.iter().filter_map(|it| self.begun_here(it)).filter(|&it| !self.is_flat(it)),
        );
        lasting.iter().for_each(|&local| self.emit(Action::Begin(local), span));
        let is_again =
            (!is_at_start).then(|| self.variable("__is_again", Type::Integer(Integer::BOOL), span));
        let set = |this: &mut Self, value| {
            let Some(local) = is_again else { return };
            this.body.locals[local].role = Role::Temporary;
            let value = Expression::number(value, Integer::BOOL, span);
            this.emit(Action::Assign(this.local(local, span), value), span);
        };
        let mut code = code.into_iter().enumerate();
        if is_at_start {
            self.body.code.extend(code.by_ref().take(target + 1).map(|it| it.1));
        }
        set(self, 0);
        self.emit(Action::Loop, span);
        self.emit(Action::Round, span);
        if let Some(local) = is_again {
            self.emit(Action::Jump(Some(self.local(local, span).load()), label), span);
        }
        for (position, Instruction { action, span }) in code {
            match action {
                Action::Begin(local) if lasting.contains(&local) => self.forget(local, span),
                Action::Jump(condition, to) if to == label && position > target => {
                    self.emit(Action::Jump(condition, next), span);
                }
                other => self.emit(other, span),
            }
        }
        self.emit(Action::Jump(None, exit), span);
        self.emit(Action::Label(next), span);
        set(self, 1);
        self.emit(Action::Repeat, span);
        self.emit(Action::Label(exit), span);
    }

    /// A variable with no initialiser holds any value each time that its declaration is reached.
    fn forget(&mut self, local: usize, span: Span) {
        if self.body.uninitialised.remove(&local) {
            let (fresh, variable) = (self.body.locals.len(), self.body.locals[local].clone());
            self.body.locals.push(variable);
            self.emit(Action::Begin(fresh), span);
            self.emit(
                Action::Assign(self.local(local, span), self.local(fresh, span).load()),
                span,
            );
            self.emit(Action::End(fresh), span);
        }
    }
}
