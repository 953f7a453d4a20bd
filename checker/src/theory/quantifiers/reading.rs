//! Reads `forall` and `exists`.

use crate::base::error::Result;
use crate::script::conversion::coerce;
use crate::script::{Form, LocalsMark, Parser};
use crate::term::{BOOL, Op, Term};

/// A quantifier that waits for its body.
struct Quantifier {
    is_existential: bool,
    variables: Vec<Term>,
    mark: LocalsMark,
}

/// Each variable is a new one, whatever its name. So neither `let` nor a definition can capture it.
pub(crate) fn quantifier(parser: &mut Parser, is_existential: bool) -> Result<Box<dyn Form>> {
    let bindings = parser.variables(Op::Variable, parser.script.variables)?;
    parser.script.variables += bindings.len();
    let mark = parser.script.functions.bind(&bindings, &parser.lexer)?;
    let variables = bindings.into_iter().map(|(_, variable)| variable).collect();
    Ok(Box::new(Quantifier { is_existential, variables, mark }))
}

impl Form for Quantifier {
    fn take(&mut self, parser: &mut Parser, body: Term) -> Result<Option<Term>> {
        parser.script.functions.unbind(self.mark);
        let mut arguments = std::mem::take(&mut self.variables);
        arguments.push(coerce(parser.terms, body, BOOL)?.negated_if(self.is_existential));
        Ok(Some(parser.terms.apply(Op::Forall, &arguments)?.negated_if(self.is_existential)))
    }
}
