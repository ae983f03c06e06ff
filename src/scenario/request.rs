//! Leave and wishes that are asked for, and their answers.

use jiff::civil::Date;

use super::edit::Remark;
use super::{Approval, AskedWish, Days, Name, Person, Roster, TimeOff, Wish};

#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub person: Name,
    pub asked: Asked,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Asked {
    TimeOff(TimeOff),
    Wish(AskedWish),
}

impl Request {
    pub fn days(&self) -> Days {
        match &self.asked {
            Asked::TimeOff(off) => off.on.days,
            Asked::Wish(wish) => wish.on,
        }
    }

    /// `None` for days that come round.
    pub fn first_day(&self) -> Option<Date> {
        self.days().dates().map(|(first, _)| first)
    }
}

impl Roster {
    /// Those that wait for an answer, the earliest first.
    pub fn requests(&self) -> Vec<Request> {
        let of_person = |person: &Person| -> Vec<Request> {
            let pending = person.absences.iter().filter(|off| off.status == Approval::Pending);
            let asked = pending.cloned().map(Asked::TimeOff).chain(person.requests.iter().cloned().map(Asked::Wish));
            asked.map(|asked| Request { person: person.name.clone(), asked }).collect()
        };
        let mut all: Vec<Request> = self.staff.iter().flat_map(of_person).collect();
        all.sort_by_key(Request::first_day);
        all
    }

    pub fn ask_for(&mut self, request: Request) {
        self.withdraw(&request);
        match request.asked {
            Asked::TimeOff(off) => {
                drop(self.set_time_off(&request.person, TimeOff { status: Approval::Pending, ..off }))
            }
            Asked::Wish(wish) => {
                self.own_entry(&request.person).into_iter().for_each(|it| it.requests.push(wish.clone()))
            }
        }
    }

    /// A wish that is approved is a promise, so it must hold.
    pub fn approve(&mut self, request: &Request) -> Remark {
        self.withdraw(request);
        let person = request.person.clone();
        match request.asked.clone() {
            Asked::TimeOff(off) => return self.set_time_off(&person, TimeOff { status: Approval::Approved, ..off }),
            Asked::Wish(AskedWish { on, to_work: true, shift, .. }) => {
                self.add_wish(Wish::For { person, on, shift, cost: None })
            }
            Asked::Wish(AskedWish { on, shift, .. }) => self.add_wish(Wish::Against { person, on, shift, cost: None }),
        }
        None
    }

    /// Leave that is refused stays on record.
    pub fn refuse(&mut self, request: &Request) {
        self.withdraw(request);
        if let Asked::TimeOff(off) = &request.asked {
            self.set_time_off(&request.person, TimeOff { status: Approval::Refused, ..off.clone() });
        }
    }

    fn withdraw(&mut self, Request { person, asked }: &Request) {
        let Asked::Wish(wish) = asked else { return };
        for entry in self.staff.iter_mut().filter(|entry| entry.name == *person) {
            entry.requests.retain(|held| (held.on, held.to_work, &held.shift) != (wish.on, wish.to_work, &wish.shift));
        }
    }
}
