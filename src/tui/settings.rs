//! The settings form. How figures read belongs to the plan; how the screen looks belongs to the user.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::dialog::{Answers, Form};
use super::theme::{THEMES, Theme};
use super::{App, Outcome};
use crate::scenario::Settings;
use crate::scenario::settings::WeekStart;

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
}

impl Look {
    pub fn of(app: &App) -> Self {
        serde_json::from_slice(&app.filing.state.read(LOOK_FILE)).unwrap_or_default()
    }

    /// `variable` reads the environment, which outranks what was chosen in the form.
    pub fn theme(&self, variable: impl Fn(&str) -> Option<String>) -> Theme {
        let variable = |name: &str| variable(name).filter(|value| !value.is_empty());
        let has_256: bool =
            variable("COLORTERM").is_some() || variable("TERM").is_some_and(|term| term.contains("256"));
        let background: Option<u8> = variable("COLORFGBG").and_then(|pair| pair.rsplit(';').next()?.parse().ok());
        let detected: Option<&str> =
            background.filter(|_| has_256).map(|it| if matches!(it, 7 | 9..) { "light" } else { "dark" });
        let asked: Option<String> = variable("NO_COLOR").map(|_| "no-colour".to_owned()).or(variable("ROTAPLAN_THEME"));
        let locale: Option<String> = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable);
        let lacks_unicode: bool = locale.is_some_and(|it| it.contains('.') && !it.to_lowercase().contains("utf"));
        let is_ascii: bool = variable("ROTAPLAN_ASCII").map_or(self.is_ascii || lacks_unicode, |value| value != "0");
        Theme::named(asked.as_deref().or(self.theme.as_deref()).or(detected).unwrap_or_default(), is_ascii)
    }

    pub fn apply(&self, app: &mut App) {
        app.theme = Arc::new(self.theme(|name| std::env::var(name).ok()));
    }
}

pub fn ask(app: &mut App) -> Outcome {
    let (settings, look): (&Settings, Look) = (app.settings(), Look::of(app));
    let themes: Vec<&str> = [AUTOMATIC].into_iter().chain(THEMES.map(|(name, _)| name)).collect();
    let theme: usize = themes.iter().position(|&name| Some(name) == look.theme.as_deref()).unwrap_or(0);
    let week_start: usize = WeekStart::ALL.iter().position(|&day| day == settings.week_starts).unwrap_or(0);
    let form: Form = Form::new("Settings", keep)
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
        .help("The hours that the export for payroll counts as night work.")
        .choice("Colours", themes, theme)
        .help("For every plan on this computer. Choose dark or light to match your background.")
        .toggle("ASCII only", look.is_ascii)
        .help("For a terminal that cannot draw blocks and lines.");
    app.open(form);
    Ok(())
}

fn keep(app: &mut App, answers: &Answers) -> Outcome {
    let typed = Some(answers.text(NIGHT).trim()).filter(|typed| !typed.is_empty());
    let night_hours = typed.map(str::parse).transpose().map_err(|why| format!("{NIGHT}: {why}"))?;
    let night_hours = night_hours.filter(|&hours| hours != Settings::USUAL_NIGHT);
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
    let look: Look = Look { theme, is_ascii: answers.is_on("ASCII only") };
    if look != Look::of(app) {
        look.apply(app);
        let text: Vec<u8> = serde_json::to_vec(&look).map_err(anyhow::Error::from)?;
        let written: Outcome = app.filing.state.write(LOOK_FILE, &text).map_err(Into::into);
        app.report(written);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::Role;

    fn theme_in(environment: &[(&str, &str)]) -> Theme {
        Look::default().theme(|name| environment.iter().find(|it| it.0 == name).map(|it| it.1.to_owned()))
    }

    #[test]
    fn the_theme_follows_the_terminal_and_no_color_outranks_it() {
        let light: [(&str, &str); 2] = [("COLORFGBG", "0;15"), ("TERM", "xterm-256color")];
        let cases: [(&[(&str, &str)], &str); 4] = [
            (&[], "16-colours"),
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
