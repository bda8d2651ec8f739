//! The colours of single faces.

use crate::{Color, Document, Label, Op};
use tugcad_naming::Tag;

impl Document {
    /// The colour that a face brought with it, if it is imported or a piece of such a face.
    pub fn face_color(&self, face: &Label) -> Option<Color> {
        let mut imported =
            face.constituents().into_iter().filter(|it| Tag::of(it) == Tag::IMPORTED);
        imported.find_map(|label| {
            let Op::Imported(solid) = &self.node(label.operation())?.op else { return None };
            let number = label.word()?.parse().ok()?;
            let own = solid.face_colors.iter().find(|own| own.faces.contains(&number))?;
            Some(own.color.map(|part| part as f32))
        })
    }
}
