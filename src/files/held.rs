//! Files that another program has open. A virus scanner lets go within moments, and a spreadsheet never does.

use crate::native::system;
use std::io;
use std::time::Duration;

/// In milliseconds, between attempts. A save in the window waits this long too.
const PAUSES: [u64; 7] = [20, 50, 100, 200, 300, 400, 500];

/// Tries again while the file is held. If it stays so, the error is of the kind `ResourceBusy`, and names the remedy.
pub fn patiently<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    let mut pauses = PAUSES.into_iter();
    loop {
        match (attempt(), pauses.next()) {
            (Err(error), Some(pause)) if system::is_held(&error) => std::thread::sleep(Duration::from_millis(pause)),
            (Err(error), None) if system::is_held(&error) => {
                let cause = "another program has it open; close it there, and try again";
                return Err(io::Error::new(io::ErrorKind::ResourceBusy, cause));
            }
            (result, _) => return result,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn failing(kind: io::ErrorKind, times: usize) -> io::Result<usize> {
        let mut attempts = 0;
        patiently(|| {
            attempts += 1;
            if attempts > times { Ok(attempts) } else { Err(kind.into()) }
        })
    }

    #[test]
    fn only_a_held_file_is_tried_again() {
        assert_eq!(failing(io::ErrorKind::ResourceBusy, 2).unwrap(), 3);
        assert!(failing(io::ErrorKind::ResourceBusy, 99).unwrap_err().to_string().contains("close it there"));
        assert_eq!(failing(io::ErrorKind::NotFound, 1).unwrap_err().kind(), io::ErrorKind::NotFound);
    }
}
