//! The product as its users meet it: the `tugcad` command and the library.

mod assemblies;
mod commands;
mod dragging;
mod embedding;
mod exports;
mod guards;
mod safety;
mod schema;

mod speech;
mod step_names;
mod support;
mod viewer;
