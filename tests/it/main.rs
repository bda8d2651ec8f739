//! The product as its users meet it: the `tugcad` command and the library.

mod commands;
mod dragging;
mod safety;
mod schema;
mod support;
mod viewer;
