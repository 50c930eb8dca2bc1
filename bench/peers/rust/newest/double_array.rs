//! The daachorse crate's two automata: one steps by bytes, and the other by characters.

use daachorse::{
    CharwiseDoubleArrayAhoCorasick, CharwiseDoubleArrayAhoCorasickBuilder, DoubleArrayAhoCorasick,
    DoubleArrayAhoCorasickBuilder, MatchKind,
};
use job::{Answer, Mode, Peer, Search, Spec};
use std::ops::Range;
use std::str;

fn match_kind(spec: &Spec) -> MatchKind {
    match spec.mode {
        Mode::LeftmostFirst => MatchKind::LeftmostFirst,
        Mode::LeftmostLongest => MatchKind::LeftmostLongest,
        Mode::Overlapping => MatchKind::Standard,
    }
}

/// The two have the same methods, but no trait for them. `$view` gives a text the right type.
macro_rules! searches {
    ($view:expr) => {
        #[inline(always)]
        fn find(&self, text: &[u8]) -> Option<Range<usize>> {
            self.0.leftmost_find_iter($view(text)).next().map(|found| found.start()..found.end())
        }

        #[inline(always)]
        fn contains(&self, text: &[u8]) -> bool {
            self.0.find_iter($view(text)).next().is_some()
        }

        #[inline(always)]
        fn each(&self, text: &[u8], mut report: impl FnMut(Range<usize>)) {
            let matches = self.0.leftmost_find_iter($view(text));
            matches.for_each(|found| report(found.start()..found.end()));
        }

        #[inline(always)]
        fn each_overlapping(&self, text: &[u8], sum: Answer) -> Answer {
            let matches = self.0.find_overlapping_iter($view(text));
            matches.fold(sum, |sum, found| sum.with(found.end()))
        }
    };
}

struct Bytewise(DoubleArrayAhoCorasick<u32>);

impl Search for Bytewise {
    searches!(|text| text);

    /// The adapter gives it only streams in which it is to list every occurrence.
    fn stream<'a>(&self, chunks: impl Iterator<Item = &'a [u8]>, _overlapping: bool) -> Answer {
        let mut stepper = self.0.find_overlapping_stepper();
        chunks.flatten().fold(Answer::default(), |sum, &byte| {
            stepper.consume(byte);
            stepper.matches().fold(sum, |sum, found| sum.with(found.end()))
        })
    }
}

struct Charwise(CharwiseDoubleArrayAhoCorasick<u32>);

impl Search for Charwise {
    // The adapter has checked the text. A Rust program would hold it as a `str` already.
    searches!(|text| unsafe { str::from_utf8_unchecked(text) });
}

#[no_mangle]
extern "C" fn rust_daachorse(spec: &Spec) -> Option<Box<Peer>> {
    let builder = DoubleArrayAhoCorasickBuilder::new().match_kind(match_kind(spec));
    let automaton = builder.corpus([spec.sample.get()]).build(spec.needles()).ok()?;
    let memory = automaton.heap_bytes();
    Some(Peer::new(Bytewise(automaton), memory))
}

#[no_mangle]
extern "C" fn rust_daachorse_chars(spec: &Spec) -> Option<Box<Peer>> {
    let needles: Result<Vec<&str>, _> = spec.needles().into_iter().map(str::from_utf8).collect();
    let builder = CharwiseDoubleArrayAhoCorasickBuilder::new().match_kind(match_kind(spec));
    let sample = String::from_utf8_lossy(spec.sample.get());
    let automaton = builder.corpus([sample]).build(needles.ok()?).ok()?;
    let memory = automaton.heap_bytes();
    Some(Peer::new(Charwise(automaton), memory))
}
