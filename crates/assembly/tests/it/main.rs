//! Parts and features placed by hand, checked against closed forms.

mod by_hand;
mod examples;
mod features;
mod groups;
mod hard_cases;
mod mates;
mod support;
