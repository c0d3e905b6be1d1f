//! How much memory a process can fill on Linux before the kernel kills it: the machine's, or its container's.
//!
//! A trial allocation shows neither, since Linux grants address space that it could not back.

use std::fs;
use std::path::Path;

/// The files in which one version of control groups tells of memory.
struct GroupFiles {
    mount: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The lines of `memory.stat` that count cached files, which the kernel drops before it kills.
    cache: [&'static str; 2],
}

const VERSION_1: GroupFiles = GroupFiles {
    mount: "sys/fs/cgroup/memory",
    limit: "memory.limit_in_bytes",
    usage: "memory.usage_in_bytes",
    cache: ["total_inactive_file", "total_active_file"],
};

const VERSION_2: GroupFiles = GroupFiles {
    mount: "sys/fs/cgroup",
    limit: "memory.max",
    usage: "memory.current",
    cache: ["inactive_file", "active_file"],
};

/// The number that a file holds. `None` if there is no such file, or if it says `max`.
fn number_in(file: &Path) -> Option<u64> {
    fs::read_to_string(file).ok()?.trim().parse().ok()
}

/// The number that follows `name` on a line of a file.
fn entry_in(file: &Path, name: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    let mut line = text.lines().map(str::split_whitespace).find(|words| words.clone().next() == Some(name))?;
    line.nth(1)?.parse().ok()
}

impl GroupFiles {
    /// The least room that the group or any group above it leaves. A container may see only the top one.
    fn room(&self, root: &Path, group: &str) -> Option<u64> {
        let room_in = |group: &Path| {
            let folder = root.join(self.mount).join(group);
            let limit = number_in(&folder.join(self.limit))?;
            let cache: u64 = self.cache.iter().filter_map(|name| entry_in(&folder.join("memory.stat"), name)).sum();
            Some(limit.saturating_sub(number_in(&folder.join(self.usage)).unwrap_or(0).saturating_sub(cache)))
        };
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(room_in).min()
    }
}

/// The bytes that are left, by the files under `root`. `None` if they say nothing, as on other systems.
pub(super) fn room(root: &Path) -> Option<u64> {
    let of_machine = entry_in(&root.join("proc/meminfo"), "MemAvailable:").map(|kib| kib << 10);
    let groups = fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or_default();
    let of_group = |line: &str| match line.split_once(':')?.1.split_once(':')? {
        ("", group) => VERSION_2.room(root, group),
        (controllers, group) if controllers.split(',').any(|name| name == "memory") => VERSION_1.room(root, group),
        _ => None,
    };
    groups.lines().filter_map(of_group).chain(of_machine).min()
}

/// The bytes of memory that this process fills now, or 0 where the system does not say.
pub(crate) fn resident_bytes() -> u64 {
    entry_in(Path::new("/proc/self/status"), "VmRSS:").unwrap_or(0) << 10
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_of_the_machine_and_the_groups_counts() {
        let root = std::env::temp_dir().join(format!("kinv-resident-{}", std::process::id()));
        let write = |file: &str, text: &str| {
            fs::create_dir_all(root.join(file).parent().unwrap()).unwrap();
            fs::write(root.join(file), text).unwrap();
            room(&root)
        };
        assert_eq!(room(&root), None);
        assert_eq!(write("proc/meminfo", "MemTotal: 99 kB\nMemAvailable:   50 kB\n"), Some(51_200));
        write("proc/self/cgroup", "4:cpu,memory:/docker/abc\n0::/jobs/7\n");
        assert_eq!(write("sys/fs/cgroup/jobs/7/memory.max", "max\n"), Some(51_200));
        assert_eq!(write("sys/fs/cgroup/jobs/memory.max", "9000\n"), Some(9000));
        assert_eq!(write("sys/fs/cgroup/jobs/memory.current", "5000\n"), Some(4000));
        assert_eq!(write("sys/fs/cgroup/jobs/memory.stat", "anon 1\ninactive_file 700\nactive_file 300\n"), Some(5000));
        assert_eq!(write("sys/fs/cgroup/memory/memory.limit_in_bytes", "3000\n"), Some(3000));
        fs::remove_dir_all(root).unwrap();
    }
}
