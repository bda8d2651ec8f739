//! Draws the editor's scene, and turns a window or a headset into its events.
