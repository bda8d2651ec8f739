//! The list of operations.

use super::*;
use crate::field::{FieldKind, Fields, Leaf, Makes, Path, Role, Visitor, VisitorMut};
use crate::{Id, Outcome};
use serde::{Deserialize, Serialize};

/// What every operation declares, beside its fields.
pub(crate) trait Operation: Fields {
    /// The faces that it makes.
    const LABELS: &[FaceLabel] = &[];
    /// The place among its labels' arguments of a fixed word, such as `left`, which is no node's id.
    const FIXED_WORD: Option<usize> = None;

    /// Evaluates its expressions and references, with no OpenCASCADE call.
    fn resolve(&self, scope: &dyn Scope) -> Outcome<Value>;

    /// Whether it merges the faces that it brings flush.
    fn merges_faces(&self) -> bool {
        false
    }
}

const fn describe<T: Operation>(
    type_name: &'static str,
    title: &'static str,
    category: Category,
    makes: Makes,
) -> Description {
    let Some(FieldKind::Record(record)) = T::KIND else { panic!("an operation is a struct") };
    let (doc, fields, labels, fixed_word) = (record.doc, record.fields, T::LABELS, T::FIXED_WORD);
    Description { type_name, title, doc, category, makes, fields, labels, fixed_word }
}

macro_rules! operations {
    ($($name:literal => $variant:ident($type:ty), $title:literal, $category:ident -> $makes:ident;)*) => {
        /// What a node makes, and from what.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(tag = "type")]
        #[non_exhaustive]
        #[allow(clippy::large_enum_variant, reason = "nodes are shared, and seldom moved")]
        pub enum Op {
            $(
                #[doc = concat!("`", $name, "`")]
                #[serde(rename = $name)]
                $variant($type),
            )*
        }

        impl Description {
            /// Of every operation.
            pub const ALL: &[&Self] =
                &[$(&describe::<$type>($name, $title, Category::$category, Makes::$makes)),*];
        }

        impl Op {
            /// Every `type` that a node may have.
            pub const TYPES: &[&str] = &[$($name),*];

            /// What it says of itself.
            pub fn description(&self) -> &'static Description {
                enum Place { $($variant),* }
                Description::ALL[match self { $(Self::$variant(_) => Place::$variant as usize,)* }]
            }

            /// Whether it merges the faces that it brings flush.
            pub fn merges_faces(&self) -> bool {
                match self { $(Self::$variant(op) => op.merges_faces(),)* }
            }

            pub(crate) fn resolve(&self, scope: &dyn Scope) -> Outcome<Value> {
                match self { $(Self::$variant(op) => op.resolve(scope),)* }
            }
        }

        impl Fields for Op {
            const KIND: Option<FieldKind> = None;

            fn visit<'a>(&'a self, path: Option<&Path<'_>>, visitor: &mut Visitor<'_, 'a>) {
                match self { $(Self::$variant(op) => op.visit(path, visitor),)* }
            }

            fn visit_mut(&mut self, path: Option<&Path<'_>>, visitor: &mut VisitorMut<'_>) {
                match self { $(Self::$variant(op) => op.visit_mut(path, visitor),)* }
            }
        }
    };
}

operations! {
    "plane" => Plane(Plane), "plane", Datum -> Plane;
    "frame" => Frame(Frame), "attached plane", Datum -> Plane;
    "axis" => Axis(Axis), "axis", Datum -> Axis;
    "profile" => Profile(Profile), "profile", Sketch -> Profile;
    "point" => Point(Point), "point", Sketch -> Point;
    "line" => Line(Line), "line", Sketch -> Curve;
    "arc" => Arc(Arc), "arc", Sketch -> Curve;
    "circle" => Circle(Circle), "circle", Sketch -> Curve;
    "ellipse" => Ellipse(Ellipse), "ellipse", Sketch -> Curve;
    "spline" => Spline(Spline), "spline", Sketch -> Curve;
    "constraint" => Constraint(Constraint), "constraint", Sketch -> Constraint;
    "external" => External(External), "projection", Sketch -> Constraint;
    "extrude" => Extrude(Extrude), "extrude", Sketched -> Solid;
    "revolve" => Revolve(Revolve), "revolve", Sketched -> Solid;
    "sweep" => Sweep(Sweep), "sweep", Sketched -> Solid;
    "helix" => Helix(Helix), "helix", Sketched -> Solid;
    "thread" => Thread(Thread), "thread", Sketched -> Solid;
    "loft" => Loft(Loft), "loft", Sketched -> Solid;
    "hole" => Hole(Hole), "hole", Sketched -> Solid;
    "box" => Box(Cuboid), "box", Primitive -> Solid;
    "cylinder" => Cylinder(Cylinder), "cylinder", Primitive -> Solid;
    "cone" => Cone(Cone), "cone", Primitive -> Solid;
    "sphere" => Sphere(Sphere), "sphere", Primitive -> Solid;
    "torus" => Torus(Torus), "torus", Primitive -> Solid;
    "fuse" => Fuse(Boolean), "join", Boolean -> Solid;
    "cut" => Cut(Boolean), "cut", Boolean -> Solid;
    "common" => Common(Boolean), "intersect", Boolean -> Solid;
    "fillet" => Fillet(Fillet), "fillet", Blend -> Solid;
    "variable_fillet" => VariableFillet(VariableFillet), "variable fillet", Blend -> Solid;
    "chamfer" => Chamfer(Chamfer), "chamfer", Blend -> Solid;
    "shell" => Shell(Shell), "shell", Modifier -> Solid;
    "offset" => Offset(Offset), "offset", Modifier -> Solid;
    "draft" => Draft(Draft), "draft", Modifier -> Solid;
    "mirror" => Mirror(Mirror), "mirror", Pattern -> Solid;
    "linear_pattern" => LinearPattern(LinearPattern), "linear pattern", Pattern -> Solid;
    "circular_pattern" => CircularPattern(CircularPattern), "circular pattern", Pattern -> Solid;
    "direct" => Direct(Direct), "direct edit", Direct -> Solid;
    "imported" => Imported(Imported), "imported solid", Imported -> Solid;
    "instance" => Instance(Instance), "instance", Assembly -> Solid;
    "group" => Group(Group), "group", Assembly -> Solid;
}

impl Op {
    /// Its `type` in a document.
    pub fn type_name(&self) -> &'static str {
        self.description().type_name
    }

    /// Whether it makes a solid.
    pub fn is_solid(&self) -> bool {
        self.description().makes == Makes::Solid
    }

    /// Whether it makes a point or curve of a sketch.
    pub fn is_sketched(&self) -> bool {
        matches!(self.description().makes, Makes::Point | Makes::Curve)
    }

    /// Whether it constrains a sketch.
    pub fn is_constraint(&self) -> bool {
        self.description().makes == Makes::Constraint
    }

    /// The solids that go into it. The first passes through when it fails.
    pub fn consumes(&self) -> Vec<&Id> {
        let mut solids = Vec::new();
        if self.is_solid() {
            self.visit(None, &mut |path, leaf| match leaf {
                Leaf::Node(id) if path.field.role == Role::Input => solids.push(id),
                _ => {}
            });
        }
        solids
    }

    /// Whether it holds only copies of its input, and not the input itself.
    pub(crate) fn drops_original(&self) -> bool {
        match self {
            Self::Mirror(op) => op.copies_only,
            Self::LinearPattern(op) => op.copies_only,
            Self::CircularPattern(op) => op.copies_only,
            _ => false,
        }
    }

    /// Whether the inside of the solid `input` becomes the outside of this one.
    pub(crate) fn inverts(&self, input: &Id) -> bool {
        matches!(self, Self::Cut(cut) if cut.b == *input)
    }
}
