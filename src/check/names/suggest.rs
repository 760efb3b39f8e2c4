//! Finding the name that was probably meant.

/// The candidate nearest to `wanted`, ignoring case, if any is near enough to suggest.
pub(crate) fn nearest<T: AsRef<str>>(
    wanted: &str,
    candidates: impl IntoIterator<Item = T>,
) -> Option<T> {
    /// Comparing costs the product of two lengths, so only this much work is spent on a hint.
    const BUDGET: usize = 50_000_000;
    let wanted = wanted.to_lowercase();
    let tolerance = (wanted.len() / 3).max(1);
    let mut spent = 0;
    let plausible = candidates
        .into_iter()
        .filter(|candidate| candidate.as_ref().len().abs_diff(wanted.len()) <= tolerance)
        .take_while(|candidate| {
            spent += candidate.as_ref().len() * wanted.len();
            spent <= BUDGET
        });
    let scored = plausible.map(|candidate| {
        (
            strsim::osa_distance(&wanted, &candidate.as_ref().to_lowercase()),
            candidate,
        )
    });
    scored
        .filter(|(distance, _)| *distance <= tolerance)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}
