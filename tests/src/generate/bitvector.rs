//! Random terms over bit-vectors, with every operator.

use super::{Generator, Sort};

const PREDICATES: &str = "= = = = = = distinct distinct bvule bvule bvult bvult bvuge bvugt bvsle bvslt \
    bvsge bvsgt bvuaddo bvsaddo bvusubo bvssubo bvnego bvsdivo bvumulo bvsmulo";
const CHEAP: &str = "bvadd bvadd bvadd bvsub bvsub bvand bvand bvor bvor bvxor bvnand bvnor bvxnor \
    bvshl bvlshr bvashr bvnot bvnot bvneg";
const COSTLY: &str = "bvmul bvmul bvmul bvudiv bvurem bvsdiv bvsrem bvsmod";

/// Products and quotients of wider words would make scripts too hard.
const WIDEST_PRODUCT: usize = 5;

impl Generator {
    pub(super) fn one_of(&mut self, words: &'static str) -> &'static str {
        self.random.pick(&words.split(' ').collect::<Vec<_>>())
    }

    pub(super) fn word_atom(&mut self, width: usize, depth: usize) -> String {
        let operator = match self.one_of(PREDICATES) {
            "bvumulo" | "bvsmulo" if width > WIDEST_PRODUCT => "=",
            operator => operator,
        };
        let arity = match operator {
            "bvnego" => 1,
            "distinct" => self.random.between(2, 5),
            _ => 2,
        };
        self.application(operator, arity, |this| this.term(Sort::Word(width), depth))
    }

    pub(super) fn word(&mut self, width: usize, depth: usize) -> String {
        if let Some(converted) = self.word_of_float(width, depth) {
            return converted;
        }
        let part = |this: &mut Self| this.term(Sort::Word(width), depth);
        let operator = match self.random.below(10) {
            0..3 => return self.rewired(width, depth),
            3 | 4 if width <= WIDEST_PRODUCT => self.one_of(COSTLY),
            3 => return format!("(bvmul {} (_ bv{} {width}))", part(self), self.random.below(5)),
            _ => self.one_of(CHEAP),
        };
        match operator {
            "bvnot" | "bvneg" => self.application(operator, 1, part),
            _ if self.random.percent(25) => {
                format!("({operator} {} {})", part(self), self.word_numeral(width))
            }
            "bvadd" | "bvmul" | "bvand" if self.random.percent(20) => {
                self.application(operator, 3, part)
            }
            _ => self.application(operator, 2, part),
        }
    }

    /// A choice between two words, as hardware descriptions write it.
    pub(super) fn masked(&mut self, width: usize, depth: usize) -> String {
        let [a, b] = [(); 2].map(|()| self.term(Sort::Word(width), depth));
        let mask =
            format!("((_ repeat {width}) (ite {} #b1 #b0))", self.term(Sort::Bool, depth.min(1)));
        format!("(bvor (bvand {a} {mask}) (bvand {b} (bvnot {mask})))")
    }

    /// A word made of the bits of others, whose widths need not be those of the script's sorts.
    fn rewired(&mut self, width: usize, depth: usize) -> String {
        let low = self.random.between(1, width.max(2) - 1);
        match self.random.below(6) {
            0 => {
                let (operator, count) =
                    (self.one_of("rotate_left rotate_right"), self.random.below(2 * width));
                format!("((_ {operator} {count}) {})", self.term(Sort::Word(width), depth))
            }
            1 | 2 if width == 1 => {
                let sort = Sort::Word(self.any_width());
                self.application("bvcomp", 2, |this| this.term(sort, depth))
            }
            1 => format!(
                "((_ {} {}) {})",
                self.one_of("zero_extend sign_extend"),
                width - low,
                self.resized(low, depth)
            ),
            2 if width.is_multiple_of(low) => {
                format!("((_ repeat {}) {})", width / low, self.resized(low, depth))
            }
            2..5 if width > 1 => format!(
                "(concat {} {})",
                self.resized(width - low, depth),
                self.resized(low, depth)
            ),
            _ => self.resized(width, depth),
        }
    }

    fn resized(&mut self, width: usize, depth: usize) -> String {
        let own = self.any_width();
        let word = self.term(Sort::Word(own), depth);
        if own < width {
            return format!(
                "((_ {} {}) {word})",
                self.one_of("zero_extend sign_extend"),
                width - own
            );
        }
        let low = self.random.between(0, own - width);
        format!("((_ extract {} {low}) {word})", low + width - 1)
    }

    fn any_width(&mut self) -> usize {
        let widths = self
            .sorts
            .iter()
            .filter_map(|sort| if let Sort::Word(width) = sort { Some(*width) } else { None });
        self.random.pick(&widths.collect::<Vec<_>>())
    }

    pub(super) fn word_numeral(&mut self, width: usize) -> String {
        let (kind, border) = (self.random.below(5), self.random.between(0, width));
        let digit = |position: usize| match kind {
            0 => position < border,
            1 => position == border,
            2 => position >= border,
            3 => position < 3 && self.random.percent(50),
            _ => self.random.percent(50),
        };
        let digits: String =
            (0..width).rev().map(digit).map(|bit| if bit { '1' } else { '0' }).collect();
        let value = u128::from_str_radix(&digits, 2).unwrap();
        match self.random.below(3) {
            0 => format!("(_ bv{value} {width})"),
            1 if width.is_multiple_of(4) => format!("#x{value:0places$x}", places = width / 4),
            _ => format!("#b{digits}"),
        }
    }
}
