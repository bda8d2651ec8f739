//! The first minute in a headset: six things to try on a sample part.

/// Each waits until it has been done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lesson {
    Grab,
    Drag,
    Exact,
    Hold,
    Scale,
    Undo,
    /// The sample stays until the user starts on work of their own.
    Finished,
}

impl Lesson {
    const ALL: [Self; 7] =
        [Self::Grab, Self::Drag, Self::Exact, Self::Hold, Self::Scale, Self::Undo, Self::Finished];

    /// The lesson that follows when the user has `done` something.
    pub fn after(self, done: Self) -> Self {
        if done == self { Self::ALL[(self as usize + 1).min(Self::ALL.len() - 1)] } else { self }
    }

    pub fn text(self, is_bare: bool) -> String {
        let text = match (self, is_bare) {
            (Self::Grab, false) => "Point at a face of the part, hold the trigger, and pull.",
            (Self::Grab, true) => "Point at a face, pinch with finger and thumb, and pull.",
            (Self::Drag, _) => "The part follows your hand. Let go to keep the change.",
            (Self::Exact, _) => "Make it exact: press a number on the pad, and OK.",
            (Self::Hold, false) => "Squeeze the grip in your other hand, and turn the part about.",
            (Self::Hold, true) => "Pinch with your other hand, and turn the part about.",
            (Self::Scale, false) => "Squeeze both grips, and move your hands apart.",
            (Self::Scale, true) => "Pinch in the air with both hands, and move them apart.",
            (Self::Undo, _) => "Press Undo on the menu above your other hand.",
            (Self::Finished, _) => {
                return "That is all. Take a tool to start a part, or press Panels to open one."
                    .into();
            }
        };
        format!("{} of {}: {text}", self as usize + 1, Self::Finished as usize)
    }
}
