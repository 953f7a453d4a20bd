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
mod format;
mod functions;
mod gotos;
mod initializers;
mod library;
mod literals;
mod math;
mod operators;
mod scope;
mod specifiers;
mod statements;
mod stdio;
mod tags;
mod variable;

use crate::program::{
    DataModel, External, Function, Instruction, Integer, Program, Role, Signature, Type, Variable,
};
use crate::source::{Error, Result, Source};
use code::Body;
use lang_c::ast;
use lang_c::span::Node;
use rustc_hash::FxHashMap;
use scope::{Scope, Symbol};
use std::rc::Rc;

/// What the program is compiled for.
#[derive(Clone, Copy)]
pub(crate) struct Platform {
    pub(crate) model: DataModel,
    pub(crate) can_allocation_fail: bool,
}

struct Lowering<'a> {
    source: &'a Source,
    platform: Platform,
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
    is_in_prototype: bool,
    externals: Vec<External>,
}

/// An object that lives as long as the program.
struct Global<'a> {
    variable: Variable,
    initializer: Option<&'a Node<ast::Initializer>>,
    is_defined: bool,
    is_needed: bool,
}

/// A function, as far as it has been declared.
#[derive(Clone)]
struct Routine<'a> {
    name: &'a str,
    signature: Rc<Signature>,
    definition: Option<&'a Node<ast::FunctionDefinition>>,
    /// For a function of the library on memory: the type that this copy of it works on.
    element: Option<Type>,
    is_needed: bool,
}

enum Need {
    Global(usize),
    Routine(usize),
}

pub(crate) fn lower(
    unit: &ast::TranslationUnit,
    source: &Source,
    platform: Platform,
) -> Result<Program> {
    let mut lowering = Lowering {
        source,
        platform,
        scopes: vec![Scope::default()],
        linked: FxHashMap::default(),
        globals: Vec::new(),
        routines: Vec::new(),
        agenda: Vec::new(),
        startup: Vec::new(),
        body: Body::default(),
        is_evaluated: true,
        is_in_prototype: false,
        externals: Vec::new(),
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
        self.note_declared_externals();
        let statics = self.globals.into_iter().map(|global| global.variable).collect();
        let startup = Function { code: self.startup, ..Function::default() };
        let variable = |name: &str, ty, role| Variable { name: name.to_owned(), ty, role };
        let block = variable("block", Type::Void, Role::Automatic);
        let flag = variable("__in_use", Type::Integer(Integer::BOOL), Role::Static);
        Ok(Program { statics, functions, startup, main, externals: self.externals, block, flag })
    }

    fn model(&self) -> DataModel {
        self.platform.model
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
