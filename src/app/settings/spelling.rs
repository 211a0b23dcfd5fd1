//! What a misspelt word was meant to be.

/// The candidate that one or two typing mistakes would turn into `word`.
pub(crate) fn nearest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let word: String = word.to_lowercase().chars().take(40).collect();
    let slips = |candidate: &str| strsim::osa_distance(&word, candidate);
    candidates
        .into_iter()
        .filter(|candidate| slips(candidate) <= candidate.len().div_ceil(4))
        .filter(|candidate| candidate.len() > 1)
        .min_by_key(|candidate| slips(candidate))
}
