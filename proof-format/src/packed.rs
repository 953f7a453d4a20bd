//! Lists of numbers that are read in place, with no allocation and no branch for a number.

use serde::{Deserialize, Serialize};

/// A list of `u32`: a byte that gives the width (1 to 4), then each number in that many bytes,
/// least significant first. The empty list has no bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "&'a [u8]")]
pub struct Packed<'a>(#[serde(borrow, serialize_with = "crate::record::as_bytes")] &'a [u8]);

impl<'a> Packed<'a> {
    /// Packs `numbers` into `buffer`, replacing what it held.
    pub fn new(numbers: &[u32], buffer: &'a mut Vec<u8>) -> Self {
        if numbers.is_empty() {
            return Packed(&[]);
        }
        let widest = numbers.iter().fold(1, |all, number| all | number);
        let width_byte = (1..4).find(|bytes| widest >> (8 * bytes) == 0).unwrap_or(4u8);
        let width = usize::from(width_byte);
        let length = 1 + width * numbers.len();
        if buffer.len() < length + 3 {
            buffer.resize(length + 3, 0);
        }
        buffer[0] = width_byte;
        for (index, number) in numbers.iter().enumerate() {
            buffer[1 + width * index..][..4].copy_from_slice(&number.to_le_bytes());
        }
        Packed(&buffer[..length])
    }

    /// The numbers, in order.
    #[inline]
    pub fn iter(self) -> impl ExactSizeIterator<Item = u32> + Clone + 'a {
        let (&width, digits) = self.0.split_first().unwrap_or((&1, &[]));
        let (width, mask) = (usize::from(width), u32::MAX >> (32 - 8 * width));
        (0..digits.len() / width).map(move |index| {
            let rest = &digits[index * width..];
            match rest.first_chunk() {
                Some(&word) => u32::from_le_bytes(word) & mask,
                None => rest.iter().rfold(0, |n, &byte| n << 8 | u32::from(byte)) & mask,
            }
        })
    }
}

impl<'a> TryFrom<&'a [u8]> for Packed<'a> {
    type Error = &'static str;

    fn try_from(bytes: &'a [u8]) -> Result<Self, Self::Error> {
        match bytes {
            [] => Ok(Packed(bytes)),
            [n @ 1..=4, rest @ ..] if rest.len() % usize::from(*n) == 0 => Ok(Packed(bytes)),
            _ => Err("a list of numbers has a wrong width"),
        }
    }
}
