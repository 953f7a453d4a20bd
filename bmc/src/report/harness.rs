//! A C file that defines what the program takes from outside, so that it runs into the violation.

use crate::execute::Trace;
use crate::program::{DataModel, External, Integer, Program, Type};
use std::fmt::Write;

pub(crate) const HARNESS_HEADING: &str = "// A harness written by bmc.";

/// As the library names that input.
const ALLOCATION: &str = "(allocation fails)";

const NEXT: &str = "
static unsigned long long next(void) {
  static size_t taken;
  if (taken + 1 < sizeof inputs / sizeof *inputs) return inputs[taken++];
  fputs(\"harness: the program has left the path of the violation\\n\", stderr);
  exit(77);
}
";

/// An input of either floating type is listed as the encoding of a `double`.
const NEXT_REAL: &str = "{
  union { unsigned long long bits; double value; } input = {next()};
  return input.value;
}";

const ALLOCATORS: &str = "
void *__real_malloc(size_t), *__real_calloc(size_t, size_t), *__real_realloc(void *, size_t);
char *__real_strdup(const char *);
void *__wrap_malloc(size_t size) { return next() ? 0 : __real_malloc(size); }
void *__wrap_calloc(size_t count, size_t size) { return next() ? 0 : __real_calloc(count, size); }
void *__wrap_realloc(void *old, size_t size) { return next() ? 0 : __real_realloc(old, size); }
char *__wrap_strdup(const char *text) { return next() ? 0 : __real_strdup(text); }
";

const FGETS: &str = "char *fgets(char *line, int size, FILE *stream) {
  int length = 0, last = 0;
  while (length + 1 < size && last != '\\n' && (last = next()) >= 0) line[length++] = last;
  if (size <= 0 || (last < 0 && !length)) return 0;
  line[length] = 0;
  return line;
}";

/// It follows the parameters. The least significant byte of a value comes first.
const SCAN: &str = "const char *format, ...) {
  va_list targets;
  va_start(targets, format);
  int count = next();
  for (int done = 0; done < count; format++) {
    if (*format != '%' || *++format == '%') continue;
    size_t size = *format == 'c' ? 1 : *format == 'j' ? 8 : sizeof(int);
    if (*format == 'h') size = format[1] == 'h' ? 1 : 2;
    if (strchr(\"lzt\", *format)) size = format[1] == 'l' ? 8 : sizeof(long);
    unsigned long long value = next();
    memcpy(va_arg(targets, void *), &value, size);
    done++;
  }
  va_end(targets);
  return count;
}";

pub(crate) fn harness(program: &Program, trace: &Trace, model: DataModel) -> String {
    let has_failure = trace.inputs.iter().any(|it| it.name == ALLOCATION && it.value == "1");
    let mut text = format!(
        "{HARNESS_HEADING} Compile it together with the program, with the options\n//   -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all -fno-builtin -lm"
    );
    if model == DataModel::Ilp32 {
        text += " -m32 -msse2 -mfpmath=sse";
    }
    if has_failure {
        text += " -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup";
    }
    text +=
        "\n\n#include <stdarg.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n";
    text += "\nstatic const unsigned long long inputs[] = {\n";
    for input in trace.inputs.iter().filter(|it| has_failure || it.name != ALLOCATION) {
        let (place, name) = (comment(&input.line.to_string()), comment(&input.name));
        match (input.is_external, input.real) {
            (true, Some(real)) => {
                writeln!(text, "  {:#x}ull, // {place}: {name} = {}", real.to_bits(), input.value)
            }
            (true, None) => writeln!(text, "  {}ull, // {place}: {name}", input.value),
            (false, _) => writeln!(
                text,
                "  // {place}: {name} = {}, which cannot be set from outside",
                input.value
            ),
        }
        .ok();
    }
    text += "  0, // the end\n};\n";
    text += NEXT;
    if has_failure {
        text += ALLOCATORS;
    }
    for definition in program.externals.iter().filter_map(definition) {
        writeln!(text, "\n{definition}").ok();
    }
    text
}

/// Text that cannot end its line, nor continue it.
fn comment(text: &str) -> String {
    text.replace(|it: char| it.is_control() || it == '\\' || it == '?', "_")
}

/// None where the standard library will do.
fn definition(External { name, result }: &External) -> Option<String> {
    let failure = format!("fputs(\"harness: {name} fails\\n\", stderr), abort();");
    Some(match name.as_str() {
        "assert" | "__VERIFIER_assert" => {
            format!("void {name}(int holds) {{\n  if (!holds) {failure}\n}}")
        }
        "assume" | "__VERIFIER_assume" | "assume_abort_if_not" => {
            format!("void {name}(int holds) {{\n  if (!holds) exit(77);\n}}")
        }
        "reach_error" | "__VERIFIER_error" => format!("void {name}(void) {{ {failure} }}"),
        "rand" | "getchar" => format!("int ({name})(void) {{ return next(); }}"),
        "getc" | "fgetc" => format!("int ({name})(FILE *stream) {{ return next(); }}"),
        "fgets" => FGETS.to_owned(),
        "scanf" => format!("int scanf({SCAN}"),
        "fscanf" => format!("int fscanf(FILE *stream, {SCAN}"),
        _ if !name.starts_with("__VERIFIER_") => return None,
        _ => match result {
            Some(Type::Float(ty)) => format!("{} {name}(void) {NEXT_REAL}", ty.name()),
            Some(Type::Integer(ty @ Integer { bits: 64, .. })) => {
                format!("{} long {name}(void) {{ return next(); }}", ty.name())
            }
            Some(ty) => format!("{ty} {name}(void) {{ return next(); }}"),
            None => format!("void {name}(void) {{}}"),
        },
    })
}
