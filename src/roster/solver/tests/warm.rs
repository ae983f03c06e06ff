//! What one solve hands to the next.

use std::sync::atomic::AtomicBool;

use super::compile;
use super::random::parse;
use crate::roster::solver::crew::Crew;
use crate::roster::solver::local_search::state::State;
use crate::roster::solver::master::dive::{Scales, relax};
use crate::roster::solver::master::restricted::{Freed, RestrictedMaster};
use crate::roster::solver::pricing::Scope;
use crate::roster::solver::relaxation::Relaxation;
use crate::roster::solver::thread::WorkerThread;
use crate::solving::Budget;

/// The people missing in a master that starts with no one at work, and the relaxation that it comes to.
fn relaxed(away: &str, earlier: Option<&Relaxation>, rounds: usize) -> (f32, Relaxation) {
    let problem = compile(&parse(&format!(
        r#"(starts: "2027-01-04", days: 14, staff: [(name: "Ana", unavailable: [{away}]), (name: "Nurse", count: 5)],
        shifts: [(id: "D", start: "08:00", end: "16:00")], demand: [Shift(shift: "D", required: [4], over_cost: 1)],
        rules: [Shifts(max: 5, per: Week)])"#
    )));
    let (budget, open, crew) = (Budget::of_work(u64::MAX), AtomicBool::new(false), Crew::alone());
    let (state, mut thread) = (State::new(&problem, problem.cheapest_cells()), WorkerThread::new(&budget, &open, 0));
    let freed = Freed { subproblems: &problem.subproblems, totals: &[], is_everyone: true, crew: &crew };
    let mut master = RestrictedMaster::new(&state, &freed, &Scope::whole(&problem, &[]), &mut thread);
    earlier.iter().for_each(|earlier| master.recall(earlier, &mut thread));
    (0..rounds.min(1)).for_each(|_| relax(&mut master, Scales::of(&problem), rounds, &mut thread));
    (master.missing(), master.relaxation(&crew))
}

#[test]
fn a_master_takes_up_the_rows_of_the_last_but_for_those_that_an_edit_rules_out() {
    let (missing, settled) = relaxed("", None, 40);
    assert!(missing < 0.5 && relaxed("", None, 0).0 == 56.0);
    assert!((relaxed("", Some(&settled), 0).0 - missing).abs() < 0.01);
    let (missing, taken_up) = relaxed(r#""2027-01-04..2027-01-10""#, Some(&settled), 0);
    assert!(taken_up.mixes[0].iter().all(|(_, row)| row[..7].iter().all(|form| form.is_off())));
    assert!((2.0..=10.5).contains(&missing), "only Ana's shifts are lost, but {missing} are missing");
}
