//! The fast paths. Each is found from the automaton, and says when it applies and why it is sound.
//! The runtime and `lexgen stats` call them by the same names.

pub mod block_masks;
pub mod fixed_shapes;
pub mod keyword_table;
pub mod lone_bytes;
pub mod usual_lines;
pub mod vector_scans;
