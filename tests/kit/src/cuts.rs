use std::io::{self, ErrorKind, Read};

use fastrand::Rng;

/// A reader that gives from 1 to `longest` bytes at a time. If it `fails`, every other read is an error.
pub struct Cuts<'a> {
    pub text: &'a [u8],
    pub longest: usize,
    pub fails: bool,
    pub rng: Rng,
}

impl Read for Cuts<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.fails && self.rng.bool() {
            let kinds = [
                ErrorKind::Interrupted,
                ErrorKind::WouldBlock,
                ErrorKind::TimedOut,
                ErrorKind::Other,
            ];
            return Err(kinds[self.rng.usize(..kinds.len())].into());
        }
        let len = self.rng.usize(1..=self.longest).min(buffer.len());
        self.text.read(&mut buffer[..len])
    }
}
