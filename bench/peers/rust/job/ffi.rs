//! What C and Rust pass to each other. ../../rust.c has the same layouts. The C side keeps every
//! buffer alive for as long as the peer, and leaves a pointer null only if the job never reads it.

use crate::search::{run, Search};
use std::ffi::c_void;
use std::slice::from_raw_parts;

/// `bytes`, and `hay_needle`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Bytes(*const u8, usize);

impl Bytes {
    #[inline(always)]
    pub fn get(self) -> &'static [u8] {
        unsafe { from_raw_parts(self.0, self.1) }
    }
}

/// `hay_mode`.
#[repr(u32)]
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    LeftmostFirst,
    LeftmostLongest,
    Overlapping,
}

/// `hay_boundary`.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum Boundary {
    Anywhere,
    AsciiWords,
    UnicodeWords,
}

/// Where in a text the needles count.
#[repr(u32)]
#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    None,
    Start,
    End,
}

/// What to compile.
#[repr(C)]
pub struct Spec {
    needles: *const Bytes,
    count: usize,
    pub mode: Mode,
    pub boundary: Boundary,
    pub anchor: Anchor,
    pub ascii_case: bool,
    pub unicode_case: bool,
    /// It will search one text, so the time to compile counts.
    pub used_once: bool,
    /// The needles are too many for a DFA.
    pub huge: bool,
    /// Text of the kind that will be searched.
    pub sample: Bytes,
}

impl Spec {
    pub fn needles(&self) -> Vec<&'static [u8]> {
        unsafe { from_raw_parts(self.needles, self.count) }.iter().map(|one| one.get()).collect()
    }
}

/// `operation` in query.h.
#[repr(u32)]
pub enum Op {
    Count,
    Each,
    Forward,
    Backward,
    First,
    Contains,
    Stream,
    Column,
    ColumnWhole,
    Replace,
}

/// What to search, and what to find out.
#[repr(C)]
pub struct Job {
    pub op: Op,
    pub overlapping: bool,
    slices: *const Bytes,
    slice_count: usize,
    offsets: *const i32,
    rows: usize,
    pub chunk: usize,
    pub replacement: Bytes,
}

impl Job {
    pub fn slices(&self) -> &[Bytes] {
        unsafe { from_raw_parts(self.slices, self.slice_count) }
    }

    /// Only a column has these.
    pub(crate) fn offsets(&self) -> &[i32] {
        unsafe { from_raw_parts(self.offsets, self.rows + 1) }
    }
}

/// `answer` in query.h.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct Answer {
    pub(crate) matches: u64,
    pub(crate) checksum: u64,
}

impl Answer {
    /// Adds the match that ends here.
    #[inline(always)]
    pub fn with(self, end: usize) -> Answer {
        Answer { matches: self.matches + 1, checksum: self.checksum.wrapping_add(end as u64) }
    }
}

/// A searcher with its own functions, so that C need not know which library made it. There is one
/// call for a whole job, and the searcher is inlined into its loops.
#[repr(C)]
pub struct Peer {
    run: unsafe extern "C" fn(&Peer, &Job) -> Answer,
    free: unsafe extern "C" fn(Box<Peer>),
    memory: usize,
    state: *mut c_void,
}

struct State<S> {
    searcher: S,
    /// For replacing. It is kept from one pass to the next.
    buffer: Vec<u8>,
}

unsafe extern "C" fn run_peer<S: Search>(peer: &Peer, job: &Job) -> Answer {
    let state = &mut *peer.state.cast::<State<S>>();
    run(&state.searcher, job, &mut state.buffer)
}

unsafe extern "C" fn free_peer<S>(peer: Box<Peer>) {
    drop(Box::from_raw(peer.state.cast::<State<S>>()));
}

impl Peer {
    pub fn new<S: Search>(searcher: S, memory: usize) -> Box<Peer> {
        let state = Box::into_raw(Box::new(State { searcher, buffer: Vec::new() })).cast();
        Box::new(Peer { run: run_peer::<S>, free: free_peer::<S>, memory, state })
    }
}
