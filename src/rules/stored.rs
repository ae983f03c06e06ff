//! A rule in a file: its kind's name around one flat list of fields, such as `Shifts(max: 5, cost: 10)`.

use serde::de::{self, DeserializeSeed, EnumAccess, MapAccess, VariantAccess, Visitor};
use serde::ser::SerializeStructVariant;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;

use super::kinds::{Kind, write_field};
use super::rule::Rule;

impl Serialize for Rule {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let about = self.kind.about();
        let index = Kind::KEYS.iter().position(|&key| key == about.key).unwrap_or_default();
        let mut fields = to.serialize_struct_variant("Rule", index as u32, about.key, about.fields.len())?;
        self.kind.write(&mut fields)?;
        write_field(&mut fields, "who", &self.who)?;
        write_field(&mut fields, "except", &self.except)?;
        write_field(&mut fields, "matters", &self.matters)?;
        write_field(&mut fields, "cost", &self.cost)?;
        write_field(&mut fields, "squared", &self.squared)?;
        fields.end()
    }
}

impl<'de> Deserialize<'de> for Rule {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_enum("Rule", Kind::KEYS, RuleVisitor(None))
    }
}

/// Reads the kind's name, and then, knowing the kind, its fields.
struct RuleVisitor(Option<Kind>);

impl<'de> Visitor<'de> for RuleVisitor {
    type Value = Rule;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a rule, such as Shifts(max: 5)")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, entry: A) -> Result<Rule, A::Error> {
        let (key, fields) = entry.variant_seed(Key { known: Kind::KEYS, is_field: false })?;
        let kind = Kind::blank(key);
        fields.struct_variant(kind.as_ref().map_or(&[], |kind| kind.about().fields), Self(kind))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Rule, A::Error> {
        let Some(kind) = self.0.clone() else { return Err(de::Error::invalid_type(de::Unexpected::Map, &self)) };
        let (known, mut rule, mut seen) = (kind.about().fields, Rule::from(kind), Vec::new());
        while let Some(key) = map.next_key_seed(Key { known, is_field: true })? {
            match key {
                _ if seen.contains(&key) => return Err(de::Error::duplicate_field(key)),
                "who" => rule.who = map.next_value()?,
                "except" => rule.except = map.next_value()?,
                "matters" => rule.matters = map.next_value()?,
                "cost" => rule.cost = map.next_value()?,
                "squared" => rule.squared = map.next_value()?,
                own => rule.kind.read(own, &mut map)?,
            }
            seen.push(key);
        }
        Ok(rule)
    }
}

/// The name of a kind or of a field.
struct Key {
    known: &'static [&'static str],
    is_field: bool,
}

impl<'de> DeserializeSeed<'de> for Key {
    type Value = &'static str;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<&'static str, D::Error> {
        from.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Key {
    type Value = &'static str;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a name")
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<&'static str, E> {
        let unknown = if self.is_field { E::unknown_field } else { E::unknown_variant };
        self.known.iter().copied().find(|&key| key == name).ok_or_else(|| unknown(name, self.known))
    }
}
