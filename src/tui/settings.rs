//! The settings form. How figures read belongs to the plan; how the screen looks belongs to the user.

use std::sync::Arc;

use ratatui::style::Color;
use serde::{Deserialize, Serialize};

use super::dialog::{Answers, Form, Reader};
use super::theme::{Page, THEMES, Theme, contrast};
use super::{App, Outcome};
use crate::scenario::Settings;
use crate::scenario::settings::WeekStart;
use crate::values::typed::Context;
use crate::values::{Minutes, Span, TimeRange};

const AUTOMATIC: &str = "automatic";
const NIGHT: &str = "Night hours";
const RULE_WEEKS: &str = "Rules count weeks from";
const LOOK_FILE: &str = "look.json";

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Look {
    /// `None` follows the terminal.
    theme: Option<String>,
    is_ascii: bool,
    /// A week is drawn as a table, and not as bars.
    prefers_table: bool,
}

impl Look {
    pub fn of(app: &App) -> Self {
        serde_json::from_slice(&app.filing.state.read(LOOK_FILE)).unwrap_or_default()
    }

    /// `variable` reads the environment, which outranks what was chosen in the form.
    pub fn theme(&self, terminal: Option<Page>, variable: impl Fn(&str) -> Option<String>) -> Theme {
        let variable = |name: &str| variable(name).filter(|value| !value.is_empty());
        let has_256 = variable("COLORTERM").is_some() || variable("TERM").is_none_or(|term| term.contains("256"));
        let told = || Some(Color::Indexed(variable("COLORFGBG")?.rsplit(';').next()?.parse().ok()?));
        let suited = match (has_256, terminal.map(|page| page.paper).or_else(told).is_some_and(contrast::is_light)) {
            (true, false) => "dark",
            (true, true) => "light",
            (false, false) => "16-colours",
            (false, true) => "16-colours-light",
        };
        let asked: Option<String> = variable("NO_COLOR").map(|_| "no-colour".to_owned()).or(variable("ROTAPLAN_THEME"));
        let locale: Option<String> = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable);
        let lacks_unicode: bool = locale.is_some_and(|it| it.contains('.') && !it.to_lowercase().contains("utf"));
        let is_ascii: bool = variable("ROTAPLAN_ASCII").map_or(self.is_ascii || lacks_unicode, |value| value != "0");
        Theme::named(asked.as_deref().or(self.theme.as_deref()).unwrap_or(suited), is_ascii).on(terminal)
    }

    pub fn apply(&self, app: &mut App) {
        app.theme = Arc::new(self.theme(app.page, |name| std::env::var(name).ok()));
        app.prefers_table = self.prefers_table;
    }

    fn keep(&self, app: &mut App) -> Outcome {
        self.apply(app);
        Ok(app.filing.state.write(LOOK_FILE, &serde_json::to_vec(self).map_err(anyhow::Error::from)?)?)
    }
}

pub fn turn_table(app: &mut App) -> Outcome {
    Look { prefers_table: !app.prefers_table, ..Look::of(app) }.keep(app)
}

pub fn ask(app: &mut App) -> Outcome {
    let (settings, look): (&Settings, Look) = (app.settings(), Look::of(app));
    let themes: Vec<&str> = [AUTOMATIC].into_iter().chain(THEMES.map(|(name, _)| name)).collect();
    let theme: usize = themes.iter().position(|&name| Some(name) == look.theme.as_deref()).unwrap_or(0);
    let week_start: usize = WeekStart::ALL.iter().position(|&day| day == settings.week_starts).unwrap_or(0);
    // So that 9-6 is the night, and not the day.
    let night = Span { start: Minutes::hours(18), end: Minutes::hours(32) };
    let form: Form = Form::new("Settings", keep)
        .within(Context { work: vec![night], ..Context::default() })
        .text("Name of the plan", &app.scenario().name)
        .text("Currency", &settings.currency)
        .help("A sign such as € or $, or a code such as CHF. Leave it empty for plain figures.")
        .choice("First day of the week", WeekStart::ALL.map(|day| format!("{day:?}")), week_start)
        .help("Weeks are divided here on screen, and weekly rules and overtime count from it.");
    let form = match settings.rule_weeks_start.filter(|&day| day != settings.week_starts) {
        Some(day) => form
            .intro(format!(
                "In this plan, weekly rules and overtime count from {day:?}, though the weeks on screen start on {:?}.",
                settings.week_starts
            ))
            .help("Weeks are divided here on screen.")
            .choice(RULE_WEEKS, [format!("{day:?}"), "the first day of the week".to_owned()], 0)
            .help("Choose the first day of the week to make the rules follow the screen. The rota is planned again."),
        None => form,
    };
    let form = form
        .toggle("12-hour clock", settings.twelve_hour_clock)
        .text(NIGHT, settings.night().to_string())
        .read_by(Reader::of::<TimeRange>())
        .help("The hours that the export for payroll counts as night work.")
        .choice("Colours", themes, theme)
        .help("For every plan on this computer. Automatic follows your terminal's background.")
        .toggle("ASCII only", look.is_ascii)
        .help("For a terminal that cannot draw blocks and lines.");
    app.open(form);
    Ok(())
}

fn keep(app: &mut App, answers: &Answers) -> Outcome {
    let night_hours = answers.optional(NIGHT)?.filter(|&hours| hours != Settings::USUAL_NIGHT);
    app.edit("change the settings", |scenario| {
        scenario.name = answers.text("Name of the plan").to_owned();
        let week_starts = WeekStart::ALL[answers.chosen("First day of the week")];
        let is_kept = |&day: &WeekStart| day != week_starts && answers.text(RULE_WEEKS) == format!("{day:?}");
        scenario.settings = Settings {
            rule_weeks_start: scenario.settings.rule_weeks_start.filter(is_kept),
            currency: answers.text("Currency").to_owned(),
            week_starts,
            twelve_hour_clock: answers.is_on("12-hour clock"),
            night_hours,
            shows_risk: scenario.settings.shows_risk,
        };
        Ok(())
    })?;
    let theme: Option<String> = Some(answers.text("Colours").to_owned()).filter(|name| name != AUTOMATIC);
    let look = Look { theme, is_ascii: answers.is_on("ASCII only"), prefers_table: app.prefers_table };
    if look != (Look { prefers_table: app.prefers_table, ..Look::of(app) }) {
        let written = look.keep(app);
        app.report(written);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::Role;

    fn theme_in(environment: &[(&str, &str)]) -> Theme {
        Look::default().theme(None, |name| environment.iter().find(|it| it.0 == name).map(|it| it.1.to_owned()))
    }

    #[test]
    fn the_theme_follows_the_terminal_and_no_color_outranks_it() {
        let light: [(&str, &str); 2] = [("COLORFGBG", "0;15"), ("TERM", "xterm-256color")];
        let cases: [(&[(&str, &str)], &str); 5] = [
            (&[("TERM", "xterm")], "16-colours"),
            (&[("TERM", "xterm"), light[0]], "16-colours-light"),
            (&light, "light"),
            (&[("COLORFGBG", "15;0"), light[1]], "dark"),
            (&[light[0], light[1], ("NO_COLOR", "1")], "no-colour"),
        ];
        for (environment, name) in cases {
            assert_eq!(
                theme_in(environment).style(Role::Accent),
                Theme::named(name, false).style(Role::Accent),
                "{name}"
            );
        }
        assert!(theme_in(&[("LANG", "fr_FR.ISO-8859-1")]).is_ascii && !theme_in(&[("LANG", "C.utf8")]).is_ascii);
    }
}
