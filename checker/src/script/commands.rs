//! The commands of SMT-LIB 2.6. Those that cannot change what a check means are passed over.

use super::Parser;
use super::lexer::Token;
use crate::base::error::{Result, excerpt, reject};
use crate::term::BOOL;

/// What the reader has just passed.
pub(super) enum Progress {
    Command,
    Check,
    /// `exit`, or the last command of the text.
    End,
}

impl Parser<'_> {
    /// Carries out the next command.
    pub(super) fn advance(&mut self) -> Result<Progress> {
        if self.script.exited {
            return Ok(Progress::End);
        }
        let before = self.lexer.end;
        match self.lexer.next()? {
            Token::Open => self.command(),
            Token::End => {
                // More input may continue a comment, so that is to be read again.
                self.lexer.end = before;
                Ok(Progress::End)
            }
            _ => self.lexer.unexpected("`(`"),
        }
    }

    fn command(&mut self) -> Result<Progress> {
        self.lexer.expect(Token::Symbol, "a command")?;
        match self.lexer.text() {
            b"assert" => self.assert()?,
            b"check-sat" => return self.check(false),
            b"check-sat-assuming" => return self.check(true),
            b"get-qe" => {
                self.script.to_eliminate = Some(self.term_of(BOOL)?);
                return self.check(false);
            }
            b"declare-const" => self.declare_fun(false)?,
            b"declare-fun" => self.declare_fun(true)?,
            b"define-const" => self.define_fun(false)?,
            b"define-fun" => self.define_fun(true)?,
            b"declare-sort" => self.declare_sort()?,
            b"define-sort" => self.define_sort()?,
            b"push" => self.count(1).and_then(|count| self.script.push(count, self.clauses))?,
            b"pop" => self.count(1).and_then(|count| self.script.pop(count, self.clauses))?,
            b"reset" => self.script.reset(self.clauses)?,
            b"reset-assertions" => self.script.reset_assertions(self.clauses)?,
            b"exit" => self.script.exited = true,
            b"set-logic" => self.set_logic()?,
            b"set-option" => return self.set_option(),
            name if is_query(name) => return self.pass_over(),
            b"define-fun-rec" | b"define-funs-rec" => {
                reject!("recursive definitions are not supported")
            }
            other => (self.script.language.command)(self, other)?
                .ok_or_else(|| format!("`{}` is not a command of SMT-LIB 2.6", excerpt(other)))?,
        }
        self.lexer.close()?;
        Ok(Progress::Command)
    }

    fn assert(&mut self) -> Result {
        self.last_named = None;
        let formula = self.term_of(BOOL)?;
        let name = self.last_named.filter(|&(_, named)| named == formula).map(|(symbol, _)| {
            String::from_utf8_lossy(self.script.functions.text(symbol, &self.lexer)).into_owned()
        });
        self.script.assertions.add(formula, name, self.script.level.scope);
        Ok(())
    }

    fn check(&mut self, has_assumptions: bool) -> Result<Progress> {
        self.script.assertions.assumptions.clear();
        if has_assumptions {
            self.script.assertions.assumptions = self.list(|parser, _| {
                let mut first = parser.lexer;
                first.next()?;
                let formula = parser.term_of(BOOL)?;
                Ok((formula, first.start..parser.lexer.end))
            })?;
        }
        self.lexer.close()?;
        Ok(Progress::Check)
    }

    /// The logic decides the sort of numerals, and nothing else.
    fn set_logic(&mut self) -> Result {
        self.lexer.expect(Token::Symbol, "the name of a logic")?;
        let name = String::from_utf8_lossy(self.lexer.text());
        self.script.real_numerals =
            (name.contains("RA") || name.contains("RDL")) && !name.contains("IRA");
        Ok(())
    }

    fn set_option(&mut self) -> Result<Progress> {
        let mut ahead = self.lexer;
        let mut word = || ahead.next().map(|_| ahead.text());
        if word()? == b":global-declarations"
            && let value @ (b"true" | b"false") = word()?
            && word()? == b")"
        {
            self.script.global_declarations = value == b"true";
        }
        self.pass_over()
    }

    fn pass_over(&mut self) -> Result<Progress> {
        self.lexer.skip_list()?;
        Ok(Progress::Command)
    }
}

fn is_query(command: &[u8]) -> bool {
    let topic = command.strip_prefix(b"get-").unwrap_or_default();
    matches!(command, b"set-info" | b"echo")
        || matches!(
            topic,
            b"value" | b"model" | b"info" | b"option" | b"assertions" | b"assignment"
        )
        || matches!(topic, b"proof" | b"unsat-assumptions" | b"unsat-core")
}
