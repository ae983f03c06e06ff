//! What the views and the tools keep for themselves, each under its own type.

use std::any::Any;
use std::cell::OnceCell;

/// A state starts from its default when it is first asked for. The list only grows, so that a draw, which has no
/// `&mut`, can be the first to ask.
#[derive(Default)]
pub struct States(OnceCell<(Box<dyn Any>, Box<States>)>);

impl States {
    pub fn get<T: Any + Default>(&self) -> &T {
        let (first, rest) = self.0.get_or_init(|| (Box::new(T::default()), Box::default()));
        first.downcast_ref().unwrap_or_else(|| rest.get())
    }

    pub fn get_mut<T: Any + Default>(&mut self) -> &mut T {
        self.get::<T>();
        let (first, rest) = self.0.get_mut().expect("`get` has filled it");
        first.downcast_mut().unwrap_or_else(|| rest.get_mut())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_type_has_one_state_that_starts_from_its_default() {
        let mut states = States::default();
        assert_eq!(*states.get::<u8>(), 0);
        *states.get_mut::<u16>() += 2;
        *states.get_mut::<u8>() += 1;
        assert_eq!((*states.get::<u8>(), *states.get::<u16>()), (1, 2));
    }
}
