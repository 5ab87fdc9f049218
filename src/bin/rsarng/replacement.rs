//! A file that takes the place of another only when it is complete.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::litter;

/// Dropping it leaves the target as it was.
pub struct Replacement {
    temporary: NamedTempFile,
    target: PathBuf,
}

impl Replacement {
    /// For a `path` that is a regular file, a link to one, or free.
    pub fn begin(path: &Path) -> io::Result<Replacement> {
        let target = destination(path)?;
        // Renaming would get round the old file's write protection.
        let old = match File::options().write(true).open(&target) {
            Ok(old) => Some(old.metadata()?.permissions()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let temporary = litter::guard(|| {
            let create = |path: &Path| File::create_new(path);
            tempfile::Builder::new()
                .prefix(".rsarng-")
                .make_in(folder(&target), create)
        })?;
        if let Some(old) = old {
            // Some file systems keep no permissions, and the data matters more.
            let _ = temporary
                .as_file()
                .set_permissions(Permissions::from_mode(old.mode() & 0o777));
        }
        Ok(Replacement { temporary, target })
    }

    pub fn file(&self) -> &File {
        self.temporary.as_file()
    }

    pub fn commit(self) -> io::Result<()> {
        self.temporary.persist(&self.target)?;
        Ok(())
    }
}

/// The absolute path that writing to `path` would reach, whether or not a file is there yet.
pub fn destination(path: &Path) -> io::Result<PathBuf> {
    match fs::canonicalize(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            if let Ok(link) = fs::read_link(path) {
                return destination(&folder(path).join(link));
            }
            let is_folder = path.as_os_str().as_encoded_bytes().ends_with(b"/");
            let name = path.file_name().filter(|_| !is_folder).ok_or(error)?;
            Ok(fs::canonicalize(folder(path))?.join(name))
        }
        found => found,
    }
}

fn folder(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}
