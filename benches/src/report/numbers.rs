//! Writes numbers for people to read.

use super::Unit;

/// A whole number with commas between its thousands.
pub fn grouped(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// About three significant digits.
pub fn rounded(value: f64) -> String {
    match value {
        ..0.01 => format!("{value:.4}"),
        ..1.0 => format!("{value:.3}"),
        ..10.0 => format!("{value:.2}"),
        ..100.0 => format!("{value:.1}"),
        _ => grouped(value.round() as usize),
    }
}

/// A cost in the largest unit that leaves it at 1 or more.
pub fn with_unit(cost: f64, unit: Unit) -> String {
    let names = match unit {
        Unit::Nanoseconds => ["ns", "µs", "ms", "s"],
        Unit::Bytes => ["B", "kB", "MB", "GB"],
    };
    let thousands = (cost.log10() / 3.0).clamp(0.0, 3.0) as usize;
    format!("{} {}", rounded(cost / 1000_f64.powi(thousands as i32)), names[thousands])
}
