//! Finding a rule by typing what one means: ready-made house rules first, then each kind, then the presets.

use std::rc::Rc;

use super::asking::change;
use super::house_rules::HouseRule;
use super::new_shift::OwnDay;
use super::phrase::{Phrase, Vocabulary};
use super::{holder, meant, new_demand, new_shift, opening, parts, roster, rule_form, sites, words};
use crate::rules::{Role, Rule, Scale};
use crate::scenario::{Demand, Name, Person, Preset, Roster};
use crate::tui::dialog::{Picker, number_in};
use crate::tui::{App, Outcome, ViewId, settings, text};
use crate::values::words::listed;

fn on_offer(roster: &Roster) -> impl Iterator<Item = HouseRule> {
    let kinds = roster.rules_on_offer().into_iter().map(|rule| HouseRule {
        name: rule.name().to_owned(),
        found_by: rule.kind.about().found_by.to_owned(),
        rule,
    });
    HouseRule::all_for(roster).into_iter().chain(kinds)
}

/// A rule with just one figure takes the number that was searched with: "at most 4 days in a row".
fn take_number(offer: &mut HouseRule, search: &str) {
    let (rule, Some(number)) = (&mut offer.rule, number_in(search)) else { return };
    let (is_a_kind, in_name) = (offer.name == rule.name(), number_in(&offer.name));
    let figures = rule.kind.parameters().into_iter().filter_map(|parameter| match parameter.value.role() {
        Role::Figure(figure) if figure.get().is_some_and(|held| held > 0) => Some(figure),
        _ => None,
    });
    if let [figure] = &mut figures.collect::<Vec<_>>()[..] {
        let step = match figure.scale() {
            Scale::Count | Scale::Money => 1,
            Scale::Minutes => 60,
            Scale::Percent => 100,
        };
        // In "No on-call two days running", the two is not the figure.
        let is_meant = is_a_kind || figure.scale() == Scale::Money || figure.get() == in_name.map(|it| it * step);
        if is_meant && figure.get() != Some(number * step) {
            figure.set(number * step);
            offer.name = rule.name().to_owned();
        }
    }
}

fn add(app: &mut App, mut offer: HouseRule, search: &str) -> Outcome {
    app.view = ViewId::Rules;
    let (is_a_kind, vocabulary) = (offer.name == offer.rule.name(), Vocabulary::of(roster(app)?));
    // The nights of "Rest after nights" only find the rule.
    let phrase = vocabulary.read(search).without(&vocabulary.read(offer.rule.name()));
    take_number(&mut offer, search);
    meant::fill_in(&mut offer.rule, is_a_kind, &phrase);
    rule_form::add_rule(app, offer.name, offer.rule)
}

/// People write more than rules as a rule.
enum Meant {
    Rule(Rule),
    Demand(Demand),
    OwnDay(OwnDay),
    /// A person, and a skill.
    Skill(Name, Name),
    /// People of whom one must be at work.
    OneOf(Vec<Name>),
}

/// "Marc and Inès never off on the same day".
fn one_of(phrase: &Phrase, roster: &Roster) -> Option<Vec<Name>> {
    let (people, all) = (phrase.people(), roster.people());
    let is_so = phrase.has(&["off"])
        && phrase.has(&["never", "not", "cant", "cannot"])
        && phrase.has(&["same", "both", "together"]);
    (is_so && people.len() > 1 && people.iter().all(|name| all.contains(name))).then_some(people)
}

/// "Maya can do floor too".
fn further_skill(phrase: &Phrase, roster: &Roster) -> Option<(Name, Name)> {
    let [person, skill] = <[Name; 2]>::try_from(phrase.people()).ok()?;
    let is_so = phrase.has(&["can"]) && !phrase.has(&["not", "never", "only", "with", "without"]);
    let are_known = roster.people().contains(&person) && roster.skills.iter().any(|it| it.name == skill);
    (is_so && are_known).then_some((person, skill))
}

fn give_skill(app: &mut App, person: Name, skill: Name) -> Outcome {
    change(app, &format!("let {person} work as {skill}"), |roster| {
        let words = format!("{person} can also work as {skill}");
        roster
            .own_entry(&person)
            .filter(|it| !it.skills.contains(&skill))
            .into_iter()
            .for_each(|it| it.skills.push(skill.clone()));
        Ok(Some(words))
    })
}

/// Adds the item for what the search spells out. `words` gives its label and detail, from its name and sentence.
fn offer_what_is_meant(picker: Picker, app: &App, words: fn(String, String) -> (String, String)) -> Picker {
    let Some(roster) = app.roster() else { return picker };
    let (vocabulary, house_rules) = (Vocabulary::of(roster), HouseRule::all_for(roster));
    let (roster, settings) = (roster.clone(), app.settings().clone());
    let read = Rc::new(move |typed: &str| {
        let phrase = vocabulary.read(typed);
        if let Some(entry) = new_demand::meant(&phrase, &roster) {
            let sentence = words::of_demand(&entry, &roster, &settings);
            return Some(("People needed".to_owned(), sentence, Meant::Demand(entry)));
        }
        if let Some(day) = OwnDay::meant(&phrase, &roster) {
            return Some((day.shift.label().to_owned(), day.sentence(), Meant::OwnDay(day)));
        }
        if let Some((person, skill)) = further_skill(&phrase, &roster) {
            return Some((
                "A further skill".to_owned(),
                format!("{person} can also work as {skill}"),
                Meant::Skill(person, skill),
            ));
        }
        if let Some(people) = one_of(&phrase, &roster) {
            let sentence = format!("{} is at work, at times that you choose", listed(&people, "or"));
            return Some(("One of them at work".to_owned(), sentence, Meant::OneOf(people)));
        }
        let rule = meant::rule(typed, &vocabulary)?;
        let is_it =
            |house: &&HouseRule| house.rule.clone().costing(None) == rule || vocabulary.read(&house.name) == phrase;
        let house = house_rules.iter().find(is_it).map(|house| (house.name.clone(), house.rule.clone()));
        let (name, rule) = house.unwrap_or((rule.name().to_owned(), rule));
        Some((name, words::of_rule(&rule, &roster.shifts, &settings), Meant::Rule(rule)))
    });
    let shown = read.clone();
    picker.item_read_from_search(
        move |typed| shown(typed).map(|(name, sentence, _)| words(name, sentence)),
        move |app, typed| {
            app.view = ViewId::Rules;
            match read(typed) {
                Some((name, _, Meant::Rule(rule))) => rule_form::add_rule(app, name, rule),
                Some((_, _, Meant::Demand(entry))) => new_demand::ask(app, entry),
                Some((_, _, Meant::OwnDay(day))) => day.ask(app),
                Some((_, _, Meant::Skill(person, skill))) => give_skill(app, person, skill),
                Some((_, _, Meant::OneOf(people))) => holder::ask_for(app, &listed(&people, "or"), &people),
                None => Ok(()),
            }
        },
    )
}

pub fn add_rule(app: &mut App) -> Outcome {
    let roster = roster(app)?;
    let picker = Picker::new("Add a rule").searched_by("type what you mean: no Wednesdays, fair nights, never alone");
    let picker = offer_what_is_meant(picker, app, |name, sentence| (name, sentence));
    let limits = format!("Hours, rest, breaks and nights: {}", Preset::for_minors(&roster.currency).name);
    let picker =
        picker.item("All the usual limits for minors", limits, limit_minors).also_known_as("young under 18 apprentice");
    let picker = on_offer(roster).fold(picker, |picker, offer| {
        let sentence = words::of_rule(&offer.rule, &roster.shifts, app.settings());
        let found_by = offer.found_by.clone();
        picker
            .item_by_search(offer.name.clone(), sentence, |app, search| add(app, offer, search))
            .also_known_as(&found_by)
    });
    app.open(offer_facts(offer_presets(picker, roster)));
    Ok(())
}

/// The form of the kind of rule that has this name.
pub fn add_kind(app: &mut App, name: &str) -> Outcome {
    let offer = on_offer(roster(app)?).find(|offer| offer.name == name);
    offer.map_or(Ok(()), |offer| add(app, offer, ""))
}

fn limit_minors(app: &mut App) -> Outcome {
    change(app, "add the limits for minors", |roster| {
        let added = text::counted(Preset::for_minors(&roster.currency).add_rules(roster).len(), "rule");
        let is_held = roster.staff.iter().any(|person| person.tags.contains(&Person::MINOR.into()));
        let advice = if is_held { "" } else { ". In Staff, select the minors and press @ to tag them Minor" };
        Ok(Some(format!("{added} added, to check against your own law{advice}")))
    })
}

/// A name, other words for it, and what adds it.
type Fact = (&'static str, &'static str, fn(&mut App) -> Outcome);

/// What people look for among the rules, though it is not one.
const FACTS: [Fact; 10] = [
    ("Opening hours", "open service", |app| opening::add(app, None)),
    ("A closed day", "shut", opening::add_closed),
    ("A site", "branch location second", sites::add),
    ("Expected sales", "takings revenue turnover", |app| opening::ask_sales(app, None)),
    ("Two shifts in a day, or only one", "split double lunch dinner", parts::turn_two_shifts),
    ("The first day of the week", "week starts begins sunday monday saturday", settings::ask),
    ("A kind of absence", "jury maternity", parts::add_absence_kind),
    ("A keyholder, or someone in charge", "key nurse chef manager always on every shift", holder::ask),
    ("A study or management day", "training school college apprentice", new_shift::study_day),
    ("An on-call duty", "standby", new_shift::on_call),
];

pub fn offer_facts(picker: Picker) -> Picker {
    FACTS.into_iter().fold(picker, |picker, (name, also, add)| picker.item(name, "", add).also_known_as(also))
}

/// For the palette, where rules come after the commands.
pub fn offer_in_reserve(picker: Picker, app: &App) -> Picker {
    let Some(roster) = app.roster() else { return picker };
    let picker = offer_what_is_meant(picker, app, |_, sentence| (sentence, "a new rule".to_owned())).in_reserve();
    on_offer(roster).fold(picker, |picker, offer| {
        let found_by = format!("add rule {}", offer.found_by);
        picker
            .item_by_search(offer.name.clone(), "a new rule", |app, search| add(app, offer, search))
            .also_known_as(&found_by)
            .in_reserve()
    })
}

/// The name of each rule that a new rota would be offered, and other words for it.
pub fn names_with_no_rota() -> Vec<(String, String)> {
    let roster = Roster::starter(crate::values::today());
    on_offer(&roster).map(|offer| (offer.name, format!("add rule {}", offer.found_by))).collect()
}

pub fn add_preset(app: &mut App) -> Outcome {
    app.open(offer_presets(Picker::new("Add a set of rules"), roster(app)?));
    Ok(())
}

fn offer_presets(picker: Picker, roster: &Roster) -> Picker {
    Preset::all().iter().fold(picker, |picker, preset| {
        let (detail, verb) = match preset.is_outdated_in(roster) {
            true => ("Bring this preset's rules up to date".to_owned(), "update"),
            false => (format!("A preset of {}", text::counted(preset.rules.len(), "rule")), "add"),
        };
        let picker = picker.item(preset.name.clone(), detail, move |app| {
            change(app, &format!("{verb} the rules of {}", preset.name), |roster| Ok(Some(preset.apply(roster))))
        });
        picker.also_known_as("law legal directive preset")
    })
}
