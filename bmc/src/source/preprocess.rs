//! Runs the system's preprocessor. No shell is involved, and no argument can pass for an option.

use super::{Error, Result, Source};
use std::ffi::OsString;
use std::fmt::Write;
use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::{self, Command, Stdio};

/// The parser takes some hundred bytes of memory for each byte of text.
const MOST_BYTES: usize = 1 << 25;

/// What `float.h` is made from. gcc spells these with literals of the type `long double`.
const LIMITS_OF_DOUBLE: [(&str, &str); 4] = [
    ("__DBL_MAX__", "0x1.fffffffffffffp1023"),
    ("__DBL_MIN__", "0x1p-1022"),
    ("__DBL_DENORM_MIN__", "0x1p-1074"),
    ("__DBL_EPSILON__", "0x1p-52"),
];

pub(crate) fn preprocess(
    file: &Path,
    folders: &[PathBuf],
    macros: &[String],
    is_32_bit: bool,
) -> Result<Source> {
    if !cfg!(all(unix, target_pointer_width = "64")) {
        return Err(Error::general("bmc needs the headers of a 64-bit Unix system"));
    }
    let unreadable = |why| Error::general(format!("cannot read {}: {why}", file.display()));
    match File::open(file).and_then(|file| file.metadata()) {
        Ok(metadata) if metadata.is_dir() => {
            return Err(unreadable(ErrorKind::IsADirectory.into()));
        }
        Ok(_) => {}
        Err(error) => return Err(unreadable(error)),
    }

    let mut command = Command::new("cc");
    command.args(["-E", "-x", "c", "-std=gnu11", "-fsigned-char"]);
    for (name, value) in LIMITS_OF_DOUBLE {
        command.args([format!("-U{name}"), format!("-D{name}={value}")]);
    }
    for folder in folders {
        command.arg("-I").arg(operand(folder));
    }
    let headers = is_32_bit.then(NarrowHeaders::new).transpose()?;
    if let Some(headers) = &headers {
        headers.add_to(&mut command);
    }
    command.args(macros.iter().map(|definition| format!("-D{definition}")));
    let output = command.arg(operand(file)).stdin(Stdio::inherit()).output().map_err(|error| {
        Error::general(format!(
            "cannot run the C preprocessor `cc`: {error}; install gcc or clang, and put it on the PATH"
        ))
    })?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        return Err(Error::general(format!("the preprocessor failed:\n{}", complaint.trim_end())));
    } else if output.stdout.len() > MOST_BYTES {
        let limit = MOST_BYTES >> 20;
        return Err(Error::general(format!("the preprocessed program is over {limit} MiB long")));
    }
    Ok(Source::new(&decode(&output.stdout)))
}

/// Few systems have the headers for 32 bits. But those of glibc for x86-64 serve both widths, and lack only
/// a list of the functions that are not implemented. This temporary folder holds an empty one.
struct NarrowHeaders(PathBuf);

impl NarrowHeaders {
    fn new() -> Result<NarrowHeaders> {
        let time = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        let path = std::env::temp_dir().join(format!("bmc-{}-{time}", process::id()));
        let failure = |why| Error::general(format!("cannot write in {}: {why}", path.display()));
        fs::create_dir(&path).map_err(failure)?;
        let headers = NarrowHeaders(path.clone());
        fs::create_dir(path.join("gnu")).map_err(failure)?;
        fs::write(path.join("gnu/stubs-32.h"), "").map_err(failure)?;
        Ok(headers)
    }

    /// The system's own folders come first.
    fn add_to(&self, command: &mut Command) {
        command.args(["-m32", "-idirafter", "/usr/include/x86_64-linux-gnu", "-idirafter"]);
        command.arg(operand(&self.0));
    }
}

impl Drop for NarrowHeaders {
    fn drop(&mut self) {
        fs::remove_dir_all(&self.0).ok();
    }
}

/// `cc` reads `-name` as an option and `@name` as a file of options.
fn operand(path: &Path) -> OsString {
    match path.as_os_str().as_encoded_bytes() {
        [b'-' | b'@', ..] => Path::new(".").join(path).into(),
        _ => path.into(),
    }
}

/// Bytes that are not UTF-8 can stand only in literals, where an octal escape means the same.
fn decode(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for byte in chunk.invalid() {
            write!(text, "\\{byte:03o}").ok();
        }
    }
    text
}
