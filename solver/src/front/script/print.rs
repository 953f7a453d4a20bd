//! Values and tables in SMT-LIB syntax. Only arrays recurse, and no sort holds itself in an array.

use crate::base::number::{Int, Rational};
use crate::front::input::smtlib::{Context, write_symbol};

use crate::term::{
    Constructor, FloatOp, Format, Mode, Op, Sort, SortKind, Symbol, Table, Term, Terms,
    array_entries,
};
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Of a larger domain, only the first and the last element are named.
const LARGEST_LISTED: u32 = 32;

pub(super) struct Printer<'a> {
    pub(super) out: &'a mut Vec<u8>,
    pub(super) context: &'a Context,
    pub(super) terms: &'a Terms,
    /// Whether a word is written `(_ bv5 8)`, and not in binary.
    pub(super) decimal_words: bool,
    /// Whether an element is written `U!val!0`, and not `(as @U_0 U)`.
    pub(super) z3_elements: bool,
}

impl Printer<'_> {
    /// A symbol that has outlived its name, inside a definition or an assertion, gets one of the solver's.
    pub(super) fn symbol(&mut self, symbol: Symbol, names: &FxHashMap<Symbol, &[u8]>) {
        match names.get(&symbol) {
            Some(name) => write_symbol(self.out, name),
            None => self.text(&format!("@symbol{}", symbol.0)),
        }
    }

    pub(super) fn value(&mut self, value: Term) {
        if self.terms.is_quantified(value) {
            return self.formula(value);
        }
        let sort = self.terms.sort(value);
        match (self.terms.sorts.kind(sort), self.terms.op(value)) {
            (SortKind::Bool, _) => self.text(if value == Term::TRUE { "true" } else { "false" }),
            (SortKind::Int | SortKind::Real, _) => {
                self.number(self.terms.as_numeral(value).expect("a numeral"), sort);
            }
            (&SortKind::BitVector(width), _) if self.decimal_words => {
                let number = self.terms.as_word(value).expect("a numeral");
                self.text(&format!("(_ bv{number} {width})"));
            }
            (&SortKind::BitVector(width), _) => {
                let number = self.terms.as_word(value).expect("a numeral");
                self.binary(&number, 0..width);
            }
            (&SortKind::Float(format), _) => self.float(value, format),
            (SortKind::Mode, _) => {
                let bits = self.terms.as_word(value).expect("a numeral");
                self.text(Mode::ALL[Mode::position(&bits)].2);
            }
            (&SortKind::Declared(declaration, _), Op::Element(position)) if self.z3_elements => {
                self.element(declaration, position);
            }
            (&SortKind::Declared(declaration, _), Op::Element(position)) => {
                self.text("(as ");
                self.element(declaration, position);
                self.text(" ");
                self.sort(sort);
                self.text(")");
            }
            (SortKind::Declared(..), op) => unreachable!("{op:?} is not a value"),
            (SortKind::Array { .. }, _) => self.array(value, sort),
            (SortKind::Datatype(..), _) => self.constructed(value),
        }
    }

    fn binary(&mut self, number: &Int, positions: Range<u32>) {
        self.text("#b");
        self.out.extend(positions.rev().map(|position| b'0' + u8::from(number.bit(position))));
    }

    fn float(&mut self, value: Term, format: Format) {
        let bits = self.terms.as_word(value).expect("a numeral");
        if format.is_nan(&bits) {
            return self.text(&format!("(_ NaN {} {})", format.exponent, format.precision));
        }
        let (sign, exponent) = (format.width() - 1, format.fraction_width());
        self.text("(fp");
        for field in [sign..sign + 1, exponent..sign, 0..exponent] {
            self.text(" ");
            self.binary(&bits, field);
        }
        self.text(")");
    }

    /// The head of an application, with the indices that tell its result.
    pub(super) fn float_operator(&mut self, op: FloatOp, result: Sort) {
        use FloatOp::*;
        let name = op.spelling();
        match (op, self.terms.sorts.kind(result)) {
            (
                FromBits | FromFloat | FromReal | FromSigned | FromUnsigned,
                SortKind::Float(format),
            ) => self.text(&format!("(_ {name} {} {})", format.exponent, format.precision)),
            (ToUnsigned | ToSigned, SortKind::BitVector(width)) => {
                self.text(&format!("(_ {name} {width})"))
            }
            _ => self.text(name),
        }
    }

    fn element(&mut self, declaration: u32, position: u32) {
        if self.z3_elements {
            self.context.write_z3_element(self.out, declaration, position);
        } else {
            self.context.write_element(self.out, declaration, position);
        }
    }

    /// A comment in a model, that names the elements of a finite sort.
    pub(super) fn domain(&mut self, sort: Sort, size: u32) {
        let &SortKind::Declared(declaration, _) = self.terms.sorts.kind(sort) else { return };
        let start = self.out.len();
        self.text("  ; universe for ");
        self.sort(sort);
        self.text(":");
        let is_listed = size <= LARGEST_LISTED;
        for position in if is_listed { Vec::from_iter(0..size) } else { vec![0, size - 1] } {
            self.text(if is_listed || position == 0 { " " } else { " ... " });
            self.element(declaration, position);
        }
        // A line end in a name would end the comment.
        for byte in self.out[start..].iter_mut().filter(|byte| byte.is_ascii_control()) {
            *byte = b'?';
        }
        self.text("\n");
    }

    fn constructed(&mut self, root: Term) {
        // Nothing stands for a `)`.
        let mut stack = vec![Some(root)];
        while let Some(next) = stack.pop() {
            let Some(value) = next else {
                self.text(")");
                continue;
            };
            self.text(if value == root { "" } else { " " });
            let (Op::Constructor(constructor), args) =
                (self.terms.op(value), self.terms.args(value))
            else {
                self.value(value);
                continue;
            };
            if !args.is_empty() {
                self.text("(");
                stack.push(None);
                stack.extend(args.iter().rev().copied().map(Some));
            }
            self.constructor(constructor);
        }
    }

    pub(super) fn constructor(&mut self, constructor: Constructor) {
        let sorts = &self.terms.sorts;
        let name = self.context.constructor_name(sorts, constructor);
        if !self.context.is_ambiguous(sorts, constructor) {
            return write_symbol(self.out, name);
        }
        self.text("(as ");
        write_symbol(self.out, name);
        self.text(" ");
        self.sort(sorts.constructor_sort(constructor));
        self.text(")");
    }

    /// One line of a model.
    pub(super) fn definition(
        &mut self,
        symbol: Symbol,
        names: &FxHashMap<Symbol, &[u8]>,
        table: &Table,
    ) {
        let signature = &self.terms.signatures()[symbol.0 as usize];
        self.text("  (define-fun ");
        self.symbol(symbol, names);
        self.text(" (");
        for (position, &sort) in signature.parameters.iter().enumerate() {
            self.text(&format!("{}(x{position} ", if position > 0 { " " } else { "" }));
            self.sort(sort);
            self.text(")");
        }
        self.text(") ");
        self.sort(signature.result);
        self.text(" ");
        let mut rows: Vec<_> = table.rows.iter().filter(|row| *row.1 != table.default).collect();
        rows.sort_unstable();
        for &(args, &result) in &rows {
            self.text("(ite ");
            self.condition(args);
            self.text(" ");
            self.value(result);
            self.text(" ");
        }
        if self.terms.has_parameter(table.default) {
            self.formula(table.default)
        } else {
            self.value(table.default)
        }
        self.text(&")".repeat(rows.len() + 1));
        self.text("\n");
    }

    fn condition(&mut self, args: &[Term]) {
        let (before, after) = if args.len() == 1 { ("", "") } else { ("(and ", ")") };
        self.text(before);
        for (position, &arg) in args.iter().enumerate() {
            self.text(&format!("{}(= x{position} ", if position > 0 { " " } else { "" }));
            self.value(arg);
            self.text(")");
        }
        self.text(after);
    }

    fn number(&mut self, value: &Rational, sort: Sort) {
        let point = if sort == Sort::REAL { ".0" } else { "" };
        let mut text = format!("{}{point}", value.numerator().abs());
        if value.is_negative() {
            text = format!("(- {text})");
        }
        if !value.is_integer() {
            text = format!("(/ {text} {}.0)", value.denominator());
        }
        self.text(&text);
    }

    fn array(&mut self, value: Term, sort: Sort) {
        let (default, entries) = array_entries(self.terms, value);
        self.text(&"(store ".repeat(entries.len()));
        self.text("((as const ");
        self.sort(sort);
        self.text(") ");
        self.value(default);
        self.text(")");
        for (index, element) in entries {
            self.text(" ");
            self.value(index);
            self.text(" ");
            self.value(element);
            self.text(")");
        }
    }

    pub(super) fn sort(&mut self, sort: Sort) {
        self.context.write_sort(self.out, &self.terms.sorts, sort);
    }

    pub(super) fn text(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }
}
