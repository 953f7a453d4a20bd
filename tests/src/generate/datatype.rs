//! Datatypes: the usual ones, a pair of random shape, their declarations in each syntax, and terms over them.

use super::logic::Sort::{self, Array, Bool, Datatype, Declared};
use super::{Generator, logic};

#[derive(Clone)]
pub(super) struct Constructor {
    name: String,
    /// Each selector and its sort.
    fields: Vec<(String, Sort)>,
}

fn constructor(name: &str, fields: &[(&str, Sort)]) -> Constructor {
    let fields = fields.iter().map(|&(selector, sort)| (selector.to_owned(), sort));
    Constructor { name: name.to_owned(), fields: fields.collect() }
}

/// Two datatypes that may hold each other. Each script draws their constructors.
const DRAWN: [Sort; 2] = [logic::DRAWN, Datatype("Other", &[])];
const PARAMETERS: &[Sort] = &[Declared("X"), Declared("Y")];

/// Declarations.
impl Generator {
    /// Adds a sort to the script, after those that it is made of.
    pub(super) fn include(&mut self, sort: Sort) {
        if sort == Bool || self.sorts.contains(&sort) {
            return;
        }
        match sort {
            Array(&index, &element) => {
                self.include(index);
                self.include(element);
            }
            Datatype(_, arguments) => arguments.iter().for_each(|&it| self.include(it)),
            _ => {}
        }
        if DRAWN.contains(&sort) {
            self.draw_constructors();
            self.sorts.extend(DRAWN);
        } else if !self.sorts.contains(&sort) {
            self.sorts.push(sort);
            self.parts(sort).into_iter().for_each(|part| self.include(part));
        }
    }

    /// The first constructor of each holds only earlier sorts, so there is a finite value.
    fn draw_constructors(&mut self) {
        let mut earlier = self.sorts.clone();
        earlier.push(Bool);
        for (position, letter) in ["c", "k"].into_iter().enumerate() {
            let (count, recursion) = (self.random.between(1, 6), self.random.pick(&[0, 30, 70]));
            for number in 0..count {
                let mut fields = Vec::new();
                for field in 0..self.random.pick(&[0, 0, 1, 1, 2, 3]) {
                    let recurs = number > 0 && self.random.percent(recursion);
                    let sort = self.random.pick(if recurs { &DRAWN } else { &earlier[..] });
                    fields.push((format!("{letter}{number}_{field}"), sort));
                }
                self.drawn[position]
                    .push(Constructor { name: format!("{letter}{number}"), fields });
            }
            earlier.push(DRAWN[position]);
        }
    }

    fn constructors(&self, sort: Sort) -> Vec<Constructor> {
        let Datatype(name, arguments) = sort else { return Vec::new() };
        let constant = |name| constructor(name, &[]);
        match (name, arguments) {
            ("Unit", []) => vec![constant("unit")],
            ("Colour", []) => ["red", "green", "blue"].map(constant).to_vec(),
            ("Nat", []) => vec![constructor("succ", &[("pred", sort)]), constant("zero")],
            ("Maybe", &[item]) => vec![constant("nothing"), constructor("just", &[("it", item)])],
            ("Pair", &[a, b]) => vec![constructor("pair", &[("fst", a), ("snd", b)])],
            ("Either", &[a, b]) => {
                vec![constructor("inl", &[("outl", a)]), constructor("inr", &[("outr", b)])]
            }
            ("Lst", &[item]) => {
                vec![constant("nil"), constructor("cons", &[("head", item), ("tail", sort)])]
            }
            ("Tree", &[item]) => vec![
                constructor("leaf", &[("item", item)]),
                constructor("fork", &[("left", sort), ("right", sort)]),
            ],
            ("Rose", []) => {
                vec![constructor("rose", &[("shoots", Datatype("Lst", &[logic::ROSE]))])]
            }
            _ => self.drawn[usize::from(sort == DRAWN[1])].clone(),
        }
    }

    fn parts(&self, sort: Sort) -> Vec<Sort> {
        let fields = self.constructors(sort).into_iter().flat_map(|it| it.fields);
        fields.map(|(_, sort)| sort).collect()
    }

    /// Declares the datatype of `sort` and those that its text names, unless that was done.
    pub(super) fn declare_datatype(&mut self, sort: Sort) {
        let Datatype(name, arguments) = sort else { return };
        arguments.iter().for_each(|&argument| self.declare_datatype(argument));
        if self.declared_datatypes.contains(&name) {
            return;
        }
        let parameters = &PARAMETERS[..arguments.len()];
        let group = if DRAWN.contains(&sort) { &DRAWN[..] } else { &[Datatype(name, parameters)] };
        self.declared_datatypes.extend(group.iter().map(|&member| name_of(member)));
        self.parts(group[0]).into_iter().for_each(|part| self.declare_datatype(part));

        let list = join(parameters, Sort::to_string);
        let body = |member: &Sort| match self.spell_constructors(*member, false) {
            constructors if parameters.is_empty() => format!("({constructors})"),
            constructors => format!("(par ({list}) ({constructors}))"),
        };
        let head = |member: &Sort| format!("({} {})", name_of(*member), parameters.len());
        let older = |member: &Sort| {
            format!("({} {})", name_of(*member), self.spell_constructors(*member, true))
        };
        let mut forms =
            vec![format!("(declare-datatypes ({}) ({}))", join(group, head), join(group, body))];
        // z3 reads no nested recursion in the older form.
        if sort != logic::ROSE {
            forms.push(format!("(declare-datatypes ({list}) ({}))", join(group, older)));
        }
        if let [sole] = group {
            forms.push(format!("(declare-datatype {name} {})", body(sole)));
        }
        let command = self.random.pick(&forms);
        self.emit(command);
    }

    fn spell_constructors(&self, sort: Sort, is_older: bool) -> String {
        let field = |(selector, field): &(String, Sort)| match is_older && *field == sort {
            true => format!("({selector} {})", name_of(sort)),
            false => format!("({selector} {field})"),
        };
        join(&self.constructors(sort), |Constructor { name, fields }| match fields[..] {
            [] if is_older => name.clone(),
            [] => format!("({name})"),
            _ => format!("({name} {})", join(fields, field)),
        })
    }

    /// Whether a script can spell its values. It cannot spell the elements of a declared sort.
    pub(super) fn has_literals(&self, sort: Sort) -> bool {
        let (mut seen, mut stack) = (Vec::new(), vec![sort]);
        while let Some(sort) = stack.pop() {
            match sort {
                Declared(_) => return false,
                Array(&index, &element) => stack.extend([index, element]),
                _ if seen.contains(&sort) => {}
                _ => stack.extend(self.parts(sort)),
            }
            seen.push(sort);
        }
        true
    }
}

/// Terms.
impl Generator {
    pub(super) fn construction(&mut self, sort: Sort, depth: usize) -> String {
        let mut constructors = self.constructors(sort);
        if depth == 0 && self.random.percent(50) {
            constructors.sort_by_key(|it| it.fields.len());
            constructors.truncate(1);
        }
        let Constructor { name, fields } = self.random.pick(&constructors);
        let Datatype(_, arguments) = sort else { unreachable!("it has a constructor") };
        let is_inferred = arguments.is_empty() || matches!(&*name, "cons" | "just" | "pair");
        let head = match is_inferred && self.random.percent(90) {
            true => name,
            false => format!("(as {name} {sort})"),
        };
        if fields.is_empty() {
            return head;
        }
        let args = Vec::from_iter(fields.iter().map(|&(_, sort)| self.term(sort, depth)));
        format!("({head} {})", args.join(" "))
    }

    /// A selector or a `match` that gives `sort`. Nothing sees to it that a selector meets its constructor.
    pub(super) fn inspection(&mut self, sort: Sort, depth: usize) -> Option<String> {
        let datatypes = self.sorts.iter().copied().filter(|it| matches!(it, Datatype(..)));
        let datatypes = Vec::from_iter(datatypes);
        if datatypes.is_empty() || !self.random.percent(if sort == Bool { 15 } else { 40 }) {
            return None;
        } else if self.random.percent(15) {
            let subject = self.random.pick(&datatypes);
            return Some(self.case_analysis(subject, sort, depth));
        }
        let mut selectors = Vec::new();
        for subject in datatypes {
            let fields = self.constructors(subject).into_iter().flat_map(|it| it.fields);
            selectors.extend(fields.filter(|it| it.1 == sort).map(|it| (it.0, subject)));
        }
        let (selector, subject) = (!selectors.is_empty()).then(|| self.random.pick(&selectors))?;
        Some(format!("({selector} {})", self.term(subject, depth)))
    }

    pub(super) fn test(&mut self, sort: Sort, depth: usize) -> String {
        let name = self.random.pick(&self.constructors(sort)).name;
        let subject = self.term(sort, depth);
        match self.random.percent(50) {
            true => format!("((_ is {name}) {subject})"),
            false => format!("(is-{name} {subject})"),
        }
    }

    /// A `let` gives the variables of a pattern the names of constants, so that the body uses them. z3 would
    /// take such a name in the pattern for a constructor.
    fn case_analysis(&mut self, subject: Sort, result: Sort, depth: usize) -> String {
        let (mut open, mut cases) = (self.constructors(subject), Vec::new());
        while !open.is_empty() {
            let Constructor { name, fields } = open.swap_remove(self.random.below(open.len()));
            let variables = String::from_iter((0..fields.len()).map(|it| format!(" v{it}")));
            let (pattern, sorts) = if !cases.is_empty() && self.random.percent(35) {
                open.clear();
                ("v0".to_owned(), vec![subject])
            } else if fields.is_empty() {
                (name, Vec::new())
            } else {
                (format!("({name}{variables})"), fields.iter().map(|field| field.1).collect())
            };
            let mut body = self.term(result, depth.min(1));
            for (position, sort) in sorts.into_iter().enumerate() {
                body = format!("(let (({} v{position})) {body})", self.constant(sort));
            }
            cases.push(format!("({pattern} {body})"));
        }
        format!("(match {} ({}))", self.term(subject, depth), cases.join(" "))
    }
}

fn name_of(sort: Sort) -> &'static str {
    let Datatype(name, _) = sort else { unreachable!("a group has only datatypes") };
    name
}

fn join<T>(items: &[T], spell: impl Fn(&T) -> String) -> String {
    Vec::from_iter(items.iter().map(spell)).join(" ")
}
