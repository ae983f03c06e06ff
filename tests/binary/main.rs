//! Tests that run the built `rotaplan`.

mod cycle;
mod day;
mod files;
mod months;
mod planner;
mod search;
mod support;
mod tables;
mod why;
