//! A workbook: the rota with its totals, the months, the costs and the pay.

use rust_xlsxwriter::{ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};
use unicode_width::UnicodeWidthStr;

use super::cells::OPEN_SHIFTS;
use super::figures::{Figure, Table};
use super::rota::{AWAY_COLOUR, Day, Line, Rota, decimal_hours, shift_colour};
use super::{Costs, Plans};
use crate::files::{BadFile, display::printable};
use crate::roster::score::Totals;
use crate::scenario::{Minutes, Settings};

const HEADING_ROW: u32 = 1;
const HEADING_COLOUR: u32 = 0x2f4b6e;
const WEEKEND_COLOUR: u32 = 0x56759c;
const TEAM_COLOUR: u32 = 0xdfe6ee;
const ALARM_COLOUR: u32 = 0xb00020;
const A4: u8 = 9;
const WIDEST_DAY: usize = 20;
const MONEY: &str = "#,##0.00";

type Written = Result<(), XlsxError>;

fn boxed() -> Format {
    Format::new().set_border(FormatBorder::Thin).set_border_color(0xc8c8c8).set_align(FormatAlign::VerticalCenter)
}

/// The text format keeps `9-5` and `=a` as they are when someone edits the cell.
fn text() -> Format {
    boxed().set_num_format("@")
}

fn heading() -> Format {
    boxed().set_bold().set_font_color(0xffffff).set_background_color(HEADING_COLOUR).set_align(FormatAlign::Center)
}

fn start_sheet<'a>(workbook: &'a mut Workbook, name: &str, title: &str) -> Result<&'a mut Worksheet, XlsxError> {
    let sheet: &mut Worksheet = workbook.add_worksheet().set_name(name)?;
    sheet.set_landscape().set_paper_size(A4).set_screen_gridlines(false);
    sheet.set_freeze_panes(HEADING_ROW + 1, 1)?.set_repeat_rows(HEADING_ROW, HEADING_ROW)?.set_repeat_columns(0, 0)?;
    sheet.write_string_with_format(0, 0, title, &Format::new().set_bold().set_font_size(14))
}

fn build(fill: impl FnOnce(&mut Workbook) -> Written) -> Result<Vec<u8>, BadFile> {
    let mut workbook = Workbook::new();
    let built = fill(&mut workbook).and_then(|()| workbook.save_to_buffer());
    built.map_err(|fault| BadFile::new(format!("the workbook could not be made: {fault}"), "export it as csv"))
}

/// Pay has sheets of its own, so that the rota's can be printed for the wall.
pub fn write(plans: &Plans) -> Result<Vec<u8>, BadFile> {
    let (title, settings) = (|what: &str| format!("{}, {what}", plans.title()), &plans.scenario.settings);
    build(|workbook| {
        if let Some(rota) = &plans.rota {
            let sheet = start_sheet(workbook, "Rota", &title(&rota.dates_in_words()))?;
            write_days(sheet, rota)?;
            write_totals(sheet, rota)?;
            write_foot(sheet, rota)?;
        }
        if plans.months.is_some() {
            write_months(start_sheet(workbook, "Months", &title("people each month"))?, plans)?;
        }
        if plans.costs == Costs::Hidden {
            return Ok(());
        }
        let sheet = start_sheet(workbook, "Costs", &title("costs"))?;
        let end = write_tables(sheet, &plans.cost_tables(), settings)?;
        for (line, row) in plans.verdict().iter().zip(end..) {
            sheet.write_string(row, 0, printable(line))?;
        }
        let pay = |rota: &Rota| {
            let payroll = rota.payroll();
            rota.pay_tables(&payroll).into_iter().chain(rota.pay_by_person(&payroll))
        };
        let tables: Vec<Table> = plans.rota.iter().flat_map(pay).collect();
        if !tables.is_empty() {
            write_tables(start_sheet(workbook, "Pay", &title("pay"))?.set_freeze_panes(1, 0)?, &tables, settings)?;
        }
        Ok(())
    })
}

pub fn write_payroll(plans: &Plans, dates: &str, table: &Table) -> Result<Vec<u8>, BadFile> {
    build(|workbook| {
        let sheet = start_sheet(workbook, "Payroll", &format!("{}, hours for {dates}", plans.title()))?;
        write_tables(sheet, std::slice::from_ref(table), &plans.scenario.settings).map(drop)
    })
}

fn of_team(format: Format) -> Format {
    format.set_bold().set_background_color(TEAM_COLOUR)
}

fn write_days(sheet: &mut Worksheet, rota: &Rota) -> Written {
    let centred: Format = text().set_align(FormatAlign::Center).set_text_wrap();
    let away: Format = centred.clone().set_background_color(AWAY_COLOUR).set_font_color(0x595959).set_italic();
    let shifts: Vec<Format> =
        (0..rota.model.shifts.len()).map(|shift| centred.clone().set_background_color(shift_colour(shift))).collect();
    let count = of_team(boxed()).set_align(FormatAlign::Center);
    let (mut name_width, mut day_width) = (if rota.open.is_empty() { 14 } else { OPEN_SHIFTS.len() }, 10);
    sheet.write_string_with_format(HEADING_ROW, 0, "Name", &heading())?;
    for (line, row) in rota.lines().into_iter().zip(HEADING_ROW + 1..) {
        name_width = name_width.max(rota.label(line).width());
        let format = if let Line::Team(_) = line { of_team(text()) } else { text() };
        sheet.write_string_with_format(row, 0, rota.label(line), &format)?;
        for (day, column) in (0..rota.model.days()).zip(1..) {
            match line {
                Line::Team(team) => {
                    sheet.write_number_with_format(row, column, rota.at_work(&team.people, day) as f64, &count)?
                }
                Line::Person(person) => {
                    let format: &Format = match rota.day(person, day) {
                        Day::Work(duty) => &shifts[duty.shifts()[0].shift],
                        Day::Off => &centred,
                        _ => &away,
                    };
                    let code: String = rota.code(person, day);
                    day_width = day_width.max(code.width().min(WIDEST_DAY));
                    sheet.write_string_with_format(row, column, code, format)?
                }
            };
        }
    }
    sheet.set_column_width(0, name_width.min(40) as f64 + 2.0)?;
    for (day, column) in (0..rota.model.days()).zip(1..) {
        let is_rest_day: bool =
            rota.model.calendar.is_weekend(day as i32) || rota.model.calendar.is_holiday(day as i32);
        let format: Format = heading().set_num_format("ddd d mmm").set_background_color(if is_rest_day {
            WEEKEND_COLOUR
        } else {
            HEADING_COLOUR
        });
        let date: jiff::civil::Date = rota.date(day);
        let date: ExcelDateTime = ExcelDateTime::from_ymd(date.year() as u16, date.month() as u8, date.day() as u8)?;
        sheet
            .write_datetime_with_format(HEADING_ROW, column, date, &format)?
            .set_column_width(column, day_width as f64 + 1.0)?;
    }
    sheet.set_print_fit_to_pages(rota.model.days().div_ceil(if day_width > 10 { 7 } else { 14 }) as u16, 0);
    Ok(())
}

/// The columns after the days, each with its sum at the foot.
fn write_totals(sheet: &mut Worksheet, rota: &Rota) -> Written {
    let hours = |time: fn(&Totals) -> Minutes, people: &[usize]| {
        decimal_hours(people.iter().map(|&person| time(&rota.score.totals[person])).sum())
    };
    let figures = |people: &[usize]| {
        let shifts = people.iter().map(|&person| f64::from(rota.score.totals[person].shifts)).sum();
        let contract = hours(|it| it.contracted.unwrap_or_default(), people);
        [shifts, hours(|it| it.worked, people), hours(|it| it.leave, people), contract]
    };
    let of_line = |line: Line| match line {
        Line::Team(team) => (figures(&team.people), of_team(boxed())),
        Line::Person(person) => (figures(&[person]), boxed()),
    };
    let all = figures(&rota.everyone());
    let rows: Vec<_> = rota.lines().into_iter().map(of_line).chain([(all, boxed().set_bold())]).collect();
    let columns = [("Shifts", "0"), ("Hours", "0.00"), ("Leave hours", "0.00"), ("Contract", "0.00")];
    let columns = columns.into_iter().enumerate().filter(|&(index, (title, _))| title == "Hours" || all[index] != 0.0);
    for ((index, (title, number_format)), column) in columns.zip(rota.model.days() as u16 + 1..) {
        sheet.write_string_with_format(HEADING_ROW, column, title, &heading())?.set_column_width(column, 12)?;
        for ((figures, format), row) in rows.iter().zip(HEADING_ROW + 1..) {
            sheet.write_number_with_format(
                row,
                column,
                figures[index],
                &format.clone().set_num_format(number_format),
            )?;
        }
    }
    Ok(())
}

/// The totals of each day, the open shifts, the legend and the notes.
fn write_foot(sheet: &mut Worksheet, rota: &Rota) -> Written {
    let (row, everyone) = (HEADING_ROW + 1 + rota.lines().len() as u32, rota.everyone());
    let total: Format = boxed().set_bold().set_align(FormatAlign::Center);
    let alarming: Format = total.clone().set_font_color(ALARM_COLOUR);
    sheet.write_string_with_format(row, 0, "Total at work", &text().set_bold())?;
    sheet.write_string_with_format(row + 1, 0, "Total short", &text().set_bold())?;
    for (day, column) in (0..rota.model.days()).zip(1..) {
        sheet.write_number_with_format(row, column, rota.at_work(&everyone, day) as f64, &total)?;
        let short: u64 = rota.short(day);
        sheet.write_number_with_format(row + 1, column, short as f64, if short > 0 { &alarming } else { &total })?;
    }
    if !rota.open.is_empty() {
        let format = text().set_align(FormatAlign::Center).set_text_wrap().set_font_color(ALARM_COLOUR);
        sheet.write_string_with_format(row + 2, 0, OPEN_SHIFTS, &text().set_bold())?;
        for (day, column) in (0..rota.model.days()).zip(1..) {
            sheet.write_string_with_format(row + 2, column, shortened(&rota.open_code(day)), &format)?;
        }
    }
    let mut row = row + 3 + u32::from(!rota.open.is_empty());
    for (index, shift) in rota.model.own_shifts().iter().enumerate() {
        let entry: String = format!("{} = {}", shift.id, rota.meaning(index, |span| span.on_the_clock().to_string()));
        let format = Format::new().set_background_color(shift_colour(index));
        sheet.write_string_with_format(row, 0, printable(&entry), &format)?;
        row += 1;
    }
    let held = rota.marks.legend().map(|(_, name)| format!("[{name}] marks who has that duty on the day"));
    for (line, row) in held.chain(rota.marks.notes().map(|note| format!("Note. {note}"))).zip(row..) {
        sheet.write_string(row, 0, shortened(&printable(&line)))?;
    }
    Ok(())
}

/// To what a cell can hold.
fn shortened(text: &str) -> String {
    const LONGEST: usize = 16_000;
    text.chars().take(LONGEST).collect()
}

fn write_months(sheet: &mut Worksheet, plans: &Plans) -> Written {
    sheet.set_column_width(0, 16)?;
    for (cells, row) in plans.month_rows().iter().zip(HEADING_ROW..) {
        for (cell, column) in cells.iter().zip(0..) {
            match cell.parse::<f64>() {
                Ok(number) if column > 0 => sheet.write_number_with_format(row, column, number, &boxed())?,
                _ => sheet.write_string_with_format(
                    row,
                    column,
                    printable(cell),
                    &if row == HEADING_ROW { heading() } else { text() },
                )?,
            };
        }
    }
    Ok(())
}

/// Shows the currency as the settings write it, and leaves the cell a number.
fn money_format(settings: &Settings) -> String {
    match printable(settings.currency.trim()).replace('"', "") {
        sign if sign.is_empty() => MONEY.to_owned(),
        code if code.ends_with(char::is_alphabetic) => format!("{MONEY}\" {code}\""),
        sign => format!("\"{sign}\"{MONEY}"),
    }
}

/// One under another. Returns the row at which another would begin.
fn write_tables(sheet: &mut Worksheet, tables: &[Table], settings: &Settings) -> Result<u32, XlsxError> {
    let names = tables.iter().flat_map(|table| &table.rows).map(|row| row.name.width());
    sheet.set_column_width(0, names.max().unwrap_or(0).clamp(20, 60) as f64 + 2.0)?.set_print_fit_to_pages(1, 0);
    let (mut row, money) = (HEADING_ROW, money_format(settings));
    for table in tables {
        sheet.write_string_with_format(row, 0, table.title, &heading())?;
        for (title, column) in table.headings.iter().zip(1..) {
            sheet.write_string_with_format(row, column, printable(title), &heading())?.set_column_width(column, 16)?;
        }
        for line in &table.rows {
            row += 1;
            let plain = if line.is_total { text().set_bold() } else { text() };
            sheet.write_string_with_format(row, 0, printable(&line.name), &plain)?;
            for (figure, column) in line.figures.iter().zip(1..) {
                let format = plain.clone().set_num_format(match figure {
                    Figure::Pay(_) | Figure::Money(_) => &money,
                    Figure::Percent(_) => "0.0%",
                    _ => MONEY,
                });
                match figure.number() {
                    Some(number) => sheet.write_number_with_format(row, column, number, &format)?,
                    None => sheet.write_string_with_format(row, column, printable(&figure.text(settings)), &plain)?,
                };
            }
        }
        row += 2;
    }
    Ok(row)
}
