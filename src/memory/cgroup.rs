//! The memory that Linux's control groups leave this process.
//!
//! Slurm, systemd and containers put the limit on the process's own group or on one above it.

use std::fs::read_to_string;
use std::path::Path;

/// The files of one version of the interface.
struct Version {
    filesystem: &'static str,
    /// Its name in /proc/self/cgroup and in the mount's options. Version 2 has none.
    controller: &'static str,
    /// Past `memory.high` the kernel does not kill a process, but slows it almost to a halt.
    limits: &'static [&'static str],
    /// Lines of memory.stat that count against the limit. Page cache is given back on demand.
    resident: [&'static str; 2],
}

const VERSIONS: [Version; 2] = [
    Version {
        filesystem: "cgroup2",
        controller: "",
        limits: &["memory.max", "memory.high"],
        resident: ["anon", "shmem"],
    },
    Version {
        filesystem: "cgroup",
        controller: "memory",
        limits: &["memory.limit_in_bytes"],
        resident: ["total_rss", "total_shmem"],
    },
];

/// The least room in any group that holds this process. `root` is the root of the file system.
pub(super) fn room(root: &Path) -> Option<u64> {
    let groups = read_to_string(root.join("proc/self/cgroup")).ok()?;
    let mounts = read_to_string(root.join("proc/self/mountinfo")).ok()?;
    VERSIONS.iter().filter_map(|version| version.room(root, &groups, &mounts)).min()
}

impl Version {
    fn room(&self, root: &Path, groups: &str, mounts: &str) -> Option<u64> {
        let names_it = |list: &str| list.split(',').any(|name| name == self.controller);
        let own = groups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            names_it(controllers).then_some(Path::new(path))
        })?;
        let (top, below) = mounts.lines().find_map(|line| {
            let (mount, source) = line.split_once(" - ")?;
            let mut mount = mount.split(' ').skip(3);
            let mut source = source.split(' ');
            let is_it = source.next()? == self.filesystem
                && (self.controller.is_empty() || names_it(source.nth(1)?));
            // A container may see only its own part of the tree.
            let below = own.strip_prefix(mount.next()?).unwrap_or(Path::new(""));
            is_it.then_some((root.join(mount.next()?.trim_start_matches('/')), below))
        })?;
        below.ancestors().filter_map(|group| self.room_in(&top.join(group))).min()
    }

    /// `None` if the group has no limit.
    fn room_in(&self, folder: &Path) -> Option<u64> {
        let read = |name| read_to_string(folder.join(name)).ok()?.trim().parse().ok();
        let limit: u64 = self.limits.iter().filter_map(read).min()?;
        let statistics = read_to_string(folder.join("memory.stat")).unwrap_or_default();
        let lines = statistics.lines().filter_map(|line| line.split_once(' '));
        let resident = lines.filter(|(name, _)| self.resident.contains(name));
        Some(
            limit.saturating_sub(resident.filter_map(|(_, bytes)| bytes.parse::<u64>().ok()).sum()),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        room(root.path())
    }

    #[test]
    fn the_tightest_of_the_own_group_and_those_above_it_counts() {
        let slurm = [
            ("proc/self/cgroup", "0::/slurm/job_7/step_0\n"),
            (
                "proc/self/mountinfo",
                "1 0 8:1 / / rw - ext4 /dev/sda1 rw\n2 1 0:9 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n",
            ),
            ("sys/fs/cgroup/slurm/memory.max", "9000\n"),
            ("sys/fs/cgroup/slurm/job_7/memory.max", "5000\n"),
            ("sys/fs/cgroup/slurm/job_7/memory.stat", "anon 1000\nfile 3000\nshmem 500\n"),
            ("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n"),
            ("sys/fs/cgroup/slurm/job_8/memory.max", "10\n"),
        ];
        assert_eq!(room_with(&slurm), Some(3500));
        assert_eq!(room_with(&slurm[..2]), None);
        let high = [("sys/fs/cgroup/slurm/job_7/memory.high", "4000\n")];
        assert_eq!(room_with(&[&slurm[..], &high].concat()), Some(2500));
    }

    #[test]
    fn version_1_is_read_where_a_container_mounts_it() {
        let container = [
            ("proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/box/a/job\n0::/\n"),
            (
                "proc/self/mountinfo",
                "2 1 0:8 /other /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu\n3 1 0:9 /box/a /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n",
            ),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "4000\n"),
            ("sys/fs/cgroup/memory/job/memory.stat", "rss 5\ntotal_rss 700\n"),
        ];
        assert_eq!(room_with(&container), Some(3300));
    }
}
