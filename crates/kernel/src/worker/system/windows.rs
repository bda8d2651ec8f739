//! A worker process on Windows, where job objects do what limits and signals do elsewhere.
#![allow(unsafe_code)]

use std::fs::File;
use std::io;
use std::os::windows::io::{AsHandle, AsRawHandle, HandleOrNull, OwnedHandle, RawHandle};
use std::os::windows::process::CommandExt;
use std::process::{Child, Command};
use std::ptr;
use windows_sys::Win32::System::Console::{STD_OUTPUT_HANDLE, SetStdHandle};
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION,
    JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE, JOB_OBJECT_LIMIT_PROCESS_MEMORY,
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation,
    SetInformationJobObject,
};
use windows_sys::Win32::System::ProcessStatus::{GetProcessMemoryInfo, PROCESS_MEMORY_COUNTERS};
use windows_sys::Win32::System::Threading::{
    DETACHED_PROCESS, GetCurrentProcess, TerminateProcess,
};

/// A job that ends its worker when this handle closes, as it does however the parent ends.
pub struct Tether {
    _job: OwnedHandle,
}

pub fn spawn(command: &mut Command) -> io::Result<(Child, Tether)> {
    // A parent with no console would otherwise have one opened for its child.
    let mut child = command.creation_flags(DETACHED_PROCESS).spawn()?;
    let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    // The second keeps a crash from waiting on a dialog.
    limits.BasicLimitInformation.LimitFlags =
        JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE | JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION;
    let job = confine(child.as_raw_handle(), &limits).inspect_err(|_| drop(child.kill()))?;
    Ok((child, Tether { _job: job }))
}

/// Ends this process and runs no destructor.
pub fn end() -> ! {
    // SAFETY: the handle of the own process is always valid.
    unsafe { TerminateProcess(GetCurrentProcess(), 0) };
    std::process::abort()
}

/// Takes standard output for the caller alone. What others print from now on is lost.
pub fn private_output() -> io::Result<File> {
    let pipe = io::stdout().as_handle().try_clone_to_owned()?;
    // C and C++ print to descriptor 1, and Rust to the system's standard handle.
    // SAFETY: the name ends in a zero, and descriptor 1 keeps its handle open for good.
    let is_silenced = unsafe {
        let nowhere = libc::open(c"NUL".as_ptr(), libc::O_WRONLY);
        nowhere >= 0
            && libc::dup2(nowhere, 1) >= 0
            && SetStdHandle(STD_OUTPUT_HANDLE, libc::get_osfhandle(1) as RawHandle) != 0
    };
    if is_silenced { Ok(File::from(pipe)) } else { Err(io::Error::last_os_error()) }
}

/// Lets this process allocate so many more bytes.
pub fn limit_memory(bytes: u64) {
    let mut so_far = PROCESS_MEMORY_COUNTERS::default();
    // SAFETY: the handle of the own process is always valid, and the size is that of the counters.
    let process = unsafe {
        GetProcessMemoryInfo(GetCurrentProcess(), &raw mut so_far, size_of_val(&so_far) as u32);
        GetCurrentProcess()
    };
    let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
    limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_PROCESS_MEMORY;
    limits.ProcessMemoryLimit = so_far.PagefileUsage.saturating_add(bytes as usize);
    // A job lasts as long as its process. Only a job above that forbids nesting can refuse it.
    confine(process, &limits).ok();
}

/// Puts `process` in a new job.
fn confine(
    process: RawHandle,
    limits: &JOBOBJECT_EXTENDED_LIMIT_INFORMATION,
) -> io::Result<OwnedHandle> {
    // SAFETY: a job needs neither attributes nor a name, and nothing else owns its handle.
    let job = unsafe { HandleOrNull::from_raw_handle(CreateJobObjectW(ptr::null(), ptr::null())) };
    let job = OwnedHandle::try_from(job).map_err(|_| io::Error::last_os_error())?;
    // SAFETY: both handles are open, and the limits are of the class and size that are named.
    let is_confined = unsafe {
        SetInformationJobObject(
            job.as_raw_handle(),
            JobObjectExtendedLimitInformation,
            ptr::from_ref(limits).cast(),
            size_of_val(limits) as u32,
        ) != 0
            && AssignProcessToJobObject(job.as_raw_handle(), process) != 0
    };
    if is_confined { Ok(job) } else { Err(io::Error::last_os_error()) }
}
