//! Random C programs that end, and whose result does not depend on the order of evaluation.
//!
//! Expressions have no undefined behaviour, by construction. A risky program also has statements that may
//! have some, each on a line of its own and on fresh variables, since a compiler folds away what
//! its sanitizer would otherwise report.

/// SplitMix64.
pub(crate) struct Random(pub(crate) u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        (self.next() % bound as u64) as usize
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// Small, near a power of two or its negative, or anything.
    fn number(&mut self) -> u64 {
        let power = 1u64 << self.pick(&[0, 7, 8, 15, 16, 31, 32, 63]);
        let near = power.wrapping_add(self.below(3) as u64).wrapping_sub(1);
        let choices = [self.below(9) as u64, near, near.wrapping_neg(), self.next()];
        self.pick(&choices)
    }
}

/// Each with its name after `__VERIFIER_nondet_`.
const TYPES: [(&str, &str); 9] = [
    ("_Bool", "bool"),
    ("char", "char"),
    ("unsigned char", "uchar"),
    ("short", "short"),
    ("unsigned short", "ushort"),
    ("int", "int"),
    ("unsigned", "uint"),
    ("long", "long"),
    ("unsigned long", "ulong"),
];
const VARIABLES: usize = 4;
const FUNCTIONS: usize = 2;

pub(crate) struct Program {
    /// At its end it has a digest of its state in `sum`, and runs the macro `END`.
    pub(crate) text: String,
    /// The two values that each input may have.
    pub(crate) inputs: Vec<[u64; 2]>,
}

struct Generator {
    random: Random,
    is_risky: bool,
    /// The present function may call those before it.
    function: usize,
    loops: usize,
    /// The labels that lie ahead, and how many have been made.
    ahead: Vec<usize>,
    labels: usize,
}

pub(crate) fn generate(seed: u64, is_risky: bool) -> Program {
    let random = Random(seed);
    Generator { random, is_risky, function: 0, loops: 0, ahead: Vec::new(), labels: 0 }.program()
}

impl Generator {
    fn ty(&mut self) -> &'static str {
        self.random.pick(&TYPES).0
    }

    fn literal(&mut self) -> String {
        let (value, suffix) = (self.random.number(), self.random.pick(&["", "", "u", "l", "ull"]));
        match self.random.below(5) {
            0 => format!("'\\{:o}'", value as u8),
            1 => format!("0{value:o}{suffix}"),
            2 => format!("{value:#x}{suffix}"),
            _ => format!("{}{suffix}", value & i64::MAX as u64),
        }
    }

    fn program(mut self) -> Program {
        let mut text =
            "#include <assert.h>\n#include <stdlib.h>\n#include <string.h>\nvoid __VERIFIER_assume(int), show(unsigned long);\n".to_owned();
        for (ty, name) in TYPES {
            text += &format!("{ty} __VERIFIER_nondet_{name}(void);\n");
        }
        let [cell, tag] = [self.ty(), self.ty()];
        let [a, b, c, d] = [(); 4].map(|()| self.literal());
        text += &format!("typedef {cell} Cell;\nstruct record {{ {tag} tag; Cell items[2]; }};\n");
        text += &format!(
            "struct record records[2] = {{{a}, {b}, [1].items[1] = {c}}}, *r = records;\n"
        );
        text += &format!(
            "Cell grid[2][3] = {{{{{d}}}, {a}, {c}}}, lone, *p = &lone, *row = grid[1];\n"
        );
        for variable in 0..VARIABLES {
            text += &format!("{} v{variable} = {};\n", self.ty(), self.literal());
        }
        for function in 0..FUNCTIONS {
            let (result, parameter) = (self.ty(), self.ty());
            text +=
                &format!("{result} f{function}({parameter} x, int depth) {{\n{}", self.block(2));
            text +=
                &format!("if (depth > 0 && {}) x = f{function}(x, depth - 1);\n", self.value(1));
            text += &format!("return {};\n}}\n", self.value(2));
            self.function += 1;
        }

        text += "int main(void) {\n";
        let inputs: Vec<_> = (0..3).map(|_| [self.random.number(), self.random.number()]).collect();
        for (input, [first, second]) in ["x", "y", "z"].iter().zip(&inputs) {
            let (ty, name) = self.random.pick(&TYPES);
            text += &format!("{ty} {input} = __VERIFIER_nondet_{name}();\n");
            text += &format!(
                "__VERIFIER_assume({input} == ({ty}){first}u || {input} == ({ty}){second}u);\n"
            );
        }
        text += &format!("v0 = y; v1 = z; *row = x;\n{}{}", self.block(3), self.block(2));
        if self.is_risky {
            text += &format!("{}\n{}\n", self.risk(), self.risk());
        }
        text +=
            "unsigned long sum = 0;\n#define MIX(value) sum = (sum << 7 | sum >> 57) ^ value;\n";
        text += "MIX(x) MIX(v0) MIX(v1) MIX(v2) MIX(v3) MIX(lone) MIX(*p) MIX(r - records)\n";
        text += "for (int i = 0; i < 2; i++) {\nMIX(records[i].tag) MIX(grid[i][2])\n";
        text += "for (int j = 0; j < 2; j++) { MIX(records[i].items[j]) MIX(grid[i][j]) }\n}\nEND;\n}\n";
        Program { text, inputs }
    }

    fn index(&mut self, length: usize, depth: usize) -> String {
        match depth {
            0 => self.random.below(length).to_string(),
            _ => format!("(unsigned char){} % {length}", self.value(depth - 1)),
        }
    }

    /// Of the type `Cell`.
    fn cell(&mut self, depth: usize) -> String {
        match self.random.below(6) {
            0 => format!("grid[{}][{}]", self.index(2, depth), self.index(3, depth)),
            1 => format!("records[{}].items[{}]", self.index(2, depth), self.index(2, depth)),
            2 => format!("r->items[{}]", self.index(2, depth)),
            3 => format!("(*(row + {}))", self.index(3, depth)),
            4 => "(*p)".to_owned(),
            _ => "lone".to_owned(),
        }
    }

    fn place(&mut self, depth: usize) -> String {
        match self.random.below(8) {
            0 | 1 => self.cell(depth),
            2 => "r->tag".to_owned(),
            3 | 4 => "x".to_owned(),
            _ => format!("v{}", self.random.below(VARIABLES)),
        }
    }

    fn value(&mut self, depth: usize) -> String {
        if depth == 0 {
            return if self.random.below(4) == 0 { self.literal() } else { self.place(0) };
        }
        let (a, b) = (self.value(depth - 1), self.value(depth - 1));
        let mut pick =
            |choices: &str| self.random.pick(&choices.split(' ').collect::<Vec<_>>()).to_owned();
        match pick("any any any narrow wrap divide shift choose unary cast place size pointer")
            .as_str()
        {
            "any" => format!("({a} {} {b})", pick("& | ^ < <= > >= == != && || ^v0,")),
            "narrow" => format!("((short){a} {} ({}){b})", pick("+ - *"), pick("char _Bool short")),
            "wrap" => format!("(({a} | {}) {} {b} % 256)", pick("0ul 0ull"), pick("+ - *")),
            "divide" => format!("({a} {} ((char){b} & ~1 | 2))", pick("/ %")),
            "shift" => format!("({} ({b} & 15))", pick("@>> (@&255)<<").replace('@', &a)),
            "choose" => format!("({} ? {a} : {b})", self.value(depth - 1)),
            "unary" => format!("({}{a})", pick("~ ! + -(char)")),
            "cast" => format!("(({}){a})", self.ty()),
            "size" => format!("(sizeof({a} {} {b}) ^ {a})", pick("+ << < ,")),
            "pointer" => format!("({})", pick("p==row p!=&r->items[1] r>records &row[2]-row !p")),
            _ => self.place(depth),
        }
    }

    fn block(&mut self, depth: usize) -> String {
        self.labels += 1;
        self.ahead.push(self.labels);
        let statements: String =
            (0..2 + self.random.below(2)).map(|_| self.statement(depth) + "\n").collect();
        format!("{{\n{statements}end{}:;\n}}\n", self.ahead.pop().unwrap())
    }

    fn statement(&mut self, depth: usize) -> String {
        if self.is_risky && self.random.below(6) == 0 {
            return self.risk();
        }
        let (place, value) = (self.place(1), self.value(2));
        match self.random.below(if depth == 0 { 11 } else { 16 }) {
            0 | 1 => format!("{place} = {value};"),
            2 => format!("{place} {}= {value};", self.random.pick(&["&", "|", "^"])),
            3 => format!("{place} {}= {value} | 0ul;", self.random.pick(&["+", "-"])),
            4 => match self.random.below(4) {
                0 => format!("p = {value} ? &{} : p;", self.cell(1)),
                1 => format!("row = grid[{}];", self.index(2, 2)),
                2 => format!("r = &records[{}];", self.index(2, 2)),
                _ => format!("records[{}] = *r;", self.index(2, 2)),
            },
            5 if self.function > 0 => {
                let (callee, nested) = (self.random.below(self.function), self.random.below(2));
                format!("x = {} ? f{callee}({value}, {nested}) : x;", self.value(1))
            }
            5 | 6 => {
                let (ty, step) =
                    (self.random.pick(&TYPES[..5]).0, self.random.pick(&["t++", "--t"]));
                format!(
                    "{{ {ty} t = {value}; int u = {} && {step}; {place} = t + u; }}",
                    self.value(0)
                )
            }
            7 if self.loops > 0 => {
                format!("if ({value}) {};", self.random.pick(&["break", "continue"]))
            }
            7 | 8 if self.function < FUNCTIONS && self.random.below(2) == 0 => {
                format!("if ({value}) return {place};")
            }
            7 | 8 => format!("if ({value}) goto end{};", self.random.pick(&self.ahead)),
            9 => self.scratch(),
            10 => self.library(),
            11 => format!("if ({value}) {}", self.block(depth - 1)),
            12 => format!("if ({value}) {}else {}", self.block(depth - 1), self.block(depth - 1)),
            13 => {
                let mut cases = String::new();
                for label in ["case -1", "default", "case 1"] {
                    let end = self.random.pick(&["", "break;"]);
                    cases += &format!("{label}:\n{}\n{end}\n", self.statement(depth - 1));
                }
                format!("switch ({value} % 3) {{\n{cases}}}")
            }
            _ => self.repetition(depth),
        }
    }

    fn repetition(&mut self, depth: usize) -> String {
        if self.random.below(4) == 0 {
            return self.jump_back(depth);
        }
        self.loops += 1;
        let (limit, body) = (self.index(3, 1), self.block(depth - 1));
        self.loops -= 1;
        match self.random.below(3) {
            0 => format!("for (int i = 0; i < {limit}; i++) {body}"),
            1 => format!("{{ int n = {limit}; while (n--) {body} }}"),
            _ => format!("{{ int n = {limit}; do {body} while (--n > 0); }}"),
        }
    }

    /// To a label that may lie deeper than the `goto`.
    fn jump_back(&mut self, depth: usize) -> String {
        let (limit, test, body) = (self.index(2, 1), self.value(0), self.block(depth - 1));
        self.labels += 1;
        let (label, around) = (self.labels, self.random.pick(&["", "if (@)"]).replace('@', &test));
        format!(
            "{{ int n = {limit}; {around} back{label}: {body} if (n-- > 0) goto back{label}; }}"
        )
    }

    /// An array whose length depends on the inputs. Its first elements are written, and one is read.
    fn scratch(&mut self) -> String {
        let (length, place, cell) = (self.index(2, 1), self.place(0), self.cell(0));
        let (first, last, choice) = (self.value(1), self.value(0), self.index(2, 1));
        let (start, end) = self.random.pick(&[
            ("Cell s[n];", ""),
            ("Cell t[2][n], *s = t[1];", ""),
            ("Cell *s = malloc(n * sizeof *s);", "free(s);"),
            ("Cell *s = calloc(2, sizeof *s);", "free(s);"),
        ]);
        let links = format!("Cell *links[n]; links[0] = &{cell}; links[n - 1] = s + n - 1;");
        let uses = format!("s[0] = {first}; {place} = *links[{choice} % n];");
        format!("{{ int n = 1 + {length}; {start} s[n - 1] = {last}; {links} {uses} {end} }}")
    }

    fn library(&mut self) -> String {
        let (from, to, count, byte) =
            (self.index(2, 1), self.index(2, 1), self.index(3, 1), self.value(0));
        match self.random.below(3) {
            0 => format!("memmove(&records[{to}], &records[{from}], sizeof *r);"),
            1 => format!("memmove(row + {to}, grid[0] + {from}, {count} * sizeof(Cell));"),
            _ => {
                format!("memset(r->items, sizeof(Cell) > 1 ? {byte} : 1, {count} * sizeof(Cell));")
            }
        }
    }

    fn risk(&mut self) -> String {
        let (place, a, b) = (self.place(0), self.value(1), self.value(1));
        let operation = self.random.pick(&[
            "a + b",
            "a - b",
            "a * b",
            "a / b",
            "a % b",
            "a << b % 40",
            "a >> b % 40",
            "-a",
            "a++",
            "grid[1][b % 3]",
            "*(b ? p : 0)",
        ]);
        let (left, right) = (self.random.pick(&TYPES[4..]).0, self.ty());
        let operands = format!("{left} a = {a} ^ {}; {right} b = {b};", self.literal());
        format!("{{ {operands} __typeof__({operation}) c = {operation}; {place} = c; }}")
    }
}
