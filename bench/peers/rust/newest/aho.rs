//! The aho-corasick crate's searchers: its automata, and Teddy, for small sets. The automata are
//! used by their own types, which saves the dynamic calls of `AhoCorasick`.

use aho_corasick::automaton::Automaton;
use aho_corasick::nfa::{contiguous, noncontiguous};
use aho_corasick::{dfa, packed, Anchored, Input, MatchKind, StartKind};
use job::{Anchor, Answer, Mode, Peer, Search, Spec};
use std::ops::Range;

/// A search fails only if it does not suit the automaton's match kind.
const SUITED: &str = "the adapter chooses the match kind for the job";

struct Walker<A>(A);

impl<A: Automaton> Search for Walker<A> {
    #[inline(always)]
    fn find(&self, text: &[u8]) -> Option<Range<usize>> {
        self.0.try_find(&Input::new(text)).expect(SUITED).map(|found| found.range())
    }

    #[inline(always)]
    fn contains(&self, text: &[u8]) -> bool {
        self.0.try_find(&Input::new(text).earliest(true)).expect(SUITED).is_some()
    }

    #[inline(always)]
    fn each(&self, text: &[u8], mut report: impl FnMut(Range<usize>)) {
        let matches = self.0.try_find_iter(Input::new(text)).expect(SUITED);
        matches.for_each(|found| report(found.range()));
    }

    #[inline(always)]
    fn each_overlapping(&self, text: &[u8], sum: Answer) -> Answer {
        let matches = self.0.try_find_overlapping_iter(Input::new(text)).expect(SUITED);
        matches.fold(sum, |sum, found| sum.with(found.end()))
    }

    /// The crate's stream iterator takes the same steps, but copies the text and has no overlaps.
    fn stream<'a>(&self, chunks: impl Iterator<Item = &'a [u8]>, overlapping: bool) -> Answer {
        let start = self.0.start_state(Anchored::No).expect(SUITED);
        let (mut state, mut end, mut sum) = (start, 0, Answer::default());
        chunks.flatten().for_each(|&byte| {
            state = self.0.next_state(Anchored::No, state, byte);
            end += 1;
            if self.0.is_match(state) {
                sum = (0..self.0.match_len(state)).fold(sum, |sum, _| sum.with(end));
                state = if overlapping { state } else { start };
            }
        });
        sum
    }
}

fn walker(automaton: impl Automaton) -> Box<Peer> {
    let memory = automaton.memory_usage();
    Peer::new(Walker(automaton), memory)
}

struct Prefixes(dfa::DFA);

impl Search for Prefixes {
    #[inline(always)]
    fn find(&self, text: &[u8]) -> Option<Range<usize>> {
        let input = Input::new(text).anchored(Anchored::Yes).earliest(true);
        self.0.try_find(&input).expect(SUITED).map(|found| found.range())
    }
}

/// The crate has no backward search. So the needles are reversed, and this steps through the text
/// from its end, which is quicker than to reverse a copy.
struct Endings(dfa::DFA);

impl Search for Endings {
    #[inline(always)]
    fn find(&self, text: &[u8]) -> Option<Range<usize>> {
        let mut state = self.0.start_state(Anchored::Yes).expect(SUITED);
        for (start, &byte) in text.iter().enumerate().rev() {
            state = self.0.next_state(Anchored::Yes, state, byte);
            if self.0.is_special(state) {
                return self.0.is_match(state).then_some(start..text.len());
            }
        }
        None
    }
}

fn build_anchored(spec: &Spec) -> Option<Box<Peer>> {
    let mut needles: Vec<Vec<u8>> = spec.needles().iter().map(|needle| needle.to_vec()).collect();
    if spec.anchor == Anchor::End {
        needles.iter_mut().for_each(|needle| needle.reverse());
    }
    let mut builder = dfa::Builder::new();
    builder.match_kind(MatchKind::LeftmostFirst).start_kind(StartKind::Anchored).prefilter(false);
    let dfa = builder.ascii_case_insensitive(spec.ascii_case).build(needles).ok()?;
    let memory = dfa.memory_usage();
    Some(match spec.anchor {
        Anchor::End => Peer::new(Endings(dfa), memory),
        _ => Peer::new(Prefixes(dfa), memory),
    })
}

#[no_mangle]
extern "C" fn rust_aho_corasick(spec: &Spec) -> Option<Box<Peer>> {
    if spec.anchor != Anchor::None {
        return build_anchored(spec);
    }
    let kind = match spec.mode {
        Mode::LeftmostFirst => MatchKind::LeftmostFirst,
        Mode::LeftmostLongest => MatchKind::LeftmostLongest,
        Mode::Overlapping => MatchKind::Standard,
    };
    let mut builder = noncontiguous::Builder::new();
    builder.match_kind(kind).ascii_case_insensitive(spec.ascii_case);
    let nfa = builder.build(spec.needles()).ok()?;
    if spec.used_once {
        Some(walker(nfa))
    } else if spec.huge {
        contiguous::Builder::new().build_from_noncontiguous(&nfa).ok().map(walker)
    } else {
        dfa::Builder::new().build_from_noncontiguous(&nfa).ok().map(walker)
    }
}

struct Teddy(packed::Searcher);

impl Search for Teddy {
    #[inline(always)]
    fn find(&self, text: &[u8]) -> Option<Range<usize>> {
        self.0.find(text).map(|found| found.range())
    }

    #[inline(always)]
    fn each(&self, text: &[u8], mut report: impl FnMut(Range<usize>)) {
        self.0.find_iter(text).for_each(|found| report(found.range()));
    }
}

/// The crate refuses a set that is too large for Teddy.
#[no_mangle]
extern "C" fn rust_teddy(spec: &Spec) -> Option<Box<Peer>> {
    let kind = match spec.mode {
        Mode::LeftmostFirst => packed::MatchKind::LeftmostFirst,
        Mode::LeftmostLongest => packed::MatchKind::LeftmostLongest,
        Mode::Overlapping => return None,
    };
    let searcher =
        packed::Config::new().match_kind(kind).builder().extend(spec.needles()).build()?;
    let memory = searcher.memory_usage();
    Some(Peer::new(Teddy(searcher), memory))
}
