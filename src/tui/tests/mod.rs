//! Keys replayed against rendered screens.

mod bars;
mod day;
mod every_view;
mod files;
mod manual;
mod palette;
mod panel;
mod planning;
mod random;
mod typing;
mod week;
mod workplace;

use super::harness::Harness;

/// One van a day. Ana is the cheapest driver and Chloé the dearest, so the best plan is always plain.
const VANS: &str = r#"(version: 1, name: "Vans", roster: (
    starts: "2027-01-04", days: 7,
    shifts: [(id: "D", start: "08:00", end: "16:00")],
    demand: [Shift(shift: "D", required: [1], over_cost: 1)],
    staff: [(name: "Ana", wage: 10), (name: "Bilal", wage: 20), (name: "Chloé", wage: 30)],
))"#;

/// Ana's hours are pinned, and Bilal's are left to the planner.
const SHOP: &str = r#"(version: 1, name: "Shop", roster: (
    starts: "2027-01-04", days: 1, period: "1h",
    shifts: [(id: "D", start: "09:00", end: "17:00", length: ("4h", "7h"), breaks: [(length: "1h")], block: ("1h", "4h"))],
    demand: [Curve(from: "09:00", required: [1, 1, 1, 1, 1, 1, 1, 1], under_cost: 20, over_cost: 5)],
    staff: [(name: "Ana"), (name: "Bilal")],
    pins: [(person: "Ana", on: "Mon", shift: "D", time: "09:00-14:00", breaks: ["11:00-12:00"])],
))"#;

impl Harness {
    /// The sign and the shift of each of a person's days, such as `"D . D*"`, with `#` for away.
    fn days_of(&self, name: &str) -> String {
        let rota = self.app.rota().unwrap();
        let person: usize = rota.model.person_index(&name.into()).unwrap();
        let cell = |day: usize| {
            let text: String = super::rota::duties::written(rota, person, day).replace("off", ".").replace("away", "#");
            text + &super::rota::detail::mark(rota, person, day).map(|(sign, _)| sign.to_string()).unwrap_or_default()
        };
        (0..rota.model.days()).map(cell).collect::<Vec<String>>().join(" ")
    }
}
