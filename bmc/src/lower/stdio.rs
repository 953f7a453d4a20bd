//! The functions of `stdio.h`, on the three standard streams. What is read is any input, and what is written
//! is only looked at for its faults.

use super::Lowering;
use super::calls::Call;
use super::conversions::{compare, convert, integer_type};
use super::expressions::target;
use super::format::{self, Conversion, Count, Piece};
use super::literals::Text;
use crate::program::{Action, Comparison, Expression, Integer, Role, Type};
use crate::source::{Error, Result, Span};
use lang_c::ast::Expression as Syntax;
use lang_c::span::Node;

const FUNCTIONS: [&str; 16] = [
    "printf", "fprintf", "sprintf", "snprintf", "puts", "fputs", "perror", "putchar", "fputc",
    "putc", "fflush", "getc", "fgetc", "fgets", "scanf", "fscanf",
];

/// As glibc, macOS and the BSDs name them.
const STREAMS: [&str; 6] = ["stdin", "stdout", "stderr", "__stdinp", "__stdoutp", "__stderrp"];

fn int(value: impl Into<i128>, span: Span) -> Expression {
    Expression::number(value.into(), Integer::INT, span)
}

fn unsupported_conversion(call: &Call, it: &Conversion) -> Error {
    let construct =
        format!("this `%{}` in the format of `{}`", it.letter.escape_ascii(), call.name);
    Error::unsupported(call.span, construct)
}

fn next(values: &mut impl Iterator<Item = Expression>, call: &Call) -> Result<Expression> {
    values.next().ok_or_else(|| {
        Error::at(call.span, format!("`{}` has too few arguments for its format", call.name))
    })
}

impl<'a> Lowering<'a> {
    pub(super) fn stdio_call(&mut self, call: &Call<'a>) -> Result<Expression> {
        let (name, span) = (call.name, call.span);
        let (stream, arguments) = match (name, call.arguments) {
            ("fprintf" | "fscanf" | "fflush" | "getc" | "fgetc", [stream, rest @ ..])
            | ("fputs" | "fputc" | "putc" | "fgets", [rest @ .., stream]) => (Some(stream), rest),
            (_, all) => (None, all),
        };
        if stream.is_some_and(
            |it| !matches!(&it.node, Syntax::Identifier(it) if STREAMS.contains(&&*it.node.name)),
        ) {
            return Err(Error::unsupported(
                span,
                "a stream other than `stdin`, `stdout` and `stderr`",
            ));
        }
        match (name, arguments) {
            ("printf" | "fprintf", [format, rest @ ..]) => self.print(call, format, rest)?,
            ("puts" | "fputs" | "perror", [text]) => {
                let text = self.value(text)?;
                self.call_library("strlen", vec![text], span)?;
            }
            ("putchar" | "fputc" | "putc", [character]) => self.effect(character)?,
            ("fflush", []) => {}
            ("getc" | "fgetc", []) | ("fgets", [_, _]) => {
                self.note_external(name, None);
                let values = self.values(arguments)?;
                return self.call_library(
                    if name == "fgets" { name } else { "getchar" },
                    values,
                    span,
                );
            }
            ("scanf" | "fscanf", [format, rest @ ..]) => return self.scan(call, format, rest),
            ("sprintf", [buffer, format, rest @ ..]) => {
                let buffer = vec![self.value(buffer)?, int(-1, span)];
                return self.print_to(call, buffer, format, rest);
            }
            ("snprintf", [_, _, format, rest @ ..]) => {
                let buffer = self.values(&arguments[..2])?;
                return self.print_to(call, buffer, format, rest);
            }
            _ if FUNCTIONS.contains(&name) => {
                return Err(Error::at(span, format!("`{name}` has the wrong number of arguments")));
            }
            _ => {
                let construct = format!("a call of `{name}`, which the program does not define,");
                return Err(Error::unsupported(span, construct));
            }
        }
        match call.is_used {
            true => self.any_value(format!("{name}()"), Type::INT, Role::Automatic, span),
            false => Ok(Expression::nothing(span)),
        }
    }

    /// As they are when the call starts.
    fn values(&mut self, arguments: &'a [Node<Syntax>]) -> Result<Vec<Expression>> {
        let values = arguments.iter().map(|it| self.value(it)).collect::<Result<Vec<_>>>()?;
        values.into_iter().map(|it| self.saved(it)).collect()
    }

    fn pieces(&self, format: &Node<Syntax>) -> Result<Vec<Piece>> {
        let Syntax::StringLiteral(literal) = &format.node else {
            return Err(Error::unsupported(format.span, "a format that is not a string literal"));
        };
        format::pieces(&Text::read(literal)?.bytes(), self.model())
            .ok_or_else(|| Error::at(format.span, "this format is malformed"))
    }

    fn print(
        &mut self,
        call: &Call,
        format: &Node<Syntax>,
        rest: &'a [Node<Syntax>],
    ) -> Result<()> {
        let values = &mut self.values(rest)?.into_iter();
        for piece in self.pieces(format)? {
            let Piece::Conversion(it) = piece else { continue };
            if it.width == Some(Count::Argument) {
                next(values, call)?;
            }
            let (most, value) = (precision(&it, values, call)?, next(values, call)?);
            match it.letter {
                b's' => drop(self.call_library("strnlen", vec![value, most], call.span)?),
                b'p' => {}
                b'a' | b'A' | b'e' | b'E' | b'f' | b'F' | b'g' | b'G'
                    if value.ty.float().is_some() => {}
                b'c' | b'd' | b'i' | b'o' | b'u' | b'x' | b'X' => drop(integer_type(&value)?),
                _ => return Err(unsupported_conversion(call, &it)),
            }
        }
        Ok(())
    }

    /// `buffer` is the pointer and the size.
    fn print_to(
        &mut self,
        call: &Call,
        buffer: Vec<Expression>,
        format: &Node<Syntax>,
        rest: &'a [Node<Syntax>],
    ) -> Result<Expression> {
        let (span, values) = (call.span, &mut self.values(rest)?.into_iter());
        let mut length = int(0, span);
        for piece in self.pieces(format)? {
            let (function, more) = match piece {
                Piece::Text(bytes) => {
                    let text = self.string(&Text::narrow(&bytes), span)?;
                    ("put_text", vec![self.decayed(text)?, int(-1, span)])
                }
                Piece::Conversion(it) => conversion(&it, values, call)?,
            };
            length = self.call_library(function, [&buffer[..], &[length], &more].concat(), span)?;
        }
        self.call_library("put_end", [buffer, vec![length]].concat(), span)
    }

    /// Any number of the conversions succeed, each with any value.
    fn scan(
        &mut self,
        call: &Call,
        format: &Node<Syntax>,
        rest: &'a [Node<Syntax>],
    ) -> Result<Expression> {
        let (span, values) = (call.span, &mut self.values(rest)?.into_iter());
        self.note_external(call.name, None);
        let count = self.any_value(format!("{}()", call.name), Type::INT, Role::Input, span)?;
        let exceeds =
            |bound: i128| compare(Comparison::Greater, [count.clone(), int(bound, span)], span);
        let conversions = self.pieces(format)?.into_iter().filter_map(|piece| match piece {
            Piece::Conversion(it) => Some(it),
            Piece::Text(_) => None,
        });
        let conversions = Vec::from_iter(conversions);
        let most = int(conversions.len() as i128, span);
        self.emit(Action::Assume(exceeds(-2)?), span);
        self.emit(
            Action::Assume(compare(Comparison::LessOrEqual, [count.clone(), most], span)?),
            span,
        );
        for (position, it) in (0..).zip(conversions) {
            if !b"cdioux".contains(&it.letter) || it.width.is_some() || it.precision.is_some() {
                return Err(unsupported_conversion(call, &it));
            }
            let ty = Type::Integer(it.ty);
            let place =
                target(convert(next(values, call)?, &ty.clone().pointer(self.model()))?, span)?;
            let name = format!("%{} of {}()", it.letter.escape_ascii(), call.name);
            self.branch(exceeds(position)?, [Some(place), None], |this, place| {
                let Some(place) = place else { return Ok(()) };
                let value = this.any_value(name.clone(), ty.clone(), Role::Input, span)?;
                this.emit(Action::Assign(place, value), span);
                Ok(())
            })?;
        }
        Ok(count)
    }
}

/// The most characters of a string to print. A negative number is a very large one.
fn precision(
    it: &Conversion,
    values: &mut impl Iterator<Item = Expression>,
    call: &Call,
) -> Result<Expression> {
    match it.precision {
        None => Ok(int(-1, call.span)),
        Some(Count::Given(most)) => Ok(int(most, call.span)),
        Some(Count::Argument) => next(values, call),
    }
}

/// The function of the library that prints a conversion to a buffer, and its further arguments.
fn conversion(
    it: &Conversion,
    values: &mut impl Iterator<Item = Expression>,
    call: &Call,
) -> Result<(&'static str, Vec<Expression>)> {
    let (most, value) = (precision(it, values, call)?, next(values, call)?);
    let unsupported = || Err(unsupported_conversion(call, it));
    let (width, padding) = match (it.width, &it.flags[..]) {
        (None, []) => (0, b' '),
        (Some(Count::Given(width)), []) => (width, b' '),
        (Some(Count::Given(width)), [b'0']) => (width, b'0'),
        _ => return unsupported(),
    };
    let (base, ten) = match (it.letter, it.precision) {
        (b's', _) if width == 0 => return Ok(("put_text", vec![value, most])),
        (b'c', None) if width == 0 => return Ok(("put", vec![value])),
        (b'd' | b'i' | b'u', None) => (10, b'a'),
        (b'o', None) => (8, b'a'),
        (b'x', None) => (16, b'a'),
        (b'X', None) => (16, b'A'),
        _ => return unsupported(),
    };
    let manner = [it.ty.is_signed.into(), base, ten.into(), width, padding.into()]
        .map(|it: u16| int(it, call.span));
    Ok(("put_number", [&[convert(value, &Type::Integer(it.ty))?], &manner[..]].concat()))
}
