//! The rota as tables of people and days.

use std::ops::Range;

use super::escape;
use crate::files::export::rota::{Day, Line, Rota, shift_colour};
use crate::roster::{Duty, Span};
use crate::scenario::{AbsenceKind, Hours, Shift};

pub const WEEK: usize = 7;
/// So many days fit across a page where each cell is a short code.
const MOST_CODED_DAYS: usize = 31;
const LONGEST_CODE: usize = 3;
/// So many rows fit on a page, and are kept together.
const ROWS_A_PAGE: usize = 16;

pub struct Page<'a> {
    pub rota: &'a Rota<'a>,
    /// Everyone reads it, so it does not say who is sick.
    pub is_for_wall: bool,
}

fn small(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().map(|line| format!("<small>{}</small>", escape(&line))).collect()
}

impl Page<'_> {
    /// Each with its person.
    pub fn shifts(&self) -> impl Iterator<Item = (usize, &Duty)> {
        let rows = self.rota.plan.rows.iter().enumerate();
        rows.flat_map(|(person, row)| row.iter().flatten().flat_map(|duty| duty.shifts()).map(move |it| (person, it)))
    }

    /// The plan's days in so many weeks at a time, or all together if they fit in `most`.
    pub fn stretches(&self, weeks: usize, most: usize) -> Vec<Range<usize>> {
        let days: usize = self.rota.model.days();
        let into_week: usize = self.rota.date(0).weekday().since(self.rota.settings.week_starts.weekday()) as usize;
        let cuts = (weeks * WEEK - into_week..days).step_by(weeks * WEEK).filter(|_| days > most);
        let cuts: Vec<usize> = [0].into_iter().chain(cuts).chain([days]).collect();
        cuts.windows(2).map(|pair| pair[0]..pair[1]).collect()
    }

    pub fn heading(&self, day: usize, format: &str, more: &str) -> String {
        let calendar: &crate::roster::model::Calendar = &self.rota.model.calendar;
        let class: &str =
            if calendar.is_weekend(day as i32) || calendar.is_holiday(day as i32) { " class=rest" } else { "" };
        let marks = self.rota.marks.at((None, Some(day)));
        format!("<th{class}>{}{marks}{more}</th>", self.rota.date(day).strftime(format))
    }

    pub fn table(&self, class: &str, head: &str, cells: impl Fn(Line) -> String, foot: &str) -> String {
        let row = |&line: &Line| {
            let (class, name, marks) = match line {
                Line::Team(team) => (" class=team", team.label.as_str(), String::new()),
                Line::Person(person) => {
                    ("", self.rota.model.people[person].name.as_str(), self.rota.marks.at((Some(person), None)))
                }
            };
            format!("<tr{class}><th class=name><bdi>{}</bdi>{marks}</th>{}</tr>\n", escape(name), cells(line))
        };
        let lines = self.rota.lines();
        let body: String = lines.iter().map(row).collect();
        let whole: &str = if lines.len() <= ROWS_A_PAGE { " whole" } else { "" };
        format!(
            "<div class='scroll{whole}'><table class='{class}'>\n<thead><tr>{head}</tr></thead>\n<tbody>\n{body}</tbody>{foot}</table></div>\n"
        )
    }

    /// A day with no shift, and `more` after whatever says why.
    pub fn free_cell(&self, person: usize, day: usize, more: &str) -> String {
        let day = match self.rota.day(person, day) {
            Day::Absent { kind, .. } if self.is_for_wall && kind.as_str() == AbsenceKind::SICK => Day::Away,
            day => day,
        };
        let class = match day {
            Day::Off => "",
            Day::NotJoined | Day::Left => " class='away gone'",
            _ => " class=away",
        };
        format!("<td{class}>{}{more}</td>", escape(day.word()))
    }

    fn range(&self, span: Span) -> String {
        self.rota.settings.range(span.on_the_clock())
    }

    /// Under the team of that name, a sole post goes without saying.
    fn posts(&self, person: usize, duty: &Duty) -> Vec<String> {
        let posts = self.rota.posts(duty, |clock| self.rota.settings.clock(clock));
        let team = self.rota.model.people[person].team.as_ref();
        if team.is_some_and(|team| posts == [team.as_str()]) { Vec::new() } else { posts }
    }

    /// Where cells are codes, the legend gives the times and the site.
    fn shift(&self, person: usize, duty: &Duty, marks: &str, is_coded: bool) -> String {
        let id: String = escape(self.rota.model.shifts[duty.shift].id.as_str());
        if is_coded {
            let hours = duty.span.filter(|_| self.rota.needs_times(duty)).map(Span::on_the_clock);
            let ends = hours.into_iter().flat_map(|it| [it.start, it.end]);
            return format!("<b>{id}{marks}</b>{}", small(ends.map(|end| self.rota.settings.brief_clock(end))));
        }
        let times: String = duty.span.map(|span| format!(" {}", self.range(span))).unwrap_or_default();
        let breaks: Vec<String> = self.rota.breaks(duty).into_iter().map(|pause| self.range(pause)).collect();
        let breaks: Option<String> = (!breaks.is_empty()).then(|| format!("break {}", breaks.join(", ")));
        let site = self.rota.other_site(duty.shift).map(|site| format!("at {site}"));
        let posts = self.posts(person, duty);
        format!("<b>{id}{marks}</b>{times}{}", small(site.into_iter().chain(breaks).chain(posts)))
    }

    fn cell(&self, person: usize, day: usize, is_coded: bool) -> String {
        let marks = self.rota.marks.at((Some(person), Some(day)));
        let unnamed = |words: String| if self.is_for_wall { words.replace(AbsenceKind::SICK, "Away") } else { words };
        let away = small(self.rota.part_days(person, day).into_iter().map(unnamed));
        let Some((first, others)) = self.rota.plan.duty(person, day).and_then(|duty| duty.shifts().split_first())
        else {
            return self.free_cell(person, day, &(marks + &away));
        };
        let other = |duty: &Duty| {
            let signs = if self.rota.model.is_work(duty) { self.rota.marks.signs(person, day) } else { String::new() };
            let (colour, shift) = (shift_colour(duty.shift), self.shift(person, duty, &signs, is_coded));
            format!("<div class=also style='background:#{colour:06x}'>{shift}</div>")
        };
        let (colour, others) = (shift_colour(first.shift), others.iter().map(other).collect::<String>());
        format!(
            "<td style='background:#{colour:06x}'>{}{others}{away}</td>",
            self.shift(person, first, &marks, is_coded)
        )
    }

    fn foot(&self, days: Range<usize>) -> String {
        let row = |class: &str, name: &str, cell: &dyn Fn(usize) -> String| {
            let cells: String = days.clone().map(|day| format!("<td>{}</td>", cell(day))).collect();
            format!("<tr class='{class}'><th class=name>{name}</th>{cells}<td></td></tr>")
        };
        let open = |day: usize| {
            let words =
                self.rota.open_on(day).iter().map(|it| self.rota.open_words(it, |it| self.rota.settings.range(it)));
            small(words)
        };
        let has_open = days.clone().any(|day| !self.rota.open_on(day).is_empty());
        let open = if has_open { row("open short", "Open shifts", &open) } else { String::new() };
        let everyone = self.rota.everyone();
        format!("<tfoot>{open}{}</tfoot>", row("sums", "At work", &|day| self.rota.at_work(&everyone, day).to_string()))
    }

    fn legend(&self) -> String {
        let entry = |(index, shift): (usize, &Shift)| {
            let meaning: String = escape(&self.rota.meaning(index, |span| self.range(span)));
            format!(
                "<span><b style='background:#{:06x}'>{}</b> {meaning}</span>",
                shift_colour(index),
                escape(shift.id.as_str())
            )
        };
        let shifts = self.rota.model.own_shifts().iter().enumerate().map(entry);
        let signs = self
            .rota
            .marks
            .legend()
            .map(|(sign, name)| format!("<span><b>{sign}</b> {}</span>", escape(name.as_str())));
        format!("<p class=legend>{}</p>\n", shifts.chain(signs).collect::<String>())
    }

    /// Those on people, and those on these days.
    fn notes(&self, days: &Range<usize>) -> String {
        let notes: String =
            self.rota.marks.footnotes_within(days).map(|note| format!("<li>{}</li>\n", escape(&note))).collect();
        if notes.is_empty() { notes } else { format!("<ul class=notes>\n{notes}</ul>\n") }
    }

    /// A month across the page where a code says it all, and else a week.
    pub fn rota(&self) -> String {
        let is_code = |(person, duty): (usize, &Duty)| {
            let is_short: bool = self.rota.model.shifts[duty.shift].id.as_str().chars().count() <= LONGEST_CODE;
            is_short
                && !self.rota.needs_times(duty)
                && self.rota.breaks(duty).is_empty()
                && self.posts(person, duty).is_empty()
        };
        let is_coded: bool = self.rota.model.days() > WEEK && self.shifts().all(is_code);
        let table = |days: Range<usize>| self.days(days, is_coded);
        let stretches: Vec<Range<usize>> =
            if is_coded { self.stretches(4, MOST_CODED_DAYS) } else { self.stretches(1, WEEK) };
        self.legend()
            + &stretches.into_iter().map(table).collect::<String>()
            + &self.notes(&(0..self.rota.model.days()))
    }

    /// In print it is scaled down to fit, by an estimate of its height.
    pub fn on_one_page(&self, days: Range<usize>) -> String {
        // In points, on A4 landscape: the room under the title, a row with one line, and each further line.
        const ROOM: f64 = 490.0;
        const ROW: f64 = 18.5;
        const LINE: f64 = 10.0;
        let [first, last] = [days.start, days.end - 1].map(|day| self.rota.date(day).strftime("%A %-d %B %Y"));
        let (table, notes) = (self.days(days.clone(), days.len() > WEEK), self.notes(&days));
        // In a week, a break and a post share a line.
        let side_by_side = if days.len() > WEEK { 1 } else { 2 };
        let lines = |cell: &str| {
            cell.matches("<small>").count().div_ceil(side_by_side) as f64 + 1.6 * cell.matches("<div").count() as f64
        };
        let height = |row: &str| ROW + LINE * row.split("<t").map(lines).fold(0.0, f64::max);
        let rows: f64 = table.split("<tr").skip(1).map(height).sum();
        let zoom = (ROOM / (rows + ROW * (3 + notes.matches("<li>").count()) as f64)).min(1.0);
        format!(
            "<style>@media print {{ section {{ zoom: {zoom:.2}; }} }}</style>\n<p>{first} to {last}</p>\n{}<div class=wall>{table}</div>{notes}",
            self.legend()
        )
    }

    fn days(&self, days: Range<usize>, is_coded: bool) -> String {
        let dates: String = days
            .clone()
            .map(|day| self.heading(day, if is_coded { "<small>%a</small>%-d" } else { "%a %-d %b" }, ""))
            .collect();
        let [first, last]: [String; 2] =
            [days.start, days.end - 1].map(|day| self.rota.date(day).strftime("%b %Y").to_string());
        let corner: String = if first == last { first } else { format!("{first} to {last}") };
        let row = |line: Line| {
            let (people, cells): (&[usize], String) = match &line {
                Line::Team(team) => {
                    let count = |day: usize| format!("<td>{}</td>", self.rota.at_work(&team.people, day));
                    (&team.people, days.clone().map(count).collect())
                }
                Line::Person(person) => {
                    (std::slice::from_ref(person), days.clone().map(|day| self.cell(*person, day, is_coded)).collect())
                }
            };
            let duties = people.iter().flat_map(|&person| days.clone().map(move |day| (person, day)));
            let worked = duties.filter_map(|(person, day)| {
                Some(self.rota.model.worked(day as i32, self.rota.plan.duty(person, day)?))
            });
            format!("{cells}<td>{}</td>", Hours(worked.sum()))
        };
        let head: String = format!("<th class=name>{corner}</th>{dates}<th class=sum>Hours</th>");
        self.table(if is_coded { "codes" } else { "week" }, &head, row, &self.foot(days.clone()))
    }
}
