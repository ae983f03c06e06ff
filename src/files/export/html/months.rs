//! The months as a chart: a bar for the people planned, and lines for the least and the most.

use super::escape;
use crate::scenario::{Headcount, Heads};

const WIDTH: f64 = 1000.0;
const TOP: f64 = 20.0;
const BASE: f64 = 230.0;
const MOST_LABELS: usize = 16;
const LONGEST_LABEL: usize = 10;

pub fn chart(section: &Headcount, staff: &[Heads]) -> String {
    let bounds = section.months.iter().map(|month| month.max.unwrap_or(month.min));
    let highest: f64 = bounds.chain(staff.iter().copied()).fold(Heads::ONE, Heads::max).to_f64();
    let y = |people: Heads| BASE - (BASE - TOP) * people.to_f64() / highest;
    let step: f64 = WIDTH / staff.len() as f64;
    let mut svg: String = String::new();
    for (index, (month, &people)) in section.months.iter().zip(staff).enumerate() {
        let (left, middle): (f64, f64) = (step * index as f64, step * (index as f64 + 0.5));
        let (x, width, top): (f64, f64, f64) = (left + step * 0.2, step * 0.6, y(people));
        svg += &format!("<rect x='{x:.1}' y='{top:.1}' width='{width:.1}' height='{:.1}' fill='#a9c8ee'/>", BASE - top);
        for (bound, style) in
            [(Some(month.min), "stroke='#1b1f24'"), (month.max, "stroke='#b45f06' stroke-dasharray='5 3'")]
        {
            svg.extend(bound.map(|bound| {
                format!(
                    "<path d='M{:.1} {:.1}h{:.1}' stroke-width='2' {style}/>",
                    left + step * 0.08,
                    y(bound),
                    step * 0.84
                )
            }));
        }
        if index % staff.len().div_ceil(MOST_LABELS) == 0 {
            let name: String = escape(&month.name.chars().take(LONGEST_LABEL).collect::<String>());
            svg += &format!("<text x='{middle:.1}' y='{:.1}' font-weight='bold'>{people}</text>", top - 5.0);
            svg += &format!("<text x='{middle:.1}' y='{:.1}'>{name}</text>\n", BASE + 16.0);
        }
    }
    let role: String =
        section.role.as_ref().map(|role| format!("<h3>{}</h3>", escape(role.as_str()))).unwrap_or_default();
    format!(
        "{role}<figure><svg viewBox='-20 0 {} {}' role=img aria-label='People planned each month'>\n{svg}\
         <path d='M0 {BASE}h{WIDTH}' stroke='#8a929b'/></svg>\n\
         <p>Bars: people planned. Solid line: the people needed. Dashed line: the most that you want.</p></figure>\n",
        WIDTH + 40.0,
        BASE + 22.0,
    )
}
