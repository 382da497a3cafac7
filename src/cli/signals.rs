//! What the handler of Ctrl-C leaves undone.

#![allow(unsafe_code, reason = "FFI: the standard library cannot set or ask what a signal does")]

use libc::{SIG_IGN, SIGABRT, SIGHUP, SIGINT, SIGTERM, SIGXFSZ, c_int};

/// The exit status of a refusal.
const REFUSED: c_int = 2;

/// Makes a clear error of what a limit of the shell would end without one.
pub fn prepare() {
    // SAFETY: the one handler calls only write and _exit, which are safe in a signal.
    unsafe {
        libc::signal(SIGXFSZ, SIG_IGN);
        if crate::run::most_threads().is_some() {
            libc::signal(SIGABRT, refuse as extern "C" fn(c_int) as libc::sighandler_t);
        }
    }
}

/// Under a cap, an allocation that fails aborts the process, in Rust and in C++ alike.
extern "C" fn refuse(_: c_int) {
    const MESSAGE: &str =
        "error: out of memory under the cap on the address space: raise `ulimit -v`\n";
    // SAFETY: the pointer and the length are those of a constant.
    unsafe {
        libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
        libc::_exit(REFUSED)
    }
}

/// Calls `install`, and leaves ignored what was ignored before, as `nohup` needs.
pub fn keeping_ignored<T>(install: impl FnOnce() -> T) -> T {
    let is_ignored = |&signal: &c_int| {
        // SAFETY: zeros are a valid sigaction, and with no new action the call only fills it in.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &raw mut action);
            action.sa_sigaction == SIG_IGN
        }
    };
    let (ignored, value) =
        (Vec::from_iter([SIGHUP, SIGINT, SIGTERM].into_iter().filter(is_ignored)), install());
    for signal in ignored {
        // SAFETY: no handler is given.
        unsafe { libc::signal(signal, SIG_IGN) };
    }
    value
}
