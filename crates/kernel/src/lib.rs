//! The document, its history and its evaluation to a labelled snapshot.
