//! The attributes on the body of a quantifier that steer its instances. They never change what it means.

use super::lexer::Token;
use super::{Reader, Result, excerpt};
use crate::term::{Op, Term};

impl Reader<'_> {
    /// The last token is a keyword. If it names a hint, this reads the value, adds the hint to the operands,
    /// and returns true.
    pub(super) fn hint(&mut self) -> Result<bool> {
        let mut ahead = self.lexer.clone();
        let hint = match (self.lexer.content(), ahead.next()) {
            (b":pattern", Token::Open) => return self.hint_of_terms(Op::Pattern).map(|()| true),
            (b":no-pattern", Token::Open) => {
                return self.hint_of_terms(Op::NoPattern).map(|()| true);
            }
            (b":weight", Token::Number) => {
                match str::from_utf8(ahead.content()).map(str::parse::<u16>) {
                    Ok(Ok(weight)) => self.terms.app(Op::Weight(weight.into()), &[]),
                    _ => return Ok(false),
                }
            }
            (b":qid", Token::Symbol | Token::QuotedSymbol | Token::Number) => {
                self.terms.qid(excerpt(ahead.content()))
            }
            _ => return Ok(false),
        };
        self.lexer = ahead;
        self.context.stacks.operands.push(hint);
        Ok(true)
    }

    /// Reads a term, or a list of them. They leave no trace but the hint, which is dropped unless all are plain.
    fn hint_of_terms(&mut self, op: Op) -> Result {
        let lexer = self.lexer.clone();
        self.lexer.skip_expression()?;
        let outside = std::mem::take(&mut self.context.stacks);
        let (variables, quantified) = (self.context.variable_count(), self.context.quantified);
        let mut reader = Reader {
            lexer,
            context: self.context,
            terms: self.terms,
            in_query: true,
            elements: None,
        };
        let terms = match op {
            Op::Pattern => reader.lexer.expect(Token::Open).and_then(|()| {
                std::iter::from_fn(|| (!reader.lexer.closes()).then(|| reader.term())).collect()
            }),
            _ => reader.term().map(|term| vec![term]),
        };
        self.context.unbind_variables(variables);
        (self.context.stacks, self.context.quantified) = (outside, quantified);
        let is_plain =
            |terms: &Vec<Term>| terms.iter().all(|&term| !self.terms.is_quantified(term));
        if let Some(terms) = terms.ok().filter(|terms| is_plain(terms) && !terms.is_empty()) {
            self.context.stacks.operands.push(self.terms.app(op, &terms));
        }
        Ok(())
    }
}
