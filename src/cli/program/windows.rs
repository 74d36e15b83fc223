//! Ending a program with all that it started. They lie in a job object, which ends them when its handle is closed,
//! and so also when this process ends in any way.

use std::io;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::process::{Child, Command};
use std::ptr::null;

use windows_sys::Win32::Foundation::{HANDLE, NTSTATUS};
use windows_sys::Win32::System::JobObjects::*;
use windows_sys::Win32::System::Threading::CREATE_SUSPENDED;

#[link(name = "ntdll")]
unsafe extern "system" {
    /// The standard library does not give out the handle of the first thread, which `ResumeThread` would need.
    fn NtResumeProcess(process: HANDLE) -> NTSTATUS;
}

pub struct Running(pub Child, OwnedHandle);

fn checked(has_succeeded: bool) -> io::Result<()> {
    if has_succeeded { Ok(()) } else { Err(io::Error::last_os_error()) }
}

impl Running {
    /// The program waits until it is in the job, so that it cannot start another outside it.
    pub fn start(command: &mut Command) -> io::Result<Self> {
        let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
        limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
        let (kind, bytes) = (JobObjectExtendedLimitInformation, size_of_val(&limits) as u32);
        // SAFETY: the job's handle is new and ours, the child's is live, and the limits have the size that is given.
        unsafe {
            let job = CreateJobObjectW(null(), null());
            checked(!job.is_null())?;
            let owned = OwnedHandle::from_raw_handle(job);
            checked(SetInformationJobObject(job, kind, (&raw const limits).cast(), bytes) != 0)?;
            let running = Self(command.creation_flags(CREATE_SUSPENDED).spawn()?, owned);
            checked(AssignProcessToJobObject(job, running.0.as_raw_handle()) != 0)?;
            checked(NtResumeProcess(running.0.as_raw_handle()) >= 0)?;
            Ok(running)
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // SAFETY: the handle is live.
        unsafe { TerminateJobObject(self.1.as_raw_handle(), 1) };
        let _ = (self.0.kill(), self.0.wait());
    }
}
