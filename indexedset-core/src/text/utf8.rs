//! Reads chars from bytes that are known to be UTF-8, without validating them again.

/// Follows every text in a buffer of many. UTF-8 never holds this byte, so no query matches across it.
pub const END: u8 = 0xFF;

/// Whether `byte` continues a char that began before it.
#[inline]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The number of chars in `text`.
pub fn char_count(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| !is_continuation(byte)).count()
}

/// The first code point of `text`, which is not empty, and its length in bytes.
#[inline]
pub fn first_code_point(text: &[u8]) -> (u32, usize) {
    let lead = text[0];
    if lead.is_ascii() {
        return (u32::from(lead), 1);
    }
    let width = lead.leading_ones() as usize;
    let append = |code: u32, byte: &u8| code << 6 | u32::from(byte & 0x3F);
    let high_bits = u32::from(lead) & (0x7F >> width);
    (text[1..width].iter().fold(high_bits, append), width)
}

/// The last code point of `text`, which is not empty, and its length in bytes.
#[inline]
pub fn last_code_point(text: &[u8]) -> (u32, usize) {
    let mut start = text.len() - 1;
    while is_continuation(text[start]) {
        start -= 1;
    }
    first_code_point(&text[start..])
}

/// The code points of `text`, in order.
#[inline]
pub fn code_points(mut text: &[u8]) -> impl Iterator<Item = u32> {
    core::iter::from_fn(move || {
        if text.is_empty() {
            return None;
        }
        let (code, width) = first_code_point(text);
        text = &text[width..];
        Some(code)
    })
}
