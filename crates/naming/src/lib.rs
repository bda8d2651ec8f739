//! Labels and persistent names of faces, edges and vertices.
