//! Reading and writing other programs' files.

mod freecad;
mod mesh;
mod saving;
mod step;
mod step_links;
