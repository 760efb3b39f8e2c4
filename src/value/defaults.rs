//! What a program's `DEFAULT` declarations set.

use super::Problem;
use super::calendar::year::YearStyle;
use super::calendar::{DateOrder, DateStyle, TimeStyle, Zone};
use super::currency::Currency;
use super::number_style::NumberStyle;

#[derive(Default, Debug, Clone)]
pub(crate) struct Defaults {
    pub(super) number_style: NumberStyle,
    pub(super) currency: Currency,
    pub(super) year_style: YearStyle,
    pub(super) date_style: DateStyle,
    pub(super) time_style: TimeStyle,
    pub(super) zone: Zone,
    /// Whether an answer may name its calendar, as it may once a file uses periods.
    pub(crate) knows_calendars: bool,
}

impl Defaults {
    pub(crate) fn shows_month_first(&self) -> bool {
        self.date_style.order() == Some(DateOrder::MonthFirst)
    }

    pub(crate) fn set_number_style(&mut self, text: &str) -> Result<(), Problem> {
        self.number_style = NumberStyle::named(text, "default number style")?;
        Ok(())
    }

    pub(crate) fn set_money_unit(&mut self, text: &str) -> Result<(), Problem> {
        self.currency = Currency::named(text)?;
        Ok(())
    }

    pub(crate) fn set_year_style(&mut self, text: &str) -> Result<(), Problem> {
        self.year_style = YearStyle::named(text)?;
        Ok(())
    }

    pub(crate) fn set_date_style(&mut self, text: &str) -> Result<(), Problem> {
        self.date_style = DateStyle::new(text)?;
        Ok(())
    }

    pub(crate) fn set_time_style(&mut self, text: &str) -> Result<(), Problem> {
        self.time_style = TimeStyle::new(text)?;
        Ok(())
    }

    pub(crate) fn set_time_unit(&mut self, text: &str) -> Result<(), Problem> {
        self.zone = Zone::named(text)?;
        Ok(())
    }
}
