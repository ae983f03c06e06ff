//! A cell that holds more than one shift, or a remark: `M+S`, `D/C`, `10-15/18-23` or `leave [Study]`.

use super::cell::{Codes, Meaning, Worked};
use super::cutting::{cuts, leading_shift, without_remark};
use crate::files::import::{Refusal, quoting::quoted, text::time};
use crate::scenario::TimeRange;

/// Two of work, and one on call.
const MOST_SHIFTS: usize = 3;

impl Codes<'_, '_> {
    pub(super) fn read(&mut self, code: &str, text: &str) -> Result<Option<Meaning>, Refusal> {
        let is_an_id = leading_shift(self.model, text).is_some_and(|(_, rest)| !rest.contains('['));
        let (text, remark) = if is_an_id { (text, None) } else { without_remark(text) };
        let meaning = self.read_shifts(code, text, MOST_SHIFTS)?;
        Ok(match (meaning, remark.and_then(|remark| self.kinds.named(remark))) {
            (Some(Meaning::Off | Meaning::Absent(..)), Some(kind)) if !text.is_empty() => {
                Some(Meaning::Absent(kind, None))
            }
            (meaning, _) => meaning,
        })
    }

    /// Up to `most` shifts of one day.
    fn read_shifts(&mut self, code: &str, text: &str, most: usize) -> Result<Option<Meaning>, Refusal> {
        let model = self.model;
        for (first, rest) in cuts(model, text).filter(|_| most > 1) {
            if let (Some(Meaning::Work(first)), Some(Meaning::Work(rest))) =
                (self.read_one(code, first)?, self.read_shifts(code, rest, most - 1)?)
            {
                return self.together(code, [first, rest].concat()).map(Some);
            }
        }
        self.read_one(code, text).or_else(|refusal| self.two_by_their_times(code, text).map(Some).ok_or(refusal))
    }

    fn together(&self, code: &str, shifts: Vec<Worked>) -> Result<Meaning, Refusal> {
        match self.model.combined(shifts.iter().map(|it| it.duty.clone()).collect()) {
            Some(_) => Ok(Meaning::Work(shifts)),
            None => Err(Refusal::new(
                format!("the shifts of {} cannot be worked in one day", quoted(code)),
                "give at most two different shifts that do not overlap, and one on-call duty",
            )),
        }
    }

    /// `10-15/18-23`, where no one shift has those hours and that break.
    fn two_by_their_times(&self, code: &str, text: &str) -> Option<Meaning> {
        let readings = time::ranges(text);
        let stretches =
            readings.iter().find(|it| time::is_usual(it)).or(readings.first()).filter(|it| it.len() == 2)?;
        let worked = |&range: &TimeRange| {
            Some(Worked { duty: self.shift_at(code, &[vec![range]], true).ok()?, has_posts: false, has_breaks: false })
        };
        self.together(code, stretches.iter().map(worked).collect::<Option<_>>()?).ok()
    }
}
