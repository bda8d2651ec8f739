//! A start from Windows' Explorer, which gives the program a console that nobody wants to look at.
#![allow(unsafe_code)]

use std::ffi::OsString;
use std::io::{IsTerminal, stderr};
use std::os::windows::io::AsRawHandle;
use std::path::Path;
use windows_sys::Win32::System::Console::{FreeConsole, GetConsoleProcessList};
use windows_sys::Win32::UI::WindowsAndMessaging::{MB_ICONERROR, MessageBoxW};

/// The arguments that open the editor, if a double click, a dropped file or a shortcut asks for it.
pub fn editor_arguments() -> Option<Vec<OsString>> {
    let mut arguments: Vec<_> = std::env::args_os().collect();
    match arguments.get(1..).filter(|_| is_alone())? {
        [command, ..] if command == "view" => {}
        [] => arguments.push("view".into()),
        [file] if Path::new(file).is_file() => arguments.insert(1, "view".into()),
        _ => return None,
    }
    Some(arguments)
}

/// Whether neither a shell shares the console nor a script reads what is printed.
fn is_alone() -> bool {
    let mut processes = [0; 2];
    // SAFETY: the count is that of the list.
    let count = unsafe { GetConsoleProcessList(processes.as_mut_ptr(), 2) };
    count <= 1 && (stderr().is_terminal() || stderr().as_raw_handle().is_null())
}

/// Closes the console. Call it before any other thread starts.
pub fn leave_console() {
    if !stderr().is_terminal() {
        return;
    }
    // The standard descriptors would keep the numbers of closed handles, and so print into whatever
    // file got those next. Each `open` takes the lowest descriptor that is free.
    // SAFETY: nothing else uses them meanwhile, and the name ends in a zero.
    unsafe {
        for descriptor in 0..3 {
            libc::close(descriptor);
        }
        FreeConsole();
        for _ in 0..3 {
            libc::open(c"NUL".as_ptr(), libc::O_RDWR);
        }
    }
}

/// Shows an error where there is no console to print it on.
pub fn show_error(message: &str) {
    let message: Vec<u16> = message.encode_utf16().chain([0]).collect();
    let title = windows_sys::w!("tugcad");
    // SAFETY: both texts end in a zero, and a box needs no owner.
    unsafe { MessageBoxW(std::ptr::null_mut(), message.as_ptr(), title, MB_ICONERROR) };
}
