//! One way to visit the numbers and references of any node, so that editing, dependencies and
//! renaming need no code for each operation.

use super::{Arity, Blob, Field, FieldKind, Scalar};
use serde::de::{self, DeserializeOwned, value::Error};
use tugcad_naming::{Id, Name};

/// The fields from a node down to a value, innermost first.
#[derive(Clone, Copy)]
pub(crate) struct Path<'a> {
    /// The key of the innermost: its field's name, unless it is an entry of a map.
    pub(crate) name: &'a str,
    pub(crate) field: &'static Field,
    pub(crate) outer: Option<&'a Path<'a>>,
}

impl<'a> Path<'a> {
    pub(crate) const fn new(field: &'static Field, outer: Option<&'a Path<'a>>) -> Self {
        Self { name: field.name, field, outer }
    }

    /// Such as `location.translation`.
    pub(crate) fn dotted(&self) -> String {
        match self.outer {
            Some(outer) => format!("{}.{}", outer.dotted(), self.name),
            None => self.name.to_owned(),
        }
    }

    pub(crate) fn is(&self, dotted: &str) -> bool {
        match (dotted.strip_suffix(self.name), self.outer) {
            (Some(rest), Some(outer)) => rest.strip_suffix('.').is_some_and(|rest| outer.is(rest)),
            (rest, _) => rest == Some(""),
        }
    }
}

pub(crate) enum Leaf<'a> {
    Scalar(&'a Scalar),
    Node(&'a Id),
    Name(&'a Name),
}

pub(crate) enum LeafMut<'a> {
    Scalar(&'a mut Scalar),
    Node(&'a mut Id),
    Name(&'a mut Name),
}

pub(crate) type Visitor<'v, 'a> = dyn FnMut(&Path<'_>, Leaf<'a>) + 'v;
pub(crate) type VisitorMut<'v> = dyn FnMut(&Path<'_>, LeafMut<'_>) + 'v;

/// A type that a field may have. The items of a list share its path.
pub(crate) trait Fields {
    /// None where the type does not tell, and the field must say.
    const KIND: Option<FieldKind>;
    const ARITY: Arity = Arity::One;

    fn visit<'a>(&'a self, _path: Option<&Path<'_>>, _visitor: &mut Visitor<'_, 'a>) {}
    fn visit_mut(&mut self, _path: Option<&Path<'_>>, _visitor: &mut VisitorMut<'_>) {}
}

macro_rules! leaves {
    ($($type:ty => $variant:ident),*) => {$(
        impl Fields for $type {
            const KIND: Option<FieldKind> = None;

            fn visit<'a>(&'a self, path: Option<&Path<'_>>, visitor: &mut Visitor<'_, 'a>) {
                if let Some(path) = path {
                    visitor(path, Leaf::$variant(self));
                }
            }

            fn visit_mut(&mut self, path: Option<&Path<'_>>, visitor: &mut VisitorMut<'_>) {
                if let Some(path) = path {
                    visitor(path, LeafMut::$variant(self));
                }
            }
        }
    )*};
}
leaves!(Scalar => Scalar, Id => Node, Name => Name);

macro_rules! plain {
    ($($type:ty => $kind:ident),*) => {$(
        impl Fields for $type {
            const KIND: Option<FieldKind> = Some(FieldKind::$kind);
        }
    )*};
}
plain!(bool => Flag, String => Text, f64 => Number, u32 => Integer, Blob => Data);

macro_rules! lists {
    ($([$($generics:tt)*] $type:ty => $arity:expr),*) => {$(
        impl<$($generics)*> Fields for $type {
            const KIND: Option<FieldKind> = T::KIND;
            const ARITY: Arity = $arity;

            fn visit<'a>(&'a self, path: Option<&Path<'_>>, visitor: &mut Visitor<'_, 'a>) {
                self.iter().for_each(|item| item.visit(path, visitor));
            }

            fn visit_mut(&mut self, path: Option<&Path<'_>>, visitor: &mut VisitorMut<'_>) {
                self.iter_mut().for_each(|item| item.visit_mut(path, visitor));
            }
        }
    )*};
}
lists!(
    [T: Fields] Option<T> => T::ARITY,
    [T: Fields] Vec<T> => Arity::Many,
    [T: Fields, const N: usize] [T; N] => Arity::Exactly(N)
);

/// The kind of a field that holds the enum `T`, whose words are asked of its reader.
pub(crate) const fn choices<T: DeserializeOwned>() -> Option<FieldKind> {
    Some(FieldKind::Choice(|| {
        let mut words = VariantNames(&[]);
        T::deserialize(&mut words).ok();
        words.0
    }))
}

/// A deserializer that reads nothing, and notes the variants that it is told to expect.
struct VariantNames(&'static [&'static str]);

impl<'de> de::Deserializer<'de> for &mut VariantNames {
    type Error = Error;

    fn deserialize_any<V: de::Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        Err(de::Error::custom("there is nothing to read"))
    }

    fn deserialize_enum<V: de::Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.0 = variants;
        self.deserialize_any(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}
