//! Erlang C: how long callers wait, and how many agents keep the wait short.

use std::fmt;

use crate::scenario::{Minutes, Percent, Seconds};

/// The calls of one period, and the service wanted for them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Traffic {
    pub calls: f64,
    pub period: Minutes,
    pub handle_time: Seconds,
    pub answer_percent: Percent,
    pub answer_within: Seconds,
    pub shrinkage: Percent,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Service {
    /// Calls come in at least as fast as they are handled, so the queue grows without end.
    Overloaded,
    /// `level` is the share of calls answered in time and `waiting` the chance of any wait, both 0 to 1.
    Steady { level: f64, waiting: f64 },
}

const WHOLE: u64 = Percent::WHOLE.basis_points() as u64;

impl Traffic {
    pub fn erlangs(&self) -> f64 {
        self.calls * f64::from(self.handle_time.0) / (f64::from(self.period.0) * 60.0)
    }

    /// The fewest agents on the phones that meet the target.
    pub fn agents_needed(&self) -> u32 {
        let target: f64 = f64::from(self.answer_percent.basis_points()) / WHOLE as f64;
        let meets = |service: Service| matches!(service, Service::Steady { level, .. } if level >= target);
        self.service_by_agents().take_while(|&service| !meets(service)).count() as u32
    }

    /// The service that so many planned people give, after shrinkage.
    pub fn service(&self, people: u32) -> Service {
        let agents: u64 = u64::from(people) * self.share_on_phones() / WHOLE;
        self.service_by_agents().nth(agents as usize).unwrap_or(Service::Overloaded)
    }

    fn share_on_phones(&self) -> u64 {
        WHOLE.saturating_sub(self.shrinkage.basis_points().into()).max(1)
    }

    /// With 0, 1, 2… agents. The Erlang B recurrence stays within 0 to 1, where factorials overflow.
    fn service_by_agents(&self) -> impl Iterator<Item = Service> {
        let load: f64 = self.erlangs();
        let patience: f64 = f64::from(self.answer_within.0) / f64::from(self.handle_time.0.max(1));
        let blocking = std::iter::successors(Some((0.0_f64, 1.0_f64)), move |&(agents, blocked)| {
            Some((agents + 1.0, load * blocked / (agents + 1.0 + load * blocked)))
        });
        blocking.map(move |(agents, blocked)| {
            if load == 0.0 {
                return Service::Steady { level: 1.0, waiting: 0.0 };
            }
            if agents <= load {
                return Service::Overloaded;
            }
            let waiting: f64 = agents * blocked / (agents - load * (1.0 - blocked));
            Service::Steady { level: 1.0 - waiting * (-(agents - load) * patience).exp(), waiting }
        })
    }
}

/// Rounded down, so that a missed target never reads as met.
impl fmt::Display for Service {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overloaded => f.pad("Overloaded"),
            Self::Steady { level, .. } => f.pad(&format!("{}%", (level * 100.0).floor())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 180 s a call, 80% to be answered in 20 s.
    fn traffic(erlangs: f64) -> Traffic {
        Traffic {
            calls: erlangs * 10.0,
            period: Minutes(30),
            handle_time: Seconds(180),
            answer_percent: Percent::whole(80),
            answer_within: Seconds(20),
            shrinkage: Percent::default(),
        }
    }

    fn figures(service: Service) -> (String, String) {
        let Service::Steady { level, waiting } = service else { panic!("overloaded") };
        (format!("{level:.6}"), format!("{waiting:.6}"))
    }

    #[test]
    fn ten_erlangs_need_fourteen_agents() {
        assert_eq!(traffic(10.0).agents_needed(), 14);
        assert_eq!(figures(traffic(10.0).service(14)), ("0.888350".into(), "0.174132".into()));
        assert_eq!(traffic(10.0).service(14).to_string(), "88%");
    }

    #[test]
    fn heavy_traffic_does_not_overflow() {
        assert_eq!(figures(traffic(143.0).service(144)).1, "0.901283");
        assert_eq!(traffic(1000.0).agents_needed(), 1011);
    }

    #[test]
    fn too_few_agents_are_overloaded() {
        assert_eq!(traffic(15.9).service(14).to_string(), "Overloaded");
        assert_eq!(traffic(14.0).service(14), Service::Overloaded);
    }

    #[test]
    fn shrinkage_is_exact() {
        let shrunk: Traffic = Traffic { shrinkage: Percent::whole(30), ..traffic(17.0) };
        assert_eq!((shrunk.agents_needed(), shrunk.shrinkage.before_loss(21)), (21, 30));
        assert_eq!(shrunk.service(30), traffic(17.0).service(21));
    }

    #[test]
    fn no_calls_need_no_one() {
        assert_eq!(traffic(0.0).agents_needed(), 0);
        assert_eq!(traffic(0.0).service(0).to_string(), "100%");
    }
}
