//! What the examples would be without the declarations that make them exact. Change them with the examples.

pub mod go;
pub mod javascript;
pub mod python;
