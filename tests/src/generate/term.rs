//! Random terms, as text. All arithmetic is linear.

use super::{Generator, Sort};

/// Values at the edges of machine words.
const BIG: [&str; 4] =
    ["2147483648", "4611686018427387904", "9223372036854775807", "18446744073709551617"];

impl Generator {
    pub(super) fn application(
        &mut self,
        operator: &str,
        arity: usize,
        mut argument: impl FnMut(&mut Self) -> String,
    ) -> String {
        let args: Vec<_> = (0..arity).map(|_| argument(self)).collect();
        format!("({operator} {})", args.join(" "))
    }

    pub(super) fn formula(&mut self, depth: usize) -> String {
        if depth == 0 || self.random.percent(20) {
            return self.literal();
        }
        let part = |this: &mut Self| this.formula(depth - 1);
        if self.logic.has_quantifiers && self.random.percent(50) {
            return self.quantified(depth);
        }
        match self.random.pick(&["and", "or", "or", "=>", "xor", "=", "ite", "not", "let"]) {
            "not" => self.application("not", 1, part),
            "ite" => self.application("ite", 3, part),
            "let" if !self.logic.has_only_differences => {
                let sort = self.any_sort();
                format!("(let (({} {})) {})", self.constant(sort), self.term(sort, 1), part(self))
            }
            "let" => part(self),
            operator => {
                let arity = self.random.pick(&[2, 2, 3]);
                self.application(operator, arity, part)
            }
        }
    }

    /// Its variables hide constants, so `let`, definitions and other quantifiers get in their way.
    fn quantified(&mut self, depth: usize) -> String {
        let variable = |_| {
            let sort = self.any_sort();
            format!("({} {sort})", self.constant(sort))
        };
        let mut variables = [0, 1].map(variable).to_vec();
        variables.truncate(if variables[0] == variables[1] {
            1
        } else {
            self.random.between(1, 2)
        });
        let (binder, depth) =
            (self.random.pick(&["forall", "exists"]), depth - self.random.below(2));
        format!("({binder} ({}) {})", variables.join(" "), self.formula(depth))
    }

    pub(super) fn literal(&mut self) -> String {
        let atom = self.term(Sort::Bool, self.depth + 1);
        if self.random.percent(45) { format!("(not {atom})") } else { atom }
    }

    pub(super) fn constant(&mut self, sort: Sort) -> String {
        let constants =
            self.functions.iter().filter(|f| f.result == sort && f.parameters.is_empty());
        self.random.pick(&constants.collect::<Vec<_>>()).name.clone()
    }

    pub(super) fn term(&mut self, sort: Sort, depth: usize) -> String {
        let leaf_chance = if sort == Sort::Bool { 4 } else { 35 };
        if depth == 0 || self.random.percent(leaf_chance) {
            let is_numeral = match sort {
                Sort::Int | Sort::Real | Sort::Word(_) | Sort::Float(..) => self.random.percent(20),
                _ => sort == Sort::Mode && self.random.percent(60),
            };
            return if is_numeral { self.numeral(sort) } else { self.constant(sort) };
        }
        let earlier: Vec<_> = self.made.iter().filter(|made| made.0 == sort).collect();
        if earlier.len() > 2 && self.random.percent(if sort == Sort::Bool { 15 } else { 45 }) {
            return self.random.pick(&earlier).1.clone();
        }
        let term = self.compound(sort, depth - 1);
        if term.len() < 120 {
            self.made.push((sort, term.clone()));
        }
        term
    }

    /// A term whose arguments have at most `depth`.
    fn compound(&mut self, sort: Sort, depth: usize) -> String {
        let function_chance = if matches!(sort, Sort::Declared(_)) { 70 } else { 30 };
        if self.random.percent(function_chance)
            && let Some(call) = self.call(sort, depth)
        {
            return call;
        }
        if let Some(inspection) = self.inspection(sort, depth) {
            return inspection;
        }
        let holds = |array: &&Sort| matches!(array, Sort::Array(_, element) if **element == sort);
        let arrays: Vec<_> = self.sorts.iter().filter(holds).copied().collect();
        if !arrays.is_empty()
            && self.random.percent(function_chance)
            && let array @ Sort::Array(&index, _) = self.random.pick(&arrays)
        {
            return format!(
                "(select {} {})",
                self.term(array, depth + 1),
                self.term(index, depth / 2)
            );
        }
        if self.has_ite && self.random.percent(12) {
            let condition = self.term(Sort::Bool, depth.max(1));
            return format!(
                "(ite {condition} {} {})",
                self.term(sort, depth),
                self.term(sort, depth)
            );
        }
        match sort {
            Sort::Bool => self.atom(depth),
            Sort::Word(width) if self.logic.has_only_payloads => self.masked(width, depth),
            Sort::Word(width) => self.word(width, depth),
            Sort::Int | Sort::Real if !self.logic.has_only_differences => {
                self.arithmetic(sort, depth)
            }
            Sort::Array(_, &element) if self.has_constant_arrays && self.random.percent(15) => {
                format!("((as const {sort}) {})", self.term(element, 0))
            }
            Sort::Array(&index, &element) => {
                let (array, index) = (self.term(sort, depth), self.term(index, depth / 2));
                format!("(store {array} {index} {})", self.term(element, depth))
            }
            Sort::Float(exponent, precision) => self.float((exponent, precision), depth),
            Sort::Mode => self.mode_numeral(),
            Sort::Datatype(..) => self.construction(sort, depth),
            _ => self.constant(sort),
        }
    }

    fn call(&mut self, sort: Sort, depth: usize) -> Option<String> {
        let fitting =
            self.functions.iter().filter(|f| f.result == sort && !f.parameters.is_empty());
        let fitting = Some(fitting.collect::<Vec<_>>()).filter(|all| !all.is_empty())?;
        let function = self.random.pick(&fitting);
        let (name, parameters) = (function.name.clone(), function.parameters.clone());
        let args: Vec<_> =
            parameters.into_iter().map(|parameter| self.term(parameter, depth)).collect();
        Some(format!("({name} {})", args.join(" ")))
    }

    fn atom(&mut self, depth: usize) -> String {
        let sort = self.random.pick(&self.sorts);
        let operator = match sort {
            Sort::Word(width) if !self.logic.has_only_payloads || self.random.percent(2) => {
                return self.word_atom(width, depth);
            }
            Sort::Float(..) => return self.float_atom(sort, depth),
            Sort::Array(..) if self.bounds_sorts && self.random.percent(25) => {
                return self.covering(sort);
            }
            Sort::Datatype(..) if self.random.percent(30) => return self.test(sort, depth),
            Sort::Int | Sort::Real => {
                self.random.pick(&["<=", "<", ">=", ">", "=", "=", "distinct"])
            }
            _ => self.random.pick(&["=", "=", "=", "=", "distinct"]),
        };
        if self.logic.has_only_differences {
            let (x, y, bound) = (self.constant(sort), self.constant(sort), self.numeral(sort));
            return match self.random.below(8) {
                0 => format!("({operator} {x} {bound})"),
                1 => format!("({operator} {x} {y} {})", self.term(sort, 1)),
                2 => format!("({operator} {x} (+ {y} {bound}))"),
                _ => format!("({operator} (- {x} {y}) {bound})"),
            };
        }
        if sort == Sort::Real && self.sorts.contains(&Sort::Int) && self.random.percent(10) {
            return format!("(is_int {})", self.term(sort, depth));
        }
        let is_long = self.random.percent(if operator == "distinct" { 70 } else { 5 });
        let arity = if is_long { self.random.between(3, 4) } else { 2 };
        self.application(operator, arity, |this| this.term(sort, depth))
    }

    /// Equates a constant array with a few writes to another, which may bound the size of the index sort.
    fn covering(&mut self, sort: Sort) -> String {
        let Sort::Array(&index, &element) = sort else { unreachable!("it is an array sort") };
        let [below, above] = [(); 2].map(|()| self.constant(element));
        let mut array = format!("((as const {sort}) {below})");
        for _ in 0..self.random.below(5) {
            array = format!("(store {array} {} {above})", self.term(index, 1));
        }
        format!("(= {array} ((as const {sort}) {above}))")
    }

    fn arithmetic(&mut self, sort: Sort, depth: usize) -> String {
        let other = if sort == Sort::Int { Sort::Real } else { Sort::Int };
        let part = |this: &mut Self| this.term(sort, depth);
        match self.random.below(14) {
            0..3 if self.sorts.contains(&other) => {
                let conversion = if sort == Sort::Int { "to_int" } else { "to_real" };
                format!("({conversion} {})", self.term(other, depth))
            }
            3..6 if self.has_division => {
                let divisor = match self.numeral(sort) {
                    zero if self.logic.has_quantifiers && zero.contains('0') => "2".to_owned(),
                    divisor => divisor,
                };
                match (sort, self.random.pick(&["div", "div", "mod", "mod", "abs"])) {
                    (Sort::Real, _) => format!("(/ {} {divisor})", part(self)),
                    (_, "abs") => self.application("abs", 1, part),
                    (_, operator) => format!("({operator} {} {divisor})", part(self)),
                }
            }
            6 => format!("(* {} {})", part(self), self.numeral(sort)),
            7 => format!("(+ {} {})", part(self), self.numeral(sort)),
            8 | 9 => {
                let arity = self.random.pick(&[1, 2, 2, 3]);
                self.application("-", arity, part)
            }
            _ => {
                let arity = self.random.between(2, 3);
                self.application("+", arity, |this| match this.random.percent(60) {
                    true => format!("(* {} {})", this.numeral(sort), this.term(sort, depth / 2)),
                    false => part(this),
                })
            }
        }
    }

    pub(super) fn numeral(&mut self, sort: Sort) -> String {
        match sort {
            Sort::Word(width) => return self.word_numeral(width),
            Sort::Float(exponent, precision) => return self.float_numeral(exponent, precision),
            Sort::Mode => return self.mode_numeral(),
            _ => {}
        }
        let digits = match self.has_big_numbers && self.random.percent(15) {
            true => self.random.pick(&BIG).to_owned(),
            false => self.random.pick(&[0, 1, 1, 1, 2, 2, 3, 3, 4, 5, 7, 12]).to_string(),
        };
        let magnitude = match (sort, self.random.below(10)) {
            (Sort::Int, _) => digits,
            (_, 0) => format!("{digits}.5"),
            (_, 1) => format!("(/ {digits}.0 3.0)"),
            _ => format!("{digits}.0"),
        };
        if self.random.percent(40) { format!("(- {magnitude})") } else { magnitude }
    }
}
