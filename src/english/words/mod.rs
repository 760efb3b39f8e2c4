pub(super) mod countability;
pub(super) mod dictionary;
pub(super) mod function_words;
pub(super) mod known_spellings;
pub(super) mod lexicon;
pub(super) mod spelling;
pub(super) mod table_format;
