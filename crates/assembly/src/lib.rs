//! Placing the features and parts of a document by hand.
