//! The memory limit, held against the resident size of the whole process.
//!
//! SAT and MIP solvers allocate behind our back, so the operating system's count is the only one
//! that covers every engine. A cap on the address space, as `ulimit -v` sets it, is held against the
//! mapped size too, with a wide margin, since to pass it is fatal.

use std::path::Path;
use std::sync::LazyLock;

/// What the engines may allocate between two looks at the resident size.
const HEADROOM_PERCENT: u64 = 8;
const DEFAULT_SHARE_PERCENT: u64 = 75;
/// Under a cap: the part that stays free, and the most of it that may be resident.
const CAP_HEADROOM_PERCENT: u64 = 25;
const CAP_SHARE_PERCENT: u64 = 60;
/// The address space that a thread needs for its stacks and its first work.
const SPACE_PER_THREAD: u64 = 64 << 20;
/// Assumed where the system does not say how much memory it has.
const ASSUMED_TOTAL: u64 = 8 << 30;

static DEFAULT_LIMIT: LazyLock<u64> = LazyLock::new(|| {
    let total = system::physical().into_iter().chain(cgroup_limit()).min().unwrap_or(ASSUMED_TOTAL);
    total / 100 * DEFAULT_SHARE_PERCENT
});

/// The address space that was free at the first look, if it has a cap.
static ROOM: LazyLock<Option<u64>> = LazyLock::new(|| {
    let room = system::unmapped()?;
    // Each arena of the allocator maps 64 MB, whatever it holds.
    system::limit_arenas(1 + room / (16 * SPACE_PER_THREAD));
    Some(room)
});

/// How many threads the address space has room for, if it has a cap.
pub(crate) fn most_threads() -> Option<usize> {
    ROOM.map(|room| (room / SPACE_PER_THREAD) as usize)
}

/// Whether `bytes` more can be mapped, with the margin that a cap needs.
pub(crate) fn can_map(bytes: usize) -> bool {
    let needed = |room| (bytes as u64).saturating_add(room / 100 * CAP_HEADROOM_PERCENT);
    ROOM.is_none_or(|room| system::unmapped().is_none_or(|free| needed(room) <= free))
}

#[derive(Clone, Copy)]
pub(crate) struct MemoryLimit(Option<u64>);

impl MemoryLimit {
    /// `None` is a safe share of what the machine or its control group allows.
    pub(crate) fn new(bytes: Option<u64>) -> Self {
        Self(bytes)
    }

    pub(crate) fn bytes(self) -> u64 {
        let share = ROOM.map_or(u64::MAX, |room| room / 100 * CAP_SHARE_PERCENT);
        self.0.unwrap_or_else(|| *DEFAULT_LIMIT).min(share)
    }

    /// Whether the process can grow by `bytes`.
    pub(crate) fn fits(self, bytes: usize) -> bool {
        system::resident().unwrap_or(0).saturating_add(bytes as u64)
            <= self.bytes() / 100 * (100 - HEADROOM_PERCENT)
            && can_map(bytes)
    }
}

/// The tightest limit on this process's control group or an ancestor, in version 1 or 2.
fn cgroup_limit() -> Option<u64> {
    let groups = std::fs::read_to_string("/proc/self/cgroup").ok()?;
    tightest_limit(&groups, Path::new("/sys/fs/cgroup"))
}

fn tightest_limit(groups: &str, root: &Path) -> Option<u64> {
    let limit_of = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (folder, files) = match controllers {
            "" => ("", &["memory.max", "memory.high"][..]),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("memory", &["memory.limit_in_bytes"][..])
            }
            _ => return None,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        let paths = groups.flat_map(|group| files.iter().map(move |file| group.join(file)));
        let read = |path| std::fs::read_to_string(root.join(folder).join(path)).ok();
        paths.filter_map(|path| read(path)?.trim().parse().ok()).min()
    };
    groups.lines().filter_map(limit_of).min()
}

#[cfg(unix)]
#[allow(unsafe_code, reason = "FFI: the C library knows the page size and the memory")]
mod system {
    fn setting(name: libc::c_int) -> Option<u64> {
        // SAFETY: sysconf takes no pointer, and answers -1 to a name that it does not know.
        u64::try_from(unsafe { libc::sysconf(name) }).ok()
    }

    pub(super) fn physical() -> Option<u64> {
        Some(setting(libc::_SC_PHYS_PAGES)? * setting(libc::_SC_PAGESIZE)?)
    }

    /// One of the sizes that Linux keeps of the process.
    fn size(field: usize) -> Option<u64> {
        let sizes = std::fs::read_to_string("/proc/self/statm").ok()?;
        Some(sizes.split(' ').nth(field)?.parse::<u64>().ok()? * setting(libc::_SC_PAGESIZE)?)
    }

    /// What is left under the caps on the address space and on its data, if there is one.
    pub(super) fn unmapped() -> Option<u64> {
        let left = |(resource, field)| {
            let mut cap = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
            // SAFETY: the pointer is to a live rlimit, which a failure leaves as it is.
            unsafe { libc::getrlimit(resource, &raw mut cap) };
            let cap = Some(cap.rlim_cur).filter(|&cap| cap != libc::RLIM_INFINITY)?;
            Some(cap.saturating_sub(size(field)?))
        };
        [(libc::RLIMIT_AS, 0), (libc::RLIMIT_DATA, 5)].into_iter().filter_map(left).min()
    }

    pub(super) fn limit_arenas(_most: u64) {
        // SAFETY: mallopt takes no pointer.
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        unsafe {
            libc::mallopt(libc::M_ARENA_MAX, _most.min(1 << 10) as libc::c_int)
        };
    }

    #[cfg(not(target_os = "macos"))]
    pub(super) fn resident() -> Option<u64> {
        size(1)
    }

    #[cfg(target_os = "macos")]
    pub(super) fn resident() -> Option<u64> {
        let size = size_of::<libc::proc_taskinfo>() as libc::c_int;
        // SAFETY: all zeros is a valid proc_taskinfo, and the call writes at most `size` bytes.
        unsafe {
            let mut info: libc::proc_taskinfo = std::mem::zeroed();
            let written = libc::proc_pidinfo(
                libc::getpid(),
                libc::PROC_PIDTASKINFO,
                0,
                (&raw mut info).cast(),
                size,
            );
            (written == size).then_some(info.pti_resident_size)
        }
    }
}

#[cfg(not(unix))]
mod system {
    pub(super) fn physical() -> Option<u64> {
        None
    }

    pub(super) fn unmapped() -> Option<u64> {
        None
    }

    pub(super) fn limit_arenas(_: u64) {}

    pub(super) fn resident() -> Option<u64> {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_ancestor_sets_the_limit() {
        let root = tempfile::tempdir().unwrap();
        for (folder, file, limit) in [
            ("job", "memory.max", "5000\n"),
            ("job/step", "memory.max", "max\n"),
            ("job/soft", "memory.high", "3000\n"),
            ("memory/old", "memory.limit_in_bytes", "7000\n"),
        ] {
            std::fs::create_dir_all(root.path().join(folder)).unwrap();
            std::fs::write(root.path().join(folder).join(file), limit).unwrap();
        }
        assert_eq!(tightest_limit("0::/job/step\n", root.path()), Some(5000));
        assert_eq!(tightest_limit("3:cpu:/job\n4:memory:/old\n", root.path()), Some(7000));
        assert_eq!(tightest_limit("0::/job/soft\n", root.path()), Some(3000));
        assert_eq!(tightest_limit("0::/\n", root.path()), None);
    }
}
