//! C entry points for the Rust peers. The callers keep every buffer alive and non-null.

use aho_corasick::{AhoCorasick, AhoCorasickBuilder, MatchKind};
use memchr::memmem::{self, Finder, FinderRev};

/// The layout of hay_needle.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Bytes(*const u8, usize);

impl Bytes {
    unsafe fn get(self) -> &'static [u8] {
        std::slice::from_raw_parts(self.0, self.1)
    }
}

pub struct Finders(Finder<'static>, FinderRev<'static>);

#[no_mangle]
pub unsafe extern "C" fn shim_memchr_new(needle: Bytes) -> Box<Finders> {
    Box::new(Finders(Finder::new(needle.get()), FinderRev::new(needle.get())))
}

#[no_mangle]
pub extern "C" fn shim_memchr_free(_: Box<Finders>) {}

#[no_mangle]
pub unsafe extern "C" fn shim_memchr_count(finders: &Finders, text: Bytes) -> u64 {
    finders.0.find_iter(text.get()).count() as u64
}

#[no_mangle]
pub unsafe extern "C" fn shim_memchr_find(finders: &Finders, text: Bytes) -> usize {
    finders.0.find(text.get()).unwrap_or(usize::MAX)
}

#[no_mangle]
pub unsafe extern "C" fn shim_memchr_rfind(finders: &Finders, text: Bytes) -> usize {
    finders.1.rfind(text.get()).unwrap_or(usize::MAX)
}

#[no_mangle]
pub unsafe extern "C" fn shim_memchr_find_once(needle: Bytes, text: Bytes) -> usize {
    memmem::find(text.get(), needle.get()).unwrap_or(usize::MAX)
}

/// `mode` is a hay_mode.
#[no_mangle]
pub unsafe extern "C" fn shim_aho_new(
    needles: *const Bytes,
    count: usize,
    mode: u32,
    fold: bool,
) -> Box<AhoCorasick<u32>> {
    let kinds = [MatchKind::LeftmostFirst, MatchKind::LeftmostLongest, MatchKind::Standard];
    let needles = std::slice::from_raw_parts(needles, count).iter().map(|needle| needle.get());
    let mut builder = AhoCorasickBuilder::new();
    builder.match_kind(kinds[mode as usize]).ascii_case_insensitive(fold).dfa(true);
    Box::new(builder.build_with_size(needles).expect("too many states"))
}

#[no_mangle]
pub extern "C" fn shim_aho_free(_: Box<AhoCorasick<u32>>) {}

#[no_mangle]
pub extern "C" fn shim_aho_memory(automaton: &AhoCorasick<u32>) -> usize {
    automaton.heap_bytes()
}

#[no_mangle]
pub unsafe extern "C" fn shim_aho_count(automaton: &AhoCorasick<u32>, text: Bytes) -> u64 {
    if automaton.supports_overlapping() {
        automaton.find_overlapping_iter(text.get()).count() as u64
    } else {
        automaton.find_iter(text.get()).count() as u64
    }
}
