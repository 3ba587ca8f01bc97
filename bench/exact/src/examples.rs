//! The examples as they stand.

#![allow(dead_code, reason = "they are programs too")]

#[path = "../../../examples/go.rs"]
pub mod go;
#[path = "../../../examples/javascript.rs"]
pub mod javascript;
#[path = "../../../examples/python.rs"]
pub mod python;
#[path = "../../../examples/rust.rs"]
pub mod rust;
