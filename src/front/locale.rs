//! What the environment says about the user's locale.

use crate::value::DateOrder;

/// The order of day and month that the environment asks for.
pub(super) fn local_date_order() -> DateOrder {
    let locale = ["LC_ALL", "LC_TIME", "LANG"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|locale| !locale.is_empty());
    locale
        .map(|locale| DateOrder::of_locale(&locale))
        .unwrap_or_default()
}
