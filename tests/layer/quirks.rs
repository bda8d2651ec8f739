//! An OpenXR API layer that makes Monado behave as other runtimes do. A test compiles it by itself.
//!
//! A quirk is on while the working directory has a file of its name. The layouts and numbers are
//! those of `openxr.h` and `openxr_loader_negotiation.h`, on a 64-bit system.

use std::ffi::{c_char, CStr};
use std::mem::transmute_copy;
use std::sync::{Mutex, OnceLock};

type Handle = u64;
type Lookup = unsafe extern "C" fn(Handle, *const c_char, *mut usize) -> i32;
type Create = unsafe extern "C" fn(usize, *const CreateInfo, *mut Handle) -> i32;

#[repr(C)]
pub struct Request {
    header: [u64; 2],
    interface: u32,
    api: u64,
    lookup: Lookup,
    create: Create,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct CreateInfo {
    header: [u64; 3],
    settings: [u8; 512],
    next: *const NextLayer,
}

#[repr(C)]
struct NextLayer {
    header: [u64; 2],
    name: [u8; 256],
    lookup: Lookup,
    create: Create,
    next: *const NextLayer,
}

/// A structure of OpenXR: its type, its chain, and the first three words of its own.
#[repr(C)]
#[derive(Clone, Copy)]
struct Struct(u32, usize, [u64; 3]);

const SESSION_STATE_CHANGED: u32 = 18;
const FOCUSED: u64 = 5;
const LOSS_PENDING: u64 = 7;

static NEXT: OnceLock<Lookup> = OnceLock::new();
/// The instance, the session and the STAGE space.
static HANDLES: Mutex<[Handle; 3]> = Mutex::new([0; 3]);
static HELD_BACK: Mutex<Option<Struct>> = Mutex::new(None);

fn is_on(quirk: &str) -> bool {
    std::path::Path::new(quirk).exists()
}

fn happens(quirk: &str) -> bool {
    std::fs::remove_file(quirk).is_ok()
}

fn handles() -> [Handle; 3] {
    *HANDLES.lock().unwrap()
}

/// Calls the function of this name in the next layer. Its arguments are all one word long.
macro_rules! next {
    ($name:literal, $($argument:expr),*) => {{
        let mut address = 0;
        NEXT.get().unwrap()(handles()[0], $name.as_ptr(), &mut address);
        let function: unsafe extern "C" fn($(next!(@word $argument)),*) -> i32 = transmute_copy(&address);
        function($($argument as u64),*)
    }};
    (@word $argument:expr) => { u64 };
}

// SAFETY, for all below: the loader passes the pointers that the specification gives each function.

#[no_mangle]
pub unsafe extern "C" fn xrNegotiateLoaderApiLayerInterface(
    _: usize,
    _: usize,
    request: &mut Request,
) -> i32 {
    (request.interface, request.api, request.lookup, request.create) = (1, 1 << 48, lookup, create);
    0
}

unsafe extern "C" fn create(info: usize, layers: *const CreateInfo, instance: *mut Handle) -> i32 {
    let next = &*(*layers).next;
    NEXT.get_or_init(|| next.lookup);
    let result = (next.create)(info, &CreateInfo { next: next.next, ..*layers }, instance);
    HANDLES.lock().unwrap()[0] = *instance;
    result
}

unsafe extern "C" fn lookup(instance: Handle, name: *const c_char, address: *mut usize) -> i32 {
    let own = match CStr::from_ptr(name).to_bytes() {
        b"xrEnumerateEnvironmentBlendModes" => blend_modes as *const (),
        b"xrEndFrame" => end_frame as _,
        b"xrCreateReferenceSpace" => create_space as _,
        b"xrLocateViews" => locate_views as _,
        b"xrLocateSpace" => locate_space as _,
        b"xrGetCurrentInteractionProfile" => profile as _,
        b"xrPollEvent" => poll_event as _,
        b"xrDestroyInstance" => destroy_instance as _,
        _ => return NEXT.get().unwrap()(instance, name, address),
    };
    *address = own as usize;
    0
}

/// Offers OPAQUE and ALPHA_BLEND.
unsafe extern "C" fn blend_modes(
    _: Handle,
    _: u64,
    _: u32,
    room: u32,
    count: &mut u32,
    modes: *mut [u32; 2],
) -> i32 {
    *count = 2;
    if room >= 2 {
        *modes = [1, 3];
    }
    0
}

/// The file `blended` is there while frames ask for ALPHA_BLEND, with a layer whose alpha counts.
unsafe extern "C" fn end_frame(session: Handle, info: &Struct) -> i32 {
    let Struct(kind, chain, [time, mode_and_count, layers]) = *info;
    let has_alpha = || (**(layers as *const *const Struct)).2[0] & 2 != 0;
    match mode_and_count == 3 | 1 << 32 && has_alpha() {
        true => drop(std::fs::write("blended", "")),
        false => drop(happens("blended")),
    }
    let opaque = Struct(kind, chain, [time, mode_and_count >> 32 << 32 | 1, layers]);
    next!(c"xrEndFrame", session, &raw const opaque)
}

unsafe extern "C" fn create_space(session: Handle, info: *const Struct, space: *mut Handle) -> i32 {
    let result = next!(c"xrCreateReferenceSpace", session, info, space);
    if (*info).2[0] as u32 == 3 {
        HANDLES.lock().unwrap()[1..].copy_from_slice(&[session, *space]);
    }
    result
}

unsafe extern "C" fn locate_views(
    session: Handle,
    info: *const Struct,
    state: *mut Struct,
    room: u32,
    count: usize,
    views: usize,
) -> i32 {
    let result = next!(c"xrLocateViews", session, info, state, room, count, views);
    if is_on("no-stage") && (*info).2[2] == handles()[2] {
        (*state).2[0] = 0;
    }
    result
}

/// Keeps the VALID bits, and clears the TRACKED ones.
unsafe extern "C" fn locate_space(
    space: Handle,
    base: Handle,
    time: i64,
    place: *mut Struct,
) -> i32 {
    let result = next!(c"xrLocateSpace", space, base, time, place);
    if is_on("untracked") {
        (*place).2[0] &= 3;
    }
    result
}

unsafe extern "C" fn profile(session: Handle, hand: u64, state: *mut Struct) -> i32 {
    if !is_on("simple") {
        return next!(c"xrGetCurrentInteractionProfile", session, hand, state);
    }
    let simple = c"/interaction_profiles/khr/simple_controller".as_ptr();
    next!(c"xrStringToPath", handles()[0], simple, &raw mut (*state).2[0])
}

unsafe extern "C" fn poll_event(instance: Handle, event: *mut Struct) -> i32 {
    let session = handles()[1];
    if happens("exit") {
        next!(c"xrRequestExitSession", session);
    }
    let lost =
        happens("loss").then_some(Struct(SESSION_STATE_CHANGED, 0, [session, LOSS_PENDING, 1]));
    if let Some(made) = lost.or_else(|| HELD_BACK.lock().unwrap().take_if(|_| !is_on("on-desk"))) {
        *event = made;
        return 0;
    }
    let result = next!(c"xrPollEvent", instance, event);
    let is_focus = result == 0
        && (*event).0 == SESSION_STATE_CHANGED
        && (*event).2[1] as u32 == FOCUSED as u32;
    if is_focus && is_on("on-desk") {
        *HELD_BACK.lock().unwrap() = Some(*event);
        return poll_event(instance, event);
    }
    result
}

unsafe extern "C" fn destroy_instance(instance: Handle) -> i32 {
    while is_on("hangs") {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    next!(c"xrDestroyInstance", instance)
}
