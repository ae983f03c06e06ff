//! Finds any command by its name, or by the words that a manager would try.

use super::command::{self, Command, Group};
use super::dialog::Picker;
use super::view_id::ViewId;
use super::views::rules::finder;
use super::{App, Key, Outcome, glossary, grid};

/// Part of a command's name, and other words for it.
const ALSO_KNOWN_AS: [(&str, &str); 42] = [
    ("survive sickness", "risk chance probability simulate floaters stand-by standby agency"),
    ("absence to expect", "sickness rate training allowance risk price confidence"),
    ("Leave calendar", "holiday vacation how many off quota weeks"),
    ("Plan the year", "months season hire establishment budget"),
    ("off sick", "sickness ill unwell call"),
    ("Swap two cells", "exchange trade move shift drag"),
    ("really worked", "actual actuals clock late finish stayed timesheet"),
    ("Requests:", "request holiday approval pending asked"),
    ("Publish the plan", "mark as published release issue"),
    ("the publications", "history notice record published"),
    ("days that are over", "closed past lock freeze period"),
    ("period before", "last previous week month"),
    ("wage, skill or tag from a date", "pay rise raise promotion"),
    ("Who can cover", "sick ill absent replace replacement"),
    ("Away, or available", "sick ill absent unavailable off"),
    ("Paid leave", "holiday vacation"),
    ("Tell those affected", "notify inform send message changes changed"),
    ("Import a spreadsheet", "excel xlsx csv ics bring in load leave holidays calls"),
    ("Export a workbook", "excel spreadsheet"),
    ("Print", "pdf paper wall export"),
    ("smallest and the cheapest", "how many people staff needed size hire"),
    ("next period", "next month after next week following new continue"),
    ("what gave way", "impossible problem conflict short broken why"),
    ("afresh", "solve again recalculate reshuffle"),
    ("the method", "solver algorithm"),
    ("Roll the cycle out", "roll out apply summer pattern"),
    ("Add people", "hire new person employee staff"),
    ("Remove the selected people", "delete person employee leaver"),
    ("Settings", "theme dark light ascii 12-hour am pm first day of the week starts euro dollar options preferences"),
    ("Tag the selected people", "tags label group minors"),
    ("Tag a shift", "tags label group"),
    ("Pay: by day", "pay budget wages labour cost spend team totals"),
    ("each day's expected sales", "sales takings revenue turnover forecast share percent"),
    ("hours for payroll", "payroll timesheet wages accountant"),
    ("Write a note", "notes comment remark memo"),
    ("Give an open shift", "open shifts unfilled vacant gap assign fill"),
    ("Leave a shift open", "open shifts unfilled vacant"),
    ("On call, or off", "on call on-call oncall standby"),
    ("demand by the hour", "lunch dinner service rush paint"),
    ("Add a closed day", "closing shut"),
    ("in a team", "teams department section"),
    ("Quit", "exit close"),
];

/// Commands of other views are listed too, after those of this one; choosing one goes there.
pub fn open(app: &mut App) -> Outcome {
    let present: ViewId = app.view;
    let mut picker: Picker = Picker::new("Commands");
    for (home, command) in on_offer(app) {
        let place: &str = if home == present { "" } else { home.title() };
        let detail: String = format!("{place} {}", command.keys.first().unwrap_or(&""));
        let also: Option<&(&str, &str)> = ALSO_KNOWN_AS.iter().find(|(part, _)| command.name.contains(part));
        picker = picker
            .item(command.name, detail.trim(), move |app| run_in(app, home, command))
            .also_known_as(also.map_or("", |&(_, words)| words));
    }
    for id in ViewId::ALL {
        let go = move |app: &mut App| {
            app.view = id;
            Ok(())
        };
        picker = picker.item(format!("Go to {}: {}", id.title(), id.subject()), "", go);
    }
    app.open(glossary::offer_in_reserve(finder::offer_in_reserve(picker, app)));
    Ok(())
}

fn on_offer(app: &mut App) -> Vec<(ViewId, &'static Command)> {
    let present: ViewId = app.view;
    let groups: Vec<Group> = command::groups();
    let mut found: Vec<(ViewId, &'static Command)> = Vec::new();
    for group in &groups {
        for command in group.commands.iter().filter(|command| !is_movement(command)) {
            app.view = group.home(command, present);
            if (command.applies)(app) {
                found.push((app.view, command));
            }
        }
    }
    app.view = present;
    found.sort_by_key(|&(home, _)| home != present);
    found
}

fn run_in(app: &mut App, home: ViewId, command: &Command) -> Outcome {
    app.view = home;
    grid::settle(app);
    if (command.applies)(app) {
        (command.run)(app)
    } else {
        Err("that does not apply to the cell under the cursor".into())
    }
}

fn is_movement(command: &Command) -> bool {
    command.keys.first().and_then(|name| Key::named(name)).is_some_and(|key| key.is_movement() || key.name() == "Esc")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_words_belong_to_commands_that_exist() {
        let names: Vec<&str> = command::groups().iter().flat_map(|group| group.commands).map(|it| it.name).collect();
        for (part, _) in ALSO_KNOWN_AS {
            assert!(names.iter().any(|name| name.contains(part)), "{part}");
        }
    }
}
