//! Small helpers for writing messages.

/// `1,000,000`.
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 argument`, `2 arguments`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number as u64), if number == 1 { "" } else { "s" })
}

/// `a, b or c`.
pub fn series<S: AsRef<str>>(items: impl IntoIterator<Item = S>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_owned()).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// `text` cut to `most` characters with an ellipsis.
pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The candidate that `word` is most likely a slip for; of equally near ones, the first.
pub fn near_miss<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_WORD: usize = 64;
    let bare = |name: &str| name.trim_start_matches('\'').to_lowercase();
    let wanted = bare(word);
    // Any one-letter name is a single edit from any other.
    let tolerance = match wanted.len() {
        0..=1 => 0,
        2..=5 => 1,
        6..=LONGEST_WORD => 2,
        _ => return None,
    };
    candidates
        .into_iter()
        .filter(|candidate| *candidate != word && candidate.len().abs_diff(word.len()) <= tolerance + 1)
        .map(|candidate| (strsim::osa_distance(&wanted, &bare(candidate)), candidate))
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn near_misses_are_slips_not_other_short_names() {
        assert_eq!(near_miss("lenght", ["width", "length"]), Some("length"));
        assert_eq!(near_miss("x", ["y", "'x"]), Some("'x"));
        assert_eq!(near_miss("x", ["y"]), None);
    }

    #[test]
    fn numbers_and_series_read_well() {
        assert_eq!(count(1_234_567, "step"), "1,234,567 steps");
        assert_eq!(series(["a", "b", "c"], "or"), "a, b or c");
    }
}
