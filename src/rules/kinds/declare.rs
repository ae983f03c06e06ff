//! The macros by which a rule's file declares its fields, and by which the list makes one type of them all.

use serde::Serialize;
use serde::ser::SerializeStructVariant;

use crate::rules::importance::Importance;
use crate::values::is_default;

/// What is said of a kind of rule, whatever its figures.
pub struct About {
    /// Its name in a file.
    pub key: &'static str,
    /// Its name on screen.
    pub name: &'static str,
    /// What a unit of its price is charged for.
    pub unit: &'static str,
    /// Words that someone might type when looking for it.
    pub found_by: &'static str,
    /// How much a new one matters; `None` if it must hold.
    pub matters: Option<Importance>,
    /// Their names in a file.
    pub fields: &'static [&'static str],
    /// Its doc comment, which the manual quotes.
    #[cfg(test)]
    pub meaning: &'static str,
}

/// A field at its default is left out.
pub fn write_field<S: SerializeStructVariant, T: Serialize + Default + PartialEq>(
    to: &mut S,
    key: &'static str,
    value: &T,
) -> Result<(), S::Error> {
    if is_default(value) { Ok(()) } else { to.serialize_field(key, value) }
}

/// The doc comment is the rule's entry in the manual.
///
/// Each field has its type, the value that a new rule starts from if that is not the default, its label in the
/// form, what it means while empty where that is not "any", and for a limit which end it is.
macro_rules! kind {
    (
        $(#[doc = $doc:literal])*
        $kind:ident $name:literal, for each $unit:literal, $(matters $matters:ident,)? found by $words:literal {
            $($field:ident: $type:ty $(= $new:expr)? => $label:literal $(or $blank:literal)? $(($end:ident))?),* $(,)?
        }
    ) => {
        $(#[doc = $doc])*
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct $kind {
            $(pub $field: $type,)*
        }

        impl $kind {
            pub(super) const ABOUT: super::About = super::About {
                key: stringify!($kind),
                name: $name,
                unit: $unit,
                found_by: $words,
                matters: kind!(@some $($crate::rules::importance::Importance::$matters)?),
                fields: &[$(stringify!($field),)* "who", "except", "matters", "cost", "squared"],
                #[cfg(test)]
                meaning: concat!($($doc),*),
            };

            pub(super) fn starter() -> Self {
                Self { $($field: kind!(@new $($new)?),)* }
            }

            pub(super) fn parameters(&mut self) -> Vec<$crate::rules::parameter::Parameter<'_>> {
                vec![$($crate::rules::parameter::Parameter {
                    key: stringify!($field),
                    label: $label,
                    blank: kind!(@some $($blank)?),
                    end: kind!(@some $($crate::rules::parameter::End::$end)?),
                    value: &mut self.$field,
                }),*]
            }

            pub(super) fn read<'de, A: serde::de::MapAccess<'de>>(&mut self, _key: &str, _from: &mut A) -> Result<(), A::Error> {
                $(if _key == stringify!($field) {
                    self.$field = _from.next_value()?;
                })*
                Ok(())
            }

            pub(super) fn write<S: serde::ser::SerializeStructVariant>(&self, _to: &mut S) -> Result<(), S::Error> {
                $(super::write_field(_to, stringify!($field), &self.$field)?;)*
                Ok(())
            }
        }
    };
    (@some) => { None };
    (@some $value:expr) => { Some($value) };
    (@new) => { Default::default() };
    (@new $value:expr) => { $value };
}

macro_rules! kinds {
    ($($file:ident::$kind:ident,)*) => {
        $(
            mod $file;
            pub use $file::$kind;

            impl From<$kind> for Kind {
                fn from(kind: $kind) -> Self {
                    Self::$kind(kind)
                }
            }
        )*

        #[derive(Clone, Debug, PartialEq)]
        pub enum Kind {
            $($kind($kind),)*
        }

        impl Kind {
            pub const KEYS: &[&str] = &[$(stringify!($kind)),*];

            pub(super) fn starters() -> Vec<Self> {
                vec![$($kind::starter().into()),*]
            }

            /// With every field left out.
            pub fn blank(key: &str) -> Option<Self> {
                None$(.or_else(|| (key == stringify!($kind)).then(|| $kind::default().into())))*
            }

            pub fn about(&self) -> &'static About {
                match self { $(Self::$kind(_) => &$kind::ABOUT,)* }
            }

            pub(super) fn meaning(&self) -> &dyn super::meaning::Meaning {
                match self { $(Self::$kind(kind) => kind,)* }
            }

            pub fn parameters(&mut self) -> Vec<super::parameter::Parameter<'_>> {
                match self { $(Self::$kind(kind) => kind.parameters(),)* }
            }

            pub(super) fn read<'de, A: serde::de::MapAccess<'de>>(&mut self, key: &str, from: &mut A) -> Result<(), A::Error> {
                match self { $(Self::$kind(kind) => kind.read(key, from),)* }
            }

            pub(super) fn write<S: serde::ser::SerializeStructVariant>(&self, to: &mut S) -> Result<(), S::Error> {
                match self { $(Self::$kind(kind) => kind.write(to),)* }
            }
        }
    };
}
