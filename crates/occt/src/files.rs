//! OpenCASCADE's own text format, and STEP.

use crate::error::{Result, failed, require};
use crate::{Item, Shape, StepGroup, StepInstance, ffi};
use nalgebra::{Isometry3, UnitQuaternion};

impl Shape {
    /// The shape in the text format of `.brep` files and of FreeCAD's `.brp`, with no mesh.
    pub fn to_brep(&self) -> Result<Vec<u8>> {
        ffi::write_brep(self.raw()).map_err(failed("writing a B-rep"))
    }

    /// The shape in FreeCAD's binary format, which loses no digit. It stays where it is, but
    /// `location` is stored as its own, which FreeCAD takes for the placement. Each round edge in
    /// `circles` is written with the axes given, which must lie in its plane; it is no seam.
    pub fn to_binary_brep(
        &self,
        location: &Isometry3<f64>,
        circles: &[(usize, UnitQuaternion<f64>)],
    ) -> Result<Vec<u8>> {
        let edges = circles.iter().map(|&(edge, _)| self.require_item(Item::edge(edge)));
        let edges = edges.collect::<Result<Vec<_>>>()?;
        let pose =
            |&(_, axes): &(usize, _)| (&Isometry3::from_parts(Default::default(), axes)).into();
        let frames: Vec<_> = circles.iter().map(pose).collect();
        ffi::write_binary(self.raw(), &location.into(), &edges, &frames)
            .map_err(failed("writing a B-rep"))
    }

    /// Reads any version of that format, or of the binary one. Items are numbered as FreeCAD does, but from zero.
    pub fn from_brep(text: &[u8]) -> Result<Self> {
        require(!is_cut_short(text), || "the B-rep is cut short or in another format".into())?;
        ffi::read_brep(text).map(Self::new).map_err(failed("reading a B-rep"))
    }
}

/// The text reader crashes on a file that ends early. A whole one announces its shapes, ends each
/// with a star, and then names the root and its location.
fn is_cut_short(text: &[u8]) -> bool {
    if text.trim_ascii_start().starts_with(b"Open CASCADE Topology V") {
        return false;
    }
    let text = String::from_utf8_lossy(text);
    let Some((_, shapes)) = text.split_once("\nTShapes") else { return true };
    let count = shapes.split_whitespace().next().and_then(|count| count.parse::<usize>().ok());
    let root = shapes.split('*').nth(count.unwrap_or(usize::MAX));
    root.is_none_or(|root| root.split_whitespace().count() < 2)
}

/// The contents of a STEP file, in millimetres.
#[derive(Clone, Debug, Default)]
pub struct StepModel {
    /// The name of the whole.
    pub name: String,
    /// Each shape once, in its own frame.
    pub parts: Vec<StepPart>,
    /// Every use of a part, through all levels of assembly. A lone part has one.
    pub instances: Vec<StepInstance>,
}

/// A shape that a STEP file may use many times.
#[derive(Clone, Debug)]
pub struct StepPart {
    /// The product's name.
    pub name: String,
    /// Its geometry.
    pub shape: Shape,
    /// Red, green and blue in sRGB, from 0 to 1.
    pub color: Option<[f32; 3]>,
    /// The faces that have another colour, by their numbers.
    pub face_colors: Vec<(usize, [f32; 3])>,
}

impl From<&ffi::Group> for StepGroup {
    fn from(group: &ffi::Group) -> Self {
        Self { name: group.name.clone(), key: group.key, placement: (&group.placement).into() }
    }
}

impl From<&StepGroup> for ffi::Group {
    fn from(group: &StepGroup) -> Self {
        Self { name: group.name.clone(), key: group.key, placement: (&group.placement).into() }
    }
}

impl StepModel {
    /// Reads the text of a STEP file, whatever its unit of length.
    pub fn read(text: &[u8]) -> Result<Self> {
        let file = ffi::read_step(text).map_err(failed("reading STEP"))?;
        let color = |rgb: [f32; 3]| (rgb[0] >= 0.0).then_some(rgb);
        let parts = file.parts.into_iter().map(|part| StepPart {
            name: part.name,
            shape: Shape::new(part.shape),
            color: color(part.color),
            face_colors: part.face_colors.iter().map(|own| (own.face, own.color)).collect(),
        });
        let instances = file.instances.into_iter().map(|instance| StepInstance {
            part: instance.part,
            name: instance.name,
            path: instance.path.iter().map(Into::into).collect(),
            placement: (&instance.placement).into(),
            color: color(instance.color),
        });
        Ok(Self { name: file.name, parts: parts.collect(), instances: instances.collect() })
    }

    /// The text of an AP214 file. One part at the origin is written with no assembly around it.
    pub fn write(&self) -> Result<Vec<u8>> {
        require(!self.instances.is_empty(), || "there is nothing to write".into())?;
        let known = self.instances.iter().all(|instance| instance.part < self.parts.len());
        require(known, || "an instance refers to a part that is not there".into())?;
        let color =
            |rgb: Option<[f32; 3]>| rgb.map_or([-1.0; 3], |rgb| rgb.map(|c| c.clamp(0.0, 1.0)));
        let names = crate::step_text::Names::default();
        let group =
            |group: &StepGroup| ffi::Group { name: names.stand_in(&group.name), ..group.into() };
        let shapes = Shape::handles(self.parts.iter().map(|part| &part.shape));
        let parts = self.parts.iter().zip(shapes).map(|(part, shape)| ffi::Product {
            name: names.stand_in(&part.name),
            shape,
            color: color(part.color),
            face_colors: (part.face_colors.iter())
                .filter(|(face, _)| *face < part.shape.count(crate::Kind::Face))
                .map(|&(face, rgb)| ffi::FaceColor { face, color: color(Some(rgb)) })
                .collect(),
        });
        let instances = self.instances.iter().map(|instance| ffi::Occurrence {
            part: instance.part,
            name: names.stand_in(&instance.name),
            path: instance.path.iter().map(group).collect(),
            placement: (&instance.placement).into(),
            color: color(instance.color),
        });
        let file = ffi::StepFile {
            name: names.stand_in(&self.name),
            parts: parts.collect(),
            instances: instances.collect(),
        };
        Ok(names.finish(&ffi::write_step(&file).map_err(failed("writing STEP"))?))
    }
}
