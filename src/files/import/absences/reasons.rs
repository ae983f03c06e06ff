//! What a row's reason, or a remark beside its days, makes of it. A word that may be work is never booked as leave.

use super::kinds::{self, Kinds};
use super::marks::{Codes, ask, is_headed_available, is_understood, shifts_in};
use super::{Mark, Paid};
use crate::files::import::{
    Alternative, Answer, Refusal,
    layout::list::List,
    quoting::quoted,
    reading::Reading,
    sheet::Cell,
    text::{
        status::{self, Verdict},
        words::{self, Term, fold},
    },
};
use crate::scenario::AbsenceKind;

impl Codes<'_> {
    /// Whether it names a shift, a skill, a team or a site of the plan, or a usual duty or department.
    fn may_be_work(&self, text: &str) -> bool {
        let (roster, folded) = (self.roster, fold(text));
        let skills = roster.skills.iter().map(|it| &it.name);
        let teams = roster.staff.iter().filter_map(|it| it.team.as_ref());
        let is_work = shifts_in(roster, text).is_some()
            || [Term::Duty, Term::Section, Term::Weekend].iter().any(|term| term.is(text))
            || skills.chain(teams).chain(roster.sites.iter().map(|it| &it.name)).any(|it| fold(it.as_str()) == folded);
        is_work && Kinds::of(roster).named(text).is_none()
    }

    /// A word that is no known kind is an absence, unless it may be work or stands in a column that holds some.
    fn of_unknown(&self, reading: &mut Reading, list: &List, cell: Cell) -> Result<Mark, Refusal> {
        let heading = list.heading(Term::Reason);
        let heads_absences = Term::Leave.is_in(heading) || Term::Absences.is_in(heading);
        if heads_absences && Term::Sick.is(&format!("{} leave", cell.text)) {
            return Ok(Mark::Absent(AbsenceKind::SICK.into(), None));
        }
        let mut others = list.column(Term::Reason).into_iter().flat_map(|column| list.texts(column));
        let mut is_a_diary =
            || Term::Shift.is(heading) && !Term::Reason.is(heading) || others.any(|it| self.may_be_work(it));
        // Where it only bars the day, a duty elsewhere does that too.
        if self.paid == Paid::Yes
            && list.has(&[Term::Reason])
            && (self.may_be_work(cell.text) || !heads_absences && is_a_diary())
        {
            let cause =
                format!("{} may be a duty or a department, and no leave; what does it mean?", quoted(cell.text));
            // "Can work" would clear the day's other absences too.
            let choices = [
                ("No absence: leave it out", Answer::SKIP),
                ("Paid leave", "leave"),
                ("Sick", "sick"),
                ("Study", "study"),
                ("Unpaid", "unpaid"),
                ("Cannot work, and is not on leave", "unavailable"),
            ];
            let choices = choices.map(|(label, word)| Alternative::new(label, Answer::code(cell.text, word)));
            return Err(Refusal::ask(cause, choices.into()).at(cell.place));
        }
        let meaning: &str = if self.paid == Paid::Yes { "paid leave" } else { "unavailable" };
        reading.note(format!("{} was read as {meaning}", quoted(cell.text)));
        Ok(self.paid.mark())
    }

    /// Of the words beside some days, as in `12 (sick)` or `14 pm`. `kind` is that of their whole row, if it has one.
    pub fn of_remark(&self, reading: &mut Reading, remark: &str, kind: &str) -> Result<Mark, Refusal> {
        let own = |reading: &mut Reading, code: &str| match code {
            "" => Ok(self.paid.mark()),
            "?" => Ok(self.paid.mark().under(Verdict::Open)),
            _ => {
                let codes = Codes { lists_absences: true, ..*self };
                let unknown = || ask(code, format!("{} is no kind of absence that is known", quoted(code)));
                codes.alone(reading, code, &[])?.ok_or_else(unknown)
            }
        };
        let names_a_kind = Kinds::of(self.roster).among(&words::split(remark)).is_some();
        match (kind, remark) {
            (_, "") => own(reading, kind),
            _ if names_a_kind || kind.is_empty() => own(reading, remark),
            _ => own(reading, &format!("{kind} {remark}")),
        }
    }

    pub(super) fn of_reason(&self, reading: &mut Reading, list: &List, row: usize) -> Result<Mark, Refusal> {
        let term: Term = if list.has(&[Term::Reason]) { Term::Reason } else { Term::Status };
        let is_a_reason = |cell: &Cell| {
            term == Term::Reason || is_understood(self.roster, cell.text) && !status::is_a_verdict(cell.text)
        };
        let Some(cell) = list.take(reading, row, term).filter(is_a_reason) else {
            return Ok(if is_headed_available(list) && !self.marks_absences() { Mark::Free } else { self.paid.mark() });
        };
        let is_yes_or_no: bool = Term::Yes.is(list.heading(term));
        // An answer about its status leaves its kind as it is.
        let answer = reading.answers.meaning(cell.text).filter(|it| Verdict::mentioned(&words::split(it)).is_none());
        let text: &str = answer.or(self.legend.meaning(cell.text)).unwrap_or(cell.text);
        let kinds = Kinds::of(self.roster);
        if let Some((kind, time)) = kinds.with_part(reading, text) {
            return Ok(Mark::Absent(kind, Some(time)));
        }
        let mentioned = kinds.among(&words::split(text)).filter(|_| term == Term::Reason && self.word(text).is_none());
        match self.word(text).or(mentioned.map(|kind| Mark::Absent(kind, kinds::half_in(reading, text)))) {
            Some(mark) if term == Term::Reason || text.len() > 3 => Ok(mark),
            None if Term::AtWork.is_said_in(&words::split(text)) => {
                reading.note(format!("{} is no absence, and was left out", quoted(cell.text)));
                Ok(Mark::Silent)
            }
            None if is_yes_or_no => {
                Err(ask(cell.text, format!("{} is neither yes nor no", quoted(cell.text))).at(cell.place))
            }
            _ => self.of_unknown(reading, list, cell),
        }
    }
}
