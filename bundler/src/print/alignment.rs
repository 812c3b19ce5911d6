//! Lays an expansion over the text of its call, so that the user's own tokens stay where they are.

use crate::defs::{FileText, Model};
use crate::syntax::token::{Flags, Kind, TokenId};
use std::ops::Range;

/// A part of the call that gives way to `text`. Either may be empty.
pub(super) struct Difference<'a> {
    pub bytes: Range<usize>,
    pub text: &'a str,
}

/// A token of the file, and where the printed expansion has it.
type Match = (TokenId, Range<usize>);

/// What turns the tokens `call` of `file` into `printed`, whose tokens are at the offsets in `trace`.
pub(super) fn differences<'a>(
    model: &Model,
    file: &FileText,
    call: Range<TokenId>,
    printed: &'a str,
    trace: &[(usize, TokenId)],
) -> Vec<Difference<'a>> {
    let candidate = |(index, &(offset, token)): (usize, &(usize, TokenId))| {
        let own = std::iter::successors(Some(token), |&it| model.sources.token(it).origin)
            .last()
            .filter(|it| call.contains(it))?;
        let (text, end) = (
            model.sources.token(own).text,
            trace.get(index + 1).map_or(printed.len(), |next| next.0),
        );
        (printed.get(offset..end)?.trim_end() == text).then(|| (own, offset..offset + text.len()))
    };
    let mut matches = longest_rising(trace.iter().enumerate().filter_map(candidate).collect());
    while let Some(index) =
        (0..matches.len()).find(|&index| splits_an_operator(model, printed, &matches, index))
    {
        matches.remove(index);
    }
    let mut found = Vec::new();
    let (mut next, mut done, mut place) = (call.start, 0, file.bytes(call.start).start);
    for (token, range) in matches.into_iter().chain([(call.end, printed.len()..printed.len())]) {
        let mut gone = (0..token.since(next))
            .map(|offset| next.plus(offset))
            .filter(|&it| model.sources.token(it).is_visible());
        let bytes = gone.next().map_or(place..place, |first| {
            file.bytes(first).start..file.bytes(gone.next_back().unwrap_or(first)).end
        });
        let text = printed[done..range.start].trim();
        found.extend((!bytes.is_empty() || !text.is_empty()).then_some(Difference { bytes, text }));
        if token < call.end {
            (next, done, place) = (token.plus(1), range.end, file.bytes(token).end);
        }
    }
    found
}

/// Whether a comment beside this match would come between two characters of one operator.
fn splits_an_operator(model: &Model, printed: &str, matches: &[Match], index: usize) -> bool {
    let (token, range) = &matches[index];
    let is_run = |a: Option<&Match>, b: Option<&Match>| {
        a.zip(b).is_some_and(|(a, b)| a.0.plus(1) == b.0 && a.1.end == b.1.start)
    };
    let is_operator = |letter: char| "!%&*+-./:<=>^|".contains(letter);
    let (list, _) = model.sources.list_at(*token);
    let is_joint = |at: usize| list.get(at).is_some_and(|it| it.flags.contains(Flags::JOINT));
    let (at, this) = (list.index(*token), matches.get(index));
    let is_tied_before =
        is_joint(at.wrapping_sub(1)) || printed[..range.start].ends_with(is_operator);
    let is_tied_after = is_joint(at) || printed[range.end..].starts_with(is_operator);
    list[at].kind == Kind::Punct
        && list[at].text.starts_with(is_operator)
        && (is_tied_before && !is_run(matches.get(index.wrapping_sub(1)), this)
            || is_tied_after && !is_run(this, matches.get(index + 1)))
}

/// The longest subsequence whose tokens are in the order of the file.
fn longest_rising(candidates: Vec<Match>) -> Vec<Match> {
    // For each length, the candidate that ends a run of it earliest.
    let (mut ends, mut before) = (Vec::<usize>::new(), Vec::new());
    for (index, (token, _)) in candidates.iter().enumerate() {
        let length = ends.partition_point(|&end| candidates[end].0 < *token);
        before.push(length.checked_sub(1).map(|shorter| ends[shorter]));
        match ends.get_mut(length) {
            Some(end) if candidates[*end].0 == *token => {}
            Some(end) => *end = index,
            None => ends.push(index),
        }
    }
    let mut run: Vec<_> = std::iter::successors(ends.last().copied(), |&it| before[it])
        .map(|it| candidates[it].clone())
        .collect();
    run.reverse();
    run
}
