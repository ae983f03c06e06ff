//! The little of Pumpkin that the model needs: whole variables, clauses and sums.

use pumpkin_conflict_resolvers::resolvers::ResolutionResolver;
use pumpkin_core::Solver;
use pumpkin_core::options::SolverOptions;
use pumpkin_core::predicates::{Predicate, PredicateConstructor};
use pumpkin_core::proof::ConstraintTag;
use pumpkin_core::rand::{SeedableRng, rngs::SmallRng};
use pumpkin_core::results::{ProblemSolution, SatisfactionResultUnderAssumptions as Outcome, Solution};
use pumpkin_core::variables::{AffineView, DomainId, TransformableVariable};

use super::meter::Watched;
use crate::solving::Budget;

/// Pumpkin counts in 32 bits, and a sum is compared with a variable as large.
const LARGEST_SUM: i64 = i32::MAX as i64 / 4;

/// Never negative.
pub type Var = DomainId;
/// Weights and variables.
pub type Sum = Vec<(i64, Var)>;

pub struct Engine {
    solver: Solver,
    tag: ConstraintTag,
    /// Made at the first search, once every variable exists.
    brancher: Option<Watched>,
    resolver: ResolutionResolver,
    /// Always 1.
    pub one: Var,
    pub work: u64,
    /// A sum was too large and was left out, so the model is not to be searched.
    pub overflowed: bool,
}

pub struct Values(Solution);

pub enum Reply {
    Found(Values),
    Impossible,
    Stopped,
}

impl Values {
    pub fn is_set(&self, flag: Var) -> bool {
        self.0.get_integer_value(flag) > 0
    }
}

pub fn yes(flag: Var) -> Predicate {
    flag.lower_bound_predicate(1)
}

pub fn no(flag: Var) -> Predicate {
    at_most(flag, 0)
}

pub fn at_most(variable: Var, most: i128) -> Predicate {
    variable.upper_bound_predicate(most.min(LARGEST_SUM.into()) as i32)
}

pub fn negated(sum: &[(i64, Var)]) -> Sum {
    sum.iter().map(|&(weight, variable)| (-weight, variable)).collect()
}

impl Engine {
    pub fn new(seed: u64) -> Self {
        let mut solver = Solver::with_options(SolverOptions {
            random_generator: SmallRng::seed_from_u64(seed),
            ..SolverOptions::default()
        });
        let (tag, one) = (solver.new_constraint_tag(), solver.new_bounded_integer(1, 1));
        Self { solver, tag, brancher: None, resolver: ResolutionResolver::default(), one, work: 0, overflowed: false }
    }

    pub fn flag(&mut self) -> Var {
        self.solver.new_bounded_integer(0, 1)
    }

    pub fn clause(&mut self, any_of: impl IntoIterator<Item = Predicate>) {
        self.solver.add_clause(any_of, self.tag);
    }

    pub fn equate_to_any(&mut self, flag: Var, others: &[Var]) {
        self.clause(others.iter().copied().map(yes).chain([no(flag)]));
        others.iter().for_each(|&other| self.clause([no(other), yes(flag)]));
    }

    pub fn any(&mut self, flags: &[Var]) -> Var {
        if let [only] = flags {
            return *only;
        }
        let any = self.flag();
        self.equate_to_any(any, flags);
        any
    }

    pub fn all(&mut self, flags: &[Var]) -> Var {
        if let [only] = flags {
            return *only;
        }
        let all = self.flag();
        self.clause(flags.iter().copied().map(no).chain([yes(all)]));
        flags.iter().for_each(|&flag| self.clause([no(all), yes(flag)]));
        all
    }

    /// Set when `flag` is and `other` is not.
    pub fn without(&mut self, flag: Var, other: Var) -> Var {
        let alone = self.flag();
        self.clause([no(flag), yes(other), yes(alone)]);
        self.clause([no(alone), yes(flag)]);
        self.clause([no(alone), no(other)]);
        alone
    }

    pub fn square(&mut self, variable: Var) -> Var {
        let most = i64::from(self.solver.upper_bound(&variable)).pow(2);
        if most > LARGEST_SUM {
            self.overflowed = true;
            return self.one;
        }
        let square = self.solver.new_bounded_integer(0, most as i32);
        self.solver.add_constraint(pumpkin_constraints::times(variable, variable, square, self.tag)).post();
        square
    }

    pub fn equate(&mut self, sum: Sum, value: i64) {
        self.keep_at_most(negated(&sum), -value);
        self.keep_at_most(sum, value);
    }

    /// A variable equal to a sum of flags.
    pub fn total(&mut self, flags: &[(i64, Var)]) -> Var {
        let total = self.excess(flags, 0, 1);
        self.keep_at_most([negated(flags), vec![(1, total)]].concat(), 0);
        total
    }

    /// A variable that is no less than `(sum - limit) / unit`.
    pub fn excess(&mut self, sum: &[(i64, Var)], limit: i64, unit: i64) -> Var {
        let reach =
            |&(weight, variable): &(i64, Var)| weight.saturating_mul(self.solver.upper_bound(&variable).max(1).into());
        if sum.iter().map(reach).fold(limit.abs(), |all, part| all.saturating_add(part.saturating_abs())) > LARGEST_SUM
        {
            self.overflowed = true;
            return self.one;
        }
        let largest = (sum.iter().map(reach).filter(|&part| part > 0).sum::<i64>() - limit).max(0);
        let excess = self.solver.new_bounded_integer(0, ((largest + unit - 1) / unit) as i32);
        self.keep_at_most([sum, &[(-unit, excess)]].concat(), limit);
        excess
    }

    fn keep_at_most(&mut self, mut sum: Sum, limit: i64) {
        sum.sort_by_key(|term| term.1.id());
        let merged =
            sum.chunk_by(|one, next| one.1 == next.1).map(|same| (same.iter().map(|it| it.0).sum(), same[0].1));
        let scaled = |(weight, variable): (i64, Var)| (weight != 0).then(|| variable.scaled(weight as i32));
        let terms: Vec<AffineView<Var>> = merged.filter_map(scaled).collect();
        self.solver.add_constraint(pumpkin_constraints::less_than_or_equals(terms, limit as i32, self.tag)).post();
    }

    pub fn search(&mut self, assuming: Option<Predicate>, budget: &Budget) -> Reply {
        if budget.is_spent(self.work) {
            return Reply::Stopped;
        }
        let brancher = self.brancher.get_or_insert_with(|| Watched::new(self.solver.default_brancher()));
        let mut meter = brancher.meter(budget, &mut self.work);
        match self.solver.satisfy_under_assumptions(brancher, &mut meter, &mut self.resolver, assuming.as_slice()) {
            Outcome::Satisfiable(found) => Reply::Found(Values(found.solution().into())),
            Outcome::UnsatisfiableUnderAssumptions(_) | Outcome::Unsatisfiable(_) => Reply::Impossible,
            Outcome::Unknown(_) => Reply::Stopped,
        }
    }
}
