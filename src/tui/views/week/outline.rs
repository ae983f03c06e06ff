//! The rows and columns that a roster gives the Rota view. Finding them reads the whole model, and every
//! key and frame asks several times, so they are kept for as long as the model is on screen.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Weak};

use super::cover;
use crate::jobs::Rota;
use crate::roster::edit::{Figure, Need};
use crate::roster::model::Model;

pub struct Outline {
    pub needs: Vec<Need>,
    /// What the rows of demand show until the user chooses.
    pub figure: Figure,
    pub has_patterns: bool,
    model: Weak<Model>,
}

#[derive(Default)]
pub struct LastOutline(RefCell<Option<Rc<Outline>>>);

impl LastOutline {
    pub fn of(&self, rota: &Rota) -> Rc<Outline> {
        let kept: Option<Rc<Outline>> = self.0.take().filter(|it| it.model.as_ptr() == Arc::as_ptr(&rota.model));
        self.0.borrow_mut().insert(kept.unwrap_or_else(|| Rc::new(Outline::of(rota)))).clone()
    }
}

impl Outline {
    fn of(rota: &Rota) -> Self {
        let slots = || rota.model.slots.iter().filter(|slot| slot.audience.is_none());
        let is_all_desired: bool =
            slots().all(|slot| slot.asked().0 + slot.left_open == 0) && slots().any(|slot| slot.desired > 0);
        Self {
            needs: cover::needs(rota),
            figure: if is_all_desired { Figure::Desired } else { Figure::Required },
            has_patterns: rota.model.people.iter().any(|worker| worker.has_pattern()),
            model: Arc::downgrade(&rota.model),
        }
    }
}
