//! The newest crates. ../../rust.c declares their C entry points, whose names start with `rust_`.

mod aho;
mod double_array;
mod expression;
#[path = "../memchr_searchers.rs"]
mod memchr_searchers;

use job::{Peer, Spec};

#[no_mangle]
extern "C" fn rust_memchr_new(spec: &Spec) -> Option<Box<Peer>> {
    memchr_searchers::build(spec)
}
