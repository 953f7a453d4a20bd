//! Reads `forall`, `exists` and `lambda`.

use crate::base::{Result, ensure};
use crate::script::conversion::coerce;
use crate::script::{Form, LocalsMark, Parser};
use crate::term::{BOOL, Op, Term};

/// A binder that waits for its body.
struct Binder {
    op: Op,
    is_existential: bool,
    variables: Vec<Term>,
    mark: LocalsMark,
}

/// Each variable is a new one, whatever its name. So neither `let` nor a definition can capture it.
pub(crate) fn binder(parser: &mut Parser, word: &[u8]) -> Result<Box<dyn Form>> {
    let op = if word == b"lambda" { Op::Lambda } else { Op::Forall };
    ensure!(op == Op::Forall || parser.script.version >= 2, "`lambda` is not declared");
    let bindings = parser.variables(Op::Variable, parser.script.variables)?;
    parser.script.variables += bindings.len();
    let mark = parser.script.functions.bind(&bindings, &parser.lexer)?;
    let variables = bindings.into_iter().map(|(_, variable)| variable).collect();
    Ok(Box::new(Binder { op, is_existential: word == b"exists", variables, mark }))
}

impl Form for Binder {
    fn take(&mut self, parser: &mut Parser, body: Term) -> Result<Option<Term>> {
        parser.script.functions.unbind(self.mark);
        let mut arguments = std::mem::take(&mut self.variables);
        let body = if self.op == Op::Forall { coerce(parser.terms, body, BOOL)? } else { body };
        arguments.push(body.negated_if(self.is_existential));
        Ok(Some(parser.terms.apply(self.op, &arguments)?.negated_if(self.is_existential)))
    }
}
