//! `define-fun-rec` and `define-funs-rec`: a declaration of each function, and its equation to assert.

use super::command::{Command, Quoted};
use super::lexer::Token;
use super::names::Name;
use super::{Reader, Result};
use crate::term::{Op, Signature, Term};

/// A function applied to its parameters, and the name and offset of each.
struct Head {
    application: Term,
    parameters: Vec<(Name, usize)>,
}

impl Reader<'_> {
    pub(super) fn define_recursive(&mut self, is_group: bool) -> Result<Command> {
        let mut heads = Vec::new();
        if is_group {
            self.lexer.expect(Token::Open)?;
            while self.opens_item()? {
                heads.push(self.recursive_head()?);
                self.lexer.expect(Token::Close)?;
            }
            self.lexer.expect(Token::Open)?;
        } else {
            heads.push(self.recursive_head()?);
        }
        let equations = heads.iter().map(|head| self.equation(head)).collect::<Result<_>>()?;
        if is_group {
            self.lexer.expect(Token::Close)?;
        }
        Ok(Command::Define(equations))
    }

    fn recursive_head(&mut self) -> Result<Head> {
        let (name, offset) = (self.expect_name()?, self.lexer.start());
        let (mut parameters, mut variables) = (Vec::new(), Vec::new());
        self.lexer.expect(Token::Open)?;
        while self.opens_item()? {
            parameters.push((self.expect_name()?, self.lexer.start()));
            let sort = self.sort()?;
            self.lexer.expect(Token::Close)?;
            variables.push(self.builder().variable(sort));
        }
        let sorts: Box<[_]> = variables.iter().map(|&it| self.terms.sort(it)).collect();
        let result = self.sort()?;
        self.builder().ensure_addable(name, Some((&sorts, result)), offset)?;
        let symbol = self.builder().declare(name, Signature { parameters: sorts, result });
        Ok(Head { application: self.terms.app(Op::Apply(symbol), &variables), parameters })
    }

    /// Reads a body. The application is the pattern, so that matching unfolds the function.
    fn equation(&mut self, &Head { application, ref parameters }: &Head) -> Result<Quoted> {
        let (variables, start) = (self.terms.args(application).to_vec(), self.offset());
        for (&(name, offset), &variable) in parameters.iter().zip(&variables) {
            self.context.bind_variable(name, variable, 0, offset)?;
        }
        let body = self.term_of_sort(self.terms.sort(application))?;
        self.context.unbind_variables(0);
        let mut term = self.terms.equal(application, body);
        if !variables.is_empty() {
            let hints =
                [self.terms.app(Op::Pattern, &[application]), self.terms.app(Op::Recursive, &[])];
            term = self.builder().quantify_with(false, &variables, term, &hints, start)?;
        }
        Ok(Quoted { term, text: start..start })
    }
}
