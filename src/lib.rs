//! A history-based CAD kernel in which you edit a part by dragging it.
