//! The words that people try for each command, beside those of its name.

/// Part of a command's name, and other words for it. A rule's are beside the rule.
const ALSO_KNOWN_AS: &[(&str, &str)] = &[
    ("survive sickness", "risk chance probability simulate floaters stand-by standby agency"),
    ("absence to expect", "sickness rate training allowance risk price confidence"),
    ("Leave calendar", "holiday vacation how many off quota weeks"),
    ("Plan the year", "months season hire establishment budget"),
    ("off sick", "sickness ill unwell call no-show called in"),
    ("swap two cells", "exchange trade drag give"),
    ("Slide the shift", "move"),
    ("Split shifts:", "double coupure"),
    ("really worked", "actual actuals clock late finish stayed timesheet punch attendance"),
    ("Requests:", "request holiday approval pending asked time off ask approve deny"),
    ("Publish the plan", "mark as published release issue share finalise post"),
    ("the publications", "history notice record published"),
    ("days that are over", "close the week close the month closed past lock freeze period"),
    ("period before", "last previous week month"),
    ("wage, skill or tag from a date", "pay rise raise promotion"),
    ("Who can cover", "sick ill absent replace replacement"),
    ("Away, or available", "sick ill absent unavailable off"),
    ("Paid leave", "holiday vacation annual pto time off"),
    ("Tell those affected", "notify inform send message changes changed email text whatsapp"),
    ("Import a spreadsheet", "excel xlsx csv ics bring in load leave holidays calls upload sheets"),
    ("Export a workbook", "excel spreadsheet download"),
    ("Print", "pdf paper wall export"),
    (
        "smallest and the cheapest",
        "how many people staff needed size hire headcount establishment fte wte understaffed overstaffed",
    ),
    ("next period", "next month after next week following new continue copy last week duplicate roll forward"),
    ("what is short or broken", "impossible problem conflict short broken why error warning violation breach"),
    ("afresh", "solve again recalculate reshuffle generate automatic autofill optimise optimize"),
    ("the method", "solver algorithm"),
    ("Roll the cycle out", "roll out apply summer pattern"),
    ("Add people", "hire new person employee staff worker colleague recruit"),
    ("Remove the selected people", "delete person employee leaver"),
    (
        "Settings",
        "theme dark light ascii 12-hour am pm first day of the week starts euro dollar options preferences colors contrast currency pound 24-hour night hours title",
    ),
    ("Tag the selected people", "tags label group minors minor under 18 young apprentice student"),
    ("Tag a shift", "tags label group"),
    ("Pay: by day", "pay budget wages labour cost spend team totals salary labor"),
    ("each day's expected sales", "sales takings revenue turnover forecast share percent"),
    ("hours for payroll", "payroll timesheet wages accountant"),
    ("Write a note", "notes comment remark memo reminder"),
    ("Give an open shift", "open shifts unfilled vacant gap assign fill"),
    ("Leave a shift open", "open shifts unfilled vacant"),
    ("On call, or off", "on call on-call oncall standby"),
    ("demand by the hour", "lunch dinner service rush paint peak busy"),
    ("Add a closed day", "closing shut closure christmas"),
    ("in a team", "teams department section"),
    ("person's page", "one person individual employee personal summary balance"),
    ("as a table", "gantt chart grid spreadsheet"),
    ("these words mean", "glossary meaning definition jargon legend points"),
    ("Quit", "exit close"),
    ("Export a calendar", "ics ical outlook google phone"),
    ("Edit the person's details", "wage rate salary profile availability"),
    ("Add an absence", "maternity paternity holiday"),
    ("Starter:", "start date joiner onboarding"),
    ("Leaver:", "resign resignation notice retire end date"),
    ("Supernumerary until", "trainee induction shadowing"),
    ("among the sites", "branch location"),
    ("Add bank or agency staff", "temp temporary casual locum freelance zero hours extra"),
    ("balances that the person", "toil lieu banked owed carry over flexitime"),
    ("pool of people", "anonymous placeholder vacancies"),
    ("Add a preset", "law legal directive compliance regulations"),
    ("Add a kind of shift", "add a shift new shift times break meal"),
    ("study or management day", "training course admin office school college"),
    ("Add an on-call duty", "on call oncall standby allowance"),
    ("Add demand:", "staffing level minimum required needed coverage"),
    ("Add a keyholder", "key holder manager supervisor senior first aider"),
    ("Add opening hours", "trading business times"),
    ("Add a site", "branch location store shop venue second"),
    ("Add expected sales", "takings revenue turnover"),
    ("two shifts in a day", "split shift double coupure"),
    ("Add a kind of absence", "jury maternity bereavement"),
    ("Add a contract", "part-time full-time weekly hours guaranteed"),
    ("Add a skill", "role position job post station qualification"),
    ("worked before the plan", "history"),
    ("plan's dates, period", "length start bank holidays public timezone"),
    ("Make a wish", "preference prefer"),
    ("Pin as planned", "lock fix keep"),
    ("Scale demand", "increase reduce busier quieter"),
    ("Fairness:", "equal even equity unfair"),
    ("Go to today", "now current"),
    ("entitlement to leave", "holiday allowance annual left remaining balance"),
    ("Start a new cycle", "rotation rotating rolling pattern template 4 on 4 off"),
    ("Add a variant", "scenario alternative draft version try"),
    ("price of moving a shift", "stability disruption"),
    ("Undo", "revert mistake cancel"),
    ("Help", "keys shortcuts manual how"),
    ("Save as", "backup"),
];

pub fn of(name: &str) -> &'static str {
    ALSO_KNOWN_AS.iter().find(|(part, _)| name.contains(part)).map_or("", |&(_, words)| words)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::catalogue::CATALOGUE;

    #[test]
    fn other_words_belong_to_commands_that_exist() {
        let names: Vec<&str> = CATALOGUE.groups().iter().flat_map(|group| group.commands).map(|it| it.name).collect();
        for (part, words) in ALSO_KNOWN_AS {
            assert!(names.iter().any(|name| of(name) == *words), "{part}");
        }
    }
}
