//! Tests that run the built `rotaplan`.

mod cycle;
mod day;
mod files;
mod layers;
mod manual;
mod months;
mod pay;
mod planner;
mod released;
mod support;
mod tables;
mod why;
mod year;
