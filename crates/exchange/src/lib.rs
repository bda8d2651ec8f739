//! Other programs' files: FreeCAD, STEP, STL, 3MF and glTF.

pub mod mesh;
mod xml;
