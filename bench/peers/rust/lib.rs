//! The C entry points of the Rust peers, which ../rust.c declares. The caller keeps every buffer
//! alive and non-null.

mod aho;
mod job;

// The same source, once for each version of the crate.
mod memchr_old {
    use ::memchr as version;
    include!("memchr_tmpl.rs");
}
#[cfg(memchr_new)]
mod memchr_new {
    use ::memchr_new as version;
    include!("memchr_tmpl.rs");
}

use job::{Answer, Bytes, Job, Peer};

unsafe fn slices(needles: *const Bytes, count: usize) -> Vec<&'static [u8]> {
    std::slice::from_raw_parts(needles, count).iter().map(|needle| needle.get()).collect()
}

#[no_mangle]
pub unsafe extern "C" fn rust_memchr(
    needles: *const Bytes,
    count: usize,
    compiled: bool,
) -> Option<Box<Peer>> {
    memchr_old::build(&slices(needles, count), compiled)
}

#[cfg(memchr_new)]
#[no_mangle]
pub unsafe extern "C" fn rust_memchr_new(
    needles: *const Bytes,
    count: usize,
    compiled: bool,
) -> Option<Box<Peer>> {
    memchr_new::build(&slices(needles, count), compiled)
}

#[no_mangle]
pub unsafe extern "C" fn rust_aho_corasick(
    needles: *const Bytes,
    count: usize,
    mode: u32,
    fold: bool,
    dfa: bool,
) -> Option<Box<Peer>> {
    aho::build_automaton(&slices(needles, count), mode, fold, dfa)
}

#[no_mangle]
pub unsafe extern "C" fn rust_teddy(
    needles: *const Bytes,
    count: usize,
    mode: u32,
) -> Option<Box<Peer>> {
    aho::build_teddy(&slices(needles, count), mode)
}

#[no_mangle]
pub extern "C" fn rust_memory(peer: &Peer) -> usize {
    peer.memory
}

#[no_mangle]
pub unsafe extern "C" fn rust_run(peer: &Peer, job: &Job) -> Answer {
    peer.searcher.run(job)
}

#[no_mangle]
pub extern "C" fn rust_free(_: Box<Peer>) {}
