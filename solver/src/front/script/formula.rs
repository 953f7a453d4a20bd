//! Terms in SMT-LIB syntax. A large subterm that is shared is
//! written once, in a `let`.

use super::print::Printer;
use crate::front::input::smtlib::write_symbol;
use crate::term::{Op, Symbol, Term};
use rustc_hash::FxHashMap;

/// A shared subterm gets a name if it has more operators and leaves than this.
const LARGEST_REPEATED: usize = 24;

enum Piece {
    Term(Term),
    /// The start of the `let` of a shared term.
    Binding(Term),
    Text(&'static str),
}

struct Names<'a> {
    symbols: FxHashMap<Symbol, &'a [u8]>,
    shared: FxHashMap<Term, String>,
    variables: FxHashMap<Term, String>,
}

impl Names<'_> {
    /// Stacks `root`, inside a `let` for each of `parts` that is shared.
    fn stack_scope(&self, stack: &mut Vec<Piece>, root: Term, mut parts: Vec<Term>) {
        parts.retain(|part| self.shared.contains_key(part));
        stack.extend(parts.iter().map(|_| Piece::Text(")")));
        stack.push(Piece::Term(root));
        stack.extend(parts.into_iter().rev().map(Piece::Binding));
    }
}

impl Printer<'_> {
    /// `formula` holds no `forall`.
    pub(super) fn formula(&mut self, formula: Term) {
        let (terms, context) = (self.terms, self.context);
        let (shared, variables) = Default::default();
        let mut names = Names { symbols: context.symbol_names(terms), shared, variables };
        let mut prefix = "?".to_owned();
        while names.symbols.values().any(|symbol| symbol.starts_with(prefix.as_bytes())) {
            prefix.push('?');
        }
        let mut subterms = terms.subterms(formula);
        let (mut uses, mut sizes) = (FxHashMap::<Term, usize>::default(), FxHashMap::default());
        subterms
            .iter()
            .flat_map(|&it| terms.args(it))
            .for_each(|arg| *uses.entry(arg.positive()).or_default() += 1);
        for &term in &subterms {
            let mut size =
                1 + terms.args(term).iter().map(|arg| sizes[&arg.positive()]).sum::<usize>();
            if size > LARGEST_REPEATED && uses.get(&term) > Some(&1) {
                names.shared.insert(term, format!("{prefix}{}", names.shared.len()));
                size = 1;
            } else if let Op::Variable(_) = terms.op(term) {
                names.variables.insert(term, format!("{prefix}i{}", names.variables.len()));
            }
            sizes.insert(term, size);
        }
        let mut stack = Vec::new();
        subterms.retain(|&term| !terms.is_open(term));
        names.stack_scope(&mut stack, formula, subterms);
        self.pieces(stack, &names);
    }

    fn pieces(&mut self, mut stack: Vec<Piece>, names: &Names) {
        while let Some(piece) = stack.pop() {
            let (term, name) = match piece {
                Piece::Term(term) => (term, names.shared.get(&term.positive())),
                Piece::Binding(term) => {
                    self.text(&format!("(let (({} ", names.shared[&term]));
                    stack.push(Piece::Text(")) "));
                    (term, None)
                }
                Piece::Text(text) => {
                    self.text(text);
                    continue;
                }
            };
            let (op, mut args) = (self.terms.op(term), self.terms.args(term).to_vec());
            if let (Op::Lambda, None, &[variable, body]) = (op, name, &args[..]) {
                self.text(&format!("(lambda (({} ", names.variables[&variable]));
                self.sort(self.terms.sort(variable));
                self.text(")) ");
                stack.push(Piece::Text(")"));
                names.stack_scope(&mut stack, body, self.terms.open_subterms(&[body], false));
                continue;
            }
            if self.terms.is_value(term) || matches!(op, Op::Element(_)) {
                self.value(term);
                continue;
            }
            let is_applied = term.is_negated() || name.is_none() && !args.is_empty();
            self.text(if is_applied { "(" } else { "" });
            match (op, name, term.is_negated()) {
                (Op::LessEqual, None, is_strict) if self.terms.is_value(args[0]) => {
                    args.reverse();
                    self.text(if is_strict { "<" } else { ">=" });
                }
                (Op::LessEqual, None, true) => self.text(">"),
                (Op::And, None, true) => {
                    args.iter_mut().for_each(|arg| *arg = !*arg);
                    self.text("or");
                }
                (.., true) => {
                    args = vec![!term];
                    self.text("not");
                }
                (_, Some(name), _) => {
                    args.clear();
                    self.text(name);
                }
                (Op::Apply(symbol), ..) => self.symbol(symbol, &names.symbols),
                (Op::Variable(_), ..) => self.text(&names.variables[&term]),
                (Op::Parameter(position), ..) => self.text(&format!("x{position}")),
                (Op::BitVector(op), ..) => self.text(&op.to_string()),
                (Op::Float(op, result), ..) => self.float_operator(op, result),
                (Op::ToNatural, ..) => self.text("ubv_to_int"),
                (Op::ToWord(width), ..) => self.text(&format!("(_ int_to_bv {width})")),
                (Op::Constructor(constructor), ..) => self.constructor(constructor),
                (Op::Selector(field), ..) => {
                    write_symbol(self.out, self.context.selector_name(&self.terms.sorts, field))
                }
                (Op::Tester(constructor), ..) => {
                    self.text("(_ is ");
                    write_symbol(
                        self.out,
                        self.context.constructor_name(&self.terms.sorts, constructor),
                    );
                    self.text(")");
                }
                (Op::ConstArray(_), ..) => {
                    self.text("(as const ");
                    self.sort(self.terms.sort(term));
                    self.text(")");
                }
                _ => self.text(op.spelling().expect("no other is in a definition or a result")),
            }
            stack.extend(is_applied.then_some(Piece::Text(")")));
            stack.extend(
                args.into_iter().rev().flat_map(|arg| [Piece::Term(arg), Piece::Text(" ")]),
            );
        }
    }
}
