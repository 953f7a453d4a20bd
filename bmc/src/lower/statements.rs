//! Statements become jumps and labels. So a `case` or a label may stand anywhere, even in a loop.

use super::Lowering;
use super::conversions::{compare, compare_with_zero, promote};
use crate::program::{Action, Comparison, Expression, Integer, Label};
use crate::source::{Error, Result, Span};
use lang_c::ast::{self, BlockItem, Expression as Syntax, ForInitializer, Statement};
use lang_c::span::Node;
use std::collections::BTreeMap;
use std::mem;

/// The labels that the body of a `switch` has shown so far.
pub(super) struct Switch {
    ty: Integer,
    /// None stands for `default`.
    cases: BTreeMap<Option<i128>, Label>,
}

impl<'a> Lowering<'a> {
    pub(super) fn statement(&mut self, statement: &'a Node<Statement>) -> Result<()> {
        let span = statement.span.into();
        let stray = |word| Error::at(span, format!("`{word}` has nothing to leave here"));
        match &statement.node {
            Statement::Compound(items) => self.scoped(span, |this| this.items(items))?,
            Statement::Expression(None) => {}
            Statement::Expression(Some(expression)) => self.effect(expression)?,
            Statement::Labeled(it) => {
                self.label(&it.node.label)?;
                self.statement(&it.node.statement)?;
            }
            Statement::If(Node { node, .. }) => {
                let condition = self.condition(&node.condition)?;
                let sides = [Some(&*node.then_statement), node.else_statement.as_deref()];
                self.branch(condition, sides, |this, it| {
                    it.map_or(Ok(()), |it| this.statement(it))
                })?;
            }
            Statement::Switch(it) => self.switch(&it.node, span)?,
            Statement::While(Node { node, .. }) => {
                self.repeat([Some(&node.expression), None], &node.statement, None, span)?;
            }
            Statement::DoWhile(Node { node, .. }) => {
                self.repeat([None, Some(&node.expression)], &node.statement, None, span)?;
            }
            Statement::For(it) => self.scoped(span, |this| this.for_loop(&it.node, span))?,
            Statement::Goto(name) => {
                let label = self.named_label(&name.node.name);
                self.go_to(label, span);
            }
            Statement::Break => self.go_to(self.body.on_break.ok_or_else(|| stray("break"))?, span),
            Statement::Continue => {
                self.go_to(self.body.on_continue.ok_or_else(|| stray("continue"))?, span);
            }
            Statement::Return(None) => self.leave(Expression::nothing(span), span)?,
            Statement::Return(Some(expression)) => {
                let value = self.value(expression)?;
                self.leave(value, span)?;
            }
            Statement::Asm(_) => return Err(Error::unsupported(span, "inline assembly")),
        }
        Ok(())
    }

    fn items(&mut self, items: &'a [Node<BlockItem>]) -> Result<()> {
        let items = items.iter().map(|item| Ok(self.aside(|this| this.item(item))?.1));
        let items = items.collect::<Result<_>>()?;
        self.emit_block(items)
    }

    fn item(&mut self, item: &'a Node<BlockItem>) -> Result<()> {
        let outer = mem::take(&mut self.body.temporaries);
        match &item.node {
            BlockItem::Declaration(it) => self.declaration(it)?,
            BlockItem::StaticAssert(it) => self.static_assertion(it)?,
            BlockItem::Statement(it) => self.statement(it)?,
        }
        for local in mem::replace(&mut self.body.temporaries, outer) {
            self.emit(Action::End(local), item.span.into());
        }
        Ok(())
    }

    /// `({ ... })`, which the `assert` of glibc expands to.
    pub(super) fn statement_expression(
        &mut self,
        block: &'a Node<Statement>,
    ) -> Result<Expression> {
        let span = block.span.into();
        if self.body.name.is_empty() {
            return Err(Error::at(span, "a statement cannot stand outside a function"));
        }
        let Statement::Compound(items) = &block.node else {
            unreachable!("the parser wants braces")
        };
        let (value, code) =
            self.aside(|this| this.scoped(span, |this| this.items_with_value(items, span)))?;
        self.ensure_no_jump_back(&code, span)?;
        self.body.code.extend(code);
        Ok(value)
    }

    fn items_with_value(&mut self, items: &'a [Node<BlockItem>], span: Span) -> Result<Expression> {
        let Some((Node { node: BlockItem::Statement(last), .. }, others)) = items.split_last()
        else {
            return self.items(items).map(|()| Expression::nothing(span));
        };
        self.items(others)?;
        let mut last = last;
        while let Statement::Labeled(it) = &last.node {
            self.label(&it.node.label)?;
            last = &it.node.statement;
        }
        match &last.node {
            Statement::Expression(Some(it)) => self.value(it).and_then(|it| self.saved(it)),
            _ => self.statement(last).map(|()| Expression::nothing(span)),
        }
    }

    /// A jump that the user wrote, and that a path should show.
    pub(super) fn go_to(&mut self, label: Label, span: Span) {
        self.emit(Action::Jump(Some(Expression::number(1, Integer::INT, span)), label), span);
    }

    fn jump_unless(&mut self, condition: Expression, label: Label) -> Result<()> {
        let span = condition.span;
        self.emit(
            Action::Jump(Some(compare_with_zero(Comparison::Equal, condition)?), label),
            span,
        );
        Ok(())
    }

    pub(super) fn branch<Side>(
        &mut self,
        condition: Expression,
        [then, otherwise]: [Side; 2],
        mut lower: impl FnMut(&mut Self, Side) -> Result<()>,
    ) -> Result<()> {
        let (span, middle, end) = (condition.span, self.new_label(), self.new_label());
        self.jump_unless(condition, middle)?;
        lower(self, then)?;
        self.emit(Action::Jump(None, end), span);
        self.emit(Action::Label(middle), span);
        lower(self, otherwise)?;
        self.emit(Action::Label(end), span);
        Ok(())
    }

    fn for_loop(&mut self, it: &'a ast::ForStatement, span: Span) -> Result<()> {
        match &it.initializer.node {
            ForInitializer::Empty => {}
            ForInitializer::Expression(expression) => self.effect(expression)?,
            ForInitializer::Declaration(declaration) => self.declaration(declaration)?,
            ForInitializer::StaticAssert(assertion) => self.static_assertion(assertion)?,
        }
        self.repeat([it.condition.as_deref(), None], &it.statement, it.step.as_deref(), span)
    }

    /// Any loop. Its condition comes before the body or after it.
    fn repeat(
        &mut self,
        [before, after]: [Option<&'a Node<Syntax>>; 2],
        body: &'a Node<Statement>,
        step: Option<&'a Node<Syntax>>,
        span: Span,
    ) -> Result<()> {
        let (next, exit) = (self.new_label(), self.new_label());
        let test = |this: &mut Self, condition: Option<&'a Node<Syntax>>| {
            condition
                .map_or(Ok(()), |it| this.condition(it).and_then(|it| this.jump_unless(it, exit)))
        };
        self.emit(Action::Loop, span);
        test(self, before)?;
        self.emit(Action::Round, span);
        let outer = (self.body.on_break.replace(exit), self.body.on_continue.replace(next));
        let ((), code) = self.aside(|this| this.statement(body))?;
        self.emit_block(vec![code])?;
        (self.body.on_break, self.body.on_continue) = outer;
        self.emit(Action::Label(next), span);
        step.map_or(Ok(()), |step| self.effect(step))?;
        test(self, after)?;
        self.emit(Action::Repeat, span);
        self.emit(Action::Label(exit), span);
        Ok(())
    }

    fn switch(&mut self, it: &'a ast::SwitchStatement, span: Span) -> Result<()> {
        let subject = promote(self.value(&it.expression)?)?;
        let subject = self.saved(subject)?;
        let (ty, exit) = (subject.ty.integer().expect("a promoted type"), self.new_label());
        let outer_switch = self.body.switch.replace(Switch { ty, cases: BTreeMap::new() });
        let outer_exit = self.body.on_break.replace(exit);
        let ((), body) = self.aside(|this| this.statement(&it.statement))?;
        self.body.on_break = outer_exit;
        let mut cases = mem::replace(&mut self.body.switch, outer_switch).expect("this one").cases;

        let default = cases.remove(&None).unwrap_or(exit);
        for (value, label) in cases.into_iter().filter_map(|(value, label)| Some((value?, label))) {
            let operands = [subject.clone(), Expression::number(value, ty, span)];
            self.emit(Action::Jump(Some(compare(Comparison::Equal, operands, span)?), label), span);
        }
        self.go_to(default, span);
        self.body.code.extend(body);
        self.emit(Action::Label(exit), span);
        Ok(())
    }

    fn label(&mut self, Node { node, span }: &'a Node<ast::Label>) -> Result<()> {
        let value = match node {
            ast::Label::Identifier(name) => {
                let label = self.named_label(&name.node.name);
                self.emit(Action::Label(label), (*span).into());
                return Ok(());
            }
            ast::Label::Case(expression) => Some(self.constant(expression)?),
            ast::Label::Default => None,
            ast::Label::CaseRange(_) => return Err(Error::unsupported(*span, "a range of cases")),
        };
        let label = self.new_label();
        let Some(switch) = &mut self.body.switch else {
            return Err(Error::at(*span, "this label stands outside a `switch`"));
        };
        if switch.cases.insert(value.map(|it| switch.ty.wrap(it)), label).is_some() {
            return Err(Error::at(*span, "the `switch` has this case twice"));
        }
        self.emit(Action::Label(label), (*span).into());
        Ok(())
    }
}
