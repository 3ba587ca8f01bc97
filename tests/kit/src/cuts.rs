use std::io::{self, Read};

use fastrand::Rng;

/// A reader that gives from 1 to `longest` bytes at a time.
pub struct Cuts<'a> {
    pub text: &'a [u8],
    pub longest: usize,
    pub rng: Rng,
}

impl Read for Cuts<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.rng.usize(1..=self.longest).min(buffer.len());
        self.text.read(&mut buffer[..len])
    }
}
