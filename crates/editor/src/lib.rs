//! The editing state machine: device-neutral events in, a scene out.
