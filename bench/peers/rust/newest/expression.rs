//! The regex crate, on the needles as one alternation.

use job::{Boundary, Mode, Peer, Search, Spec};
use regex::bytes::{Regex, RegexBuilder};
use std::cmp::Reverse;
use std::ops::Range;

/// The default limits would refuse a long list, or keep emptying the lazy DFA's cache.
const MOST_BYTES: usize = 1 << 30;

struct Expression(Regex);

impl Search for Expression {
    #[inline(always)]
    fn find(&self, text: &[u8]) -> Option<Range<usize>> {
        self.0.find(text).map(|found| found.range())
    }

    #[inline(always)]
    fn contains(&self, text: &[u8]) -> bool {
        self.0.is_match(text)
    }

    #[inline(always)]
    fn each(&self, text: &[u8], mut report: impl FnMut(Range<usize>)) {
        self.0.find_iter(text).for_each(|found| report(found.range()));
    }
}

/// An escape for each character, or without Unicode for each byte.
fn escapes(needle: &[u8], unicode: bool) -> Option<Vec<String>> {
    Some(if unicode {
        std::str::from_utf8(needle).ok()?.chars().map(|c| c.escape_unicode().to_string()).collect()
    } else {
        needle.iter().map(|byte| format!(r"\x{byte:02x}")).collect()
    })
}

#[no_mangle]
extern "C" fn rust_regex(spec: &Spec) -> Option<Box<Peer>> {
    let needles = spec.needles().into_iter().map(|needle| escapes(needle, spec.unicode_case));
    let mut needles: Vec<Vec<String>> = needles.collect::<Option<_>>()?;
    match spec.mode {
        Mode::LeftmostFirst => {}
        // An alternation prefers its first branch.
        Mode::LeftmostLongest => needles.sort_by_key(|needle| Reverse(needle.len())),
        Mode::Overlapping => return None,
    }
    let any = needles.iter().map(|needle| needle.concat()).collect::<Vec<_>>().join("|");
    // A half boundary looks only outwards, as Hayrake does.
    let pattern = match spec.boundary {
        Boundary::Anywhere => any,
        Boundary::AsciiWords => format!(r"(?-u:\b{{start-half}})(?:{any})(?-u:\b{{end-half}})"),
        Boundary::UnicodeWords => format!(r"(?u:\b{{start-half}})(?:{any})(?u:\b{{end-half}})"),
    };
    let mut builder = RegexBuilder::new(&pattern);
    builder.unicode(spec.unicode_case).case_insensitive(spec.ascii_case || spec.unicode_case);
    let regex = builder.size_limit(MOST_BYTES).dfa_size_limit(MOST_BYTES).build().ok()?;
    Some(Peer::new(Expression(regex), 0))
}
