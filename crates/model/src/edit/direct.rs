//! Putting edits into a solid's one direct edit step, which is added when the first is made.
//!
//! The numbers of an imported solid have names before they exist. `NAME_direct.face7.diameter` is
//! that of `FN(7,NAME)`, and `feature7.shift` moves the feature which that face is part of.

use crate::ops::{Direct, DirectEdit, DirectNumber};
use crate::{Document, DocumentError, Id, Kind, Name, Node, Op, Tag, Target};

impl Document {
    /// The id of the step that holds a solid's direct edits, or would. That may be the solid itself.
    pub fn direct_step(&self, solid: &Id) -> Id {
        let holds = |node: &&Node| matches!(&node.op, Op::Direct(step) if !node.suppressed && (node.id == *solid || step.solid == *solid));
        self.nodes()
            .find(holds)
            .map_or_else(|| self.fresh_id(&format!("{solid}_direct")), |node| node.id.clone())
    }

    /// The direct edits of a solid.
    pub fn direct_edits(&self, solid: &Id) -> &[DirectEdit] {
        match self.node(&self.direct_step(solid)).map(|node| &node.op) {
            Some(Op::Direct(step)) => &step.edits.0,
            _ => &[],
        }
    }

    /// Makes an edit the last of a solid's, in place of one whose number has the same name.
    pub fn add_direct_edit(&mut self, solid: &Id, edit: DirectEdit) -> Result<(), DocumentError> {
        let step = self.direct_step(solid);
        if self.node(&step).is_none() {
            let input = self.node(solid).ok_or_else(|| self.no_such_node(solid))?;
            let mut node =
                Node::new(&step, Op::Direct(Direct { solid: solid.clone(), ..Direct::default() }));
            // The part keeps the name that people and exported files know it by.
            node.label = Some(input.label.clone().unwrap_or_else(|| solid.to_string()));
            node.hidden = input.hidden;
            node.part = self.edit_node(solid, |input| input.part.take())?;
            self.insert(node)?;
        }
        let number = |edit: &DirectEdit| edit.numbers().next().map(|(number, _)| number);
        self.edit_node(&step, |node| {
            if let Op::Direct(step) = &mut node.op {
                step.edits.0.retain(|old| old.id != edit.id || number(old) != number(&edit));
                step.edits.0.push(edit);
            }
        })
    }

    /// The imported solid and the edit that a target such as `NAME_direct.face7.diameter` stands for.
    pub(crate) fn direct_edit_for(&self, target: &str) -> Option<(Id, DirectEdit)> {
        let mut parts = target.rsplitn(3, '.');
        let (field, id, step) = (parts.next()?, parts.next()?, parts.next()?);
        let number = DirectNumber::ALL.into_iter().find(|number| number.name() == field)?;
        let (stem, face) = id.split_at(id.find(|letter: char| letter.is_ascii_digit())?);
        let may_be = |solid: &&Id| step.starts_with(solid.as_str()) || self.node(step).is_some();
        let solid = self
            .frozen()
            .map(|(id, _)| id)
            .filter(may_be)
            .find(|id| self.direct_step(id) == step)?;
        let face: Name = Tag::IMPORTED
            .on(Kind::Face)
            .label([(face.parse::<u32>().ok()? as usize).into()], solid)
            .into();
        let feature = ["face", "feature"].iter().position(|known| *known == stem)? == 1;
        Some((
            solid.clone(),
            DirectEdit { feature, ..DirectEdit::new(id.into(), vec![face], number, 0.0) },
        ))
    }

    /// The target of such an edit, which need not be made yet.
    pub fn direct_target(&self, text: &str) -> Option<Target> {
        let step = self.direct_step(&self.direct_edit_for(text)?.0);
        Some(Target::field(&step, text.get(step.len() + 1..)?))
    }

    /// Which number of a direct edit a target is, whether or not that edit is made yet.
    pub fn direct_number(&self, target: &Target) -> Option<DirectNumber> {
        let (_, field) = target.name().rsplit_once('.')?;
        let step =
            target.node().filter(|step| self.node(step).is_some() || step.contains("_direct"))?;
        let is_direct = self.node(step).is_none_or(|node| matches!(node.op, Op::Direct(_)));
        DirectNumber::ALL.into_iter().find(|number| is_direct && number.name() == field)
    }

    /// The target that `text` addresses, after adding the direct edit that it stands for, if any.
    pub(crate) fn target_to_set(&mut self, text: &str) -> Result<Target, DocumentError> {
        self.target(text).or_else(|unknown| {
            let (solid, edit) = self.direct_edit_for(text).ok_or(unknown)?;
            self.add_direct_edit(&solid, edit)?;
            self.target(text)
        })
    }
}
