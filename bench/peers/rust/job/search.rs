//! The loops that answer a query with any searcher.

use crate::ffi::{Answer, Job, Op};
use std::hint::black_box;
use std::ops::Range;

/// As in `replaced_answer` in query.h.
const SAMPLE_EVERY: usize = 4099;

/// A crate's searcher. The defaults are for one that has nothing faster than `find`.
pub trait Search: Sized {
    fn find(&self, text: &[u8]) -> Option<Range<usize>>;

    fn rfind(&self, _text: &[u8]) -> Option<Range<usize>> {
        unreachable!("the adapter refuses to search backwards")
    }

    fn stream<'a>(&self, _chunks: impl Iterator<Item = &'a [u8]>, _overlapping: bool) -> Answer {
        unreachable!("the adapter refuses streams")
    }

    #[inline(always)]
    fn contains(&self, text: &[u8]) -> bool {
        self.find(text).is_some()
    }

    /// Reports the matches from left to right, without overlaps.
    #[inline(always)]
    fn each(&self, text: &[u8], mut report: impl FnMut(Range<usize>)) {
        let mut from = 0;
        while let Some(found) = self.find(&text[from..]) {
            report(from + found.start..from + found.end);
            from += found.end;
        }
    }

    #[inline(always)]
    fn each_overlapping(&self, text: &[u8], sum: Answer) -> Answer {
        find_all(self, text, true, sum)
    }

    #[inline(always)]
    fn count(&self, text: &[u8]) -> usize {
        list(self, text, Answer::default()).matches as usize
    }
}

#[inline(always)]
fn list(s: &impl Search, text: &[u8], mut sum: Answer) -> Answer {
    s.each(text, |found| sum = sum.with(found.end));
    sum
}

#[inline(always)]
fn find_all(s: &impl Search, text: &[u8], overlapping: bool, mut sum: Answer) -> Answer {
    let mut from = 0;
    while let Some(found) = s.find(&text[from..]) {
        sum = sum.with(from + found.end);
        from += if overlapping { found.start + 1 } else { found.end };
    }
    sum
}

fn rfind_all(s: &impl Search, mut text: &[u8], overlapping: bool, mut sum: Answer) -> Answer {
    while let Some(found) = s.rfind(text) {
        sum = sum.with(found.end);
        text = &text[..if overlapping { found.end - 1 } else { found.start }];
    }
    sum
}

/// As `row_holding` in find_loops.h.
fn row_holding(offsets: &[i32], mut row: usize, offset: usize) -> usize {
    let starts_by = |row: usize| offsets.get(row).is_some_and(|&start| start as usize <= offset);
    let mut step = 1;
    while starts_by(row + step) {
        row += step;
        step *= 2;
    }
    while step > 1 {
        step /= 2;
        row += if starts_by(row + step) { step } else { 0 };
    }
    row
}

fn find_across_rows(s: &impl Search, text: &[u8], offsets: &[i32]) -> usize {
    let text = &text[..offsets[offsets.len() - 1] as usize];
    let (mut row, mut matched) = (0, 0);
    while let Some(found) = s.find(&text[offsets[row] as usize..]) {
        let from = offsets[row] as usize;
        row = row_holding(offsets, row, from + found.start) + 1;
        let row_end = offsets[row] as usize;
        // Where the match runs into the next row, a shorter needle may still fit.
        let fits = from + found.end <= row_end || s.contains(&text[from + found.start..row_end]);
        matched += fits as usize;
    }
    matched
}

fn replace(s: &impl Search, text: &[u8], replacement: &[u8], result: &mut Vec<u8>) -> Answer {
    let mut copied = 0;
    result.clear();
    s.each(text, |found| {
        result.extend_from_slice(&text[copied..found.start]);
        result.extend_from_slice(replacement);
        copied = found.end;
    });
    result.extend_from_slice(&text[copied..]);
    let checksum = result.iter().step_by(SAMPLE_EVERY).map(|&byte| u64::from(byte)).sum();
    Answer { matches: result.len() as u64, checksum }
}

pub(crate) fn run(s: &impl Search, job: &Job, buffer: &mut Vec<u8>) -> Answer {
    let texts = job.slices().iter().map(|slice| slice.get());
    let whole = || job.slices()[0].get();
    let counted = |matches: usize| Answer { matches: matches as u64, checksum: 0 };
    let none = Answer::default();
    match job.op {
        Op::Count | Op::Each | Op::Forward if job.overlapping => {
            texts.fold(none, |sum, text| s.each_overlapping(text, sum))
        }
        Op::Count => counted(texts.map(|text| s.count(text)).sum()),
        Op::Each => texts.fold(none, |sum, text| list(s, text, sum)),
        Op::Forward => texts.fold(none, |sum, text| find_all(s, text, false, sum)),
        Op::Backward => texts.fold(none, |sum, text| rfind_all(s, text, job.overlapping, sum)),
        Op::First => counted(texts.map(|text| s.find(text).map_or(0, |m| m.start + 1)).sum()),
        Op::Contains => counted(texts.filter(|text| s.contains(text)).count()),
        // The compiler must not see that the chunks lie side by side.
        Op::Stream => s.stream(whole().chunks(job.chunk).map(black_box), job.overlapping),
        Op::Replace => replace(s, whole(), job.replacement.get(), buffer),
        Op::Column => {
            let text = whole();
            let rows = job.offsets().windows(2).map(|row| &text[row[0] as usize..row[1] as usize]);
            counted(rows.filter(|row| s.contains(row)).count())
        }
        Op::ColumnWhole => counted(find_across_rows(s, whole(), job.offsets())),
    }
}
