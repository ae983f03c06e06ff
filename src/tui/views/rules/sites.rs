//! Adding a site that shares the staff.

use super::asking::change;
use super::part::Part;
use super::roster;
use crate::scenario::{Name, Site};
use crate::tui::dialog::{Form, Reader};
use crate::tui::{App, Outcome};

const NEW: &str = "New site";
const PRESENT: &str = "The present site";

/// All that names no site is at the first, so the first new one also needs a name for the place that there is.
pub fn add(app: &mut App) -> Outcome {
    let is_first = roster(app)?.sites.is_empty();
    let form = Form::new("Add a site", move |app, answers| {
        change(app, "add a site", |roster| {
            for label in is_first.then_some(PRESENT).into_iter().chain([NEW]) {
                roster.sites.push(Site { name: answers.parse(label)?, ..Site::default() });
            }
            Ok(Some("Now give the site its shifts and demand, and in Staff the people who can work there".to_owned()))
        })?;
        super::go_to(app, Part::Site(roster(app)?.sites.len() - 1));
        Ok(())
    });
    let mut form = form
        .text(NEW, "")
        .read_by(Reader::of::<Name>())
        .help("Such as Café. People can be shared, and are never at two sites at once.");
    if is_first {
        let name = Some(app.scenario().name.trim()).filter(|name| !name.is_empty()).unwrap_or("Main");
        form = form
            .text(PRESENT, name)
            .read_by(Reader::of::<Name>())
            .help("The people, shifts and demand that you have now are at this one.");
    }
    app.open(form);
    Ok(())
}
