//! The parts of a roster that have a form: adding, changing and removing each.

use jiff::civil::Date;
use std::sync::Arc;

use super::asking::{ask, change, form};
use super::opening;
use super::part::Part;
use super::roster;
use crate::scenario::edit::Remark;
use crate::scenario::{
    AbsenceKind, Assignment, Break, Contract, Days, Demand, History, Hours, Minutes, Money, Name, Roster, Scenario,
    Shift, ShiftId, Site, Skill, Wish,
};
use crate::tui::dialog::{Form, Picker, Reader, prompt};
use crate::tui::records::NewSkills;
use crate::tui::{App, Outcome};
use crate::values::field::{Record, Value};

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
            Self::Site(_) => "site",
            Self::Opening(..) | Self::Closed(_) => "opening hours",
            Self::Sales(_) => "expected sales",
            Self::AbsenceKind(_) => "kind of absence",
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
            Self::Site(index) => {
                self.ask(app, label, roster.sites[index].clone(), move |roster: &mut Roster, site: Site| {
                    Ok(roster.rename_site(&roster.sites[index].name.clone(), site.name)?)
                })
            }
            Self::Opening(place, index) => opening::open(app, place, index),
            Self::Closed(place) => opening::add(app, place),
            Self::Sales(index) => opening::ask_sales(app, Some(index)),
            Self::AbsenceKind(index) => {
                self.ask(app, label, roster.absence_kinds[index].clone(), store_absence_kind(index))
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

    pub(super) fn ask<T: Record + Clone + 'static>(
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
            Self::Closed(_) => {
                return Err("these days are closed because they have no hours; Enter gives them some".into());
            }
            Self::Site(index) => {
                let (name, before) = (roster.sites[index].name.clone(), roster.demand.len());
                roster.remove_site(&name);
                let lost = if roster.demand.len() < before { ", and its demand by the hour is removed" } else { "" };
                return Ok(roster
                    .sites
                    .first()
                    .map(|first| format!("The shifts of {name} are now at {}{lost}", first.name)));
            }
            Self::Opening(place, index) => {
                let opening = opening::of_mut(roster, place);
                if index < opening.len() {
                    opening.remove(index);
                }
                // Closed days alone would close every other day too.
                if opening.iter().all(|entry| entry.hours.is_empty()) {
                    opening.clear();
                    return Ok(place.is_none().then(|| "No opening hours are left, so every day is open".to_owned()));
                }
            }
            Self::Sales(index) => drop(roster.sales.remove(index)),
            Self::AbsenceKind(index) => {
                let name = roster.absence_kinds.remove(index).name;
                let is_known = roster.kinds_of_absence().iter().any(|kind| kind.name == name);
                let user = roster.staff.iter().find(|person| person.absences.iter().any(|off| off.kind == name));
                if let Some(person) = user.filter(|_| !is_known) {
                    return Err(format!("{} has an absence of this kind; change it in Staff first", person.name).into());
                }
            }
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
pub(super) trait Store<T>: Fn(&mut Roster, T) -> Outcome + 'static {}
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

pub(super) fn store_demand(index: usize) -> impl Store<Demand> {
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

/// The absences of that kind follow a new name.
fn store_absence_kind(index: usize) -> impl Store<AbsenceKind> {
    move |roster: &mut Roster, kind: AbsenceKind| {
        let old = roster.absence_kinds.get(index).map(|old| old.name.clone());
        let absences = roster.staff.iter_mut().flat_map(|person| &mut person.absences);
        absences.filter(|off| Some(&off.kind) == old.as_ref()).for_each(|off| off.kind = kind.name.clone());
        put(&mut roster.absence_kinds, index, kind);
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

pub fn tag_shift(app: &mut App) -> Outcome {
    let offer = |picker: Picker, (index, shift): (usize, &Shift)| {
        let form = prompt(format!("The tags of {}", shift.label()), "Tags", shift.tags.text(), move |app, typed| {
            app.edit_roster("tag a shift", |roster| Ok(roster.shifts[index].tags.set_text(typed)?))?;
            super::go_to(app, Part::Shift(index));
            Ok(())
        });
        picker.item(format!("{} {}", shift.id, shift.name), shift.tags.text(), |app| {
            app.open(
                form.read_by(Reader::names("tag"))
                    .help("Words that rules can pick shifts by, between commas: Dark, Long."),
            );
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

pub fn add_absence_kind(app: &mut App) -> Outcome {
    let (index, kind) = (roster(app)?.absence_kinds.len(), AbsenceKind { name: Name::default(), unpaid: false });
    Part::AbsenceKind(index).ask(app, "add a kind of absence".to_owned(), kind, store_absence_kind(index))
}

pub fn turn_two_shifts(app: &mut App) -> Outcome {
    change(app, "change how many shifts a day can have", |roster| {
        let is_allowed = roster.shifts_a_day != Some(2);
        roster.shifts_a_day = is_allowed.then_some(2);
        Ok(Some(
            if is_allowed { "Someone can now work two shifts in a day" } else { "Each day now has one shift" }.into(),
        ))
    })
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
    let store = |roster: &mut Roster, skills: NewSkills| skills.add_to(roster);
    Part::Skill(index).ask(app, "add a skill".to_owned(), NewSkills::default(), store)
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

/// Whether the two are for the same people, days and times, so that only one can stand.
pub fn replaces(new: &Demand, held: &Demand, roster: &Roster) -> bool {
    (new.subject(), new.cover().on, new.span(roster.period))
        == (held.subject(), held.cover().on, held.span(roster.period))
}
