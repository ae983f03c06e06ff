//! The rows under the people: each shift's demand, and each day's cover and shortfall.

use std::collections::BTreeSet;

use crate::jobs::Rota;
use crate::roster::edit::{DemandDay, Figure};
use crate::roster::model::{Model, SlotKind};
use crate::scenario::{Demand, Name, Roster};
use crate::tui::rota::demand::{Staffing, figure_name, read_figure};
use crate::tui::{Cell, Outcome, Role, text};

/// Of a shift that a row of demand calls by its name.
const LONGEST_NAME: u16 = 6;
const BARS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum CoverRow {
    Demand {
        shift: usize,
        skill: Option<usize>,
    },
    /// The shape of the day's cover, where demand is a curve.
    Curve,
    AtWork,
    Short,
}

/// With no curves, every shift has a row, so that its demand can be typed in.
pub fn rows(rota: &Rota) -> Vec<CoverRow> {
    let model: &Model = &rota.model;
    let row = |entry: &Demand| match entry.shift().and_then(|id| model.shift_index(id)) {
        Some(shift) => CoverRow::Demand { shift, skill: entry.cover().skill.and_then(|name| model.skill_index(name)) },
        None => CoverRow::Curve,
    };
    let mut rows: BTreeSet<CoverRow> = rota.basis.roster.demand.iter().map(row).collect();
    if !rows.contains(&CoverRow::Curve) {
        rows.extend((0..model.shifts.len()).map(|shift| CoverRow::Demand { shift, skill: None }));
    }
    rows.into_iter().chain([CoverRow::AtWork, CoverRow::Short]).collect()
}

impl CoverRow {
    pub fn name(self, model: &Model, figure: Figure) -> Cell {
        match self {
            Self::Demand { shift, skill } => {
                let skill: String = skill.map(|skill| format!(" {}", model.skills[skill].name)).unwrap_or_default();
                // Longer plans need the room, and their cells show ids too.
                let is_named: bool =
                    model.days() <= 7 && model.shifts.iter().all(|shift| text::width(shift.label()) <= LONGEST_NAME);
                let shift: &str = if is_named { model.shifts[shift].label() } else { model.shifts[shift].id.as_str() };
                Cell::new(format!("{shift}{skill} {}", figure_name(figure)), Role::Muted)
            }
            Self::Curve => Cell::new("Cover", Role::Muted),
            Self::AtWork => Cell::new("At work", Role::Muted),
            Self::Short => Cell::new("Short", Role::Muted),
        }
    }

    pub fn staffing(self, rota: &Rota, day: usize) -> Option<Staffing> {
        let Self::Demand { shift, skill } = self else { return None };
        let slot: Option<usize> = rota
            .model
            .slots_of_shift(day, shift)
            .find(|&slot| (rota.model.slots[slot].skill, rota.model.slots[slot].audience) == (skill, None));
        Some(slot.map_or_else(|| Staffing::unasked(at_work(rota, day, Some(shift))), |slot| Staffing::of(rota, slot)))
    }

    pub fn cell(self, rota: &Rota, day: usize, figure: Figure, width: u16) -> Cell {
        if let Some(staffing) = self.staffing(rota, day) {
            let wanted: String = staffing.figure(figure).map_or("·".to_owned(), |count| count.to_string());
            let both: String = format!("{}/{wanted}", staffing.present);
            let text: String = if width >= 5 && both.chars().count() <= usize::from(width) { both } else { wanted };
            let role: Role =
                staffing.mark().map(|(_, role)| role).filter(|&role| role != Role::Muted).unwrap_or_default();
            return Cell { mark: staffing.mark(), ..Cell::new(text, role).centred() };
        }
        match (self, shortfall(rota, day)) {
            (Self::Curve, _) => Cell::new(sparkline(rota, day, width), Role::Shift(0)),
            (Self::AtWork, _) => Cell::new(at_work(rota, day, None).to_string(), Role::Muted).centred(),
            (_, (0, 0)) => Cell::default(),
            (_, (0, desired)) => Cell::new(desired.to_string(), Role::Warning).centred(),
            (_, (required, _)) => Cell::new(required.to_string(), Role::Bad).centred().marked('!', Role::Bad),
        }
    }

    pub fn set(self, model: &Model, roster: &mut Roster, day: usize, figure: Figure, typed: &str) -> Outcome {
        let Self::Demand { shift, skill } = self else { return Err("this row is worked out for you".into()) };
        let day: DemandDay = DemandDay { date: model.calendar.date(day as i32), weekly: false };
        let skill: Option<&Name> = skill.map(|skill| &model.skills[skill].name);
        roster.set_shift_demand(day, &model.shifts[shift].id, skill, figure, read_figure(figure, typed)?);
        Ok(())
    }

    pub fn describe(self, rota: &Rota, day: usize) -> String {
        let date: String = rota.model.calendar.date(day as i32).strftime("%a %-d %b").to_string();
        if let (Self::Demand { shift, .. }, Some(staffing)) = (self, self.staffing(rota, day)) {
            return format!("{}, {date}: {} (v: other figure)", rota.model.shifts[shift].label(), staffing.words());
        }
        let (required, desired): (u32, u32) = shortfall(rota, day);
        format!("{date}: {} at work; {required} short of required, {desired} of desired", at_work(rota, day, None))
    }
}

fn at_work(rota: &Rota, day: usize, shift: Option<usize>) -> u32 {
    let duties = rota.plan.rows.iter().filter_map(|row| row[day].as_ref());
    duties.filter(|duty| shift.is_none_or(|shift| shift == duty.shift)).count() as u32
}

/// People short of required and of desired, over the day's shifts and periods.
fn shortfall(rota: &Rota, day: usize) -> (u32, u32) {
    let slots = rota.model.slots_on(day).iter().map(|&slot| Staffing::of(rota, slot));
    slots.fold((0, 0), |sum, it| {
        (sum.0 + it.required.saturating_sub(it.present), sum.1 + it.desired.saturating_sub(it.present))
    })
}

fn sparkline(rota: &Rota, day: usize, width: u16) -> String {
    let model: &Model = &rota.model;
    let periods =
        || model.slots_on(day).iter().copied().filter(|&slot| matches!(model.slots[slot].kind, SlotKind::Period(_)));
    let Some(first) = periods().next() else { return String::new() };
    let of_one_curve = periods().filter(|&slot| model.whom(&model.slots[slot]) == model.whom(&model.slots[first]));
    let cover: Vec<usize> = of_one_curve.map(|slot| rota.score.cover[slot] as usize).collect();
    let (peak, width): (usize, usize) = (cover.iter().copied().max().unwrap_or(0).max(1), usize::from(width));
    (0..width).map(|at| BARS[(cover[(2 * at + 1) * cover.len() / (2 * width)] * 8).div_ceil(peak)]).collect()
}
