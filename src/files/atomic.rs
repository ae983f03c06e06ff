//! Replacing a file so that it is, at every moment, wholly old or wholly new.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::{Builder, NamedTempFile};

use super::BadFile;

const MOST_LINKS: usize = 40;
const PREFIX: &str = ".rotaplan-";
const SUFFIX: &str = ".tmp";
/// No write that is still under way is this old.
const ABANDONED_AFTER: Duration = Duration::from_hours(1);

/// Writes beside the file, syncs, and renames over it. Follows symbolic links, and keeps the permissions, the
/// access list and the other attributes.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), BadFile> {
    replace(path, |file| file.write_all(bytes)).map_err(|error| BadFile::unwritable(path, &error))
}

fn replace(path: &Path, fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let old: Option<Metadata> = fs::metadata(path).ok();
    match &old {
        // A device or a pipe is written to, never replaced.
        Some(old) if !old.is_file() => return fill(&mut File::options().write(true).open(path)?),
        // Renaming asks only the folder's leave, so the file's own is asked here.
        Some(old) if old.permissions().readonly() => return Err(ErrorKind::PermissionDenied.into()),
        Some(_) => drop(File::options().write(true).open(path)?),
        None => {}
    }
    let target: PathBuf = follow_links(path)?;
    let folder: &Path = folder_of(&target);
    let mut new: NamedTempFile =
        Builder::new().prefix(PREFIX).suffix(SUFFIX).make_in(folder, |name| File::create_new(name))?;
    if let Some(old) = &old {
        keep_access(new.as_file(), old)?;
        #[cfg(unix)]
        keep_attributes(new.as_file(), &target)?;
    }
    fill(new.as_file_mut())?;
    new.as_file().sync_all()?;
    new.persist(&target)?;
    // Not every file system can sync a folder, and by now the new file is in place.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Removes the half-written files that saves killed long ago left beside `path`.
pub(super) fn remove_leftovers(path: &Path) {
    let is_leftover = |file: &fs::DirEntry| {
        let age = || file.metadata().ok()?.modified().ok()?.elapsed().ok();
        file.file_name().to_str().is_some_and(|name| name.starts_with(PREFIX) && name.ends_with(SUFFIX))
            && age().is_some_and(|age| age > ABANDONED_AFTER)
    };
    let files = follow_links(path).and_then(|target| fs::read_dir(folder_of(&target))).into_iter().flatten().flatten();
    files.filter(is_leftover).for_each(|file| drop(fs::remove_file(file.path())));
}

fn keep_access(new: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only an administrator may give a file away; anyone may keep a group of their own.
        let _ = fchown(new, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(new, None, Some(old.gid())));
    }
    if new.metadata()?.permissions() == old.permissions() { Ok(()) } else { new.set_permissions(old.permissions()) }
}

/// On Linux an access list is one of these. Without it, the group would get what only the people on the list had.
#[cfg(unix)]
fn keep_attributes(new: &File, old: &Path) -> io::Result<()> {
    use xattr::FileExt;
    const ACCESS_LIST: &str = "system.posix_acl_access";
    // A new file takes its folder's default list, which the old one may not have had.
    let _ = new.remove_xattr(ACCESS_LIST);
    for name in xattr::list(old).into_iter().flatten() {
        let copied = xattr::get(old, &name).and_then(|value| value.map_or(Ok(()), |it| new.set_xattr(&name, &it)));
        // Some attributes are the system's own to set.
        if name == ACCESS_LIST {
            copied?;
        }
    }
    Ok(())
}

/// Gives the file a second name, `NAME.bak` or the next that is free, under which it outlives being replaced.
pub(super) fn keep_copy(path: &Path) -> io::Result<PathBuf> {
    let named = |number: u32| {
        let ending = if number == 1 { ".bak".to_owned() } else { format!(".bak{number}") };
        let mut name = path.as_os_str().to_owned();
        name.push(ending);
        PathBuf::from(name)
    };
    let copy = (1..).map(named).find(|name| name.symlink_metadata().is_err()).unwrap_or_default();
    let real = follow_links(path)?;
    // Not every file system has hard links.
    if fs::hard_link(&real, &copy).is_err() {
        fs::copy(&real, &copy).inspect_err(|_| drop(fs::remove_file(&copy)))?;
    }
    Ok(copy)
}

/// A write past the system's limit on file size then fails as any other does, where it would kill the process.
pub fn survive_size_limit() {
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Unlike `canonicalize`, this also follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path: PathBuf = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(next) => path = folder_of(&path).join(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use std::os::unix::fs::{PermissionsExt, symlink};
    use tempfile::TempDir;

    fn folder_with_file(mode: u32) -> (TempDir, PathBuf) {
        let folder: TempDir = TempDir::new().unwrap();
        let path: PathBuf = folder.path().join("plan.ron");
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(mode)).unwrap();
        (folder, path)
    }

    #[test]
    fn links_are_followed_and_permissions_kept() {
        let (folder, path) = folder_with_file(0o640);
        let link: PathBuf = folder.path().join("link.ron");
        symlink("plan.ron", &link).unwrap();
        write_atomically(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);

        fs::remove_file(&path).unwrap();
        write_atomically(&link, b"again").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"again");
    }

    /// The owner and user 1234 may read and write. The group may not, though the mode's middle digit says 6.
    #[cfg(target_os = "linux")]
    fn access_list() -> Vec<u8> {
        let entries: [(u16, u16, u32); 5] = [(1, 6, !0), (2, 6, 1234), (4, 0, !0), (16, 6, !0), (32, 0, !0)];
        let entry = |(tag, rights, id): (u16, u16, u32)| {
            [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
        };
        [2_u32.to_le_bytes().to_vec(), entries.map(entry).concat()].concat()
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn the_access_list_and_other_attributes_are_kept_and_none_is_gained() {
        let (folder, path) = folder_with_file(0o600);
        let attributes = |path: &Path| {
            ["system.posix_acl_access", "user.origin"].map(|name| xattr::get(path, name).unwrap_or_default())
        };
        // A file system that has no such attributes has none to lose.
        let _ = xattr::set(folder.path(), "system.posix_acl_default", &access_list());
        write_atomically(&path, b"plain").unwrap();
        assert_eq!(attributes(&path), [None, None]);
        let _ = xattr::set(&path, "system.posix_acl_access", &access_list());
        let _ = xattr::set(&path, "user.origin", b"payroll");
        let before = (attributes(&path), fs::metadata(&path).unwrap().permissions());
        write_atomically(&path, b"new").unwrap();
        assert_eq!((attributes(&path), fs::metadata(&path).unwrap().permissions()), before);
    }

    #[test]
    fn a_disk_that_fills_half_way_leaves_the_old_file_and_nothing_else() {
        let (folder, path) = folder_with_file(0o644);
        let error: io::Error =
            replace(&path, |file| file.write_all(b"ne").and(Err(ErrorKind::StorageFull.into()))).unwrap_err();
        assert_eq!(BadFile::unwritable(&path, &error).cause, "not saved: there is no room on the disk");
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn only_old_leftovers_are_removed() {
        let (folder, path) = folder_with_file(0o644);
        let [old, new] = [".rotaplan-old.tmp", ".rotaplan-new.tmp"].map(|name| folder.path().join(name));
        File::create(&new).unwrap();
        for file in [&old, &path] {
            File::create(file).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
        }
        remove_leftovers(&path);
        assert_eq!([old, new, path].map(|file| file.exists()), [false, true, true]);
    }

    #[test]
    fn a_read_only_file_is_not_replaced() {
        let (_folder, path) = folder_with_file(0o444);
        assert!(write_atomically(&path, b"new").unwrap_err().cause.contains("read-only"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
    }
}
