//! Random terms over floats and rounding modes, with every operator.

use super::{Generator, Sort};

const MODES: &str = "RNE RNA RTP RTN RTZ roundNearestTiesToEven roundTowardZero";
const CLASSES: &str =
    "fp.isNaN fp.isInfinite fp.isZero fp.isNormal fp.isSubnormal fp.isNegative fp.isPositive";
const COMPARISONS: &str = "= = = distinct fp.eq fp.lt fp.lt fp.leq fp.leq fp.gt fp.geq";
const OPERATORS: &str = "fp.add fp.add fp.sub fp.mul fp.mul fp.div fp.fma fp.sqrt fp.rem \
    fp.roundToIntegral fp.min fp.max fp.abs fp.neg";

impl Generator {
    pub(super) fn float_atom(&mut self, sort: Sort, depth: usize) -> String {
        let (operator, arity) = match self.random.below(10) {
            0..3 => (self.one_of(CLASSES), 1),
            3 => (self.one_of(COMPARISONS), 3),
            _ => (self.one_of(COMPARISONS), 2),
        };
        self.application(operator, arity, |this| this.term(sort, depth))
    }

    pub(super) fn float(&mut self, (exponent, precision): (usize, usize), depth: usize) -> String {
        let (sort, mode) = (Sort::Float(exponent, precision), self.term(Sort::Mode, depth.min(1)));
        if self.random.percent(25) {
            return self.conversion(
                &format!("{exponent} {precision}"),
                exponent + precision,
                &mode,
                depth,
            );
        }
        let operator = self.one_of(OPERATORS);
        let (head, arity) = match operator {
            "fp.abs" | "fp.neg" => (operator.to_owned(), 1),
            "fp.rem" | "fp.min" | "fp.max" => (operator.to_owned(), 2),
            "fp.sqrt" | "fp.roundToIntegral" => (format!("{operator} {mode}"), 1),
            "fp.fma" => (format!("{operator} {mode}"), 3),
            _ => (format!("{operator} {mode}"), 2),
        };
        self.application(&head, arity, |this| this.term(sort, depth))
    }

    fn conversion(&mut self, indices: &str, width: usize, mode: &str, depth: usize) -> String {
        match self.random.pick(&self.sorts) {
            source @ Sort::Word(own) if own == width && self.random.percent(50) => {
                format!("((_ to_fp {indices}) {})", self.term(source, depth))
            }
            source @ Sort::Word(_) => {
                let name = self.one_of("to_fp to_fp_unsigned");
                format!("((_ {name} {indices}) {mode} {})", self.term(source, depth))
            }
            source @ Sort::Float(..) => {
                format!("((_ to_fp {indices}) {mode} {})", self.term(source, depth))
            }
            _ => format!("((_ to_fp {indices}) {mode} {})", self.numeral(Sort::Real)),
        }
    }

    /// Now and then, if the script has floats.
    pub(super) fn word_of_float(&mut self, width: usize, depth: usize) -> Option<String> {
        let &source = self.sorts.iter().find(|sort| matches!(sort, Sort::Float(..)))?;
        let head = match (self.random.below(6), source) {
            (0, Sort::Float(exponent, precision)) if exponent + precision == width => {
                "fp.to_ieee_bv".to_owned()
            }
            (0..3, _) => format!(
                "(_ {} {width}) {}",
                self.one_of("fp.to_ubv fp.to_sbv"),
                self.term(Sort::Mode, 0)
            ),
            _ => return None,
        };
        Some(format!("({head} {})", self.term(source, depth)))
    }

    pub(super) fn mode_numeral(&mut self) -> String {
        self.one_of(MODES).to_owned()
    }

    pub(super) fn float_numeral(&mut self, exponent: usize, precision: usize) -> String {
        if self.random.percent(30) {
            return format!(
                "(_ {} {exponent} {precision})",
                self.one_of("+zero -zero +oo -oo NaN")
            );
        }
        let fields = [1, exponent, precision - 1].map(|width| self.word_numeral(width));
        format!("(fp {})", fields.join(" "))
    }
}
