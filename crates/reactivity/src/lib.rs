//! Picking, drag rules, the drag loop and its frame preview.
