//! Sets the properties of a file's objects, and notes which objects FreeCAD must recompute.

use std::collections::{BTreeMap, BTreeSet};

use nalgebra::{Isometry3, Unit, UnitQuaternion, Vector3};

use super::patch::Patch;
use super::{cells, shape};
use crate::freecad::error::Reason;
use crate::freecad::file::{Archive, ConstraintKind, Model, Object, Path, Xml, edge_sizes};
use crate::freecad::formula::Variable;

/// A placement as FreeCAD shows it.
#[derive(Clone, Copy)]
struct Placement {
    base: Vector3<f64>,
    axis: Vector3<f64>,
    degrees: f64,
}

pub struct Properties<'a> {
    pub model: &'a Model<'a>,
    pub archive: &'a Archive<'a>,
    patch: Patch,
    touched: BTreeSet<&'a str>,
    /// These are set in parts and written whole.
    placements: BTreeMap<(&'a str, String), Placement>,
    entries: BTreeMap<String, Vec<u8>>,
    renamed: BTreeMap<String, String>,
}

/// Changes to an archive's entries, by their present names.
pub struct Entries {
    pub entries: BTreeMap<String, Vec<u8>>,
    pub renamed: BTreeMap<String, String>,
}

impl Placement {
    fn rotation(&self) -> (Unit<Vector3<f64>>, UnitQuaternion<f64>) {
        let axis = Unit::try_new(self.axis, 1e-12).unwrap_or_else(Vector3::z_axis);
        (axis, UnitQuaternion::from_axis_angle(&axis, self.degrees.to_radians()))
    }
}

impl<'a> Properties<'a> {
    pub fn new(model: &'a Model<'a>, archive: &'a Archive<'a>) -> Self {
        let (patch, touched, placements, entries, renamed) = Default::default();
        Self { model, archive, patch, touched, placements, entries, renamed }
    }

    /// The patch, for a change to this object that FreeCAD must recompute.
    pub fn touch(&mut self, object: &Object<'a>) -> &mut Patch {
        self.touched.insert(object.name);
        &mut self.patch
    }

    /// Sets a label, a visibility or another property that holds one word.
    pub fn set_text(
        &mut self,
        object: &Object<'a>,
        property: &str,
        text: impl ToString,
    ) -> Option<()> {
        self.patch.set(object.element(property)?, "value", text);
        Some(())
    }

    /// Sets the number at a path such as `Length`, `Placement.Base.z`, `Constraints[3]` or `B2`.
    pub fn set(&mut self, object: &Object<'a>, path: &str, value: f64) -> Result<(), Reason> {
        let variable = Variable { object: object.name, path: path.into() };
        if let Some(cell) = variable.cell(object) {
            let content = cells::content(object, cell, value);
            self.touch(object).set(cell, "content", content);
            return Ok(());
        }
        let unknown = || Reason::from(format!("{}.{path} cannot be set", object.name));
        let place = Path::parse(path).ok_or_else(unknown)?;
        let element = object.element(place.property()).ok_or_else(unknown)?;
        if place.property() == "Placement" && !shape::can_move(object, self.archive) {
            return Err(format!(
                "the stored shape of {} is binary, and cannot be moved",
                object.name
            )
            .into());
        }
        match place {
            Path::Constraint(index) => return self.set_dimension(object, index, value),
            Path::Plain(_) if element.has_tag_name("Bool") => {
                self.touch(object).set(element, "value", value != 0.0)
            }
            Path::Plain(_) if element.has_tag_name("Integer") => {
                self.touch(object).set(element, "value", value.round())
            }
            Path::Plain(_) if value < 0.0 && is_length(element) => {
                return Err(format!("FreeCAD's {}.{path} cannot be negative", object.name).into());
            }
            Path::Plain(_) => self.touch(object).set(element, "value", value),
            Path::Component(_, axis) => {
                self.touch(object).set(element, ["valueX", "valueY", "valueZ"][axis], value)
            }
            Path::Base(property, axis) => self.placement(object, property).base[axis] = value,
            Path::Angle(property) => self.placement(object, property).degrees = value,
            Path::Axis(property, axis) => self.placement(object, property).axis[axis] = value,
            Path::Euler(..) => return Err(unknown()),
        }
        Ok(())
    }

    fn set_dimension(
        &mut self,
        sketch: &Object<'a>,
        index: usize,
        value: f64,
    ) -> Result<(), Reason> {
        let driving = sketch.constraint(index).filter(|constraint| constraint.is_driving);
        let constraint = driving.ok_or("in FreeCAD that dimension only measures")?;
        let value =
            if constraint.kind == ConstraintKind::Angle { value.to_radians() } else { value };
        self.touch(sketch).set(constraint.element, "Value", value);
        Ok(())
    }

    fn placement(&mut self, object: &Object<'a>, property: &str) -> &mut Placement {
        self.touched.insert(object.name);
        self.placements.entry((object.name, property.into())).or_insert_with(|| {
            let (axis, degrees) = object.turn(property);
            Placement { base: object.placement(property).translation.vector, axis, degrees }
        })
    }

    /// An object's placement as it will be written.
    pub fn placement_of(&self, object: &Object<'a>) -> Isometry3<f64> {
        match self.placements.get(&(object.name, "Placement".to_owned())) {
            Some(new) => Isometry3::from_parts(new.base.into(), new.rotation().1),
            None => object.placement("Placement"),
        }
    }

    /// Replaces an object's stored shape with a binary one, which FreeCAD knows by its extension.
    pub fn set_shape(&mut self, object: &Object<'a>, bytes: Vec<u8>) {
        let Some((element, name)) = object.element("Shape").zip(object.file("Shape")) else {
            return;
        };
        let binary = format!("{}.bin", name.rsplit_once('.').map_or(name, |(stem, _)| stem));
        self.touch(object).set(element, "file", &binary);
        self.renamed.insert(name.into(), binary);
        self.entries.insert(name.into(), bytes);
    }

    /// Sets both sizes of some edges of a Part fillet or chamfer.
    pub fn set_edge_sizes(
        &mut self,
        object: &Object<'a>,
        edges: &[usize],
        sizes: [f64; 2],
    ) -> Option<()> {
        let name = object.file("Edges")?;
        let stored = self.archive.entry(name).ok()??;
        edge_sizes::set(self.entries.entry(name.into()).or_insert(stored), edges, sizes);
        self.touched.insert(object.name);
        Some(())
    }

    /// Removes the expression that drives a path, which would undo a number put there.
    pub fn unbind(&mut self, object: &Object<'a>, path: &str) {
        let drives = |binding: &Xml| {
            let bound = binding.attribute("path").unwrap_or_default().trim_start_matches('.');
            let steps: Vec<_> =
                bound.split('.').map(|step| step.trim_matches(['<', '>'])).collect();
            let overrides = |bound: &str| {
                Path::parse(bound)
                    .zip(Path::parse(path))
                    .is_some_and(|(bound, path)| bound.overrides(path))
            };
            overrides(bound)
                || Variable::within(object, &steps, None)
                    .is_some_and(|bound| overrides(&bound.path))
        };
        for binding in object.items("ExpressionEngine", "Expression").filter(drives) {
            self.touch(object).remove(binding);
        }
    }

    /// The changes to the XML, and the other entries that have changed.
    pub fn finish(mut self, xml: &roxmltree::Document) -> (Patch, Entries) {
        for ((object, property), new @ Placement { base, degrees, .. }) in self.placements {
            let Some(object) = self.model.get(object) else { continue };
            let Some(element) = object.element(&property) else { continue };
            let (axis, turn) = new.rotation();
            let is_replaced =
                object.file("Shape").is_some_and(|name| self.renamed.contains_key(name));
            if property == "Placement" && !is_replaced {
                let placement = Isometry3::from_parts(base.into(), turn);
                self.entries.extend(shape::moved(object, &placement, self.archive));
            }
            let names = ["Px", "Py", "Pz", "Q0", "Q1", "Q2", "Q3", "Ox", "Oy", "Oz", "A"];
            let values = base
                .iter()
                .chain(&turn.coords)
                .chain(axis.iter())
                .copied()
                .chain([degrees.to_radians()]);
            // A link has its placement twice, and FreeCAD goes by the second.
            let twin = object.element("LinkPlacement").filter(|_| property == "Placement");
            for (name, value) in names.into_iter().zip(values) {
                [element].into_iter().chain(twin).for_each(|at| self.patch.set(at, name, value));
            }
        }
        let list = xml.root_element().children().filter(|list| list.has_tag_name("Objects"));
        for declared in
            list.flat_map(|list| list.children()).filter(|item| item.has_tag_name("Object"))
        {
            if declared.attribute("name").is_some_and(|name| self.touched.contains(name)) {
                self.patch.set(declared, "Touched", 1);
            }
        }
        (self.patch, Entries { entries: self.entries, renamed: self.renamed })
    }
}

fn is_length(value: Xml) -> bool {
    value.parent_element().and_then(|property| property.attribute("type"))
        == Some("App::PropertyLength")
}
