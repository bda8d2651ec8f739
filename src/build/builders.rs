//! The methods that builders share. Its users import `Input`, `Recipe` and `Value`.

/// Declares builders. Each flag and each value becomes a method that sets the field of its name.
macro_rules! builders {
    ($(
        $(#[$doc:meta])* $name:ident -> $handle:ident {
            $($(#[$field_doc:meta])* $sort:ident $field:ident,)*
        }
    )*) => {$(
        $(#[$doc])*
        #[derive(Clone, Debug)]
        #[must_use = "give it to `Design::build`"]
        pub struct $name(Recipe);

        impl $name {
            $(builders!(@$sort $(#[$field_doc])* $field);)*

            /// Gives it this id, and not one that is made from its type.
            pub fn named(mut self, id: &str) -> Self {
                self.0.id = Some(id.into());
                self
            }

            /// Sets any field as a document has it, in JSON. Dots lead to inner fields.
            pub fn field(self, field: &str, json: &str) -> Self {
                Self(self.0.with(field, Input::Text(json.to_owned())))
            }

            builders!(@$handle);
        }

        impl super::Build for $name {}

        impl super::sealed::Plan for $name {
            type Output = super::$handle;

            fn plan(
                self,
                design: &mut crate::Design,
            ) -> crate::error::Result<(crate::Edit, Self::Output)> {
                self.0.plan(design).map(|(edit, id)| (edit, super::$handle(id)))
            }
        }
    )*};
    (@flag $(#[$doc:meta])* $field:ident) => {
        $(#[$doc])*
        pub fn $field(self) -> Self {
            Self(self.0.with(stringify!($field), true))
        }
    };
    (@value $(#[$doc:meta])* $field:ident) => {
        $(#[$doc])*
        pub fn $field(self, value: impl Into<Value>) -> Self {
            Self(self.0.with(stringify!($field), Input::value(value)))
        }
    };
    (@vector $(#[$doc:meta])* $field:ident) => {
        $(#[$doc])*
        pub fn $field(self, vector: [f64; 3]) -> Self {
            Self(self.0.with(stringify!($field), Input::vector(vector)))
        }
    };
    (@Plane) => {};
    (@Axis) => {};
    (@Solid) => {
        /// Moves its origin there, after any turn.
        pub fn at(self, x: impl Into<Value>, y: impl Into<Value>, z: impl Into<Value>) -> Self {
            let place = Input::vector([x.into(), y.into(), z.into()]);
            Self(self.0.with("location.translation", place))
        }

        /// Turns it about an axis through its origin.
        pub fn turned(self, axis: [f64; 3], degrees: impl Into<Value>) -> Self {
            let turned = self.0.with("location.axis", Input::vector(axis));
            Self(turned.with("location.degrees", Input::value(degrees)))
        }

        /// Places it in a plane's frame, so that it rides with that plane.
        pub fn on(self, plane: &super::Plane) -> Self {
            Self(self.0.with("location.plane", plane.id()))
        }

        /// Gives it a colour in sRGB, which the solids made from it inherit.
        pub fn color(self, color: [f32; 3]) -> Self {
            Self(self.0.with("color", Input::Json(serde_json::json!(color))))
        }

        /// Gives it the name that a user sees, as do other programs.
        pub fn label(self, label: &str) -> Self {
            Self(self.0.with("label", label))
        }

        /// Cuts it out of a solid. The handle, and any id given, is then the result's.
        pub fn cut_from(mut self, solid: &super::Solid) -> Self {
            self.0.applied = Some(("cut", solid.clone()));
            self
        }

        /// Fuses it to a solid. The handle, and any id given, is then the result's.
        pub fn fused_to(mut self, solid: &super::Solid) -> Self {
            self.0.applied = Some(("fuse", solid.clone()));
            self
        }
    };
}

pub(super) use builders;
