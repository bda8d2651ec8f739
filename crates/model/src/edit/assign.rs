//! Editing by number, with a sketch's constraints kept.

use crate::{Document, DocumentError, ResolvedModel, Scalar, Target};

impl ResolvedModel {
    /// The document after assignments such as `block.length=12`, and the target of each.
    ///
    /// A constrained point or radius goes as near as its constraints allow, and its sketch follows.
    pub fn assigned(
        &self,
        assignments: &[impl AsRef<str>],
    ) -> Result<(Document, Vec<Target>), DocumentError> {
        let before = self.settled();
        let mut document = before.clone();
        let targets = assignments.iter().map(|assignment| document.assign(assignment.as_ref()));
        let targets: Vec<_> = targets.collect::<Result<_, _>>()?;
        let parameters = ResolvedModel::new(&document.only_parameters());
        targets.iter().try_for_each(|target| parameters.check_numbers(&document, target))?;
        let is_sketched = |target: &&Target| {
            target.node().and_then(|id| before.node(id)).is_some_and(|node| node.op.is_sketched())
        };
        let mut pulls = Vec::new();
        for target in targets.iter().filter(is_sketched) {
            for (index, old) in before.scalars(target).into_iter().enumerate() {
                let slot = target.slot(index);
                if let (Some(old), Some(new)) =
                    (old.number(), document.scalar(&slot).and_then(Scalar::number))
                {
                    pulls.push((slot, old, new));
                }
            }
        }
        pulls.iter().try_for_each(|(slot, old, _)| document.set_scalar(slot, *old))?;
        let goals: Vec<_> = pulls.into_iter().map(|(slot, _, new)| (slot, new)).collect();
        Ok((if goals.is_empty() { document } else { self.with(&document).pulled(&goals) }, targets))
    }

    fn check_numbers(&self, document: &Document, target: &Target) -> Result<(), DocumentError> {
        let mut values = document.scalars(target).into_iter().map(|scalar| self.evaluate(scalar));
        match values.find_map(Result::err) {
            Some(cause) => Err(DocumentError::new(format!("`{target}`: {cause}"))),
            None => Ok(()),
        }
    }
}

impl Document {
    /// Adds or changes a named parameter, unless its value is no number.
    pub fn define(&mut self, name: &str, value: Scalar) -> Result<(), DocumentError> {
        if name.trim().is_empty() {
            return Err(DocumentError::new("a parameter's name is empty"));
        }
        let mut parameters = self.only_parameters();
        parameters.set_parameter(name, value.clone());
        ResolvedModel::new(&parameters).check_numbers(&parameters, &Target::parameter(name))?;
        self.set_parameter(name, value);
        Ok(())
    }

    /// A document that is enough to evaluate any expression, and costs nothing to resolve.
    fn only_parameters(&self) -> Self {
        let mut bare = Self::new();
        self.parameters().for_each(|(name, value)| bare.set_parameter(name, value.clone()));
        bare
    }
}
