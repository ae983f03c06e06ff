//! A layer of a person's graph, laid out for a shortest path that keeps no counts.

use multiversion::multiversion;
use rustc_hash::FxHashMap;

use crate::roster::solver::problem::{Cost, FrameId, Layer, Weights};

use crate::roster::solver::pricing::lesser;

const LANES: usize = 16;

/// Nodes from which each choice leads to the same place, so that one vector prices them all.
struct Bundle {
    nodes: Vec<u32>,
    after_work: usize,
    /// By choice: the next node, and the cost from each of `nodes`.
    steps: Vec<(u32, [f32; LANES])>,
}

pub struct Steps {
    bundles: Vec<Bundle>,
    /// For each node, its bundle and its lane.
    places: Vec<(u32, u32)>,
}

/// The cheapest form of one choice on one day.
#[derive(Clone, Copy)]
pub struct Opening {
    pub choice: u32,
    pub form: FrameId,
    /// After a day off, and after a day worked.
    pub prices: [f32; 2],
}

/// Infinite where a personal rule is broken.
pub fn strict(cost: Cost, weights: &Weights) -> f32 {
    if cost.breaks_personal_rule() { f32::INFINITY } else { cost.weigh(weights) as f32 }
}

impl Steps {
    pub fn new(layer: &Layer, choices: usize, weights: &Weights) -> Self {
        let mut steps: Self = Self { bundles: Vec::new(), places: Vec::new() };
        let mut known: FxHashMap<(bool, Vec<u32>), usize> = FxHashMap::default();
        for (node, &after_work) in (0..).zip(&layer.after_work) {
            let next: Vec<u32> = (0..choices).map(|choice| layer.step(node, choice).0).collect();
            let at = known.entry((after_work, next.clone())).or_insert(usize::MAX);
            if steps.bundles.get(*at).is_none_or(|bundle| bundle.nodes.len() == LANES) {
                *at = steps.bundles.len();
                let blank: Vec<(u32, [f32; LANES])> = next.iter().map(|&next| (next, [f32::INFINITY; LANES])).collect();
                steps.bundles.push(Bundle { nodes: Vec::new(), after_work: after_work.into(), steps: blank });
            }
            let bundle = &mut steps.bundles[*at];
            for (choice, step) in bundle.steps.iter_mut().enumerate() {
                step.1[bundle.nodes.len()] = strict(layer.step(node, choice).1, weights);
            }
            steps.places.push((*at as u32, bundle.nodes.len() as u32));
            bundle.nodes.push(node);
        }
        steps
    }

    pub fn node_count(&self) -> usize {
        self.places.len()
    }

    pub fn bundle_count(&self) -> usize {
        self.bundles.len()
    }

    /// Fills the costs to go before the day from those after it.
    pub fn go_back(&self, openings: &[Opening], after: &[f32], before: &mut [f32]) {
        go_back(&self.bundles, openings, after, before);
    }

    /// The next node and the cost of the step.
    pub fn step(&self, node: u32, choice: u32) -> (u32, f32) {
        let (bundle, lane) = self.places[node as usize];
        let (next, costs) = &self.bundles[bundle as usize].steps[choice as usize];
        (*next, costs[lane as usize])
    }

    /// The form that begins the cheapest way from `node` to the end.
    pub fn cheapest(&self, node: u32, openings: &[Opening], after: &[f32]) -> FrameId {
        let (bundle, lane) = self.places[node as usize];
        let bundle = &self.bundles[bundle as usize];
        let mut best: (f32, FrameId) = (f32::INFINITY, 0);
        for opening in openings {
            let (next, costs) = &bundle.steps[opening.choice as usize];
            let value = opening.prices[bundle.after_work % 2] + after[*next as usize] + costs[lane as usize % LANES];
            best = if value < best.0 { (value, opening.form) } else { best };
        }
        best.1
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn go_back(bundles: &[Bundle], openings: &[Opening], after: &[f32], before: &mut [f32]) {
    for bundle in bundles {
        let mut least = [f32::INFINITY; LANES];
        for opening in openings {
            let (next, costs) = &bundle.steps[opening.choice as usize];
            let rest = opening.prices[bundle.after_work % 2] + after[*next as usize];
            least = std::array::from_fn(|lane| lesser(least[lane], costs[lane] + rest));
        }
        bundle.nodes.iter().zip(least).for_each(|(&node, value)| before[node as usize] = value);
    }
}
