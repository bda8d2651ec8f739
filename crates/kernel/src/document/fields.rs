//! One way to visit the numbers and references of any node, so that editing, dependencies and
//! renaming need no code for each operation.

use super::Scalar;
use tugcad_naming::{Id, Name};

/// The field names from a node down to a value, innermost first.
#[derive(Clone, Copy)]
pub(crate) struct Path<'a> {
    pub(crate) field: &'static str,
    pub(crate) outer: Option<&'a Path<'a>>,
}

impl Path<'_> {
    /// Such as `location.translation`.
    pub(crate) fn dotted(&self) -> String {
        match self.outer {
            Some(outer) => format!("{}.{}", outer.dotted(), self.field),
            None => self.field.to_owned(),
        }
    }

    pub(crate) fn is(&self, dotted: &str) -> bool {
        match (dotted.strip_suffix(self.field), self.outer) {
            (Some(rest), Some(outer)) => rest.strip_suffix('.').is_some_and(|rest| outer.is(rest)),
            (rest, _) => rest == Some(""),
        }
    }
}

pub(crate) enum Value<'a> {
    Scalar(&'a Scalar),
    Node(&'a Id),
    Name(&'a Name),
}

pub(crate) enum ValueMut<'a> {
    Scalar(&'a mut Scalar),
    Node(&'a mut Id),
    Name(&'a mut Name),
}

pub(crate) type Visitor<'v, 'a> = dyn FnMut(&Path<'_>, Value<'a>) + 'v;
pub(crate) type VisitorMut<'v> = dyn FnMut(&Path<'_>, ValueMut<'_>) + 'v;

/// Something that holds numbers, node ids or entity names. The items of a list share its path.
pub(crate) trait Fields {
    fn visit<'a>(&'a self, path: Option<&Path<'_>>, visitor: &mut Visitor<'_, 'a>);
    fn visit_mut(&mut self, path: Option<&Path<'_>>, visitor: &mut VisitorMut<'_>);
}

macro_rules! leaf {
    ($($type:ty => $variant:ident),*) => {$(
        impl Fields for $type {
            fn visit<'a>(&'a self, path: Option<&Path<'_>>, visitor: &mut Visitor<'_, 'a>) {
                if let Some(path) = path {
                    visitor(path, Value::$variant(self));
                }
            }

            fn visit_mut(&mut self, path: Option<&Path<'_>>, visitor: &mut VisitorMut<'_>) {
                if let Some(path) = path {
                    visitor(path, ValueMut::$variant(self));
                }
            }
        }
    )*};
}

leaf!(Scalar => Scalar, Id => Node, Name => Name);

macro_rules! list {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        impl<$($generics)*> Fields for $type {
            fn visit<'a>(&'a self, path: Option<&Path<'_>>, visitor: &mut Visitor<'_, 'a>) {
                self.iter().for_each(|item| item.visit(path, visitor));
            }

            fn visit_mut(&mut self, path: Option<&Path<'_>>, visitor: &mut VisitorMut<'_>) {
                self.iter_mut().for_each(|item| item.visit_mut(path, visitor));
            }
        }
    )*};
}

list!([T: Fields] Option<T>, [T: Fields] Vec<T>, [T: Fields, const N: usize] [T; N]);

/// `fields!(Extrude: profile, length)` lists the fields that hold numbers, ids or names.
macro_rules! fields {
    ($type:ty: $($field:ident),*) => {
        const _: () = {
            use $crate::document::fields::{Fields, Path, Visitor, VisitorMut};
            impl Fields for $type {
                fn visit<'a>(&'a self, _outer: Option<&Path<'_>>, _visitor: &mut Visitor<'_, 'a>) {
                    $(self.$field.visit(Some(&Path { field: stringify!($field), outer: _outer }), _visitor);)*
                }

                fn visit_mut(&mut self, _outer: Option<&Path<'_>>, _visitor: &mut VisitorMut<'_>) {
                    $(self.$field.visit_mut(Some(&Path { field: stringify!($field), outer: _outer }), _visitor);)*
                }
            }
        };
    };
}

pub(crate) use fields;

/// For `skip_serializing_if`.
pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
