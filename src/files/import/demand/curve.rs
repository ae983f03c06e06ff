//! Figures at any step of time, brought to the plan's periods.

use super::{Record, Unit, When};
use crate::files::import::{Refusal, reading::Reading};
use crate::scenario::{Clock, Demand, Figures, Minutes, Span};

#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    pub from: Clock,
    /// Required (or calls), desired and most; empty where the table gives none.
    pub figures: [Figures; 3],
}

fn start(record: &Record) -> Minutes {
    if let When::From(clock, _) = record.when { clock.since_midnight() } else { Minutes::ZERO }
}

/// The time that each record covers. Times that run past midnight once are on the next day.
fn spans<'a>(records: &'a [Record], period: Minutes) -> Result<Vec<(Span, &'a Record)>, Refusal> {
    let falls: Vec<usize> =
        (1..records.len()).filter(|&index| start(&records[index]) < start(&records[index - 1])).collect();
    let next_day: usize = match falls[..] {
        [fall] if start(&records[records.len() - 1]) < start(&records[0]) && records.len() > 2 => fall,
        _ => records.len(),
    };
    let moment =
        |(index, record): (usize, &'a Record)| (start(record) + Minutes::DAY * i32::from(index >= next_day), record);
    let mut starts: Vec<(Minutes, &Record)> = records.iter().enumerate().map(moment).collect();
    starts.sort_by_key(|&(moment, _)| moment);
    let step: Minutes = starts.windows(2).map(|pair| pair[1].0 - pair[0].0).min().unwrap_or(period);
    let span = |&(start, record): &(Minutes, &'a Record)| match record.when {
        When::From(_, Some(end)) => (Span { start, end: end.next_from(start + Minutes(1)) }, record),
        _ => (Span { start, end: start + step }, record),
    };
    let spans: Vec<(Span, &Record)> = starts.iter().map(span).collect();
    match spans.windows(2).find(|pair| pair[0].0.start == pair[1].0.start || pair[0].0.overlaps(pair[1].0)) {
        Some(pair) => {
            let cause: String = format!("{} is there twice for the same day", Clock::at(pair[1].0.start));
            Err(Refusal::new(cause, "keep one, and write afternoons in 24-hour time").at(pair[1].1.place))
        }
        None => Ok(spans),
    }
}

/// Calls are shared out so that none is lost. A period needs as many people as any part of it does.
fn figure(spans: &[(Span, &Record)], slot: Span, which: usize, unit: Unit) -> Option<u32> {
    let first: usize = spans.partition_point(|(span, _)| span.end <= slot.start);
    let parts =
        spans[first..].iter().map_while(|&(span, record)| Some((span, span.meet(slot)?, record.figures[which])));
    match unit {
        Unit::People => parts.filter_map(|(.., figure)| figure).max(),
        Unit::Calls => parts
            .filter_map(|(span, part, calls)| {
                let calls: u64 = calls?.into();
                let by = |moment: Minutes| calls * (moment - span.start).0 as u64 / span.length().0 as u64;
                Some((by(part.end) - by(part.start)) as u32)
            })
            .reduce(u32::saturating_add),
    }
}

impl Curve {
    pub fn of(records: &[Record], period: Minutes, unit: Unit, reading: &mut Reading) -> Result<Self, Refusal> {
        let spans: Vec<(Span, &Record)> = spans(records, period)?;
        let (first, last): (Span, Span) = (spans[0].0, spans[spans.len() - 1].0);
        let from: Minutes = first.start - Minutes(first.start.0 % period.0);
        let slots: Vec<Span> = (from.0..last.end.0)
            .step_by(period.0 as usize)
            .map(|start| Span { start: Minutes(start), end: Minutes(start) + period })
            .collect();
        if first.length() != period {
            reading.note(format!("The table's steps of {} were brought to the plan's {period}", first.length()));
        }
        if let Some(pair) = spans.windows(2).find(|pair| pair[0].0.end < pair[1].0.start) {
            reading.note(format!(
                "Nothing is given from {} to {}: it counts as 0",
                Clock::at(pair[0].0.end),
                Clock::at(pair[1].0.start)
            ));
        }
        let given =
            |which: usize| slots.iter().map(|&slot| figure(&spans, slot, which, unit)).collect::<Vec<Option<u32>>>();
        let [required, desired, most]: [Vec<Option<u32>>; 3] = [0, 1, 2].map(given);
        let required: Figures = required.into_iter().map(Option::unwrap_or_default).collect();
        let any = |figures: &[Option<u32>]| figures.iter().any(Option::is_some);
        let filled = |figures: Vec<Option<u32>>, usual: &dyn Fn(usize) -> u32| -> Figures {
            let given = figures.iter().enumerate().filter(|_| any(&figures));
            given.map(|(index, figure)| figure.unwrap_or_else(|| usual(index))).collect()
        };
        let (desired, most): (Figures, Figures) =
            (filled(desired, &|index| required[index]), filled(most, &|_| Demand::NO_CAP));
        Ok(Self { from: Clock::at(from), figures: [required, desired, most] })
    }
}
