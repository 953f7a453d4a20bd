//! From bytes to commands and terms.

mod decompress;
mod encoding;
mod line_ends;
mod place;
pub(crate) mod smtlib;
mod source;

pub(crate) use encoding::{BYTE_ORDER_MARK, STRAY_MARK};
pub(crate) use line_ends::{LONE_RETURN, LineEnds};
pub use source::Input;
pub(crate) use source::Language;
