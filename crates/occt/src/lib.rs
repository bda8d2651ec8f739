//! The safe door to OpenCASCADE.
