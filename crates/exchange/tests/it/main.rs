//! Reading and writing other programs' files.

mod freecad;
mod mesh;
mod saving;
mod step;
