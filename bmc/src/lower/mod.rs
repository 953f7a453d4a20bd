//! From the syntax tree to a [`Program`].
//!
//! Headers hold much that is never used. So the declarations of the file are only noted, and an
//! unsupported type is noted with its reason. Bodies and initialisers are lowered once `main` is found to
//! need them, and only then is anything refused.

mod assignments;
mod calls;
mod code;
mod conversions;
mod declarations;
mod declarators;
mod expressions;
mod functions;
mod initializers;
mod literals;
mod operators;
mod scope;
mod specifiers;
mod statements;
mod tags;

use crate::program::{Function, Instruction, Program, Signature, Variable};
use crate::source::{Error, Result, Source};
use code::Body;
use lang_c::ast;
use lang_c::span::Node;
use rustc_hash::FxHashMap;
use scope::{Scope, Symbol};
use std::rc::Rc;

struct Lowering<'a> {
    source: &'a Source,
    /// The first is that of the file.
    scopes: Vec<Scope<'a>>,
    /// The names with linkage, which mean the same in whichever scope they are declared.
    linked: FxHashMap<&'a str, Symbol>,
    globals: Vec<Global<'a>>,
    routines: Vec<Routine<'a>>,
    /// What is needed and not lowered yet.
    agenda: Vec<Need>,
    startup: Vec<Instruction>,
    body: Body<'a>,
    /// False under `sizeof` and the like, where nothing becomes needed.
    is_evaluated: bool,
}

/// An object that lives as long as the program.
struct Global<'a> {
    variable: Variable,
    initializer: Option<&'a Node<ast::Initializer>>,
    is_defined: bool,
    is_needed: bool,
}

/// A function, as far as it has been declared.
struct Routine<'a> {
    name: &'a str,
    signature: Rc<Signature>,
    definition: Option<&'a Node<ast::FunctionDefinition>>,
    is_needed: bool,
}

enum Need {
    Global(usize),
    Routine(usize),
}

pub(crate) fn lower(unit: &ast::TranslationUnit, source: &Source) -> Result<Program> {
    let mut lowering = Lowering {
        source,
        scopes: vec![Scope::default()],
        linked: FxHashMap::default(),
        globals: Vec::new(),
        routines: Vec::new(),
        agenda: Vec::new(),
        startup: Vec::new(),
        body: Body::default(),
        is_evaluated: true,
    };
    for item in &unit.0 {
        match &item.node {
            ast::ExternalDeclaration::Declaration(it) => lowering.declaration(it)?,
            ast::ExternalDeclaration::StaticAssert(it) => lowering.static_assertion(it)?,
            ast::ExternalDeclaration::FunctionDefinition(it) => lowering.note_definition(it)?,
        }
    }
    lowering.program()
}

impl Lowering<'_> {
    fn program(mut self) -> Result<Program> {
        let main = match self.linked.get("main") {
            Some(&Symbol::Routine(main)) if self.routines[main].definition.is_some() => main,
            _ => return Err(Error::general("the program does not define `main`")),
        };
        let mut functions = Vec::new();
        self.need(Need::Routine(main));
        while let Some(need) = self.agenda.pop() {
            match need {
                Need::Global(index) => self.initialize_global(index)?,
                Need::Routine(index) => {
                    let function = self.function(index)?;
                    functions.resize_with(self.routines.len(), Function::default);
                    functions[index] = function;
                }
            }
        }
        let statics = self.globals.into_iter().map(|global| global.variable).collect();
        let startup = Function { code: self.startup, ..Function::default() };
        Ok(Program { statics, functions, startup, main })
    }

    fn need(&mut self, need: Need) {
        let is_needed = match need {
            Need::Global(index) => &mut self.globals[index].is_needed,
            Need::Routine(index) => &mut self.routines[index].is_needed,
        };
        if self.is_evaluated && !std::mem::replace(is_needed, true) {
            self.agenda.push(need);
        }
    }
}
