//! Reading sound, and recognising espeak-ng's speech with the real model.

mod recognition;
mod wav;
