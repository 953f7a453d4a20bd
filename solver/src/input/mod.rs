//! From bytes to commands and terms.

mod decompress;
mod encoding;
mod place;
pub(crate) mod smtlib;
mod source;

pub use source::Input;
pub(crate) use source::Language;
