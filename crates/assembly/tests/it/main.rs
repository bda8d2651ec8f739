//! Parts and features placed by hand, checked against closed forms.

mod accidents;
mod by_hand;
mod checking;
mod editing;
mod examples;
mod features;
mod groups;
mod hard_cases;
mod mates;
mod support;
