//! The form of each part of a roster. A rule's is beside the rule.

use super::Outcome;
use crate::scenario::edit::PlanSettings;
use crate::scenario::{
    AbsenceKind, Assignment, Balances, Break, Change, Contract, Demand, Money, Name, Person, Roster, Shift, Site,
    Skill, Wish,
};
use crate::values::field::{Among, Field, Record};

impl Record for PlanSettings {
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::new("First date", &mut self.starts),
            Field::new("Days", &mut self.days),
            Field::new("Period", &mut self.period)
                .help("Shifts start and end, and demand by the hour is counted, in steps of this length, such as 30m."),
            Field::new("Time zone", &mut self.time_zone)
                .help("Such as Europe/Paris: nights when the clocks change then count their true hours."),
            Field::new("Public holidays", &mut self.holidays).help("Dates between commas, such as 1 Jan, 1 May."),
            Field::new("Two shifts in a day", &mut self.has_two_shifts_a_day)
                .help("Lets someone work lunch and dinner as two shifts, with no daily rest between them."),
            Field::new("Price of a change", &mut self.change_cost)
                .help("In points, for each cell that an edit moves. Left empty, it follows your costs.")
                .rare(),
            Field::new("Days known before", &mut self.history_days)
                .help("How many days before the plan the rules look back at. Whoever has no shift on one was off.")
                .rare(),
            Field::new("Paid absence is a cost", &mut self.costs_absence)
                .help("If not, the pay for leave is left out of the plan's cost.")
                .blank("yes")
                .rare(),
        ]
    }
}

pub const JOINS: &str = "A starter's first day, such as 18 Jan. No hours or pay are owed before it.";
pub const LEAVES: &str = "A leaver's last day, such as 20 Jan. No hours or pay are owed after it.";
pub const SUPERNUMERARY: &str =
    "Up to and including this day, such as 14 Jan, they work and are paid but are not counted as cover.";

impl Record for Person {
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::new("Name", &mut self.name).typed(),
            Field::new("Contract", &mut self.contract).among(Among::Contracts),
            Field::new("Wage", &mut self.wage).help("For each hour. Left empty, the contract's."),
            Field::new("Team", &mut self.team)
                .typed()
                .help("Such as Kitchen. The rota and its totals are grouped by team."),
            Field::new("Skills", &mut self.skills).among(Among::Skills),
            Field::new("Tags", &mut self.tags)
                .typed()
                .each("tag")
                .help("Words that rules and demand can pick people by, between commas: Minor, Key."),
            Field::new("Works at", &mut self.sites).among(Among::Sites).blank("the first site"),
            Field::new("Cannot work", &mut self.unavailable)
                .help("Such as Sun, Mon-Wed, Tue 17-22, between commas. For leave or sickness, press l in the table."),
            Field::new("Joins", &mut self.joins).help(JOINS),
            Field::new("Leaves", &mut self.leaves).help(LEAVES),
            Field::new("Bank or agency", &mut self.bank).help("Used only when needed, and left out of fair shares."),
            Field::new("Supernumerary until", &mut self.supernumerary_until).help(SUPERNUMERARY).rare(),
            Field::new("Leave a year", &mut self.entitlement).help("Their entitlement in hours, such as 210.").rare(),
            Field::new("Payroll number", &mut self.payroll_number).help("It is shown on the payroll sheet.").rare(),
            Field::new("Except on", &mut self.except).help("Dates on which weekly absences do not apply.").rare(),
            Field::new("Pattern", &mut self.pattern).rare(),
            Field::new("How many of them", &mut self.count)
                .help("Makes a pool: Agent with 3 is Agent 1, Agent 2 and Agent 3.")
                .rare(),
        ]
    }
}

impl Record for Change {
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::new("From", &mut self.from).help("The first day on the new terms, such as 18 Jan."),
            Field::new("New contract", &mut self.contract).among(Among::Contracts).blank("the same"),
            Field::new("New wage", &mut self.wage).blank("the same").help("For each hour."),
            Field::new("Gains", &mut self.gains)
                .typed()
                .help("Skills and tags, between commas. A word that is not a skill is a tag."),
            Field::new("Loses", &mut self.loses).typed().help("Skills and tags, between commas."),
        ]
    }
}

impl Record for Site {
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![Field::new("Name", &mut self.name).typed()]
    }
}

impl Record for AbsenceKind {
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::new("Name", &mut self.name)
                .typed()
                .help("Such as Jury service, beside Leave, Study, Sick and Unpaid."),
            Field::new("Unpaid", &mut self.unpaid)
                .help("A paid day counts toward the contract's hours. An unpaid one is taken off the hours owed."),
        ]
    }
}

impl Record for Balances {
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::new("Shifts", &mut self.shifts),
            Field::new("Hours", &mut self.hours),
            Field::new("Nights", &mut self.nights),
            Field::new("Weekends", &mut self.weekends),
            Field::new("Holidays", &mut self.holidays),
            Field::new("Stand-ins", &mut self.stand_ins).help("Shifts on days that the person's pattern has off."),
            Field::new("Leave taken", &mut self.leave).help("The hours taken in this leave year, before the plan."),
            Field::new("Balance of hours", &mut self.balance)
                .help("Hours worked beyond the contract, such as 6, or hours still owed, such as -4."),
        ]
    }
}

impl Record for Contract {
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::new("Name", &mut self.name).typed(),
            Field::new("Hours a week", &mut self.hours)
                .help("Such as 35 or 37.5. The rule \"Contract hours\" keeps people to them."),
            Field::new("Days a week", &mut self.days).help("Five if left empty. A day of leave counts as one of them."),
            Field::new("Wage", &mut self.wage).help("For each hour worked."),
            Field::new("Part-time", &mut self.part_time),
            Field::new("Hours are guaranteed", &mut self.guaranteed)
                .help("They are paid even if they are not worked, so these people are used first."),
            Field::new("Weeks to even out over", &mut self.averaged_over)
                .blank("each week by itself")
                .help("Such as 4. A long week then makes up for a short one, in guaranteed pay and in hours beyond the contract."),
        ]
    }
}

/// Skills that are added together, on the same terms.
#[derive(Clone, Default)]
pub struct NewSkills {
    pub names: Vec<Name>,
    like: Skill,
}

impl NewSkills {
    pub fn add_to(&self, roster: &mut Roster) -> Outcome {
        if self.names.is_empty() {
            return Err("Name is empty; type one, or several between commas".into());
        }
        roster.skills.extend(self.names.iter().map(|name| Skill { name: name.clone(), ..self.like.clone() }));
        Ok(())
    }
}

impl Record for NewSkills {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let mut fields = self.like.fields();
        let help = "One, or several between commas: Kitchen, Floor, Bar.";
        fields[0] = Field::new("Name", &mut self.names).typed().each("skill").help(help);
        fields
    }
}

impl Record for Skill {
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::new("Name", &mut self.name).typed(),
            Field::new("Can stand in for", &mut self.covers)
                .among(Among::Skills)
                .help("The junior skills whose posts someone with this one can work, as a nurse can an aide's."),
            Field::new("Price of standing in", &mut self.stand_in_cost)
                .help("In points, for each hour on a junior skill."),
        ]
    }
}

impl Record for Wish {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let (Self::For { person, on, shift, cost } | Self::Against { person, on, shift, cost }) = self;
        vec![
            Field::new("Days", on),
            Field::new("Shift", shift),
            Field::new("Price", cost)
                .help("In points, for each day not granted. Left empty, the wish must be granted."),
            Field::new("Who", person),
        ]
    }
}

impl Record for Assignment {
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::new("Who", &mut self.person).among(Among::People),
            Field::new("Date", &mut self.on),
            Field::new("Shift", &mut self.shift).help(""),
            Field::new("Times", &mut self.time).help("Such as 09:00-15:00. Left empty, the shift's own."),
            Field::new("Breaks", &mut self.breaks),
        ]
    }
}

impl Record for Shift {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let is_on_call = self.alongside;
        let allowance = Field::new("Allowance", &mut self.allowance).help("A flat amount of pay for each one worked.");
        vec![
            Field::new("Code", &mut self.id)
                .typed()
                .blank("from the name")
                .help("A capital letter is best: typing it in Rota assigns the shift."),
            Field::new("Name", &mut self.name),
            Field::new("Start", &mut self.start),
            Field::new("End", &mut self.end).help("An end that is not after the start is on the next day. To add a break, press a on the shift's line in Rules."),
            if is_on_call { allowance } else { allowance.rare() },
            Field::new("Length", &mut self.length)
                .blank("the whole time")
                .help("Such as 5h-7h, for a flexible shift: any stretch that long between start and end."),
            Field::new("Only on", &mut self.on).blank("every day"),
            Field::new("Site", &mut self.site).among(Among::Sites).blank("the first"),
            Field::new("Tags", &mut self.tags)
                .typed()
                .each("tag")
                .help("Words that rules can pick shifts by, between commas: Dark, Long.")
                .rare(),
            Field::new("Extra pay an hour", &mut self.hourly_cost).help("On top of each person's wage.").rare(),
            Field::new("Starts between", &mut self.starts)
                .help("Such as 06:00-10:00, for a shift with a length.")
                .rare(),
            Field::new("Work between breaks", &mut self.block)
                .help("Shortest and longest stretch, such as 2h-4h30.")
                .rare(),
            Field::new("Is a night", &mut self.night)
                .blank("by its times")
                .help("By its times, it is one if it has three hours between midnight and 06:00.")
                .rare(),
            Field::new("Needs a post", &mut self.needs_post)
                .help("Whoever works it is on one of the skills that demand asks for, from start to end.")
                .rare(),
            Field::new("Shortest time on one post", &mut self.least_on_skill)
                .help("Such as 2h: people may then change post within the shift.")
                .rare(),
            Field::new("On call", &mut self.alongside)
                .help("It comes on top of the day's work or a day off. Rules on rest and days in a row ignore it.")
                .rare(),
            Field::new("Share that counts", &mut self.counts_percent)
                .blank("all of it")
                .help("A percentage, such as 50: only that share of its length is counted as hours and paid.")
                .rare(),
            Field::new("Counts as cover", &mut self.covers)
                .blank("yes")
                .help("If not, its people are not in your numbers, as on a study day, and it can be worked while you are closed.")
                .rare(),
            Field::new("Only by hand", &mut self.by_hand).help("It is then worked only where you type it in.").rare(),
        ]
    }
}

impl Record for Break {
    fn fields(&mut self) -> Vec<Field<'_>> {
        vec![
            Field::new("Length", &mut self.length).help("Such as 30m. A long unpaid break makes a split shift."),
            Field::new("Paid", &mut self.paid),
            Field::new("Starts after", &mut self.after)
                .help("Time into the shift, earliest and latest, such as 3h-5h."),
            Field::new("Falls between", &mut self.between).help("By the clock, such as 11:30-14:00."),
        ]
    }
}

const BY_DAY: &str = "People: one figure for every day, or with days, as in 2, Sat 3, Sun 0.";
const BY_PERIOD: &str = "One figure for each period, between spaces. A row of a spreadsheet can be pasted.";

fn by_sales(per_sales: &mut Option<Money>) -> Field<'_> {
    let help = "Such as 400: one person for each 400 of the day's expected sales, if that is more than are required.";
    Field::new("Sales for each person", per_sales).help(help).rare()
}

impl Record for Demand {
    fn fields(&mut self) -> Vec<Field<'_>> {
        let mut fields: Vec<Field> = Vec::new();
        let mut sales = None;
        let is_by_the_hour = self.shift().is_none();
        let mut shrinkage = None;
        let (on, skill, who, site, desired, most, under_cost, over_cost, squared) = match self {
            Self::Shift {
                shift,
                per_sales,
                required,
                on,
                skill,
                who,
                site,
                desired,
                most,
                under_cost,
                over_cost,
                squared,
                shrinkage_percent,
            } => {
                shrinkage = Some(shrinkage_percent);
                fields.extend([
                    Field::new("Shift", shift).help(""),
                    Field::new("Required", required).help(BY_DAY).by_weekday(true),
                ]);
                sales = Some(per_sales);
                (on, skill, who, site, desired, most, under_cost, over_cost, squared)
            }
            Self::Curve {
                from,
                required,
                on,
                skill,
                who,
                site,
                desired,
                most,
                under_cost,
                over_cost,
                squared,
                shrinkage_percent,
            } => {
                shrinkage = Some(shrinkage_percent);
                fields.extend([Field::new("From", from), Field::new("Required", required).help(BY_PERIOD)]);
                (on, skill, who, site, desired, most, under_cost, over_cost, squared)
            }
            Self::Window {
                time,
                per_sales,
                required,
                on,
                skill,
                who,
                site,
                desired,
                most,
                under_cost,
                over_cost,
                squared,
                shrinkage_percent,
            } => {
                shrinkage = Some(shrinkage_percent);
                fields.extend([
                    Field::new("Between", time).help("Such as 12-14:30."),
                    Field::new("Required", required).help("How many people, through all of that time."),
                ]);
                sales = Some(per_sales);
                (on, skill, who, site, desired, most, under_cost, over_cost, squared)
            }
            Self::Workload {
                from,
                units,
                per_person,
                on,
                skill,
                who,
                site,
                desired,
                most,
                under_cost,
                over_cost,
                squared,
                shrinkage_percent,
            } => {
                shrinkage = Some(shrinkage_percent);
                fields.extend([
                    Field::new("From", from),
                    Field::new("Units of work", units).help(BY_PERIOD),
                    Field::new("Units for each person", per_person).help("What one person gets through in one period."),
                ]);
                (on, skill, who, site, desired, most, under_cost, over_cost, squared)
            }
            Self::Calls {
                from,
                calls,
                past,
                percentile,
                handle_time,
                answer_percent,
                answer_within,
                shrinkage_percent,
                on,
                skill,
                who,
                site,
                desired,
                most,
                under_cost,
                over_cost,
                squared,
            } => {
                fields.extend([
                    Field::new("From", from),
                    Field::new("Calls", calls).help(BY_PERIOD),
                    Field::new("Or past days' calls", past)
                        .help("Each day's figures, with ; between days. Rows of a spreadsheet can be pasted."),
                    Field::new("Percentile of those", percentile).help(
                        "With 80, you staff for as many calls as 8 days in 10 stayed within. Left empty, the average.",
                    ),
                    Field::new("Handle time", handle_time),
                    Field::new("Share answered", answer_percent),
                    Field::new("Answered within", answer_within),
                    Field::new("Shrinkage", shrinkage_percent)
                        .help("The share of planned time that is not spent on the phones."),
                ]);
                (on, skill, who, site, desired, most, under_cost, over_cost, squared)
            }
        };
        fields.extend([
            Field::new("Days", on).blank("every day").help(
                "Such as Sat, Mon-Fri, weekends, holidays, 6 Jan, or 6 Jan to 10 Jan. Where two entries name a day, the one with fewer days counts.",
            ),
            Field::new("Skill", skill)
                .among(Among::Skills)
                .blank("anyone")
                .help("The post that these people work. With none, everyone at work counts."),
        ]);
        fields.extend(is_by_the_hour.then(|| Field::new("Site", site).among(Among::Sites).blank("the first")));
        fields.extend([
            Field::new("Desired", desired).help("Left empty, the same as required.").by_weekday(!is_by_the_hour).rare(),
            Field::new("At most", most).help("No more than this may be at work. Left empty, none.").rare(),
            Field::new("Only these people", who)
                .among(Among::Anyone)
                .help("They count on any post, as a keyholder who cooks does.")
                .rare(),
        ]);
        fields.extend(sales.map(by_sales));
        fields.extend([
            Field::new("Price of one too few", under_cost)
                .help("In points, for each person below desired, in each shift or period.")
                .rare(),
            Field::new("Price of one too many", over_cost)
                .help("In points, for each person above desired, in each shift or period.")
                .rare(),
            Field::new("Spread thinly", squared)
                .help("Two missing then cost four times as much as one, so several small gaps beat one large one.")
                .rare(),
        ]);
        fields.extend(shrinkage.map(|share| {
            Field::new("Allow for absence", share)
                .help("The percentage of those planned who will not be there. With 30, a need for 21 plans 30 people.")
                .rare()
        }));
        fields
    }
}
