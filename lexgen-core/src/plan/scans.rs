//! Vector scans for loops.
//!
//! **Applies** to a state that leads to itself on some bytes, and to the pair of states that waits
//! for a two-byte end such as `*/`.
//!
//! **Sound** because a scan passes only bytes that would lead back to the state. One that tests the
//! loop's whole class passes all of them, and takes the place of the loop. Otherwise the state's
//! `match` still handles every byte. For a pair, the scan also passes a first byte if the next does
//! the same in both states; neither accepts, so it does not matter which of them that byte is read in.

use super::flow::{NodeId, NodeKind, Nodes, Read};
use crate::symbols::{SymbolRange, SymbolSet, Unit};

/// Each range costs up to three instructions for 16 bytes.
const MAX_RANGES: usize = 6;

/// A loop on fewer bytes than this, such as digits or blanks, often ends at once.
const NARROW: usize = 100;
const FEW: usize = 16;

#[derive(Clone)]
pub struct Scan {
    pub test: ScanTest,
    /// Scan only after one of these bytes, since a branch is quicker than a scan that passes nothing.
    pub after: Option<SymbolSet>,
}

#[derive(Clone)]
pub enum ScanTest {
    While(SymbolSet),
    /// One small range, such as the digits.
    WhileFew(SymbolRange),
    Until(SymbolSet),
    /// Only the end of a line stops it, as in a comment.
    UntilLineEnd(SymbolSet),
    UntilPair(SymbolSet, SymbolSet),
}

pub fn add(nodes: &mut Nodes) {
    let scans = Vec::from_iter(nodes.ids().map(|id| (id, scan_for(nodes, id))));
    for (id, scan) in scans {
        let (NodeKind::Read(read), Some(scan)) = (&mut nodes[id].kind, scan) else { continue };
        let is_whole = match &scan.test {
            ScanTest::While(passed) => *passed == bytes_to(read, id),
            ScanTest::UntilPair(..) => false,
            _ => true,
        };
        read.arms.retain(|arm| !is_whole || arm.jump.node() != Some(id));
        read.scan = Some(scan);
    }
}

fn bytes_to(read: &Read, target: NodeId) -> SymbolSet {
    read.arms
        .iter()
        .find(|arm| arm.jump.node() == Some(target))
        .map(|arm| arm.symbols.clone())
        .unwrap_or_default()
}

fn scan_for(nodes: &Nodes, id: NodeId) -> Option<Scan> {
    let read = nodes[id].as_read()?;
    let stays = Some(bytes_to(read, id)).filter(|stays| !stays.is_empty())?;
    let leaves = Unit::Byte.all().difference(&stays);
    let test = if let Some(pair) = pair_scan(nodes, id, &leaves) {
        pair
    } else if let [range] = *stays.ranges()
        && stays.len() <= FEW
    {
        ScanTest::WhileFew(range)
    } else if leaves.symbols().all(|byte| matches!(byte as u8, b'\n' | b'\r')) {
        ScanTest::UntilLineEnd(leaves)
    } else if leaves.ranges().len() <= stays.ranges().len().min(MAX_RANGES) {
        ScanTest::Until(leaves)
    } else {
        let mut ranges = stays.ranges().to_vec();
        ranges.sort_by_key(|range| std::cmp::Reverse(range.high - range.low));
        ScanTest::While(ranges.into_iter().take(MAX_RANGES).collect())
    };
    Some(Scan { test, after: (stays.len() < NARROW).then_some(stays) })
}

fn pair_scan(nodes: &Nodes, id: NodeId, first: &SymbolSet) -> Option<ScanTest> {
    let body = nodes[id].as_read()?;
    let partner_id = body.arms.iter().find(|arm| arm.symbols == *first)?.jump.node()?;
    let partner = nodes[partner_id].as_read()?;
    let mut alike = bytes_to(partner, id).union(&bytes_to(partner, partner_id).intersection(first));
    if partner.is_wide_total
        && matches!(&partner.wide_arms[..], [arm] if arm.jump.node() == Some(id))
    {
        alike = alike.union(&SymbolSet::range(0x80, 0xFF));
    }
    let second =
        Unit::Byte.all().difference(&alike.difference(&bytes_to(partner, id).intersection(first)));
    let is_small =
        first.ranges().len() + second.ranges().len() <= MAX_RANGES && second.len() < NARROW;
    (body.accept.is_none() && partner.accept.is_none() && is_small)
        .then(|| ScanTest::UntilPair(first.clone(), second))
}
