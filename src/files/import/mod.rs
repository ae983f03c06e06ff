//! Spreadsheets and calendars, merged into a scenario.
