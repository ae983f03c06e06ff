//! The dialogs of the Cycle view.

use super::grid::{Place, place_at_cursor};
use super::state::{Shown, State};
use super::{edit, number, own_rules, shown, shown_or_refusal};
use crate::cycle::{Cell, Model};
use crate::files::{self, examples::Example};
use crate::scenario::cycle::{CycleShift, Group, Season, Sequence};
use crate::scenario::{Cycle, Minutes, Name, Scenario, Shift, TimeRange};
use crate::tui::dialog::{Answers, Form, Picker, Reader, prompt};
use crate::tui::{App, Outcome, text, typed};

macro_rules! starting_points {
    ($($id:literal),*) => {
        &[$(Example { id: $id, text: include_str!(concat!("../../../../assets/cycles/", $id, ".ron")) }),*]
    };
}

pub const STARTING_POINTS: &[Example] =
    starting_points!["five-team-3x8", "four-on-four-off", "2-2-3", "dupont", "from-scratch"];

pub fn start(app: &mut App) -> Outcome {
    let mut picker: Picker = Picker::new("Start a cycle from");
    for example in STARTING_POINTS {
        let Scenario { name, cycle, .. } = files::read(example.text.to_owned())?.scenario;
        picker = picker.item(name, example.summary(), |app| {
            app.edit("start a cycle", |scenario| {
                // The rota still holds what the old cycle rolled out.
                let season_dates = scenario.cycle.take().map(|old| old.season_dates).unwrap_or_default();
                scenario.cycle = cycle.map(|cycle| Cycle { season_dates, ..cycle });
                Ok(())
            })?;
            app.say("Change the rules or the people needed, and the cycle follows. o rolls it out");
            Ok(())
        });
    }
    if shown(app).is_some() {
        picker = picker.item("Type your own", "to check it against the present shifts and rules", type_by_hand);
    }
    app.open(picker);
    Ok(())
}

/// Something of the cycle that has a form. Seasons count from 0 here.
#[derive(Clone, Copy, Debug)]
enum Part {
    Shift(usize),
    Season(usize),
    Group(usize),
    /// A group, and one of its `rules`.
    Rule(usize, usize),
}

/// Each part with its name and its kind.
fn parts(model: &Model) -> Vec<(Part, String, &'static str)> {
    let shifts = (0..model.cycle.shifts.len())
        .map(|it| (Part::Shift(it), model.shift_name(Cell::of_shift(it)).to_owned(), "shift"));
    let seasons =
        (0..model.cycle.seasons.len()).map(|it| (Part::Season(it), model.season_name(it + 1).to_owned(), "season"));
    let groups = (0..model.groups.len()).map(|it| (Part::Group(it), model.group_name(it), "group"));
    let rules = model.cycle.groups.iter().enumerate().flat_map(|(group, own)| {
        let rules = own.rules.iter().enumerate();
        rules.map(move |(it, rule)| (Part::Rule(group, it), model.scope(Some(group), None) + &rule.sentence(), "rule"))
    });
    shifts.chain(rules).chain(seasons).chain(groups.filter(|_| model.groups.len() > 1)).collect()
}

impl Part {
    /// A part past the end of its list is a new one.
    fn open_form(self, app: &mut App) -> Outcome {
        let model: &Model = &shown_or_refusal(app)?.model;
        let form: Form = match self {
            Self::Shift(index) => shift_form(index, model.cycle.shifts.get(index)),
            Self::Season(index) => season_form(index, model.cycle.seasons.get(index)),
            Self::Group(index) => group_form(index, model.cycle.groups.get(index)),
            Self::Rule(group, index) => {
                own_rules::form(&model.cycle, group, index, model.cycle.groups[group].rules[index].kind.clone())
            }
        };
        app.open(form);
        Ok(())
    }

    fn remove(self, cycle: &mut Cycle) -> Outcome {
        match self {
            Self::Shift(index) => {
                if cycle.shifts.len() == 1
                    || cycle.groups.iter().any(|group| group.only == [cycle.shifts[index].id.clone()])
                {
                    return Err("some rows work no other shift; give them one first".into());
                }
                cycle.replace_shift(index, None);
            }
            Self::Season(index) => cycle.replace_season(index, None),
            Self::Group(index) => drop(cycle.groups.remove(index)),
            Self::Rule(group, index) => drop(cycle.groups[group].rules.remove(index)),
        }
        Ok(())
    }
}

fn shift_form(index: usize, shift: Option<&CycleShift>) -> Form {
    let submit = move |app: &mut App, answers: &Answers| {
        let times: TimeRange = answers.parse("Times")?;
        let unpaid: Minutes = answers.read("Unpaid break", |text| Ok(typed::pause(text)?))?.unwrap_or_default();
        edit(app, "change a shift of the cycle", |cycle| {
            let others = cycle.shifts.iter().enumerate().filter(|&(at, _)| at != index);
            let others: Vec<Shift> = others.map(|(_, shift)| shift.as_shift()).collect();
            let id = answers.optional("Code")?.unwrap_or_else(|| Shift::code_for(answers.text("Name"), &others));
            if index < cycle.shifts.len() {
                cycle.replace_shift(index, Some(id));
            } else {
                cycle.shifts.push(CycleShift { id, demand: vec![0], ..CycleShift::default() });
            }
            let shift: &mut CycleShift = &mut cycle.shifts[index];
            (shift.name, shift.start, shift.end, shift.unpaid) =
                (answers.text("Name").to_owned(), times.start, times.end, unpaid);
            Ok(())
        })
    };
    Form::new(if shift.is_some() { "Shift" } else { "New shift" }, submit)
        .text("Code", shift.map_or("", |shift| shift.id.as_str()))
        .blank("from the name")
        .help("A capital letter is quickest to type in the grid.")
        .text("Name", shift.map_or("", |shift| &shift.name))
        .text("Times", shift.map_or("09:00-17:00".to_owned(), |shift| format!("{}-{}", shift.start, shift.end)))
        .read_by(Reader::of::<TimeRange>())
        .text(
            "Unpaid break",
            shift
                .filter(|shift| shift.unpaid > Minutes::ZERO)
                .map(|shift| shift.unpaid.to_string())
                .unwrap_or_default(),
        )
        .read_by(Reader::by(|text, _| Ok(typed::pause(text)?)))
        .help("Such as 30m. It does not count as hours worked.")
}

fn season_form(index: usize, season: Option<&Season>) -> Form {
    let submit = move |app: &mut App, answers: &Answers| {
        let week = |label: &str| -> Outcome<u8> { Ok(number(answers.text(label))?.unwrap_or(0)) };
        let (name, weeks): (Name, (u8, u8)) = (answers.text("Name").into(), (week("First week")?, week("Last week")?));
        edit(app, "change a season", |cycle| {
            if index < cycle.seasons.len() {
                cycle.replace_season(index, Some(name));
                cycle.seasons[index].weeks = weeks;
            } else {
                cycle.add_season(Season { name, weeks, demand: Default::default() });
            }
            Ok(())
        })?;
        app.states.get_mut::<State>().shown.iter_mut().for_each(|shown| shown.season = index + 1);
        if app.roster().is_some_and(|roster| roster.staff.iter().any(|person| person.pattern.is_some())) {
            app.say("The rota follows once you roll the cycle out again, with o");
        }
        Ok(())
    };
    let (first, last): (u8, u8) = season.map_or((23, 35), |season| season.weeks);
    Form::new(if season.is_some() { "Season" } else { "New season" }, submit)
        .intro("Weeks of the year with their own demand and their own pattern. Hours are averaged over the whole year.")
        .text("Name", season.map_or("High", |season| season.name.as_str()))
        .text("First week", first.to_string())
        .read_by(Reader::by(|text, _| number::<u8>(text)))
        .help("1 to 52. Week 23 is early June.")
        .text("Last week", last.to_string())
        .read_by(Reader::by(|text, _| number::<u8>(text)))
        .help("1 to 52. A season may run over the new year.")
}

fn group_form(index: usize, group: Option<&Group>) -> Form {
    let title: &str = if group.is_some() { "Group" } else { "New cycle side by side" };
    prompt(title, "Name", group.map_or("", |group| group.name.as_str()), move |app, name| {
        edit(app, "change a group of the cycle", |cycle| {
            if index == cycle.groups.len() {
                let Group { team, work_block, rest_block, forward, .. } = cycle.groups[0];
                cycle.groups.push(Group { rows: Some(2), team, work_block, rest_block, forward, ..Group::default() });
            }
            cycle.groups[index].name =
                if name.is_empty() { format!("Group {}", index + 1).as_str().into() } else { name.into() };
            Ok(())
        })?;
        app.states.get_mut::<State>().shown.iter_mut().for_each(|shown| shown.group = index);
        Ok(())
    })
}

pub fn add(app: &mut App) -> Outcome {
    let cycle: &Cycle = &shown_or_refusal(app)?.model.cycle;
    let choices: [(&str, &str, Part); 3] = [
        ("A shift", "", Part::Shift(cycle.shifts.len())),
        ("A season", "weeks with another demand", Part::Season(cycle.seasons.len())),
        ("A group", "another cycle side by side, sharing the demand", Part::Group(cycle.groups.len())),
    ];
    let picker = choices.into_iter().fold(Picker::new("Add to the cycle"), |picker, (label, detail, part)| {
        picker.item(label, detail, move |app| part.open_form(app))
    });
    app.open(picker.item("A rule", "such as rest after nights, or whole weekends", own_rules::add));
    Ok(())
}

/// Starts on the shift under the cursor, if there is one.
fn pick_part(app: &App, title: &str, act: fn(Part, &mut App) -> Outcome) -> Outcome<Picker> {
    let start: usize = match place_at_cursor(app) {
        Some(Place::Demand { shift, .. } | Place::Times { shift }) => shift,
        _ => 0,
    };
    let add =
        |picker: Picker, (part, name, kind): (Part, String, &str)| picker.item(name, kind, move |app| act(part, app));
    Ok(parts(&shown_or_refusal(app)?.model).into_iter().fold(Picker::new(title), add).starting_at(start))
}

pub fn change(app: &mut App) -> Outcome {
    match place_at_cursor(app) {
        Some(Place::Demand { shift, .. } | Place::Times { shift }) => Part::Shift(shift).open_form(app),
        _ => pick_part(app, "Change", Part::open_form).map(|picker| app.open(picker)),
    }
}

pub fn remove(app: &mut App) -> Outcome {
    let picker: Picker =
        pick_part(app, "Remove", |part, app| edit(app, "remove a part of the cycle", |cycle| part.remove(cycle)))?;
    app.open(picker.item("The whole cycle", "the rota keeps what was rolled out", |app| {
        app.edit("remove the cycle", |scenario| {
            scenario.cycle = None;
            Ok(())
        })
    }));
    Ok(())
}

/// Rows between slashes set the length of a row too. Every cell is pinned, so it is scored as typed.
fn put_typed(cycle: &mut Cycle, group: usize, season: Option<&Name>, typed: &str) -> Outcome {
    let mut rows: Vec<Sequence> =
        typed.split(['/', ',', '|']).map(|row| cycle.read_days(row)).filter(|row| !row.0.is_empty()).collect();
    match &rows[..] {
        [] => return Err("there are no days; type a shift's code or - for each".into()),
        [all] if all.0.len().is_multiple_of(cycle.days.into()) => {
            rows = all.0.chunks(cycle.days.into()).map(|row| Sequence(row.to_vec())).collect();
        }
        [all] => {
            let (days, row): (String, u16) = (text::counted(all.0.len(), "day"), cycle.days);
            return Err(format!("{days} do not fill rows of {row}; put a / wherever a team starts").into());
        }
        [first, others @ ..] => {
            if let Some(odd) = others.iter().find(|row| row.0.len() != first.0.len()) {
                return Err(format!(
                    "\"{odd}\" is not as long as the first row; give each row {}",
                    text::counted(first.0.len(), "day")
                )
                .into());
            }
            cycle.set_days(u16::try_from(first.0.len()).unwrap_or(u16::MAX));
        }
    }
    let own: &mut Group = &mut cycle.groups[group];
    own.set_rows(Some(u16::try_from(rows.len()).unwrap_or(u16::MAX)));
    own.set_plan(season, rows.clone());
    cycle.validate()?;
    for (row, cells) in rows.into_iter().enumerate() {
        cells.0.into_iter().enumerate().for_each(|(day, id)| cycle.groups[group].set_pin(season, row, day, Some(id)));
    }
    Ok(())
}

pub fn type_by_hand(app: &mut App) -> Outcome {
    let shown: &Shown = shown_or_refusal(app)?;
    let (group, season): (usize, Option<Name>) = (shown.group, shown.season_name().cloned());
    let (cycle, of_season) = (shown.model.cycle.clone(), season.clone());
    let reader = Reader::in_words(move |text, _| {
        let mut cycle = cycle.clone();
        put_typed(&mut cycle, group, of_season.as_ref(), text)?;
        let rows = cycle.groups[group].rows.unwrap_or_default();
        Ok(format!("{} of {}", text::counted(rows.into(), "row"), text::counted(cycle.days.into(), "day")))
    });
    let form: Form = prompt("Type a cycle", "Days", "", move |app, typed| {
        edit(app, "type a cycle", |cycle| put_typed(cycle, group, season.as_ref(), typed))
    });
    app.open(form.read_by(reader).intro("A shift's code or - for each day, and a / after each row: DDDD/----/NNNN/----. It is pinned, and checked as typed."));
    Ok(())
}
