//! One page that needs nothing else, laid out for A4 landscape.

mod months;
mod roster;
mod timeline;

use super::{Costs, Plans, Rota};
use crate::files::display::printable;

/// Should a name ever slip through unescaped, it can still load and run nothing.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

/// The only way for a user's text into the page.
fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&#39;")
}

/// A table whose first row is headings and whose first column is names.
fn figures(rows: &[Vec<String>], is_total: impl Fn(usize) -> bool) -> String {
    let row = |cells: &[String], tag: &str| -> String {
        let cell = |(index, cell): (usize, &String)| match index {
            0 => format!("<th class=name>{}</th>", escape(cell)),
            _ => format!("<{tag}>{}</{tag}>", escape(cell)),
        };
        cells.iter().enumerate().map(cell).collect()
    };
    let class = |index: usize| if is_total(index - 1) { " class=total" } else { "" };
    let body: String = rows
        .iter()
        .enumerate()
        .skip(1)
        .map(|(index, cells)| format!("<tr{}>{}</tr>\n", class(index), row(cells, "td")))
        .collect();
    format!("<table class=figures><thead><tr>{}</tr></thead>\n<tbody>{body}</tbody></table>\n", row(&rows[0], "th"))
}

/// Even with costs, the page never says what one person is paid.
fn costs(plans: &Plans) -> String {
    let pay = plans.rota.iter().flat_map(|rota: &Rota| rota.pay_tables(&rota.payroll()));
    let tables = plans.cost_tables().into_iter().chain(pay);
    let tables: String =
        tables.map(|it| figures(&it.text(&plans.scenario.settings), |row| it.rows[row].is_total)).collect();
    let html = format!("<h2>Costs</h2>\n<div class=tables>{tables}</div>");
    let verdict: Vec<String> = plans.verdict().iter().map(|line| escape(line)).collect();
    format!("<div class=keep>{html}<p>{}</p></div>\n", verdict.join("<br>\n"))
}

pub fn write(plans: &Plans) -> String {
    let title: String = escape(&plans.title());
    let mut sections: Vec<String> = Vec::new();
    if let Some((rota, days)) = plans.rota.as_ref().zip(plans.one_page.clone()) {
        return document(&title, &[roster::Page { rota, is_for_wall: true }.on_one_page(days)]);
    }
    if let Some(rota) = &plans.rota {
        let page = roster::Page { rota, is_for_wall: plans.costs == Costs::Hidden };
        sections.push(format!("<p>{}</p>\n{}", rota.dates_in_words(), page.rota()));
        sections.extend(page.timeline());
    }
    if let Some((section, solutions)) = &plans.months {
        let charts = section.roles().zip(solutions).map(|(role, solution)| months::chart(role, &solution.staff));
        sections.push(format!(
            "<h2>People each month</h2>\n{}{}",
            charts.collect::<String>(),
            figures(&plans.month_rows(), |_| false)
        ));
    }
    sections.extend((plans.costs == Costs::Shown).then(|| costs(plans)));
    document(&title, &sections)
}

fn document(title: &str, sections: &[String]) -> String {
    format!(
        "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n\
         <meta name=viewport content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=Content-Security-Policy content=\"{POLICY}\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n<h1>{title}</h1>\n<section>\n{}</section>\n</html>\n",
        include_str!("page.css"),
        sections.join("</section>\n<section>\n"),
    )
}
