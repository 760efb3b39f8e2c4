//! The declarations that hold for a whole program wherever they stand: `DEFAULT` and `VERBS`.

use super::error_at;
use crate::english::Lexicon;
use crate::source::{Code, Diagnostic};
use crate::syntax::tree::{Block, DefaultSetting};
use crate::value::Defaults;

pub(super) fn read(blocks: &[Block], diagnostics: &mut Vec<Diagnostic>) -> (Defaults, Lexicon) {
    let (mut defaults, mut lexicon) = (Defaults::default(), Lexicon::default());
    for block in blocks {
        match block {
            Block::Default(setting, text) => {
                let set = match setting {
                    DefaultSetting::NumberStyle => Defaults::set_number_style,
                    DefaultSetting::MoneyUnit => Defaults::set_money_unit,
                    DefaultSetting::YearStyle => Defaults::set_year_style,
                    DefaultSetting::DateStyle => Defaults::set_date_style,
                    DefaultSetting::TimeStyle => Defaults::set_time_style,
                    DefaultSetting::TimeUnit => Defaults::set_time_unit,
                };
                diagnostics.extend(
                    set(&mut defaults, &text.marked)
                        .err()
                        .map(|problem| error_at(text.span, problem)),
                );
            }
            Block::Verbs(text) => {
                let entries = text
                    .marked
                    .split(|c: char| c.is_whitespace() || c == ',')
                    .filter(|entry| !entry.is_empty());
                let errors: Vec<String> = entries
                    .filter_map(|entry| lexicon.declare(entry).err())
                    .collect();
                diagnostics.extend(errors.into_iter().next().map(|message| {
                    Diagnostic::error(Code::BadVerb, text.span, message)
                        .hint("give a verb's four forms, as in VERBS see|sees|saw|seen")
                }));
            }
            _ => {}
        }
    }
    (defaults, lexicon)
}
