//! A gigabyte of JSON through `Stream`.

use std::io::{self, Read};
use std::time::Instant;

use crate::Result;
use crate::inputs::CORPUS;
use crate::lexers::json::Token;
use crate::measure::heading;

const TOTAL: usize = 1_000_000_000;

struct Repeated<'a> {
    text: &'a [u8],
    rest: &'a [u8],
    copies_left: usize,
}

impl Read for Repeated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && self.copies_left > 0 {
            (self.rest, self.copies_left) = (self.text, self.copies_left - 1);
        }
        self.rest.read(buffer)
    }
}

pub fn report() -> Result<()> {
    let input = CORPUS[0].load()?;
    let copies = TOTAL.div_ceil(input.text.len());
    let mut stream = lexgen::Stream::new(Repeated {
        text: input.text.as_bytes(),
        rest: &[],
        copies_left: copies,
    });
    let (before, start, mut count) = (peak_memory(), Instant::now(), 0);
    while let Some(chunk) = stream.chunk::<Token>()? {
        count += chunk.count();
    }
    let speed = (copies * input.text.len()) as f64 / start.elapsed().as_secs_f64() / 1e6;
    if count != copies * Token::lexer(&input.text).count() {
        return Err("the stream gave another number of tokens than the whole text".into());
    }
    heading("A stream", &["input", "MB/s", "peak memory of the process before", "after"]);
    println!("| {} repeated to 1 GB | {speed:.0} | {before} | {} |", input.name, peak_memory());
    Ok(())
}

fn peak_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))
        .map_or("unknown", str::trim)
        .to_owned()
}
