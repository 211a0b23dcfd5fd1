//! The room that `ulimit -v` and `ulimit -d` leave, and the share of it that threads take.

/// Threads may take one part in this many of the room.
const THREAD_SHARE: u64 = 4;

/// What is left under one limit.
pub(super) struct Room {
    bytes: u64,
    /// A stack and scratch. Of addresses, glibc's allocator also reserves 64 MB for each thread.
    per_thread: u64,
}

impl Room {
    pub fn threads(&self) -> usize {
        (self.bytes / THREAD_SHARE / self.per_thread).max(1) as usize
    }

    pub fn for_data(&self) -> u64 {
        let for_threads = (self.bytes / THREAD_SHARE).max(self.per_thread);
        self.bytes.saturating_sub(for_threads).max(self.bytes / THREAD_SHARE)
    }
}

/// One for each limit that is set.
#[cfg(target_os = "linux")]
pub(super) fn rooms() -> impl Iterator<Item = Room> {
    use rustix::process::{Resource, getrlimit};

    const MEGABYTE: u64 = 1 << 20;
    let limits =
        [(Resource::As, "VmSize:", 72 * MEGABYTE), (Resource::Data, "VmData:", 8 * MEGABYTE)];
    limits.into_iter().filter_map(|(resource, field, per_thread)| {
        let limit = getrlimit(resource).current?;
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let kilobytes = status.lines().find_map(|line| {
            line.strip_prefix(field)?.split_whitespace().next()?.parse::<u64>().ok()
        });
        Some(Room { bytes: limit.saturating_sub(1024 * kilobytes.unwrap_or(0)), per_thread })
    })
}

#[cfg(not(target_os = "linux"))]
pub(super) fn rooms() -> impl Iterator<Item = Room> {
    std::iter::empty()
}
