//! A workbook: the rota with its totals, the months, and the costs.

use rust_xlsxwriter::{ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};
use unicode_width::UnicodeWidthStr;

use super::{
    Costs, Plans,
    rota::{AWAY_COLOUR, Day, Rota, decimal_hours, shift_colour},
};
use crate::files::{BadFile, display::printable};
use crate::roster::score::Totals;
use crate::scenario::{Minutes, Money};

const HEADING_ROW: u32 = 1;
const HEADING_COLOUR: u32 = 0x2f4b6e;
const WEEKEND_COLOUR: u32 = 0x56759c;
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

pub fn write(plans: &Plans) -> Result<Vec<u8>, BadFile> {
    let build = || -> Result<Vec<u8>, XlsxError> {
        let mut workbook: Workbook = Workbook::new();
        if let Some(rota) = &plans.rota {
            let sheet: &mut Worksheet =
                start_sheet(&mut workbook, "Rota", &format!("{}, {}", plans.title(), rota.dates_in_words()))?;
            write_days(sheet, rota)?;
            write_totals(sheet, rota, plans.costs)?;
            write_foot(sheet, rota)?;
        }
        if plans.months.is_some() {
            write_months(
                start_sheet(&mut workbook, "Months", &format!("{}, people each month", plans.title()))?,
                plans,
            )?;
        }
        if plans.costs == Costs::Shown {
            write_costs(start_sheet(&mut workbook, "Costs", &format!("{}, costs", plans.title()))?, plans)?;
        }
        workbook.save_to_buffer()
    };
    build().map_err(|fault| BadFile::new(format!("the workbook could not be made: {fault}"), "export it as csv"))
}

fn write_days(sheet: &mut Worksheet, rota: &Rota) -> Written {
    let centred: Format = text().set_align(FormatAlign::Center).set_text_wrap();
    let away: Format = centred.clone().set_background_color(AWAY_COLOUR).set_font_color(0x595959).set_italic();
    let shifts: Vec<Format> =
        (0..rota.model.shifts.len()).map(|shift| centred.clone().set_background_color(shift_colour(shift))).collect();
    let (mut name_width, mut day_width): (usize, usize) = (14, 10);
    sheet.write_string_with_format(HEADING_ROW, 0, "Name", &heading())?;
    for (person, row) in (0..rota.model.people.len()).zip(HEADING_ROW + 1..) {
        let name: &str = &printable(rota.model.people[person].name.as_str());
        name_width = name_width.max(name.width());
        sheet.write_string_with_format(row, 0, name, &text())?;
        for (day, column) in (0..rota.model.days()).zip(1..) {
            let format: &Format = match rota.day(person, day) {
                Day::Work(duty) => &shifts[duty.shift],
                Day::Leave | Day::Away => &away,
                Day::Off => &centred,
            };
            let code: String = rota.code(person, day);
            day_width = day_width.max(code.width().min(WIDEST_DAY));
            sheet.write_string_with_format(row, column, code, format)?;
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
fn write_totals(sheet: &mut Worksheet, rota: &Rota, costs: Costs) -> Written {
    let totals: &[Totals] = &rota.score.totals;
    let hours = |time: fn(&Totals) -> Minutes| -> Vec<f64> {
        let sum: f64 = totals.iter().map(|totals| f64::from(time(totals).0)).sum();
        totals.iter().map(|totals| decimal_hours(time(totals))).chain([(sum / 0.6).round() / 100.0]).collect()
    };
    let shifts = || totals.iter().map(|totals| f64::from(totals.shifts));
    let wages = || totals.iter().map(|totals| totals.wages);
    let mut columns: Vec<(&str, &str, Vec<f64>)> = vec![
        ("Shifts", "0", shifts().chain([shifts().sum()]).collect()),
        ("Hours", "0.00", hours(|totals| totals.worked)),
        ("Leave hours", "0.00", hours(|totals| totals.leave)),
        ("Contract", "0.00", hours(|totals| totals.contracted.unwrap_or_default())),
    ];
    columns.extend(
        (costs == Costs::Shown).then(|| ("Wages", MONEY, wages().chain([wages().sum()]).map(Money::to_f64).collect())),
    );
    columns.retain(|(title, _, figures)| *title == "Hours" || figures.iter().any(|&figure| figure != 0.0));
    for ((title, number_format, figures), column) in columns.into_iter().zip(rota.model.days() as u16 + 1..) {
        sheet.write_string_with_format(HEADING_ROW, column, title, &heading())?.set_column_width(column, 12)?;
        let format: Format = boxed().set_num_format(number_format);
        for (index, &figure) in figures.iter().enumerate() {
            let format: Format = if index == totals.len() { format.clone().set_bold() } else { format.clone() };
            sheet.write_number_with_format(HEADING_ROW + 1 + index as u32, column, figure, &format)?;
        }
    }
    Ok(())
}

/// The totals of each day, and the legend.
fn write_foot(sheet: &mut Worksheet, rota: &Rota) -> Written {
    let row: u32 = HEADING_ROW + 1 + rota.model.people.len() as u32;
    let total: Format = boxed().set_bold().set_align(FormatAlign::Center);
    let alarming: Format = total.clone().set_font_color(0xb00020);
    sheet.write_string_with_format(row, 0, "Total at work", &text().set_bold())?;
    sheet.write_string_with_format(row + 1, 0, "Total short", &text().set_bold())?;
    for (day, column) in (0..rota.model.days()).zip(1..) {
        sheet.write_number_with_format(row, column, rota.at_work(day) as f64, &total)?;
        let short: u64 = rota.short(day);
        sheet.write_number_with_format(row + 1, column, short as f64, if short > 0 { &alarming } else { &total })?;
    }
    for ((index, shift), row) in rota.model.shifts.iter().enumerate().zip(row + 3..) {
        let entry: String = format!("{} = {}", shift.id, rota.meaning(index, |span| span.on_the_clock().to_string()));
        sheet.write_string_with_format(
            row,
            0,
            printable(&entry),
            &Format::new().set_background_color(shift_colour(index)),
        )?;
    }
    Ok(())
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

fn write_costs(sheet: &mut Worksheet, plans: &Plans) -> Written {
    sheet.set_column_width(0, 60)?.set_column_width(1, 16)?.set_print_fit_to_pages(1, 0);
    let mut row: u32 = HEADING_ROW;
    for (title, lines) in plans.cost_tables() {
        sheet.write_string_with_format(row, 0, title, &heading())?;
        sheet.write_string_with_format(
            row,
            1,
            format!("Cost {}", printable(&plans.scenario.settings.currency)).trim(),
            &heading(),
        )?;
        for (index, (name, amount)) in lines.iter().enumerate() {
            row += 1;
            let format: Format = if index + 1 == lines.len() { boxed().set_bold() } else { boxed() };
            sheet.write_string_with_format(row, 0, printable(name), &format)?;
            sheet.write_number_with_format(row, 1, amount.to_f64(), &format.set_num_format(MONEY))?;
        }
        row += 2;
    }
    for (line, row) in plans.verdict().iter().zip(row..) {
        sheet.write_string(row, 0, printable(line))?;
    }
    Ok(())
}
