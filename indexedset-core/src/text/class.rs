//! Tells the chars that make words from those that part them.

/// Whether `c` is an apostrophe, or is typed for one.
#[inline]
pub(crate) fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '`' | '´' | 'ʹ' | 'ʻ' | 'ʼ' | 'ʽ' | 'ʾ' | 'ʿ' | 'ˈ' | 'ˊ' | 'ˋ' | '՚' | '׳')
        || matches!(c, '‘' | '’' | '‛' | '′' | '‵' | 'Ꞌ' | 'ꞌ' | '＇' | '｀')
}

/// Whether `c` only steers how the text is drawn or broken into lines.
#[inline]
pub(crate) fn is_presentational(c: char) -> bool {
    const SOFT_HYPHEN: char = '\u{AD}';
    const TATWEEL: char = '\u{640}';
    let is_variation_selector =
        matches!(c, '\u{180B}'..='\u{180D}' | '\u{180F}' | '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}');
    is_variation_selector || c == SOFT_HYPHEN || c == TATWEEL
}
