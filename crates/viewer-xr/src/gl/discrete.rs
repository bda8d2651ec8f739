//! Asks a Windows laptop with two GPUs for the one that its headset is wired to.
//!
//! The drivers look for these names among the program's exports.

// SAFETY: nothing else in the program has either name.
#[unsafe(export_name = "NvOptimusEnablement")]
#[used]
static NVIDIA: u32 = 1;
#[unsafe(export_name = "AmdPowerXpressRequestHighPerformance")]
#[used]
static AMD: u32 = 1;

// SAFETY: the linker reads this section as its own options, and leaves it out of the program.
#[unsafe(link_section = ".drectve")]
#[used]
static EXPORTS: [u8; 84] =
    *b" -export:NvOptimusEnablement,data -export:AmdPowerXpressRequestHighPerformance,data ";
