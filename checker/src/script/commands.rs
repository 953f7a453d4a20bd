//! The commands of SMT-LIB 2.6. Those that cannot change what a check means are passed over.

use super::Parser;
use super::lexer::{Lexer, Token};
use crate::base::{Result, ensure, excerpt, locate};
use crate::term::BOOL;

const QUERIES: &str = "set-info echo get-value get-model get-info get-option get-assertions \
    get-assignment get-proof get-unsat-assumptions get-unsat-core";

/// What the reader has just passed.
enum Progress {
    Command,
    Check,
    /// `exit`, or the last command of the text.
    End,
}

impl Parser<'_> {
    /// Carries out commands through the next check, and tells whether there is one before `exit` or
    /// the end of the text. After a failure the script is of no use.
    pub fn read(mut self) -> Result<bool> {
        loop {
            let progress = self.advance();
            let Parser { lexer: Lexer { input, start, end, lone_return }, script, .. } = &mut self;
            script.position = *end;
            // An LF further on matters only once the reader gets there, or gets no further.
            let goes_on = matches!(progress, Ok(Progress::Command | Progress::Check));
            script.line_ends.check(
                input,
                *lone_return,
                if goes_on { *end } else { input.len() },
            )?;
            match progress.map_err(|why| locate(input, *start, &why))? {
                Progress::Command => {}
                last => return Ok(matches!(last, Progress::Check)),
            }
        }
    }

    /// Carries out the next command.
    fn advance(&mut self) -> Result<Progress> {
        if self.script.exited {
            return Ok(Progress::End);
        }
        self.script.partition = None;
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
        let has_dialect = self.script.version >= 2;
        match self.lexer.text() {
            b"assert" => self.assert()?,
            b"check-sat" => return self.assume(has_dialect).and_then(|()| self.check()),
            b"check-sat-assuming" => {
                self.lexer.open().and_then(|()| self.assume(true))?;
                return self.lexer.close().and_then(|()| self.check());
            }
            b"check-sat-using" if has_dialect => {
                self.script.assertions.assumptions.clear();
                return self.lexer.skip_list().and_then(|()| self.check());
            }
            b"get-qe" => {
                self.script.to_eliminate = Some(self.term_of(BOOL)?);
                return self.assume(false).map(|()| Progress::Check);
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
            b"set-option" => return self.set_option(),
            name if QUERIES.split(' ').any(|it| it.as_bytes() == name) => return self.pass_over(),
            b"eval" | b"labels" if has_dialect => return self.pass_over(),
            other => (self.language.command)(self, other)?
                .ok_or_else(|| format!("`{}` is not a command of this version", excerpt(other)))?,
        }
        self.lexer.close()?;
        Ok(if self.script.partition.is_some() { Progress::Check } else { Progress::Command })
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

    /// Reads assumptions, if there may be any, up to the `)` after them.
    fn assume(&mut self, has_assumptions: bool) -> Result {
        self.script.assertions.assumptions.clear();
        while has_assumptions && self.lexer.peek()? != Token::Close {
            let mut first = self.lexer;
            first.next()?;
            let formula = self.term_of(BOOL)?;
            self.script.assertions.assumptions.push((formula, first.start..self.lexer.end));
        }
        self.lexer.close()
    }

    fn check(&mut self) -> Result<Progress> {
        self.terms.budget.spend(8 * self.script.lasting.len())?;
        for &formula in &self.script.lasting {
            self.script.assertions.add(formula, None, self.script.level.scope);
        }
        Ok(Progress::Check)
    }

    fn set_option(&mut self) -> Result<Progress> {
        let mut ahead = self.lexer;
        let mut word = || ahead.next().map(|_| ahead.text());
        if word()? == b":global-declarations"
            && let value @ (b"true" | b"false") = word()?
            && word()? == b")"
        {
            self.script.global_declarations = value == b"true";
            // A global definition could carry the function past the end of its equation.
            let is_late = self.script.global_declarations && self.script.live_equation().is_some();
            ensure!(!is_late, "`:global-declarations` must come before a recursive definition");
        }
        self.pass_over()
    }

    fn pass_over(&mut self) -> Result<Progress> {
        self.lexer.skip_list().map(|()| Progress::Command)
    }
}
