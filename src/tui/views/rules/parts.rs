//! The parts of a roster that have a form: adding, changing and removing each.

use jiff::civil::Date;
use std::sync::Arc;

use super::asking::{ask, change, form};
use super::roster;
use crate::scenario::edit::Remark;
use crate::scenario::{
    Assignment, Break, Contract, Days, Demand, History, Hours, Minutes, Money, Name, Roster, Scenario, Shift, ShiftId,
    Skill, Wish,
};
use crate::tui::dialog::{Form, Picker, prompt};
use crate::tui::{App, Outcome};
use crate::values::field::{Record, Value};

/// Indices are into the roster's lists. One past the end is a part that is being added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Plan,
    Rule(usize),
    Shift(usize),
    /// The shift, and the break in it.
    Break(usize, usize),
    Demand(usize),
    Contract(usize),
    Skill(usize),
    Wish(usize),
    /// A shift of the history.
    Worked(usize),
}

fn put<T>(list: &mut Vec<T>, index: usize, item: T) {
    match list.get_mut(index) {
        Some(held) => *held = item,
        None => list.push(item),
    }
}

impl Part {
    fn noun(self) -> &'static str {
        match self {
            Self::Plan => "plan's settings",
            Self::Rule(_) => "rule",
            Self::Shift(_) => "shift",
            Self::Break(..) => "break",
            Self::Demand(_) => "demand",
            Self::Contract(_) => "contract",
            Self::Skill(_) => "skill",
            Self::Wish(_) => "wish",
            Self::Worked(_) => "shift worked before the plan",
        }
    }

    /// Opens the part's form.
    pub fn open(self, app: &mut App) -> Outcome {
        let scenario: Arc<Scenario> = app.scenario().clone();
        let roster: &Roster = scenario.roster.as_ref().ok_or(super::NO_ROTA)?;
        let label: String = format!("change the {}", self.noun());
        match self {
            Self::Plan => {
                ask(app, label, roster.plan_settings(), |roster, settings| Ok(roster.set_plan_settings(settings)))
            }
            Self::Rule(index) => super::rule_form::change_rule(app, index),
            Self::Shift(index) => self.ask(app, label, roster.shifts[index].clone(), store_shift(index)),
            Self::Break(shift, index) => {
                self.ask(app, label, roster.shifts[shift].breaks[index].clone(), store_break(shift, index))
            }
            Self::Demand(index) => self.ask(app, label, roster.demand[index].clone(), store_demand(index)),
            Self::Contract(index) => self.ask(app, label, roster.contracts[index].clone(), store_contract(index)),
            Self::Skill(index) => self.ask(app, label, roster.skills[index].clone(), store_skill(index)),
            Self::Wish(index) => ask_wish(app, index, roster.wishes[index].clone()),
            Self::Worked(index) => {
                let worked: Option<&Assignment> = roster.history.as_ref().map(|history| &history.worked[index]);
                worked.map_or(Ok(()), |worked| self.ask(app, label, worked.clone(), store_worked(index)))
            }
        }
    }

    /// Once the part is stored, the cursor of the Rules view goes to it.
    fn form<T: Record + Clone + 'static>(
        self,
        app: &App,
        label: String,
        record: T,
        store: impl Store<T>,
    ) -> Outcome<Form> {
        form(app, &label.clone(), record, move |app, record| {
            change(app, &label, |roster| store(roster, record).map(|()| None))?;
            super::go_to(app, self);
            Ok(())
        })
    }

    fn ask<T: Record + Clone + 'static>(
        self,
        app: &mut App,
        label: String,
        record: T,
        store: impl Store<T>,
    ) -> Outcome {
        let form: Form = self.form(app, label, record, store)?;
        app.open(form);
        Ok(())
    }

    /// What goes with the part can move others, so remove several from the last to the first.
    pub fn remove(self, roster: &mut Roster) -> Outcome<Remark> {
        match self {
            Self::Plan => return Err("the plan's settings can be changed, but not removed".into()),
            Self::Shift(index) => return Ok(roster.remove_shift(&roster.shifts[index].id.clone())),
            Self::Contract(index) => return Ok(roster.remove_contract(&roster.contracts[index].name.clone())),
            Self::Skill(index) => roster.remove_skill(&roster.skills[index].name.clone()),
            Self::Rule(index) => drop(roster.rules.remove(index)),
            Self::Break(shift, index) => drop(roster.shifts[shift].breaks.remove(index)),
            Self::Demand(index) => drop(roster.demand.remove(index)),
            Self::Wish(index) => drop(roster.wishes.remove(index)),
            Self::Worked(index) => roster.history.iter_mut().for_each(|history| drop(history.worked.remove(index))),
        }
        Ok(None)
    }

    pub fn removal_label(self) -> String {
        format!("remove the {}", self.noun())
    }
}

/// Writes an answered form into the roster.
trait Store<T>: Fn(&mut Roster, T) -> Outcome + 'static {}
impl<T, F: Fn(&mut Roster, T) -> Outcome + 'static> Store<T> for F {}

fn store_shift(index: usize) -> impl Store<Shift> {
    move |roster: &mut Roster, shift: Shift| {
        if let Some(old) = roster.shifts.get(index).map(|old| old.id.clone()).filter(|old| *old != shift.id) {
            roster.rename_shift(&old, shift.id.clone())?;
        }
        put(&mut roster.shifts, index, shift);
        Ok(())
    }
}

fn store_break(shift: usize, index: usize) -> impl Store<Break> {
    move |roster: &mut Roster, pause: Break| {
        put(&mut roster.shifts[shift].breaks, index, pause);
        Ok(())
    }
}

fn store_demand(index: usize) -> impl Store<Demand> {
    move |roster: &mut Roster, entry: Demand| {
        put(&mut roster.demand, index, entry);
        Ok(())
    }
}

fn store_contract(index: usize) -> impl Store<Contract> {
    move |roster: &mut Roster, contract: Contract| {
        if let Some(old) = roster.contracts.get(index).map(|old| old.name.clone()).filter(|old| *old != contract.name) {
            roster.rename_contract(&old, contract.name.clone())?;
        }
        put(&mut roster.contracts, index, contract);
        Ok(())
    }
}

fn store_skill(index: usize) -> impl Store<Skill> {
    move |roster: &mut Roster, mut skill: Skill| {
        if let Some(old) = roster.skills.get(index).map(|old| old.name.clone()) {
            skill.covers.retain(|junior| *junior != old);
            roster.rename_skill(&old, skill.name.clone())?;
        }
        put(&mut roster.skills, index, skill);
        Ok(())
    }
}

/// The history grows to reach the date.
fn store_worked(index: usize) -> impl Store<Assignment> {
    move |roster: &mut Roster, worked: Assignment| {
        let days_before: i32 = (roster.starts - worked.on).get_days();
        if days_before <= 0 {
            return Err(format!("{} is not before the plan; use a date before {}", worked.on, roster.starts).into());
        }
        let history: &mut History = roster.history.get_or_insert(History { days: 0, worked: Vec::new() });
        history.days = history.days.max(u16::try_from(days_before).unwrap_or(u16::MAX));
        put(&mut history.worked, index, worked);
        Ok(())
    }
}

fn ask_wish(app: &mut App, index: usize, wish: Wish) -> Outcome {
    let verb: &str = if index < roster(app)?.wishes.len() { "change the" } else { "add a" };
    let label: String = format!("{verb} wish {}to work", if wish.is_for() { "" } else { "not " });
    Part::Wish(index).ask(app, label, wish, move |roster: &mut Roster, wish: Wish| {
        if index < roster.wishes.len() {
            roster.wishes[index] = wish
        } else {
            roster.add_wish(wish)
        }
        Ok(())
    })
}

pub fn add_shift(app: &mut App) -> Outcome {
    let shifts: &[Shift] = &roster(app)?.shifts;
    let is_free = |id: &String| shifts.iter().all(|shift| shift.id.as_str() != id);
    let id: String = "DELNABC".chars().map(String::from).find(is_free).unwrap_or_default();
    let index: usize = shifts.len();
    Part::Shift(index).ask(app, "add a shift".to_owned(), Shift::office_hours(&id), store_shift(index))
}

pub fn tag_shift(app: &mut App) -> Outcome {
    let offer = |picker: Picker, (index, shift): (usize, &Shift)| {
        let form = prompt(format!("The tags of {}", shift.label()), "Tags", shift.tags.text(), move |app, typed| {
            app.edit_roster("tag a shift", |roster| Ok(roster.shifts[index].tags.set_text(typed)?))?;
            super::go_to(app, Part::Shift(index));
            Ok(())
        });
        picker.item(format!("{} {}", shift.id, shift.name), shift.tags.text(), |app| {
            app.open(form.help("Words that rules can pick shifts by, between commas: Dark, Long."));
            Ok(())
        })
    };
    let picker = roster(app)?.shifts.iter().enumerate().fold(Picker::new("Tag a shift"), offer);
    app.open(picker);
    Ok(())
}

pub fn add_break(app: &mut App, shift: usize) -> Outcome {
    let owner: &Shift = &roster(app)?.shifts[shift];
    let (label, index): (String, usize) = (format!("add a break to {}", owner.label()), owner.breaks.len());
    Part::Break(shift, index).ask(
        app,
        label,
        Break { length: Minutes(30), ..Break::default() },
        store_break(shift, index),
    )
}

pub fn add_demand(app: &mut App) -> Outcome {
    let roster: &Roster = roster(app)?;
    let index: usize = roster.demand.len();
    let lacks_demand = |shift: &&Shift| roster.demand.iter().all(|entry| entry.shift() != Some(&shift.id));
    let shift: Option<&Shift> = roster.shifts.iter().find(lacks_demand).or(roster.shifts.first());
    let by_shift = shift.map(|shift| (("People on a shift", "So many each day"), Demand::one_on(&shift.id)));
    let curves = [
        ("People between two times", "Such as 3 from 12:00 to 14:30"),
        ("People through the day", "So many in each period"),
        ("Calls", "Agents to answer them in time"),
        ("Workload", "Units of work in each period"),
    ];
    let offer = |picker: Picker, ((name, detail), entry): ((&'static str, &str), Demand)| {
        let label: String = format!("add demand: {}", name.to_lowercase());
        picker.item(name, detail, move |app| Part::Demand(index).ask(app, label, entry, store_demand(index)))
    };
    let picker: Picker = by_shift
        .into_iter()
        .chain(curves.into_iter().zip(Demand::blank_curves()))
        .fold(Picker::new("Add demand"), offer);
    app.open(picker);
    Ok(())
}

pub fn add_contract(app: &mut App) -> Outcome {
    let index: usize = roster(app)?.contracts.len();
    Part::Contract(index).ask(app, "add a contract".to_owned(), new_contract(), store_contract(index))
}

pub fn new_contract() -> Contract {
    Contract { hours: Hours(Minutes::hours(35)), guaranteed: true, ..Contract::default() }
}

pub fn add_skill(app: &mut App) -> Outcome {
    let index: usize = roster(app)?.skills.len();
    Part::Skill(index).ask(app, "add a skill".to_owned(), Skill::default(), store_skill(index))
}

fn first_person(roster: &Roster) -> Outcome<Name> {
    Ok(roster.people().into_iter().next().ok_or("there is no one on the staff yet; add people in Staff")?)
}

pub fn add_wish(app: &mut App) -> Outcome {
    let person: Name = first_person(roster(app)?)?;
    let picker: Picker = offer_new_wishes(Picker::new("Add a wish"), roster(app)?, person);
    app.open(picker);
    Ok(())
}

pub fn offer_new_wishes(picker: Picker, roster: &Roster, person: Name) -> Picker {
    let (index, on): (usize, Days) = (roster.wishes.len(), Days::On(roster.starts));
    let cost: Option<Money> = Some(Money::whole(10));
    let against: Wish = Wish::Against { person: person.clone(), on, shift: None, cost };
    let wanted: Wish = Wish::For { person, on, shift: None, cost };
    picker.item("A new wish not to work", "a day, or a shift", move |app| ask_wish(app, index, against)).item(
        "A new wish to work",
        "a day, or a shift",
        move |app| ask_wish(app, index, wanted),
    )
}

pub fn add_worked(app: &mut App) -> Outcome {
    let roster: &Roster = roster(app)?;
    let shift: ShiftId = roster.shifts.first().ok_or("there is no shift yet; add one first")?.id.clone();
    let (person, on): (Name, Date) = (first_person(roster)?, roster.date(-1));
    let worked: Assignment = Assignment { person, on, shift, time: None, breaks: Vec::new(), posts: Vec::new() };
    let index: usize = roster.history.as_ref().map_or(0, |history| history.worked.len());
    Part::Worked(index).ask(app, "add a shift worked before the plan".to_owned(), worked, store_worked(index))
}
