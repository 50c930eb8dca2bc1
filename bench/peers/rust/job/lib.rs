//! What the Rust peers share: the types that come from C, and the loops that answer a query.

mod ffi;
mod search;

pub use ffi::{Anchor, Answer, Boundary, Mode, Op, Peer, Spec};
pub use search::Search;
