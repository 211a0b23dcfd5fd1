//! How much memory the system still allows this process.

/// Bytes that the machine, a container and `ulimit` all still allow.
pub(super) fn available_memory() -> f64 {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    let machine = Some(system.available_memory()).filter(|&bytes| bytes > 0);
    // A container's page cache is given back on demand, so only its resident memory counts.
    let container = system
        .cgroup_limits()
        .map(|limits| limits.total_memory.saturating_sub(limits.rss));
    [machine, container, address_space_limit()]
        .into_iter()
        .flatten()
        .min()
        .map_or(f64::INFINITY, |bytes| bytes as f64)
}

#[cfg(target_os = "linux")]
fn address_space_limit() -> Option<u64> {
    // Stacks and the allocator's arenas reserve addresses too.
    let limit = rustix::process::getrlimit(rustix::process::Resource::As).current?;
    Some(limit.saturating_sub(400 << 20).max(limit / 4))
}

#[cfg(not(target_os = "linux"))]
fn address_space_limit() -> Option<u64> {
    None
}
