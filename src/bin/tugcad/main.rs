//! The `tugcad` command.

fn main() {}
