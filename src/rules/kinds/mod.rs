//! The named rules. Each is one file, and one line of this list.

#[macro_use]
mod declare;
mod prelude;

pub use declare::About;
pub(super) use declare::write_field;

kinds! {
    shifts::Shifts,
    hours::Hours,
    contract_hours::ContractHours,
    average_hours::AverageHours,
    overtime::Overtime,
    premium::Premium,
    budget::Budget,
    days_in_a_row::DaysInARow,
    days_off_in_a_row::DaysOffInARow,
    never::Never,
    after::After,
    never_after::NeverAfter,
    always_after::AlwaysAfter,
    same_shift::SameShift,
    rest_after_nights::RestAfterNights,
    rest::Rest,
    weekly_rest::WeeklyRest,
    break_after::BreakAfter,
    span::Span,
    split_days::SplitDays,
    night_length::NightLength,
    curfew::Curfew,
    days_off::DaysOff,
    weekends::Weekends,
    weekends_off::WeekendsOff,
    weekends_in_a_row::WeekendsInARow,
    whole_weekends::WholeWeekends,
    stretches::Stretches,
    start_band::StartBand,
    start_change::StartChange,
    keep_pattern::KeepPattern,
    fair_share::FairShare,
    similar_load::SimilarLoad,
    balance::Balance,
    together::Together,
    apart::Apart,
    part_time_share::PartTimeShare,
}
