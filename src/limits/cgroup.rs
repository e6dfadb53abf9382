//! The memory limit of this process's control group, as containers, systemd and Slurm set it.
//!
//! A limit binds every group below it, and a job is often placed some levels under the group that has the limit. So
//! each group is read, from the process's own up to where the hierarchy is mounted. The formats are those of cgroups(7)
//! and proc_pid_mountinfo(5).

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy)]
enum Version {
    /// A hierarchy for each controller.
    One,
    /// One hierarchy for all.
    Two,
}

impl Version {
    /// Past `memory.high` a process is not killed, but it is slowed to a crawl.
    fn limit_files(self) -> &'static [&'static str] {
        match self {
            Version::One => &["memory.limit_in_bytes"],
            Version::Two => &["memory.max", "memory.high"],
        }
    }

    /// The group that a line of `/proc/self/cgroup` gives, if the line is about memory.
    fn group(self, line: &str) -> Option<&Path> {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let fits = match self {
            Version::One => controllers.split(',').any(|controller| controller == "memory"),
            Version::Two => controllers.is_empty(),
        };
        fits.then_some(Path::new(path))
    }
}

/// A place where part of a hierarchy is mounted.
struct Mount<'a> {
    version: Version,
    /// The group that is at the top there.
    top: &'a Path,
    point: &'a Path,
}

impl Mount<'_> {
    fn read(line: &str) -> Option<Mount<'_>> {
        let (place, kind) = line.split_once(" - ")?;
        let version = match kind.split(' ').collect::<Vec<_>>()[..] {
            ["cgroup2", ..] => Version::Two,
            ["cgroup", _, options, ..] if options.split(',').any(|option| option == "memory") => Version::One,
            _ => return None,
        };
        let mut paths = place.split(' ').skip(3).map(Path::new);
        Some(Mount { version, top: paths.next()?, point: paths.next()?.strip_prefix("/").ok()? })
    }

    /// The folders of the process's group and of those above it.
    fn folders(&self, groups: &str) -> Vec<PathBuf> {
        let own = groups.lines().find_map(|line| self.version.group(line));
        let below_top = own.and_then(|group| group.strip_prefix(self.top).ok()).unwrap_or(Path::new(""));
        below_top.ancestors().map(|group| self.point.join(group)).collect()
    }
}

/// The lowest limit that applies, in bytes. `root` is the root of the file system.
pub(super) fn memory_limit(root: &Path) -> Option<u64> {
    let groups = read_to_string(root.join("proc/self/cgroup")).ok()?;
    let mounts = read_to_string(root.join("proc/self/mountinfo")).ok()?;
    let mut limits = Vec::new();
    for mount in mounts.lines().filter_map(Mount::read) {
        for folder in mount.folders(&groups) {
            for file in mount.version.limit_files() {
                // `max` is no number, and means no limit.
                let text = read_to_string(root.join(&folder).join(file)).unwrap_or_default();
                limits.extend(text.trim().parse::<u64>().ok());
            }
        }
    }
    limits.into_iter().min()
}

#[cfg(test)]
mod tests {
    use super::memory_limit;

    fn limit_among(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        memory_limit(root.path())
    }

    const UNIFIED: (&str, &str) =
        ("proc/self/mountinfo", "30 24 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n");

    #[test]
    fn a_limit_some_levels_above_the_process_counts() {
        let files = [
            UNIFIED,
            ("proc/self/cgroup", "0::/slurm/job_7/step_0\n"),
            ("sys/fs/cgroup/slurm/memory.max", "9000\n"),
            ("sys/fs/cgroup/slurm/job_7/memory.max", "5000\n"),
            ("sys/fs/cgroup/slurm/job_8/memory.max", "10\n"),
            ("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n"),
        ];
        assert_eq!(limit_among(&files), Some(5000));
    }

    #[test]
    fn throttling_counts_as_a_limit() {
        let files = [UNIFIED, ("proc/self/cgroup", "0::/a.scope\n"), ("sys/fs/cgroup/a.scope/memory.high", "700\n")];
        assert_eq!(limit_among(&files), Some(700));
    }

    #[test]
    fn the_first_version_is_read_where_a_container_mounts_part_of_it() {
        let files = [
            ("proc/self/mountinfo", "5 4 0:3 /docker/x /sys/fs/cgroup/memory ro - cgroup cgroup rw,memory\n"),
            ("proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/docker/x/job\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("sys/fs/cgroup/memory/job/memory.limit_in_bytes", "4096\n"),
        ];
        assert_eq!(limit_among(&files), Some(4096));
    }

    #[test]
    fn without_groups_there_is_no_limit() {
        assert_eq!(limit_among(&[]), None);
        assert_eq!(limit_among(&[UNIFIED, ("proc/self/cgroup", "0::/\n")]), None);
    }
}
